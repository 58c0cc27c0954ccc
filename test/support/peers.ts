// Other projects' files. Their licences keep them out of this repository, so their tests run only where ISOMORTAR_PEERS
// names a folder of them, or one lies beside the checkout.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const folder = process.env.ISOMORTAR_PEERS ?? join(import.meta.dirname, "../../../shared/peers");
export const present = existsSync(join(folder, "geometries.json"));
if (!present)
  process.stderr.write("Skipping the tests of other programs' files: set ISOMORTAR_PEERS to a folder of them.\n");
export const readFile = (path) => readFileSync(join(folder, path));
