// The constants that the host shares with the kernel.
export * from "../../assembly/host/constants.js";
