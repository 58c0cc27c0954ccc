import { type Command, InvalidArgumentError, Option } from "commander";
import { toNumber, whyNoNumber } from "../geometry/formats/text.ts";
import { LIMITS } from "../solver/problem/limits.ts";
import { GOALS, matchWord, MULTIPLIERS, SLAVE_SIDES, SOLVERS } from "../solver/studies/catalogue.ts";
import { suggest } from "../src/base/suggest.ts";
import { MAX_DEGREE } from "../src/spline/knots.ts";

type Parser<T> = (text: string) => T;

export const PROBLEM_HELP = "a problem file, - for standard input, or the name of an example";

export const wholeNumber =
  (least: number, most: number): Parser<number> =>
  (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It should be a whole number from ${least} to ${most}.`);
  };

export const word =
  <T extends string>(words: readonly T[]): Parser<T> =>
  (text) => {
    const found = matchWord(text, words);
    if (found) return found;
    throw new InvalidArgumentError(suggest(text, words).replace(/^./, (c) => c.toUpperCase()));
  };

export const commaList =
  <T>(item: Parser<T>): Parser<T[]> =>
  (text) =>
    text.split(",").map(item);

/** Numbers between commas, or between spaces. A list that has both may hold decimal commas, and is refused. */
export const numberList: Parser<number[]> = (text) => {
  const bare = text.replace(/^\s*[[{(]|[\]})]\s*$/g, "").trim();
  const words = bare === "" ? [] : bare.split(/[\d.];?\s+[\d.+-]|;/.test(bare) ? /;\s*|\s+/ : /\s*,\s*/);
  return words.map((entry) => {
    if (Number.isNaN(toNumber(entry))) throw new InvalidArgumentError(`${whyNoNumber(entry)}.`);
    return toNumber(entry);
  });
};

const gigabytes: Parser<number> = (text) => {
  const value = toNumber(text.replace(/\s*gb?$/i, ""));
  if (value > 0) return value;
  throw new InvalidArgumentError("It should be a number of gigabytes above 0.");
};

export const degree = wholeNumber(1, MAX_DEGREE);
export const multipliers = word(MULTIPLIERS);
export const kinds = commaList(word([...MULTIPLIERS, "all"]));
export const slaveSide = word(SLAVE_SIDES);

/** An option that takes one of a table's keys. */
export function choice(flags: string, help: string, words: readonly string[]): Option {
  return new Option(flags, `${help}: ${words.join(", ")}`).argParser(word(words)).default(words[0]);
}

export function addSet(command: Command): Command {
  return command.option(
    "--set <NAME=VALUE>",
    "override an entry of define; may repeat",
    (text, earlier?: Record<string, string>) => {
      const [, name, value] = /^\s*([^=]+?)\s*=(.*\S.*)$/s.exec(text) ?? [];
      if (!name) throw new InvalidArgumentError("It should be NAME=VALUE, such as radius=2.5.");
      return { ...earlier, [name]: value };
    },
  );
}

/** The options of a command that can estimate its error. */
export function addAccuracyOptions(command: Command): Command {
  return command
    .option("--estimate", "estimate the error on this mesh")
    .option("--accuracy <E>", "refine until the relative error in the energy norm is at most E", (text) => {
      const value = text.trim().endsWith("%") ? toNumber(text.trim().slice(0, -1)) / 100 : toNumber(text);
      if (value > 0 && value < 1) return value;
      throw new InvalidArgumentError("It should be a relative error above 0 and below 1, such as 1e-3.");
    })
    .option("--goal <name>", "for solve, what --accuracy bounds: energy (default), or also peak or probes", word(GOALS))
    .option("--adapted <file.json>", "write the problem with the mesh that --accuracy found");
}

export const addMemoryLimit = (command: Command): Command =>
  command.option(
    "--max-memory <GB>",
    `refuse work that is estimated to need more (default: ${LIMITS.memory})`,
    gigabytes,
  );

export const addSlaveSide = (command: Command): Command =>
  command.option(
    "--slave-side <side>",
    "make the finer, coarser or softer side of every interface its slave",
    slaveSide,
  );

export function addSizeOptions(command: Command): Command {
  addSet(command)
    .option("--refine <K>", "halve every element K times", wholeNumber(0, 20))
    .option("--split <K>", "halve every patch K times each way, into non-matching parts", wholeNumber(0, LIMITS.split))
    .option("--solver <name>", `${SOLVERS.join(", ")} (default: auto)`, word(SOLVERS));
  return addMemoryLimit(command);
}

/** The options of a command that works on one mesh. They parse to the library's `Overrides`. */
export function addOverrides(command: Command): Command {
  command
    .option("--degree <P>", "the degree of every patch", degree)
    .option("--multipliers <kind>", MULTIPLIERS.join(", "), multipliers);
  return addSizeOptions(addSlaveSide(command));
}

export const examplesHelp = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  isomortar ${line}`).join("\n")}`;
