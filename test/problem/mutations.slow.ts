import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, readGeometry, readProblem, solve } from "../../solver/index.ts";
import { fixture } from "../support/files.ts";
import { exampleText } from "../support/problems.ts";

const read = (content) => readProblem(content, { file: "slab.json", readFile: fixture });
const curved = exampleText("curved-interface");

describe("a mutated file gives a finite result or an input error", () => {
  const words = [
    "",
    "0",
    "-1",
    "1",
    "2",
    "3",
    "0.5",
    "7",
    "1e-300",
    "1e-9",
    "1e9",
    "1e300",
    "NaN",
    "null",
    "true",
    "[]",
    "{}",
    '""',
    '"x"',
    '"1/0"',
    '"__proto__"',
    '"constructor"',
    '"rest"',
    '"exact"',
    ",",
    "[",
    "}",
    "<",
    "/>",
    "\n",
    "é",
  ];
  const mutations = fc.array(
    fc.tuple(
      fc.noBias(fc.nat(1e6)),
      fc.constantFrom("word", "number", "number", "copy", "cut"),
      fc.constantFrom(...words),
      fc.noBias(fc.nat(1e6)),
    ),
    { minLength: 1, maxLength: 2 },
  );
  const mutate = (source, [where, how, word, other]) => {
    const tokens = [...source.matchAll(how === "number" ? /-?[\d.]+/g : /"[^"\n]*"|[\w.-]+|\S/g)];
    const { 0: token = "", index = 0 } = tokens[where % tokens.length] ?? {};
    if (how === "cut") return source.slice(0, index) + source.slice(index + (other % 80));
    return (
      source.slice(0, index) +
      (how === "copy" ? (tokens[other % tokens.length]?.[0] ?? "") : word) +
      source.slice(index + token.length)
    );
  };
  const onGeometry = async (content) => ({
    physics: "poisson",
    geometry: await readGeometry(content),
    mesh: { degree: 2, subdivisions: 2 },
    source: 1,
    boundary: [{ on: "rest", value: 0 }],
  });
  const small = (name) =>
    exampleText(name)
      .replaceAll(/^\/\/.*\n/gm, "")
      .replaceAll(/("subdivisions": )(\d+|\[.*?\])/g, "$12");

  test.each([
    ["a Poisson problem", curved, read],
    ["an elastic problem", small("plate-with-hole"), read],
    ["a problem with a T-junction", small("cook-membrane"), read],
    ["a problem with a pole", small("two-material-disc"), read],
    ["GeoPDEs", fixture("slab.txt"), onGeometry],
    ["G+Smo", fixture("slab.xml"), onGeometry],
  ])("%s", async (_, source, load) => {
    let solved = 0;
    await fc.assert(
      fc.asyncProperty(mutations, async (changes) => {
        try {
          const solution = solve(await load(changes.reduce(mutate, source)), { maxMemory: 0.05 });
          JSON.stringify(solution, (key, value) =>
            typeof value === "number" && !Number.isFinite(value) ? expect.unreachable(`${key} is ${value}`) : value,
          );
          solved++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { numRuns: Number(process.env.ISOMORTAR_MUTATIONS ?? 400) },
    );
    expect(solved).toBeGreaterThan(10);
  });
});
