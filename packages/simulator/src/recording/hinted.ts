// Takes a DISPLAY-HINT (RFC 2579 3.1) back: from what Net-SNMP printed to the octets that the device sent.
import type { Syntax } from "@varbind/mib-defs";
import { fromOctetText } from "./text.js";

const digitsOf: Record<string, readonly [pattern: string, radix: number]> = {
  d: ["\\d", 10],
  o: ["[0-7]", 8],
  x: ["[\\da-fA-F]", 16],
};

/** What an unquoted string is taken for by its form, when no loaded MIB gives its object a hint. */
const usualHints: readonly (readonly [form: RegExp, hint: string])[] = [
  [/^(?:(?:0|[1-9a-f][\da-f]?):){5}(?:0|[1-9a-f][\da-f]?)$/, "1x:"],
  [/^\d{1,4}-\d\d?-\d\d?,\d\d?:\d\d?:\d\d?\.\d{1,3}(?:,[+-]\d\d?:\d\d?)?$/, "2d-1d-1d,1d:1d:1d.1d,1a1d:1d"],
];

/** The octets of the field at the start of the text, and how many characters spell them. */
function readField(text: string, size: number, format: string): { octets: number[]; length: number } | undefined {
  if (!(format in digitsOf)) return { octets: [...fromOctetText(text.slice(0, size))], length: size };
  if (size > 6) return undefined;
  const [pattern, radix] = digitsOf[format];
  const [digits] = new RegExp(`^${pattern}{1,${(256 ** size - 1).toString(radix).length}}`).exec(text) ?? [""];
  const number = Number.parseInt(digits, radix);
  if (!(number < 256 ** size)) return undefined;
  const octets = Array.from({ length: size }, (_, i) => Math.floor(number / 256 ** (size - 1 - i)) % 256);
  return { octets, length: digits.length };
}

/** Gives nothing if the text does not fit the hint, or the hint has a repeat count. */
function parseWithHint(hint: string, text: string): Uint8Array | undefined {
  const formats = [...hint.matchAll(/([1-9]\d*)([xdoat])([^\d*]?)/gy)];
  if (formats.map(([format]) => format).join("") !== hint) return undefined;
  const octets: number[][] = [];
  for (let rest = text; rest !== ""; ) {
    const [, size, format, separator] = formats[Math.min(octets.length, formats.length - 1)];
    const field = readField(rest, Number(size), format);
    if (!field) return undefined;
    octets.push(field.octets);
    rest = rest.slice(field.length);
    if (rest !== "" && !rest.startsWith(separator)) return undefined;
    rest = rest.slice(separator.length);
  }
  return Uint8Array.from(octets.flat());
}

/** The octets behind a string that was printed with no quotes, which means through a hint. */
export function unhinted(text: string, syntax: Syntax | undefined): Uint8Array {
  const shown = text.trim();
  const hint = syntax?.text ? undefined : (syntax?.hint ?? usualHints.find(([form]) => form.test(shown))?.[1]);
  return (hint && /[xdo]/.test(hint) && parseWithHint(hint, shown)) || fromOctetText(text);
}
