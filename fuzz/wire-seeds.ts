import { readFileSync } from "node:fs";
import { fromHex } from "@varbind/ber";

/** The SNMPv1 and SNMPv2c test vectors, good and bad, but for the few very long ones. */
export function wireSeeds(): Uint8Array[] {
  return ["net-snmp", "quirks"]
    .flatMap((name) => readFileSync(`test/wire/${name}.jsonl`, "utf8").trim().split("\n"))
    .map((line): { hex: string; user?: object } => JSON.parse(line))
    .filter(({ hex, user }) => !user && hex.length < 2000)
    .map(({ hex }) => fromHex(hex));
}
