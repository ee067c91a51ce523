// Undoes what editors, web pages and printed pages do to MIB text.
import { textClauses } from "../syntax/keywords.js";
import { isHtml, stripHtml } from "./html.js";
import type { Source } from "./source.js";

/** Spaces in place of everything but line ends, so that all else keeps its place. */
export function blank(text: string): string {
  return text.includes("\n") ? text.replace(/[^\n]/g, " ") : " ".repeat(text.length);
}

export function clean(source: Source): void {
  const report = source.reporter();
  source.text = unifyWhitespace(source.text);
  if (isHtml(source.text)) {
    source.text = unifyWhitespace(stripHtml(source.text));
    report("html-markup", 0, "Removed HTML markup; lines and columns count the text that is left");
  }
  const repair = (mend: (text: string) => string, code: "page-layout" | "typography", message: string): void => {
    const before = source.text;
    source.text = mend(before);
    if (source.text !== before) report(code, firstDifference(before, source.text), message);
  };
  repair(dropColours, "page-layout", "Skipped a terminal's colour codes");
  repair(blankLineNumbers, "page-layout", "Skipped the numbers in front of the lines");
  repair(blankPageBreaks, "page-layout", "Skipped page headers and footers");
  repair(straightenQuotes, "typography", "Read curly quotes as straight ones");
}

function firstDifference(a: string, b: string): number {
  let at = 0;
  while (a[at] === b[at] && at < a.length) at++;
  return at;
}

/** Looking for one character is much faster than a pattern, so each pattern is guarded by such a look. */
function unifyWhitespace(original: string): string {
  let text = original.startsWith("\ufeff") ? original.slice(1) : original;
  if (text.includes("\r")) text = text.replace(/\r(?!\r?\n)/g, "\n");
  if (text.includes("\xa0")) text = text.replaceAll("\xa0", " ");
  return text.replace(/[\u2028\u2029]/g, "\n").replace(/[\u2010\u2011\u2212]/g, "-");
}

function dropColours(text: string): string {
  return text.includes("\x1b") ? text.replace(/\p{Cc}\[[\d;]*[mK]/gu, "") : text;
}

/** Source browsers put a number before each line. */
function blankLineNumbers(text: string): string {
  const keyword = text.indexOf("DEFINITIONS");
  const start = text.lastIndexOf("\n", keyword) + 1;
  const lines = keyword < 0 ? [] : text.slice(start, start + 1024).split("\n", 4);
  const numbers = lines.map((line) => Number.parseInt(line, 10));
  if (numbers.length < 4 || !numbers.every((number, at) => number === numbers[0] + at)) return text;
  return text.replace(/^[ \t]*\d+[:.|]?/gm, blank);
}

const pageBreak =
  /\[Page \d+\](?:\s{0,400}(?:RFC ?\d+|Internet[ -]Draft|Draft)\b.{0,80}?[a-z]{3},? (?:\d+, )?(?:19|20)\d\d\b)?/gi;
const longestFooter = 80;

/** An RFC's pages end with "Author ... [Page 5]" and start with "RFC 1213 ... March 1991". */
function blankPageBreaks(text: string): string {
  if (!text.includes("[Page ")) return text;
  const breaks = [...text.matchAll(pageBreak)];
  const footers = breaks.map(({ index }) => text.slice(Math.max(0, index - longestFooter), index));
  // With no line break before it, a footer is known by being the same on every page.
  const repeated = footers.length > 1 ? footers.reduce(commonEnding).replace(/^\S*(?:\s+[^\w\s]+)*/, "") : "";
  let cleaned = "";
  let done = 0;
  for (const [at, { index, 0: marker }] of breaks.entries()) {
    const lineStart = footers[at].lastIndexOf("\n") + 1;
    const length = lineStart > 0 ? footers[at].length - lineStart : repeated.length;
    const start = Math.max(done, index - length);
    cleaned += text.slice(done, start) + blank(text.slice(start, index + marker.length));
    done = index + marker.length;
  }
  return cleaned + text.slice(done);
}

function commonEnding(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a.at(-1 - length) === b.at(-1 - length)) length++;
  return a.slice(a.length - length);
}

/** Straightens the quotes that open and close strings. Those inside a string are the author's own. */
function straightenQuotes(text: string): string {
  if (!/[‘’“”„]/.test(text)) return text;
  const opening = new RegExp(String.raw`[“”„](?<=(?:${textClauses.join("|")}|DEFVAL\s{0,9}\{)\s{0,200}.)`, "g");
  const follower = `::=|\\}|(?:${textClauses.join("|")}|SYNTAX|STATUS|(?:MAX-)?ACCESS|INDEX|AUGMENTS|DEFVAL|MODULE|GROUP|OBJECTS?|VARIATION|SUPPORTS)\\s`;
  const closing = new RegExp(String.raw`[“”](?=(?:\s|--[^\n]{0,200}\n){0,200}(?:${follower}))`, "g");
  return text
    .replace(opening, '"')
    .replace(closing, '"')
    .replace(/[‘’]([\dA-Fa-f]{0,512})[‘’](?=[HhBb]\b)/g, "'$1'");
}
