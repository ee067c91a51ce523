// OIDs as Net-SNMP's tools print them.
import type { IndexPart, Translator } from "@varbind/mib-defs";
import { fromHex, VarbindError } from "@varbind/snmp-pdu";
import { badLine, readOid } from "./fields.js";

/** Names that most walks hold, from modules that come with Net-SNMP and not with Varbind. */
const commonNames: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["ccitt", "0"],
  ["joint-iso-ccitt", "2"],
  ["sysUpTimeInstance", "1.3.6.1.2.1.1.3.0"],
  ["netSnmp", "1.3.6.1.4.1.8072"],
  ["netSnmpAgentOIDs", "1.3.6.1.4.1.8072.3.2"],
  ["NET-SNMP-TC::linux", "1.3.6.1.4.1.8072.3.2.10"],
]);

/** An IPv6 InetAddress is printed as sixteen octets in quotes, and a zone after a percent sign. */
function withNumericAddresses(name: string): string {
  return name.replace(/(?<=ipv6z?\.)"((?:[\da-f]{2}:){15}[\da-f]{2})(?:%(\d+))?"/g, (_address, hex, zone) => {
    const zoneOctets = zone === undefined ? [] : [24, 16, 8, 0].map((shift) => (Number(zone) >>> shift) & 0xff);
    const octets = [...fromHex(hex.replaceAll(":", "")), ...zoneOctets];
    return [octets.length, ...octets].join(".");
  });
}

function isBinary({ syntax }: IndexPart): boolean {
  return syntax.type === "OctetString" && !syntax.text && !syntax.name?.startsWith("InetAddress");
}

function resolveOne(name: string, translator: Translator): string | undefined {
  const [label] = name.split(".", 1);
  const common = commonNames.get(label) ?? commonNames.get(label.replace(/^.*::/, ""));
  try {
    return translator.resolve(common ? common + name.slice(label.length) : name);
  } catch (error) {
    if (error instanceof VarbindError) return undefined;
    throw error;
  }
}

/** With `-Of` and `-Ou` a name is a path of labels. It means what the last label that is known means. */
function resolvePath(name: string, translator: Translator): string | undefined {
  const labels = /^\.?((?:[A-Za-z][\w-]*\.){0,128})/.exec(name)?.[1].split(".") ?? [];
  let rest = name.replace(/^\./, "");
  for (const label of labels) {
    const oid = resolveOne(rest, translator);
    if (oid !== undefined) return oid;
    rest = rest.slice(label.length + 1);
  }
  return undefined;
}

/** The dotted OID of a name, or `undefined` if the modules do not define it. */
export function resolveName(name: string, translator: Translator): string | undefined {
  // `-OX` puts each part of an instance in brackets.
  const dotted = name
    .replace(/\[STRING: ([^[\]]*)\]/g, '."$1"')
    .replace(/("[^"]*")|\[([^[\]]*)\]/g, (_all, quoted, part) => quoted ?? `.${part}`);
  return resolvePath(withNumericAddresses(dotted), translator);
}

export function readName(name: string, what: "name" | "value", translator: Translator): string {
  if (/^[\d.]*$/.test(name)) return readOid(name, what);
  const oid = resolveName(name, translator);
  if (oid === undefined) {
    const label = /^\.?[\w:-]{0,100}/.exec(name)?.[0];
    throw new VarbindError("unknown-name", `No loaded MIB explains the ${what} that starts with ${label}`);
  }
  // In quotes, an octet that is not printable is shown as a dot.
  const hasDotInQuotes = name.match(/"[^"]*"|'[^']*'/g)?.some((quoted) => quoted.includes("."));
  if (hasDotInQuotes && translator.lookup(oid)?.table?.index.some(isBinary)) {
    throw badLine("The instance has lost its unprintable octets; save the walk with -On");
  }
  return readOid(oid, what);
}
