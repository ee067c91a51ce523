function parseIpv4(text: string): number[] | undefined {
  if (!/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) return undefined;
  const octets = text.split(".").map(Number);
  return octets.every((octet) => octet <= 255) ? octets : undefined;
}

/** One side of "::". Only the end of an address may be dotted (RFC 4291 2.2). */
function parseGroups(text: string, endsAddress: boolean): number[] | undefined {
  const octets: number[] = [];
  const groups = text === "" ? [] : text.split(":");
  for (const [position, group] of groups.entries()) {
    const dotted = endsAddress && position === groups.length - 1 ? parseIpv4(group) : undefined;
    if (!dotted && !/^[\da-f]{1,4}$/i.test(group)) return undefined;
    const word = Number.parseInt(group, 16);
    octets.push(...(dotted ?? [word >> 8, word & 0xff]));
  }
  return octets;
}

function parseIpv6(text: string): number[] | undefined {
  const sides = text.split("::");
  const [head, tail] = sides.map((side, position) => parseGroups(side, position === sides.length - 1));
  if (sides.length === 1) return head?.length === 16 ? head : undefined;
  if (sides.length > 2 || !head || !tail || head.length + tail.length > 14) return undefined;
  return [...head, ...new Array<number>(16 - head.length - tail.length).fill(0), ...tail];
}

/** The 4 or 16 octets of an IPv4 or IPv6 address, or `undefined` for any other text. */
export function parseIpAddress(text: string): Uint8Array | undefined {
  const octets = text.includes(":") ? parseIpv6(text) : parseIpv4(text);
  return octets && Uint8Array.from(octets);
}
