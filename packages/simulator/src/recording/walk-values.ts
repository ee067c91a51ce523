// Values as Net-SNMP's tools print them.
import type { ObjectDefinition, Syntax, Translator } from "@varbind/mib-defs";
import { decodeBits, encodeOpaqueFloat, type TypedValue } from "@varbind/snmp-pdu";
import { addressOf, badLine, type NumberType, readAddress, readHex, readNumber } from "./fields.js";
import { unhinted } from "./hinted.js";
import { fromOctetText, trimBlanks } from "./text.js";
import { readName } from "./walk-names.js";

const numberTypes: ReadonlyMap<string, NumberType> = /* @__PURE__ */ new Map([
  ["INTEGER", "Integer"],
  ["Counter", "Counter32"],
  ["Counter32", "Counter32"],
  ["Counter64", "Counter64"],
  ["Gauge", "Gauge32"],
  ["Gauge32", "Gauge32"],
  ["Unsigned32", "Gauge32"],
  ["UInteger32", "Gauge32"],
  ["Timeticks", "TimeTicks"],
]);

const radixPrefixes: ReadonlyMap<string | undefined, readonly [string, RegExp]> = /* @__PURE__ */ new Map([
  ["x", ["0x", /^[\da-f]{1,16}$/i]],
  ["o", ["0o", /^[0-7]{1,22}$/]],
  ["b", ["0b", /^[01]{1,64}$/]],
]);

/** The tags under which Net-SNMP wraps 64-bit numbers in an Opaque. */
const opaqueTags: ReadonlyMap<string, number> = /* @__PURE__ */ new Map([
  ["Counter64", 0x76],
  ["Int64", 0x7a],
  ["UInt64", 0x7b],
]);

/** The plain digits of `5`, `up(1)`, `(4200) 0:00:42.00`, `60 seconds`, `up`, or `23.5` under the hint "d-1". */
function digitsOf(text: string, syntax: Syntax | undefined): string {
  const [word] = text.split(/\s/, 1);
  if (syntax?.labels && Object.hasOwn(syntax.labels, word)) return String(syntax.labels[word]);
  const [prefix, form] = radixPrefixes.get(syntax?.hint) ?? [];
  if (form?.test(word)) return String(BigInt(prefix + word));
  return /^[\w-]*\((-?\d+)\)$/.exec(word)?.[1] ?? word.replace(/^(-?\d*)\.(\d+)$/, "$1$2");
}

/** With `-OT`, the text of the octets follows them in brackets. */
function spacedHex(text: string): Uint8Array {
  return readHex(text.replace(/\[.{0,32}?\]\s*$/gms, ""));
}

/** The octets come first and then a word for each bit that is set, which may look like an octet too. */
function readBits(text: string): Uint8Array {
  const words = text.split(/\s+/).filter((word) => word !== "");
  let octetCount = 0;
  for (let bitCount = 0; octetCount + bitCount < words.length && /^[\dA-F]{2}$/i.test(words[octetCount]); ) {
    bitCount += decodeBits(readHex(words[octetCount++])).length;
  }
  if (octetCount === 0 && words.length > 0) throw badLine("The value is not pairs of hex digits");
  return readHex(words.slice(0, octetCount).join(""));
}

function opaqueInteger(tag: number, value: bigint): Uint8Array {
  let length = 1;
  while (BigInt.asIntN(8 * length, value) !== value) length++;
  const octets = Array.from({ length }, (_, i) => Number(BigInt.asUintN(8, value >> BigInt(8 * (length - 1 - i)))));
  return Uint8Array.of(0x9f, tag, length, ...octets);
}

function readOpaque(text: string): Uint8Array {
  const [, kind, number] = /^(\w+): +(\S+)/.exec(text) ?? [];
  if (kind === undefined) return spacedHex(text);
  const tag = opaqueTags.get(kind);
  if (tag && /^-?\d{1,20}$/.test(number)) return opaqueInteger(tag, BigInt(number));
  const float = Number(number.replace("inf", "Infinity"));
  if ((kind === "Float" || kind === "Double") && (!Number.isNaN(float) || /^-?nan$/.test(number))) {
    return encodeOpaqueFloat(float, kind === "Float" ? "float" : "double");
  }
  throw badLine("The Opaque value is not a number that Net-SNMP prints");
}

function readString(printed: string, object: ObjectDefinition | undefined): Uint8Array {
  const units = ` ${object?.units}`;
  const text = object?.units && printed.endsWith(units) ? printed.slice(0, -units.length) : printed;
  if (!text.startsWith('"')) return unhinted(text, object?.syntax);
  const quoted = trimBlanks(text);
  if (quoted.length > 1 && quoted.endsWith('"')) return fromOctetText(quoted.slice(1, -1).replace(/\\(["\\])/g, "$1"));
  // Text that was printed through a hint may itself start with a quotation.
  if (/(?<!\\)"/.test(quoted.slice(1))) return fromOctetText(text);
  throw badLine("The string has no closing quote");
}

function readLabelled(
  label: string,
  text: string,
  object: ObjectDefinition | undefined,
  names: Translator,
): TypedValue {
  if (label === "STRING") return { type: "OctetString", value: readString(text, object) };
  const trimmed = trimBlanks(text);
  const numberType = numberTypes.get(label);
  if (numberType) return readNumber(numberType, digitsOf(trimmed, object?.syntax));
  switch (label) {
    case "Hex-STRING":
      return { type: "OctetString", value: spacedHex(trimmed) };
    case "BITS":
      return { type: "OctetString", value: readBits(trimmed) };
    case "OID":
      return { type: "ObjectIdentifier", value: readName(trimmed, "value", names) };
    case "IpAddress":
      return readAddress(trimmed);
    case "Network Address":
      return addressOf(readHex(trimmed.replaceAll(":", "")));
    case "Opaque":
    case "OPAQUE":
      return { type: "Opaque", value: readOpaque(trimmed) };
    default:
      throw badLine("The type is not one that Net-SNMP prints");
  }
}

/** Reads what follows "NAME = ". Gives nothing where the agent said that it has no value. */
export function readWalkValue(oid: string, printed: string, names: Translator): TypedValue | undefined {
  const [start = "", wrongType, label] =
    /^\s*(Wrong Type \([^()]*\): )?(?:([A-Za-z][\w -]{0,20}): ?)?/.exec(printed) ?? [];
  const text = printed.slice(start.length);
  // The MIB played no part in printing a value of the wrong type.
  if (label) return readLabelled(label, text, wrongType ? undefined : names.lookup(oid)?.object, names);
  const bare = trimBlanks(text);
  if (/^No (Such|more) /.test(bare)) return undefined;
  if (bare === "NULL") return { type: "Null", value: null };
  if (bare === '""') return { type: "OctetString", value: new Uint8Array() };
  // `-Ot` prints TimeTicks alone with no type.
  if (/^\d+(\s|$)/.test(bare)) return readNumber("TimeTicks", digitsOf(bare, undefined));
  throw badLine("The value has no type");
}
