// SNMPv1 and SNMPv2c. The plain decoder, the cursor and strict mode must agree, and what decodes must encode back.
import assert from "node:assert/strict";
import {
  decodeMessage,
  encodeMessage,
  type Message,
  MessageReader,
  MessageWriter,
  type Quirk,
  type Varbind,
  VarbindError,
} from "@varbind/snmp-pdu";
import type { FuzzTarget } from "../target.js";
import { wireSeeds } from "../wire-seeds.js";

const reader = new MessageReader();
const writer = new MessageWriter();

function attempt<Result>(action: () => Result): Result | VarbindError {
  try {
    return action();
  } catch (error) {
    if (error instanceof VarbindError) return error;
    throw error;
  }
}

/** Reads with the cursor, and passes each varbind on to the writer. */
function copyByCursor(input: Uint8Array, quirks: Quirk[]): Varbind[] | "v3" {
  if (reader.open(input, { onQuirk: (quirk) => quirks.push(quirk) }) === "v3") return "v3";
  const varbinds: Varbind[] = [];
  writer.begin();
  while (reader.next()) {
    varbinds.push(reader.varbind());
    writer.append(reader.arcs, reader.arcCount, reader.type, reader.value());
  }
  return varbinds;
}

function checkEncoding(input: Uint8Array, message: Message, quirks: readonly Quirk[]): void {
  const encoded = encodeMessage(message);
  assert.deepEqual(decodeMessage(encoded), message);
  // With no quirk, only a long length form can make the input differ from its shortest encoding.
  if (quirks.length === 0) assert(encoded.length < input.length || Buffer.compare(encoded, input) === 0);
  const { version, community, pdu } = message;
  if ("errorStatus" in pdu) {
    assert.deepEqual(
      writer.finish(version, community, pdu.type, pdu.requestId, pdu.errorStatus, pdu.errorIndex),
      encoded,
    );
  }
}

export const target: FuzzTarget = {
  seeds: wireSeeds,
  run(input: Uint8Array): void {
    const quirks: Quirk[] = [];
    const cursorQuirks: Quirk[] = [];
    const message = attempt(() => decodeMessage(input, { onQuirk: (quirk) => quirks.push(quirk) }));
    const varbinds = attempt(() => copyByCursor(input, cursorQuirks));
    assert.deepEqual(cursorQuirks, quirks);
    if (message instanceof VarbindError) {
      assert(message.offset !== undefined && message.offset >= 0 && message.offset <= input.length);
      if (varbinds !== "v3") assert.equal(String(varbinds), String(message));
      throw message;
    }
    assert.deepEqual(varbinds, message.pdu.varbinds);
    const strict = attempt(() => decodeMessage(input, { strict: true }));
    assert.deepEqual(
      strict instanceof VarbindError ? { kind: strict.code, offset: strict.offset } : undefined,
      quirks[0],
    );
    assert.ifError(attempt(() => checkEncoding(input, message, quirks)));
  },
};
