import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../src/base/errors.ts";
import { errorCode } from "./input.ts";
import { printNote } from "./terminal.ts";

type Text = string | Iterable<string>;
/** The text of each file, by its key. */
export type Texts = Record<string, () => Text | Promise<Text>>;

interface Target {
  readonly path: string;
  /** The path with its links followed. */
  readonly real: string;
  /** A device or a pipe, which is written in place. */
  readonly special: boolean;
}

/**
 * A command's output files. Each is claimed before the work, so that a bad path costs no time. They are then written
 * beside their places and renamed together, so that a failure leaves no part of one, and every old file as it was.
 */
export class Outputs {
  private readonly inputs: fs.Stats[];
  private readonly targets = new Map<string, Target>();
  private readonly newFolders: string[] = [];

  constructor(inputs: readonly (string | number)[], files: Record<string, string | undefined>) {
    this.inputs = inputs.map((input) => (typeof input === "number" ? fs.fstatSync(input) : fs.statSync(input)));
    for (const [flag, path] of Object.entries(files)) if (path !== undefined) this.claim(flag, flag, path);
  }

  /** Claims files in a folder that may not exist yet. Each file's name is its key. */
  claimFolder(flag: string, folder: string, names: readonly string[]): void {
    const refuse = refusal(flag, folder);
    if (fs.existsSync(folder)) {
      if (!fs.statSync(folder).isDirectory()) refuse("this is a file; name a folder");
      for (const name of names) this.claim(name, flag, join(folder, name));
      return;
    }
    const real = this.freePath(folder, refuse);
    this.newFolders.push(real);
    for (const name of names)
      this.targets.set(name, { path: join(folder, name), real: join(real, name), special: false });
  }

  private claim(key: string, flag: string, path: string): void {
    const refuse = refusal(flag, path);
    const stats = fs.existsSync(path) ? fs.statSync(path) : undefined;
    if (stats?.isDirectory() || /[\\/]$/.test(path)) refuse("this is a folder; name a file");
    if (stats && !stats.isFile()) return void this.targets.set(key, { path, real: path, special: true });
    if (stats && this.inputs.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino))
      refuse("this is an input, and is never overwritten; name another file");
    if (stats && !canWrite(path)) refuse("this file is not writable");
    const real = this.freePath(stats ? fs.realpathSync(path) : path, refuse);
    this.targets.set(key, { path, real, special: false });
  }

  /** The real path of a place, if it can be written and no other output has it. */
  private freePath(place: string, refuse: Refuse): string {
    const real = join(writableFolder(place, refuse), basename(place));
    if ([...this.targets.values()].some((target) => target.real === real)) refuse("another output has this path too");
    return real;
  }

  /** Writes the claimed files. Only their texts are asked for. */
  async write(texts: Texts): Promise<void> {
    const staged: [temporary: string, real: string][] = [];
    let current = "";
    try {
      for (const folder of this.newFolders) fs.mkdirSync((current = folder));
      for (const [key, { path, real, special }] of this.targets) {
        // What goes wrong while a text is made is no fault of its file.
        current = "";
        const text = await texts[key]();
        current = path;
        const temporary = join(dirname(real), `.isomortar-${process.pid}-${staged.length}.tmp`);
        if (!special) staged.push([temporary, real]);
        writeChunks(special ? real : temporary, special ? "w" : "wx", text);
      }
      for (const [temporary, real] of staged) fs.renameSync(temporary, (current = real));
    } catch (error) {
      for (const [temporary] of staged) fs.rmSync(temporary, { force: true });
      for (const folder of this.newFolders)
        if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
      throw current && error instanceof Error && "syscall" in error
        ? new Error(`${current} could not be written (${errorCode(error)})`)
        : error;
    }
    for (const { path, special } of this.targets.values()) if (!special) printNote(`wrote ${path}`);
  }
}

type Refuse = (reason: string) => never;

const refusal =
  (flag: string, path: string): Refuse =>
  (reason) => {
    throw new InputError(`${flag.startsWith("-") ? `${flag} ` : ""}${path}: ${reason}`);
  };

function canWrite(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The real path of the folder in which `path` would be made. */
function writableFolder(path: string, refuse: Refuse): string {
  const folder = dirname(resolve(path));
  if (path === "" || path.startsWith("-")) refuse("a path should stand here");
  if (Buffer.byteLength(basename(path)) > 255) refuse("this name is too long");
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory())
    refuse(`the folder ${dirname(path)} does not exist`);
  if (!canWrite(folder)) refuse(`the folder ${dirname(path)} is not writable`);
  return fs.realpathSync(folder);
}

function writeChunks(path: string, mode: string, text: Text): void {
  const file = fs.openSync(path, mode);
  try {
    for (const chunk of typeof text === "string" ? [text] : text) fs.writeFileSync(file, chunk);
  } finally {
    fs.closeSync(file);
  }
}
