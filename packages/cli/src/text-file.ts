import { readFileSync } from "node:fs";
import { VarbindError } from "@varbind/ber";

/** PowerShell saves UTF-16. With no byte order mark, the zero halves of the first two characters give it away. */
export function encodingOf([first, second, third, fourth]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && third === 0) ? "utf-16be" : "utf-8";
}

/** The lines of a small file in UTF-8 or UTF-16. `exact` refuses bytes that are neither, and does not replace them. */
export function readLines(file: string, what: string, exact: boolean = false): string[] {
  try {
    const bytes = readFileSync(file);
    return new TextDecoder(encodingOf(bytes), { fatal: exact }).decode(bytes).split(/\r*\n|\r/);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === "ERR_ENCODING_INVALID_ENCODED_DATA" ? "it is neither UTF-8 nor UTF-16" : code;
    throw new VarbindError("file-unreadable", `Cannot read ${what} ${file} (${reason})`, { file, cause });
  }
}
