import * as snmp from "@varbind/snmp-pdu";
import { fromHex } from "@varbind/snmp-pdu";
import { expect, test } from "vitest";
import { runScript } from "../../../test/support/processes.js";
import { codeOf } from "./vectors.js";

test("OIDs", () => {
  expect(snmp.parseOid(".1.3.4294967295")).toEqual([1, 3, 4294967295]);
  for (const text of ["", "1.", "1.x", "1.03", "4294967296", "1.".repeat(512).concat("1")]) {
    expect(codeOf(() => snmp.parseOid(text))).toBe("invalid-oid");
  }
  expect(snmp.encodeOid([2, 999, 3])).toEqual(fromHex("883703"));
  expect(codeOf(() => snmp.encodeOid([1]))).toBe("invalid-oid");
});

test("Opaque floats, as Net-SNMP wraps them", () => {
  for (const [value, precision, hex] of [
    [21.5, "float", "9f780441ac0000"],
    [Math.PI, "double", "9f7908400921fb54442d18"],
  ] as const) {
    expect(snmp.encodeOpaqueFloat(value, precision)).toEqual(fromHex(hex));
    expect(snmp.decodeOpaqueFloat(Buffer.from(hex, "hex"))).toBe(value);
  }
  for (const hex of ["", "9f7804", "9f760400000000"]) expect(snmp.decodeOpaqueFloat(fromHex(hex))).toBeUndefined();
  expect(codeOf(() => snmp.encodeOpaqueFloat(1e39))).toBe("invalid-value");
});

test("BITS count from the top bit", () => {
  expect(snmp.encodeBits([0, 9], 3)).toEqual(fromHex("804000"));
  expect(snmp.decodeBits(fromHex("804000"))).toEqual([0, 9]);
  expect(codeOf(() => snmp.encodeBits([-1]))).toBe("invalid-value");
});

test("DateAndTime, with the example of RFC 2579", () => {
  const moment = new Date("1992-05-26T13:30:15.0-04:00");
  expect(snmp.encodeDateAndTime(moment, -240)).toEqual(fromHex("07c8051a0d1e0f002d0400"));
  expect(snmp.decodeDateAndTime(fromHex("07c8051a0d1e0f002d0400"))).toEqual(moment);
  expect(snmp.decodeDateAndTime(fromHex("07c8051a0d1e0f03"))).toEqual(new Date("1992-05-26T13:30:15.3Z"));
  for (const hex of ["", "0000000000000000", "07c8021e00000000", "07c8051a0d1e0f00200400"]) {
    expect(codeOf(() => snmp.decodeDateAndTime(fromHex(hex)))).toBe("invalid-value");
  }
  expect(codeOf(() => snmp.encodeDateAndTime(new Date(Number.NaN)))).toBe("invalid-value");
});

test("MAC addresses", () => {
  for (const text of ["0:1b:54:be:5f:ce", "00-1B-54-BE-5F-CE", "001b.54be.5fce", "001b54be5fce"]) {
    expect(snmp.formatMacAddress(snmp.parseMacAddress(text))).toBe("00:1b:54:be:5f:ce");
  }
  for (const text of ["", "00:1b:54:be:5f", "00:1b:54:be:5f:cg"]) {
    expect(codeOf(() => snmp.parseMacAddress(text))).toBe("invalid-value");
  }
  expect(codeOf(() => snmp.formatMacAddress(new Uint8Array(5)))).toBe("invalid-value");
});

test.each([
  ["own-socket", "Dropped a datagram: truncated\n1.3.6.1.2.1.1.5.0 = hub-1\n"],
  ["fuzzing", "Every PDU came through unchanged\nEvery damaged datagram was forwarded or refused\n"],
])("the example %s runs", async (name, stdout) => {
  expect(await runScript(`examples/${name}.ts`)).toMatchObject({ code: 0, stdout });
});
