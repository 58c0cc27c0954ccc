// Runs one of the project's TypeScript programs, which Node 20 cannot do by itself.
import { importSource } from "./bundle.mjs";

const [entry] = process.argv.splice(2, 1);
await importSource(entry);
