import { resolve } from "node:path";
import { VarbindError } from "@varbind/ber";
import { type Diagnostic, type DiagnosticCode, fileDiagnostic } from "../diagnostics.js";
import { type Compilation, type CompileOptions, compileMibs, type MibSource } from "../index.js";
import { filesIn, MibFolder, pathKind, readMibFile } from "./search-path.js";

export { VarbindError };

/** Options of `compileMibFiles`. */
export interface CompileFilesOptions extends CompileOptions {
  /** Folders to find modules in, by the names that they declare. They are tried in order, before `findModule`. */
  readonly searchPath?: readonly string[];
}

/**
 * Compiles files, whole folders, and modules given by name. An import is looked for among the inputs, on the search
 * path, by `findModule`, and among the standard modules.
 * A file that cannot be read gives a diagnostic; a folder that cannot be read throws `file-unreadable`.
 */
export function compileMibFiles(inputs: readonly string[], options: CompileFilesOptions = {}): Compilation {
  const { searchPath = [], findModule, overlays } = options;
  const unread: Diagnostic[] = [];
  const files = new Set<string>();
  const sources = inputs.flatMap((input): (MibSource | string)[] => {
    const kind = pathKind(input);
    if (!kind && !/[\\/.]/.test(input)) return [input];
    return (kind === "folder" ? filesIn(input) : [input]).flatMap((file) => {
      if (files.has(resolve(file))) return [];
      files.add(resolve(file));
      try {
        return [readMibFile(file)];
      } catch (error) {
        if (!(error instanceof VarbindError)) throw error;
        unread.push(fileDiagnostic(error.code as DiagnosticCode, file, error.message));
        return [];
      }
    });
  });
  const folders = searchPath.map((folder) => new MibFolder(folder));
  const compilation = compileMibs(sources, {
    overlays,
    findModule(name) {
      for (const folder of folders) {
        const source = folder.find(name);
        if (source) return source;
      }
      return findModule?.(name);
    },
  });
  return { ...compilation, diagnostics: [...unread, ...compilation.diagnostics] };
}
