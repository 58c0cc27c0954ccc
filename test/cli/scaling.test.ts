import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";

const { run, json, path } = workspace();
const number = expect.any(Number);

test("scaling prints its rows, and writes the same table and both plots", () => {
  const { rows } = json(
    "scaling curved-interface --solver ieti,dirichlet-neumann --refine 0,1 --csv s.csv --svg s.svg",
  );
  expect(rows).toHaveLength(4);
  expect(rows[1]).toMatchObject({
    solver: "ieti",
    multipliers: "enhanced",
    degree: 4,
    split: 0,
    refine: 1,
    patches: 2,
    unknowns: 630,
    iterations: number,
    condition: number,
    seconds: number,
  });
  const [keys, ...lines] = readFileSync(path("s.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(lines).toEqual(rows.map((row) => keys.map((key) => String(row[key] ?? ""))));
  const svg = readFileSync(path("s.svg"), "utf8");
  for (const words of ["preconditioned residual", "(1 + log H/h)²", "dirichlet-neumann"]) expect(svg).toContain(words);
});

test("scaling takes all the kinds that its solver can, and names the others", () => {
  const { rows, warnings } = json("scaling curved-interface --multipliers all");
  const kinds = rows.map(({ multipliers }) => multipliers);
  expect(kinds).toEqual(expect.arrayContaining(["dual", "approximate", "enhanced"]));
  for (const refused of ["standard", "nitsche", "penalty"]) {
    expect(kinds).not.toContain(refused);
    expect(warnings.join()).toContain(refused);
  }
});

test("check counts the parts of a split problem", () => {
  expect(json("check cook-membrane --split 2").patches).toBe(48);
});

test.each([
  ["scaling checkerboard --solver direct --svg s.svg", /--svg plots the steps of ieti/],
  ["scaling checkerboard --split 1,x", /whole number from 0 to 7/],
])("%s is refused", (command, message) => {
  expect(run(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
