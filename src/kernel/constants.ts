// The constants that the host shares with the kernel. This is the host's only import from assembly/.
export * from "../../assembly/host/constants.js";
