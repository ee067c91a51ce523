// The state file, format 1. The first line is "varbind-state 1 LENGTH CHECKSUM", of fixed width. Each further line is
// "CHECKSUM JSON": an array of [key, value] pairs, with null to delete a key. Only the first LENGTH bytes count,
// so a write that was cut short is told apart from a file that was.
import { createHash } from "node:crypto";
import { VarbindError } from "@varbind/snmp-pdu";

const format = 1;

export type Changes = Iterable<readonly [key: string, value: string | undefined | null]>;

function checksum(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

export function encodeHeader(length: number): Buffer {
  const text = `varbind-state ${format} ${String(length).padStart(12, "0")}`;
  return Buffer.from(`${text} ${checksum(text)}\n`);
}

export function encodeChanges(changes: Changes): Buffer {
  const json = JSON.stringify([...changes]);
  return Buffer.from(`${checksum(json)} ${json}\n`);
}

export function applyChanges(entries: Map<string, string>, changes: Changes): void {
  for (const [key, value] of changes) {
    entries.delete(key);
    if (typeof value === "string") entries.set(key, value);
  }
}

/** Reads a whole file, or throws `state-damaged` or `state-too-new`. `length` is where the next write goes. */
export function decodeState(bytes: Buffer, file: string): { entries: Map<string, string>; length: number } {
  const damaged = (line: number, problem: string): VarbindError =>
    new VarbindError("state-damaged", `${file}:${line}: ${problem}. Restore the file, or remove it to start afresh`, {
      file,
      line,
    });
  const [, version, digits] = /^varbind-state (\d+)(?: (\d{12}))?/.exec(bytes.toString("latin1", 0, 64)) ?? [];
  if (version === undefined) throw damaged(1, "This is not a Varbind state file");
  if (Number(version) > format) {
    const problem = `${file} has state format ${version}, from a later release of Varbind; this one reads format ${format}`;
    throw new VarbindError("state-too-new", problem, { file });
  }
  const length = Number(digits);
  const header = encodeHeader(length);
  if (!header.equals(bytes.subarray(0, header.length))) throw damaged(1, "The header fails its checksum");
  const lines = bytes.toString("utf8", header.length, length).split("\n");
  if (length > bytes.length || lines.at(-1) !== "") throw damaged(lines.length + 1, "The file is cut short");
  const entries = new Map<string, string>();
  for (const [i, line] of lines.slice(0, -1).entries()) {
    const json = line.slice(line.indexOf(" ") + 1);
    if (line !== `${checksum(json)} ${json}`) throw damaged(i + 2, "This record fails its checksum");
    applyChanges(entries, JSON.parse(json));
  }
  return { entries, length };
}
