import type { Reference } from "./ast.js";
import { Lexer } from "./lexer.js";

/** `NAME DEFINITIONS ::= BEGIN`. */
export interface Header extends Reference {
  /** The offset after BEGIN. */
  readonly body: number;
}

/** How much text, comments included, may stand between a module's name and DEFINITIONS. */
const longestHeader = 8192;
/** How far back a line is searched for the start of a comment. */
const longestLine = 256;

/** Finds the next module. The text before it may be anything, so it is searched and not read as tokens. */
export function findHeader(text: string, from: number): Header | undefined {
  const keyword = /\bDEFINITIONS\b/gi;
  keyword.lastIndex = from;
  for (let match = keyword.exec(text); match; match = keyword.exec(text)) {
    const line = text.slice(Math.max(from, match.index - longestLine), match.index);
    if (line.includes("--", line.lastIndexOf("\n") + 1)) continue;
    const body = bodyAfter(text, keyword.lastIndex);
    const name = body === undefined ? undefined : nameBefore(text, from, match.index);
    if (name && body) return { ...name, body };
  }
  return undefined;
}

function bodyAfter(text: string, offset: number): number | undefined {
  const lexer = new Lexer(text.slice(offset, offset + longestHeader), 0, () => {});
  if (lexer.accept("IMPLICIT") || lexer.accept("EXPLICIT") || lexer.accept("AUTOMATIC")) lexer.accept("TAGS");
  return lexer.accept("::=") && lexer.is("BEGIN") ? offset + lexer.end : undefined;
}

/** The last word before an offset, leaving out comments and the OID that ASN.1 allows after a module's name. */
function nameBefore(text: string, from: number, end: number): Reference | undefined {
  const start = Math.max(from, end - longestHeader);
  const code = text.slice(start, end).replace(/--.*/g, (comment) => " ".repeat(comment.length));
  let head = code.trimEnd();
  if (head.endsWith("}")) head = head.slice(0, Math.max(0, head.lastIndexOf("{"))).trimEnd();
  const name = /[A-Za-z\d][\w.-]*$/.exec(head.slice(-longestLine))?.[0];
  return name === undefined ? undefined : { name, offset: start + head.length - name.length };
}
