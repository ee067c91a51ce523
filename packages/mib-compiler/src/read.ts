// From a file's bytes to its parsed modules.
import { fileDiagnostic } from "./diagnostics.js";
import type { ParsedModule } from "./syntax/ast.js";
import { findHeader } from "./syntax/header.js";
import { parseModule } from "./syntax/parser.js";
import { decodeText } from "./text/decode.js";
import { Source } from "./text/source.js";

/** A file of MIB text. It may hold several modules. */
export interface MibSource {
  /** The name that diagnostics give it. */
  readonly file: string;
  /** Bytes are decoded as UTF-8, UTF-16 or Windows-1252, whichever they are. */
  readonly content: string | Uint8Array;
}

export interface ParsedFile {
  readonly source: Source;
  readonly modules: readonly ParsedModule[];
}

export const largestFile = 32 * 1024 * 1024;

export function readSource({ file, content }: MibSource): ParsedFile {
  const source = new Source(file, typeof content === "string" ? content : decodeText(content).text);
  const modules: ParsedModule[] = [];
  const { text } = source;
  for (let header = findHeader(text, 0); header; ) {
    const { module, end } = parseModule(source, text, header);
    modules.push(module);
    header = findHeader(text, end);
  }
  if (modules.length === 0) source.diagnostics.push(fileDiagnostic("no-module", file, "No module"));
  return { source, modules };
}

/** The names of the modules in a file, found without parsing them. The search ends early at `wanted`. */
export function declaredModules({ content }: MibSource, wanted?: string): string[] {
  const text = typeof content === "string" ? content : decodeText(content).text;
  const names: string[] = [];
  for (let header = findHeader(text, 0); header; header = findHeader(text, header.body)) {
    names.push(header.name);
    if (header.name === wanted) break;
  }
  return names;
}
