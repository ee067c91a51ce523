import { clauseKeywords, textClauses, valueMacros } from "./keywords.js";
import type { Lexer } from "./lexer.js";

/** How far a string with unbalanced quotes is searched for its end. */
const longestRepairedString = 16_384;

/** Finds where a string really ends: at a quote before a clause, before its definition's value, or not at all. */
function realEndPattern(): RegExp {
  const gap = String.raw`(?:\s|--[^\n]*\n){0,200}`;
  const name = String.raw`(?<![\w-])[\w-]{1,128}\s+`;
  const macroHead = String.raw`${name}(?:${valueMacros.join("|")})\s+(?:${[...clauseKeywords].join("|")})\b`;
  const conventionHead = String.raw`::=\s*TEXTUAL-CONVENTION`;
  const nextDefinition = String.raw`${macroHead}|${name}(?:OBJECT\s+IDENTIFIER\s*)?::=|END\b|$`;
  const nextClause = [
    "::=",
    String.raw`(?:${textClauses.join("|")})\s*"`,
    String.raw`(?:INDEX|AUGMENTS|DEFVAL|OBJECTS|VARIABLES)\s*\{`,
    String.raw`(?:SYNTAX|STATUS|MAX-ACCESS|ACCESS|MODULE|GROUP|OBJECT|VARIATION|SUPPORTS)\s`,
  ].join("|");
  const value = String.raw`(?:(?:INDEX|AUGMENTS|DEFVAL)\s*\{[^{}]{0,999}\}\s*)?::=\s*(?:\{[^{}"]{1,200}\}|\d+)`;
  const conventionSyntax = String.raw`\n[ \t]*SYNTAX\s+(?:INTEGER|OCTET|OBJECT|BITS|[A-Z]\w+(?:32|64|String)\b)`;
  const closed = `"(?=${gap}(?:${nextClause}))`;
  const open = `${value}(?=${gap}(?:${nextDefinition}))|${conventionSyntax}`;
  return new RegExp(`(?<closed>${closed})|(?<open>${open})|${macroHead}|${conventionHead}`);
}

const realEnd = /* @__PURE__ */ realEndPattern();

/** Reads a string just as its quotes give it. */
export function takeString(lexer: Lexer): string {
  const { text, start, end, kind } = lexer;
  if (kind !== "string") lexer.fail("a string");
  lexer.advance();
  return text.slice(start + 1, end - 1);
}

/** Reads the string of a clause such as DESCRIPTION, even one with quotes inside it or a quote missing. */
export function parseText(lexer: Lexer): string {
  const { text, start, end, kind, previousEnd } = lexer;
  if (kind === "string") {
    lexer.advance();
    if (lexer.value === "::=" || clauseKeywords.has(lexer.value)) return text.slice(start + 1, end - 1);
    if (isSoundEnd(lexer)) return text.slice(start + 1, end - 1);
  }
  const from = kind === "string" ? start + 1 : previousEnd;
  const match = realEnd.exec(text.slice(from, from + longestRepairedString));
  if (match?.groups?.closed === undefined && match?.groups?.open === undefined) {
    if (kind === "string" && lexer.kind !== "end") lexer.fail('a clause or "::="');
    lexer.seek(start);
    lexer.fail("a string with both its quotes");
  }
  const close = from + match.index;
  const problem = match.groups.closed ? "holds a quote, or lacks its first" : "lacks its closing quote";
  lexer.report("unbalanced-quote", start, `This string ${problem}; read it as far as the next clause`);
  lexer.seek(match.groups.closed ? close + 1 : close);
  return text.slice(from, close);
}

/** Whether what follows a string is a slip that the clause parser mends, and not the rest of the string. */
function isSoundEnd(lexer: Lexer): boolean {
  if (lexer.start === lexer.previousEnd) return false;
  return lexer.value === "{" || (clauseKeywords.has(lexer.value.toUpperCase()) && isBeforeArgument(lexer));
}

function isBeforeArgument(lexer: Lexer): boolean {
  return lexer.peek(() => {
    lexer.advance();
    return lexer.value === "{" || (lexer.kind === "string" && lexer.start > lexer.previousEnd);
  });
}
