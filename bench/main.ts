// `npm run bench` runs every section; `npm run bench -- peers startup` runs some.
import { cpus } from "node:os";
import { accuracy } from "./accuracy.ts";
import { adaptivity } from "./adaptivity.ts";
import { costs } from "./costs.ts";
import { drawings } from "./drawings.ts";
import { duals, interfaces, reproduction } from "./library.ts";
import { patchTest } from "./patch-test.ts";
import { otherRace, race, roughError } from "./race.ts";
import { type Section, sectionText } from "./report.ts";
import { coupling, modes, peers, scaling, startup, stubborn } from "./solver.ts";
import { substructuring } from "./substructuring.ts";
import { trust } from "./trust.ts";
import { viewer } from "./viewer.ts";

const SECTIONS: Record<string, () => Section | Promise<Section>> = {
  peers,
  coupling,
  scaling,
  stubborn,
  substructuring,
  modes,
  costs,
  startup,
  drawings,
  adaptivity,
  race,
  "other-race": otherRace,
  "rough-error": roughError,
  trust,
  accuracy,
  "patch-test": patchTest,
  duals,
  reproduction,
  interfaces,
  viewer,
};

const wanted =
  process.argv.length > 2
    ? process.argv.slice(2).map((name) => (name === "cholmod" ? "peers" : name))
    : Object.keys(SECTIONS);
const unknown = wanted.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined) {
  console.error(`there is no section "${unknown}"; choose from ${Object.keys(SECTIONS).join(", ")}`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of wanted) console.log(`\n${sectionText(name, await SECTIONS[name]())}`);
