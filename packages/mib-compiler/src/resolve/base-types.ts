// The types of the SMI itself (RFC 1155 3.2, RFC 2578 7.1). They are known whether or not a module imports them.
import type { Syntax, SyntaxType } from "@varbind/mib-defs";

const integer: Syntax = { type: "Integer" };
const counter: Syntax = { type: "Counter32" };
const gauge: Syntax = { type: "Gauge32" };
const objectIdentifier: Syntax = { type: "ObjectIdentifier" };

export const baseTypes: ReadonlyMap<string, Syntax> = /* @__PURE__ */ new Map<string, Syntax>([
  ["INTEGER", integer],
  ["Integer32", integer],
  ["OCTET STRING", { type: "OctetString" }],
  ["OBJECT IDENTIFIER", objectIdentifier],
  ["ObjectName", objectIdentifier],
  ["NotificationName", objectIdentifier],
  ["BITS", { type: "Bits" }],
  ["IpAddress", { type: "IpAddress" }],
  ["NetworkAddress", { type: "IpAddress", name: "NetworkAddress" }],
  ["Counter", counter],
  ["Counter32", counter],
  ["Gauge", gauge],
  ["Gauge32", gauge],
  ["Unsigned32", gauge],
  ["UInteger32", gauge],
  ["TimeTicks", { type: "TimeTicks" }],
  ["Opaque", { type: "Opaque" }],
  ["Counter64", { type: "Counter64" }],
]);

/** By the n of `[APPLICATION n]`. */
export const taggedTypes: readonly (SyntaxType | undefined)[] = [
  "IpAddress",
  "Counter32",
  "Gauge32",
  "TimeTicks",
  "Opaque",
  undefined,
  "Counter64",
];

/** Names are matched in this form once an exact match has failed. */
export function looseName(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, "");
}
