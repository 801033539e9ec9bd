// Brings the tables of docs/reference.md up to date, for `npm run reference`.
import { writeFileSync } from "node:fs";
import { currentReference, REFERENCE_PAGE } from "./reference-page.js";

writeFileSync(REFERENCE_PAGE, currentReference());
