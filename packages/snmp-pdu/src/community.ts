// A community is octets on the wire and a string in a Message. When the octets are not UTF-8, each one from 80 up
// becomes the lone surrogate U+DC80 to U+DCFF. No UTF-8 gives those, so the way back is never in doubt.
import { VarbindError } from "@varbind/ber";

const ESCAPE = 0xdc00;

/** The string that stands for a community's octets, whether or not they are UTF-8. */
export function decodeCommunity(octets: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(octets);
  } catch {
    return Array.from(octets, (octet) => String.fromCharCode(octet < 0x80 ? octet : ESCAPE + octet)).join("");
  }
}

/** The octets of a community, the reverse of `decodeCommunity`. */
export function encodeCommunity(community: string): Uint8Array {
  if (!/\p{Cs}/u.test(community)) return new TextEncoder().encode(community);
  if (!/[^\p{ASCII}\udc80-\udcff]/u.test(community)) return Uint8Array.from(community, (char) => char.charCodeAt(0));
  throw new VarbindError("invalid-message", "The community must be well-formed text");
}
