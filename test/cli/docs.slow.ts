// Runs the manual. A block whose info string has a file name is saved as that file. Each `isomortar` line of a `sh`
// block is run, and a `text` block must be in the output of the commands before it. A `js` block is run as a program,
// and must print what its `// →` comments say.
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, workspace } from "../support/command.ts";
import { fixture } from "../support/files.ts";

const pages = [
  "README.md",
  ...fs.readdirSync(join(ROOT, "docs")).flatMap((file) => (file.endsWith(".md") ? [`docs/${file}`] : [])),
];
const textOf = (page) => fs.readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) =>
  Array.from(textOf(page).matchAll(/^```(\w+)(?: (\S+))?\n([^]*?)^```$/gm), ([, language, file, code]) => ({
    language,
    file,
    code,
  }));

const { folder, path, succeed } = workspace();
fs.mkdirSync(path("node_modules"));
fs.symlinkSync(ROOT, path("node_modules/isomortar"), "junction");
fs.writeFileSync(path("domain.xml"), fixture("slab.xml"));

function runLine(line) {
  const [command, target] = line.replace(/\s+#.*/, "").split(" > ");
  const words = Array.from(command.matchAll(/"(.*?)"|\S+/g), ([word, quoted]) => quoted ?? word);
  const output = succeed(words.slice(words.indexOf("isomortar") + 1), {
    env: { ...process.env, BROWSER: path("no-browser"), TMPDIR: folder },
  });
  if (target) fs.writeFileSync(path(target), output);
  return output;
}

function expectPrinted(code) {
  fs.writeFileSync(path("program.mjs"), code);
  const printed = execFileSync(process.execPath, ["program.mjs"], { cwd: folder, encoding: "utf8" });
  expect(printed).toBe(Array.from(code.matchAll(/\/\/ → (.*\n)/g), ([, line]) => line).join(""));
}

test.each(pages.filter((page) => blocksOf(page).some(({ code }) => code.includes("isomortar"))))("%s runs", (page) => {
  let output = "";
  for (const { language, file, code } of blocksOf(page)) {
    if (file) fs.writeFileSync(path(file), code);
    if (language === "sh")
      output = code
        .split("\n")
        .filter((line) => /^(npx )?isomortar /.test(line))
        .map(runLine)
        .join("");
    if (language === "text") expect(output).toContain(code);
    if (language === "js") expectPrinted(code);
  }
});

const examples = ["src", "geometry", "solver"].flatMap((top) =>
  fs
    .readdirSync(join(ROOT, top), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [
      ...textOf(join(top, file)).matchAll(/@example\n([^]*?) \*\/\nexport (?:async )?function (\w+)/g),
    ])
    .map(([, code, name]) => [name, code.replaceAll(/^ \* ?/gm, "")]),
);

test.each(examples)("the example in the comment of %s runs", (_, code) => expectPrinted(code));

test("the manual's programs and those examples pass strict TypeScript", () => {
  const programs = [
    ...pages.flatMap((page) => blocksOf(page).flatMap(({ language, code }) => (language === "js" ? [code] : []))),
    ...examples.map(([, code]) => code),
    fixture("faults/readme-types.mts"),
  ];
  programs.forEach((code, k) => fs.writeFileSync(path(`program-${k}.mts`), code));
  const flags = [
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--types",
    "node",
    "--typeRoots",
    join(ROOT, "node_modules/@types"),
  ];
  const files = programs.map((_, k) => `program-${k}.mts`);
  const { stdout, status } = spawnSync(join(ROOT, "node_modules/.bin/tsc"), [...flags, ...files], {
    cwd: folder,
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 0]);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const targets = Array.from(textOf(page).matchAll(/\]\(([^)#]+)[^)]*\)/g), ([, target]) =>
    join(ROOT, dirname(page), target),
  );
  expect(targets.filter((target) => !fs.existsSync(target))).toEqual([]);
});

test("the library page names every export", async () => {
  const modules = await Promise.all(["solver", "geometry", "src"].map((entry) => import(`../../${entry}/index.ts`)));
  expect(
    modules.flatMap((module) => Object.keys(module)).filter((name) => !textOf("docs/library.md").includes(`\`${name}`)),
  ).toEqual([]);
});
