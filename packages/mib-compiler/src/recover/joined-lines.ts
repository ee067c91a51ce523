/** No one writes a line of MIB text this long with two definitions on it. */
const longLine = 200;

export interface JoinedLines {
  /** The offset of the first comment whose end is lost. */
  readonly offset: number;
  /** The length from which a line is taken to be several joined into one. */
  readonly shortest: number;
  /** The text was joined and then wrapped afresh, as mail does, so its line ends mean nothing. */
  readonly isRewrapped?: true;
}

/** Looks for lines on which a comment would swallow the code after it. */
export function findJoinedLines(text: string): JoinedLines | undefined {
  let offset: number | undefined;
  let longTotal = 0;
  // In a short text, any line may be a whole module.
  for (const [start, end] of linesLongerThan(text.length < 4096 ? 32 : longLine, text)) {
    const line = text.slice(start, end);
    const dashes = line.indexOf("--");
    const begin = line.indexOf("BEGIN");
    const isModule = dashes >= 0 && begin >= 0 && line.includes("DEFINITIONS") && /\bEND\b/.test(line.slice(begin));
    const last = line.lastIndexOf("::=");
    const isSeveral = line.length > longLine && dashes >= 0 && dashes < last && line.indexOf("::=") < last;
    if (isModule) return { offset: offset ?? start + dashes, shortest: 0 };
    if (isSeveral) offset ??= start + dashes;
    if (line.length > longLine) longTotal += line.length;
  }
  if (offset !== undefined) return { offset, shortest: longTotal > text.length / 2 ? 0 : longLine };
  return isRewrapped(text) ? { offset: text.indexOf("--"), shortest: 0, isRewrapped: true } : undefined;
}

/** Strides over the short lines, which is faster than finding each one's end. */
function* linesLongerThan(length: number, text: string): Iterable<[start: number, end: number]> {
  for (let start = 0; start + length < text.length; ) {
    let at = start + length;
    while (at >= start && text.charCodeAt(at) !== 0x0a) at--;
    if (at < start) {
      at = text.indexOf("\n", start + length);
      if (at < 0) at = text.length;
      yield [start, at];
    }
    start = at + 1;
  }
}

/** Whether definitions tend to start on the line where the one before ends, judging by a dozen of them. */
function isRewrapped(text: string): boolean {
  const samples = new Set(Array.from({ length: 12 }, (_, part) => text.indexOf("::=", (part * text.length) / 12)));
  const runsOn = (at: number): boolean => /^::=\s\{[^{}]+\} [\w-]+\s(?:OBJECT|::=)/.test(text.slice(at, at + 160));
  const isCommentedOut = (at: number): boolean => /--.*$/.test(text.slice(Math.max(0, at - 80), at));
  return [...samples].filter((at) => at >= 0 && runsOn(at) && !isCommentedOut(at)).length >= 3 && text.includes("--");
}
