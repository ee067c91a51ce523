import { readFileSync } from "node:fs";
import { BerWriter, fromHex } from "@varbind/ber";

export function loadVectors(...names) {
  return names
    .flatMap((name) => readFileSync(`test/wire/${name}.jsonl`, "utf8").trim().split("\n"))
    .map((line) => JSON.parse(line));
}

/** A v2c response with one varbind, given as the hex of its name and value, built without the SNMP encoder. */
export function responseWith(varbindHex, { version = 1, pduTag = 0xa2, fields = "020107 020100 020100" } = {}) {
  return new BerWriter()
    .writeSequence((message) =>
      message
        .writeInteger(version)
        .writeOctets("public")
        .writeSequence(
          (pdu) => pdu.writeRaw(fromHex(fields)).writeSequence((list) => list.writeOctets(fromHex(varbindHex), 0x30)),
          pduTag,
        ),
    )
    .finish();
}

/** The code of what `action` throws. */
export function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? error;
  }
  return "no error";
}
