import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { compileFunction } from "node:vm";

/** A message of the npm package `net-snmp`, as far as we use it. */
export interface NpmMessage {
  version: number;
  community: string;
  pdu: { type: number; id: number; options?: object; varbinds: { oid: string; type: number; value: unknown }[] };
  /** The package's cache of `toBuffer`. */
  buffer?: Buffer | null;
  toBuffer(): Buffer;
}

/** The package's own message parser. It is not exported, so the package's source is run with a line that returns it. */
export function loadNpmParser(): (datagram: Buffer) => NpmMessage {
  const path = createRequire(resolve("package.json")).resolve("net-snmp");
  const source = `${readFileSync(path, "utf8")}\nreturn Message.createFromBuffer;`;
  return compileFunction(source, ["require", "exports"], { filename: path })(createRequire(path), {});
}
