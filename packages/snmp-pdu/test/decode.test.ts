import { decodeMessage, decodePdu, encodeMessage, encodePdu, fromHex, MessageReader, toHex } from "@varbind/snmp-pdu";
import { describe, expect, test } from "vitest";
import { codeOf, loadVectors, responseWith } from "./vectors.js";

const vectors = loadVectors("net-snmp", "quirks").filter(({ user }) => !user);
const name = "06032b0601";

function quirksOf(bytes) {
  const quirks = [];
  decodeMessage(bytes, { onQuirk: (quirk) => quirks.push(quirk) });
  return quirks;
}

describe("the wire vectors", () => {
  test.each(vectors.filter((vector) => !vector.expect.error))("$id", ({ hex, expect: expected, detail, canonical }) => {
    const message = decodeMessage(Buffer.from(`ff${hex}ff`, "hex").subarray(1, -1));
    const { type, varbinds, ...fields } = message.pdu;
    const rows = varbinds.map(({ oid, type, value }) => [
      oid,
      type,
      value instanceof Uint8Array ? toHex(value) : String(value ?? ""),
    ]);
    expect({ ...message, ...fields, pdu: type, varbinds: rows }).toEqual({ ...expected, ...detail });
    if (canonical) expect(toHex(encodeMessage(message))).toBe(hex);
  });

  test.each(vectors.filter((vector) => vector.expect.error))("$id", ({ hex }) => {
    const error = expect.objectContaining({ name: "VarbindError", offset: expect.any(Number) });
    expect(() => decodeMessage(fromHex(hex))).toThrow(error);
  });

  test("Net-SNMP's own datagrams have no quirk", () => {
    expect(loadVectors("net-snmp").flatMap(({ hex }) => quirksOf(fromHex(hex)))).toEqual([]);
  });
});

describe("quirks", () => {
  test.each([
    ["padded-integer", "02020001", "Integer", 1],
    ["padded-integer", "41020001", "Counter32", 1],
    ["integer-above-int32", "020500ffffffff", "Integer", 4294967295],
    ["unsigned-without-pad", "4201ff", "Gauge32", 255],
    ["unsigned-overflow", "43050100000005", "TimeTicks", 5],
    ["oversized-number", "02050100000000", "OctetString", fromHex("0100000000")],
    ["oversized-number", "4609010000000000000000", "OctetString", fromHex("010000000000000000")],
    ["empty-value", "4600", "Null", null],
    ["empty-oid", "0600", "ObjectIdentifier", "0.0"],
    ["long-oid", `0681802b${"01".repeat(127)}`, "ObjectIdentifier", `1.3${".1".repeat(127)}`],
    ["ip-address-length", "400101", "OctetString", fromHex("01")],
    ["obsolete-type", "450101", "OctetString", fromHex("01")],
    ["string-overrun", "040241", "OctetString", fromHex("41")],
  ])("%s in %s is reported with its place, and refused when strict", (kind, hex, type, value) => {
    const bytes = responseWith(name + hex);
    const offset = bytes.length - hex.length / 2;
    expect(decodeMessage(bytes).pdu.varbinds).toEqual([{ oid: "1.3.6.1", type, value }]);
    expect(quirksOf(bytes)).toEqual([{ kind, offset }]);
    expect(() => decodeMessage(bytes, { strict: true })).toThrow(expect.objectContaining({ code: kind, offset }));
  });

  test.each([
    ["wrong-version", responseWith(`${name}8000`, { version: 0 })],
    ["wrong-version", responseWith(`${name}0500`, { version: 0, pduTag: 0xa5 })],
    ["stray-error-index", responseWith(`${name}0500`, { fields: "020107 020100 020103" })],
    ["trailing-octets", Uint8Array.of(...responseWith(`${name}0500`), 0)],
  ])("%s", (kind, bytes) => {
    expect(quirksOf(bytes)).toEqual([{ kind, offset: expect.any(Number) }]);
  });

  test("the cursor reports a quirk once, however often it rewinds", () => {
    const reader = new MessageReader();
    const kinds = [];
    reader.open(responseWith(`${name}0200`), { onQuirk: ({ kind }) => kinds.push(kind) });
    for (let pass = 0; pass < 2; pass++, reader.rewind()) expect([reader.next(), reader.next()]).toEqual([true, false]);
    expect(kinds).toEqual(["empty-value"]);
  });

  test("onQuirk may decode another message", () => {
    const bytes = responseWith(`${name}0200`);
    const onQuirk = () => decodeMessage(responseWith("06022a050500"));
    expect(decodeMessage(bytes, { onQuirk })).toEqual(decodeMessage(bytes));
  });
});

