/** Text, and whether its encoding was a guess. */
export interface DecodedText {
  readonly text: string;
  readonly guessed: boolean;
}

/** Windows-1252 0x80 to 0x9f. Some releases of Node decode that encoding as Latin-1, and leave these as controls. */
const windowsExtras = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is taken as Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const wide = decodeWide(bytes);
  if (wide !== undefined) return { text: wide, guessed: false };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), guessed: false };
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const latin = new TextDecoder("latin1").decode(bytes.subarray(marked ? 3 : 0));
    return { text: latin.replace(/[\x80-\x9f]/g, (extra) => windowsExtras[extra.charCodeAt(0) - 0x80]), guessed: true };
  }
}

/** MIB text is nearly all ASCII, so the places of its zero bytes give a wide encoding away. */
function decodeWide(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0, 0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 4]++;
  const [first, second, third, fourth] = zeros.map((count) => count > sample.length / 8);
  if (second && third && first !== fourth) return decodeUtf32(bytes, fourth);
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark === 0xfffe || (second && fourth && !first)) return new TextDecoder("utf-16le").decode(bytes);
  if (mark === 0xfeff || (first && third && !second)) return new TextDecoder("utf-16be").decode(bytes);
  return undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: bytes.length >>> 2 }, (_, at) => {
    const point = view.getUint32(at * 4, littleEndian);
    return String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }).join("");
}
