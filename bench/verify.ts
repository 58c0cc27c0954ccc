// `npm run verify` solves the published benchmarks again, and rewrites their table in the manual.
import { readFileSync, writeFileSync } from "node:fs";
import { verificationTable } from "./published.ts";

const PAGE = "docs/verification.md";
const table = verificationTable();
writeFileSync(PAGE, readFileSync(PAGE, "utf8").replace(/^\| benchmark .*(\n\|.*)*/m, table));
console.log(table);