test.each([
  ["a padded arc", "06032b80010500", "invalid-oid"],
  ["an arc of 2^32", "06062b90808080000500", "invalid-oid"],
  ["513 arcs", `068202002b${"01".repeat(511)}0500`, "invalid-oid"],
  ["an unfinished OID value", `${name}06022b81`, "invalid-oid"],
  ["a Null with content", `${name}050100`, "invalid-value"],
  ["an unknown type", `${name}4900`, "unexpected-tag"],
  ["a constructed string", `${name}2403040141`, "unexpected-tag"],
  ["a string two octets over", `${name}040341`, "truncated"],
  ["a third element", `${name}05000500`, "trailing-data"],
])("refuses %s", (_what, hex, code) => {
  expect(codeOf(() => decodeMessage(responseWith(hex)))).toBe(code);
});

test("refuses bad headers and bad input", () => {
  const withFields = (fields, pduTag = 0xa2) =>
    codeOf(() => decodeMessage(responseWith(`${name}0500`, { fields, pduTag })));
  expect(withFields("0200 020100 020100")).toBe("invalid-value");
  expect(withFields("02050100000000 020100 020100")).toBe("invalid-value");
  expect(withFields(`${name} 4000 020100 020100 430100`, 0xa4)).toBe("invalid-value");
  expect(codeOf(() => decodeMessage(new Uint8Array(65_508)))).toBe("message-too-large");
  expect(codeOf(() => decodeMessage("3000" as never))).toBe("invalid-message");
  expect(() => decodeMessage(fromHex(loadVectors("usm")[0].hex))).toThrow(/snmp-pdu\/usm/);
});

test("a result outlives its input and later calls", () => {
  const input = Buffer.from(responseWith(`${name}0464${"41".repeat(100)}`));
  const message = decodeMessage(input);
  const before = structuredClone(message);
  input.fill(0);
  decodeMessage(responseWith("06022a05040142"));
  expect(message).toStrictEqual(before);
});

test("a bare PDU is read between two offsets, which errors keep", () => {
  const { pdu } = decodeMessage(responseWith(`${name}020105`));
  const bytes = Uint8Array.of(9, 9, ...encodePdu(pdu), 9);
  expect(decodePdu(bytes, { start: 2, end: bytes.length - 1, strict: true })).toEqual(pdu);
  expect(codeOf(() => decodePdu(bytes, { start: 2, strict: true }))).toBe("trailing-octets");
  expect(() => decodePdu(bytes, { start: 2, end: 8 })).toThrow(
    expect.objectContaining({ code: "truncated", offset: 2 }),
  );
});

test.each([
  ["the most varbinds", Array(8180).fill({ oid: "0.0", type: "ObjectIdentifier", value: "0.0" })],
  ["the most text", Array(490).fill({ oid: `1.3${".127".repeat(124)}`, type: "Null", value: null })],
])("a message with %s fits the decoder's fixed memory", (_what, varbinds) => {
  const pdu = { type: "set", requestId: 1, errorStatus: 0, errorIndex: 0, varbinds } as const;
  const decoded = decodeMessage(encodeMessage({ version: "v2c", community: "c", pdu }));
  expect(JSON.stringify(decoded.pdu)).toBe(JSON.stringify(pdu));
});
