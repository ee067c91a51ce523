// A recording is read as octet text, with one character for each octet. A device's strings are in no particular
// encoding, and this way they reach the wire as they stand in the file.

const blockSize = 1 << 16;

export function toOctetText(octets: Uint8Array): string {
  let text = "";
  for (let start = 0; start < octets.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, octets.subarray(start, start + 8192));
  }
  return text;
}

export function fromOctetText(text: string): Uint8Array {
  const octets = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) octets[i] = text.charCodeAt(i);
  return octets;
}

/** PowerShell saves UTF-16. With no byte order mark, the zero half of the first character gives it away. */
function wideEncodingOf([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

/** Nearly every block is ASCII, which the platform turns into text several times as quickly. */
function blockText(block: Uint8Array): string {
  const decoded = new TextDecoder().decode(block);
  return decoded.length === block.length && !decoded.includes("\ufffd") ? decoded : toOctetText(block);
}

/** The file a block at a time, since all of it may be more than a string holds. UTF-16 becomes UTF-8. */
function* blocksOf(content: Uint8Array): Generator<string> {
  const encoding = wideEncodingOf(content);
  const decoder = encoding && new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for (let start = 0; start < content.length; start += blockSize) {
    const block = content.subarray(start, start + blockSize);
    yield blockText(decoder ? encoder.encode(decoder.decode(block, { stream: true })) : block);
  }
}

/** Longer than the hex of the largest value. The rest of such a line is dropped, and the line is refused. */
export const longestLine = 1 << 18;

/** Files that were joined have a byte order mark before each part. */
function withoutMark(line: string): string {
  return line.startsWith("\xef\xbb\xbf") ? withoutMark(line.replace(/^(?:\xef\xbb\xbf){1,64}/, "")) : line;
}

/** The lines of a file as octet text. A carriage return before a line feed stays, since it may belong to a value. */
export function* linesOf(content: Uint8Array): Generator<string> {
  let lineEnd: string | undefined;
  let rest = "";
  for (const block of blocksOf(content)) {
    lineEnd ??= block.includes("\r") && !block.includes("\n") ? "\r" : "\n";
    const lines = block.split(lineEnd);
    lines[0] = rest.length > longestLine ? rest : rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) yield withoutMark(line);
  }
  if (rest !== "") yield withoutMark(rest);
}

/** A space, a tab, a line end, or the ^Z that ends a DOS file. */
function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09 || code === 0x0d || code === 0x0a || code === 0x1a;
}

/** Like `trim`, which would also take the octet A0 from the end of a UTF-8 character. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}
