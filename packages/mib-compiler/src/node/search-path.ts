import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { VarbindError } from "@varbind/ber";
import { declaredModules, fileStem, largestFile, type MibSource, tooLarge } from "../read.js";

/** The files of a folder, sorted, without hidden ones. */
export function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.name.startsWith("."))
      .filter((entry) => entry.isFile() || (entry.isSymbolicLink() && pathKind(join(folder, entry.name)) === "file"))
      .map(({ name }) => join(folder, name))
      .sort();
  } catch (cause) {
    const message = `Cannot read the folder ${folder}: ${(cause as NodeJS.ErrnoException).code}`;
    throw new VarbindError("file-unreadable", message, { file: folder, cause });
  }
}

export function pathKind(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** Throws for a file that cannot be read, and for one past the limit before reading any of it. */
export function readMibFile(file: string): MibSource {
  try {
    if (statSync(file).size <= largestFile) return { file, content: readFileSync(file) };
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new VarbindError("file-unreadable", code === "ENOENT" ? "No such file" : `Cannot read it: ${code}`, {
      file,
      cause,
    });
  }
  const { code, message } = tooLarge(file);
  throw new VarbindError(code, message, { file });
}

/** A folder of MIB files, searched by the names that they declare. */
export class MibFolder {
  /** Files by their own name, in lower case and without extensions. */
  private readonly byStem = new Map<string, string[]>();
  private readonly files: readonly string[];
  private byModule: Map<string, string> | undefined;

  constructor(folder: string) {
    this.files = filesIn(folder);
    for (const file of this.files) {
      const stem = fileStem(file);
      this.byStem.set(stem, [...(this.byStem.get(stem) ?? []), file]);
    }
  }

  /** Most files are named for their module, so the others are read only when that fails. */
  find(name: string): MibSource | undefined {
    for (const file of this.byStem.get(name.toLowerCase()) ?? []) {
      const source = tryToRead(file);
      if (source && declaredModules(source, name).includes(name)) return source;
    }
    this.byModule ??= this.index();
    const file = this.byModule.get(name) ?? this.byModule.get(name.toLowerCase());
    return file === undefined ? undefined : tryToRead(file);
  }

  private index(): Map<string, string> {
    const byModule = new Map<string, string>();
    for (const file of this.files.toReversed()) {
      const source = tryToRead(file);
      for (const name of source ? declaredModules(source) : []) byModule.set(name.toLowerCase(), file).set(name, file);
    }
    return byModule;
  }
}

/** A folder may hold anything besides MIBs. */
function tryToRead(file: string): MibSource | undefined {
  try {
    return readMibFile(file);
  } catch {
    return undefined;
  }
}
