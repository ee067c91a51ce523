import { parseIpAddress } from "@varbind/mib-defs";
import { VarbindError } from "@varbind/snmp-pdu";

/** Makes a test for "192.0.2.0/24", "::1" or the like. */
export function parseNetwork(text: string): (address: Uint8Array) => boolean {
  const [, host = "", length] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const base = parseIpAddress(host);
  const bits = length === undefined ? 8 * (base?.length ?? 0) : Number(length);
  if (!base || bits > 8 * base.length) {
    throw new VarbindError("invalid-option", `"${text}" is not an address or a network such as 192.0.2.0/24`);
  }
  const mask = base.map((_, i) => 0xff00 >> Math.max(0, Math.min(8, bits - 8 * i)));
  return (address) => address.length === base.length && base.every((octet, i) => !((octet ^ address[i]) & mask[i]));
}

/** A socket open to both families shows IPv4 senders as ::ffff:a.b.c.d, and link-local ones with a zone. */
export function parseSourceAddress(address: string): Uint8Array | undefined {
  return parseIpAddress(address.replace(/^::ffff:(?=\d+\.)|%.*/gi, ""));
}
