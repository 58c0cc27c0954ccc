import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

/** Runs esbuild. Every dependency is bundled, so the package installs nothing else. */
export function bundle(options) {
  const defaults = {
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2023",
    mainFields: ["module", "main"],
  };
  // The package's own entry is CommonJS, which would bring every decomposition along.
  const alias = { "ml-matrix": "./node_modules/ml-matrix/src/index.js" };
  return build({ ...defaults, alias, metafile: true, legalComments: "none", logLevel: "warning", ...options });
}

/** Bundles a TypeScript file for Node into build/, and returns the path. */
async function bundleForNode(entry) {
  const outfile = resolve("build", entry.replace(/\.ts$/, ".mjs"));
  await bundle({ entryPoints: [entry], outfile, platform: "node", external: ["playwright-core"] });
  return outfile;
}

export const importSource = async (entry) => import(pathToFileURL(await bundleForNode(entry)).href);

/** The licences of the packages that have code in some bundles. */
export function notices(results) {
  const outputs = results.flatMap(({ metafile }) => Object.values(metafile.outputs));
  const inputs = outputs.flatMap((output) =>
    Object.entries(output.inputs).filter(([, input]) => input.bytesInOutput > 0),
  );
  const folders = new Set(inputs.flatMap(([path]) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const sections = [...folders]
    .toSorted((a, b) => a.localeCompare(b))
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
      const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
      return [
        `${name} ${version} (${license})`,
        ...files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim()),
      ].join("\n\n");
    });
  return `${["This build includes the following packages.", ...sections].join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}

export const writeNotices = (path, results) => writeFileSync(path, notices(results));
