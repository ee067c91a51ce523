import fc from "fast-check";
import { fromHex, parseOid, toHex, VarbindError } from "varbind/snmp-pdu";
import { describe, expect, test } from "vitest";
import { target } from "../../../../fuzz/targets/agentx.js";
import { decodePdu } from "../../src/agentx/decode.js";
import { encodePdu } from "../../src/agentx/encode.js";
import { Framer } from "../../src/agentx/framer.js";
import { statusName } from "../../src/agentx/pdu.js";
import { range } from "./support.js";

const seeded = { seed: 2741, numRuns: 300 };
const one = fc.constantFrom;
const uint = (bits) => fc.integer({ min: 0, max: 2 ** bits - 1 });
const arc = fc.oneof(uint(9), uint(32));
const arcs = fc
  .tuple(one([], [1, 3, 6, 1]), fc.array(arc, { maxLength: 124 }))
  .map(([head, tail]) => [...head, ...tail]);
const oid = arcs.filter(({ length }) => length > 0).map((list) => list.join("."));
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const varbinds = fc.array(
  fc.oneof(
    record({ oid, type: one("Integer"), value: fc.integer() }),
    record({ oid, type: one("Counter32", "Gauge32", "TimeTicks"), value: uint(32) }),
    record({ oid, type: one("Counter64"), value: fc.bigInt(0n, 2n ** 64n - 1n) }),
    record({ oid, type: one("OctetString", "Opaque"), value: fc.uint8Array({ maxLength: 600, size: "medium" }) }),
    record({ oid, type: one("ObjectIdentifier"), value: oid }),
    record({ oid, type: one("IpAddress"), value: fc.ipV4() }),
    record({ oid, type: one("Null", "NoSuchObject", "NoSuchInstance", "EndOfMibView"), value: one(null) }),
  ),
);
const context = fc.string({ unit: "binary" });
const ranges = fc.array(record({ start: arcs, include: fc.boolean(), end: arcs }));
const header = { littleEndian: fc.boolean(), sessionId: uint(32), transactionId: uint(32), packetId: uint(32) };
const pdu = fc.oneof(
  ...[
    { type: one("open"), timeoutSeconds: uint(8), id: arcs, description: context },
    { type: one("close"), reason: uint(8) },
    { type: one("register", "unregister"), context, priority: uint(8), subtree: arcs },
    { type: one("get", "getNext"), context, ranges },
    { type: one("getBulk"), context, nonRepeaters: uint(16), maxRepetitions: uint(16), ranges },
    { type: one("testSet", "notify"), context, varbinds },
    { type: one("commitSet", "undoSet", "cleanupSet") },
    { type: one("ping"), context },
    { type: one("response"), uptime: uint(32), error: uint(16), index: uint(16), varbinds },
  ].map((body) => record({ ...header, ...body })),
);

/** A big-endian PDU with session 1, transaction 2 and packet 3. */
function frame(type, payload) {
  const length = (payload.replaceAll(" ", "").length / 2).toString(16).padStart(8, "0");
  return fromHex(`01${type}1000 00000001 00000002 00000003 ${length} ${payload}`.replaceAll(" ", ""));
}

describe("the AgentX codec", () => {
  test("gives the bytes of the examples in RFC 2741 5.1 and 5.2", () => {
    const bytes = frame(
      "06",
      "04020000 00000001 00000001 00000001 00000000  04000000 00000001 00000002 00000003 00000004" +
        "03020100 00000001 00000019 00000002  04020000 00000001 00000019 00000002 00000001",
    );
    const expected = {
      ...{ littleEndian: false, sessionId: 1, transactionId: 2, packetId: 3, type: "getNext", context: "" },
      ranges: [range("1.3.6.1.2.1.1.1.0", "1.2.3.4"), range("1.3.6.1.2.1.25.2", "1.3.6.1.2.1.25.2.1", true)],
    };
    expect(decodePdu(bytes)).toEqual(expected);
    expect(toHex(encodePdu(expected))).toBe(toHex(bytes));
  });

  test("decodes what it encodes, in either byte order", () => {
    const roundTrip = (sent) => {
      const bytes = encodePdu(sent);
      expect(bytes.length % 4).toBe(0);
      // At an odd offset in a Buffer, as a socket may give it.
      expect(decodePdu(Buffer.concat([Buffer.of(0), bytes]).subarray(1))).toEqual(sent);
    };
    fc.assert(fc.property(pdu, roundTrip), seeded);
  });

  test("frames a stream wherever it is cut", () => {
    const reframe = (pdus, sizes) => {
      const stream = Buffer.concat(pdus.map(encodePdu));
      const framer = new Framer(2 ** 20);
      const frames = [];
      for (let at = 0, i = 0; at < stream.length; i++) {
        const end = at + sizes[i % sizes.length];
        frames.push(...framer.push(stream.subarray(at, end)));
        at = end;
      }
      expect(frames.map(decodePdu)).toEqual(pdus);
    };
    const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 });
    fc.assert(fc.property(fc.array(pdu), sizes, reframe), { ...seeded, numRuns: 100 });
  });

  test("refuses a PDU over the limit from its header alone", () => {
    const bytes = frame("02", "05000000");
    expect([...new Framer(24).push(bytes)]).toHaveLength(1);
    expect(() => [...new Framer(23).push(bytes.subarray(0, 20))]).toThrow(/24 bytes is over 23 \(maxPduSize\)/);
  });

  test.each([
    ["a short header", fromHex("010d1000"), 4],
    ["another version", fromHex(`02${"00".repeat(19)}`), 0],
    ["a wrong length", frame("02", "05000000").subarray(0, 22), 16],
    ["an unknown PDU", frame("63", ""), 1],
    ["a missing arc", frame("05", "02000000 00000001"), 28],
    ["129 arcs", frame("05", "7c020000"), 20],
    ["an unknown type of value", frame("08", "00030000 00000000"), 20],
    ["an enormous string", frame("08", "00040000 00000000 ffffffff"), 32],
    ["an address of five octets", frame("08", "00400000 00000000 00000005 01020304 05000000"), 28],
  ])("points at %s", (_name, bytes, offset) => {
    expect(() => decodePdu(bytes)).toThrow(expect.objectContaining({ code: "invalid-pdu", offset }));
  });

  test("refuses to encode more than 128 arcs", () => {
    const subtree = parseOid(`1${".1".repeat(128)}`);
    expect(() => encodePdu({ type: "register", context: "", priority: 1, subtree })).toThrow(/at most 128 arcs/);
  });

  test("names errors by number", () => {
    expect([5, 263, 999].map(statusName)).toEqual(["genErr", "duplicateRegistration", "error 999"]);
  });

  test("the fuzz target passes on damaged seeds", () => {
    for (const seed of target.seeds()) target.run(seed);
    const damage = (seed, edits) => {
      const input = seed.slice();
      for (const [at, byte] of edits) input[at % input.length] = byte;
      try {
        target.run(input);
      } catch (error) {
        expect(error).toBeInstanceOf(VarbindError);
      }
    };
    const edits = fc.array(fc.tuple(fc.nat(), uint(8)), { minLength: 1, maxLength: 3 });
    fc.assert(fc.property(one(...target.seeds()), edits, damage), { ...seeded, numRuns: 2000 });
  });
});
