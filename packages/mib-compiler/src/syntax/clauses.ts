// The clauses of the SMI's macros (RFC 1212, 1215, 2578, 2579, 2580). They are taken in any order.
import type { Clauses, Macro } from "./ast.js";
import { atDefinition, clauseKeywords, textClauses } from "./keywords.js";
import type { Lexer } from "./lexer.js";
import { parseText } from "./strings.js";
import { parseType, skipBraces } from "./types.js";
import { parseIndexPart, parseList, parseLiteral, parseOidValue, parseReference } from "./values.js";

export function emptyClauses(): Clauses {
  return {
    syntax: undefined,
    access: undefined,
    units: undefined,
    hint: undefined,
    description: undefined,
    index: undefined,
    augments: undefined,
    objects: undefined,
    enterprise: undefined,
    defaultValue: undefined,
  };
}

/** Reads as far as the value of the definition. */
export function parseClauses(lexer: Lexer, macro: Macro): Clauses {
  const clauses = emptyClauses();
  const isConformance = macro === "MODULE-COMPLIANCE" || macro === "AGENT-CAPABILITIES";
  while (lexer.value !== "::=") {
    if (isConformance) {
      skipConformanceToken(lexer, clauses);
    } else if (lexer.value === "{" && clauses.description !== undefined) {
      lexer.report("punctuation", lexer.start, 'A "::=" is missing');
      return clauses;
    } else if (!parseClause(lexer, clauses, lexer.value)) {
      mendClause(lexer, clauses);
    }
  }
  lexer.advance();
  return clauses;
}

/** Reads a TEXTUAL-CONVENTION, which has no value: it ends with its SYNTAX. */
export function parseConventionClauses(lexer: Lexer): Clauses {
  const clauses = emptyClauses();
  while (clauses.syntax === undefined || clauseKeywords.has(lexer.value)) {
    if (clauses.syntax !== undefined && lexer.value === "DESCRIPTION") {
      lexer.advance();
      lexer.advance();
    } else if (!parseClause(lexer, clauses, lexer.value)) {
      mendClause(lexer, clauses);
    }
  }
  return clauses;
}

/** Reads one clause, if `keyword` opens one. */
function parseClause(lexer: Lexer, clauses: Clauses, keyword: string): boolean {
  switch (keyword) {
    case "SYNTAX":
      // A second one belongs to a definition whose head is lost, and so does the OID that follows it.
      if (clauses.syntax !== undefined && clauses.access !== undefined) lexer.fail('"::="');
      lexer.advance();
      clauses.syntax = parseType(lexer);
      return true;
    case "MAX-ACCESS":
    case "ACCESS":
      lexer.advance();
      clauses.access = parseReference(lexer);
      return true;
    case "STATUS":
      lexer.advance();
      if (!clauseKeywords.has(lexer.value)) lexer.take("word", "a status");
      return true;
    case "DESCRIPTION": {
      lexer.advance();
      // In a MODULE-IDENTITY, the later ones describe its revisions.
      const description = parseText(lexer);
      clauses.description ??= description;
      return true;
    }
    case "INDEX":
      lexer.advance();
      clauses.index = parseList(lexer, parseIndexPart);
      return true;
    case "DEFVAL":
      lexer.advance();
      clauses.defaultValue = parseLiteral(lexer);
      return true;
    case "UNITS":
      lexer.advance();
      clauses.units = parseText(lexer);
      return true;
    case "OBJECTS":
    case "VARIABLES":
    case "NOTIFICATIONS":
      lexer.advance();
      clauses.objects = parseList(lexer, parseReference);
      return true;
    case "AUGMENTS":
      lexer.advance();
      [clauses.augments] = parseList(lexer, parseReference);
      return true;
    case "ENTERPRISE":
      lexer.advance();
      clauses.enterprise = lexer.value === "{" ? parseOidValue(lexer) : { parent: parseReference(lexer), arcs: [] };
      return true;
    case "DISPLAY-HINT":
      lexer.advance();
      clauses.hint = parseText(lexer);
      return true;
    default:
      if (!textClauses.includes(keyword)) return false;
      lexer.advance();
      parseText(lexer);
      return true;
  }
}

/** Steps over a slip between two clauses, or gives the definition up. */
function mendClause(lexer: Lexer, clauses: Clauses): void {
  const { value, start, kind } = lexer;
  if (value === "," || value === ";" || value === "}" || value === ")" || value === "." || value === "-") {
    lexer.report("punctuation", start, `A stray "${value}"`);
    lexer.advance();
    return;
  }
  if (kind !== "word" || atDefinition(lexer)) lexer.fail('a clause or "::="');
  const keyword = value.toUpperCase().replaceAll("_", "-");
  if (!parseClause(lexer, clauses, keyword)) lexer.fail('a clause or "::="');
  lexer.report("letter-case", start, `Read ${value} as ${keyword}`);
}

function skipConformanceToken(lexer: Lexer, clauses: Clauses): void {
  const { value, kind } = lexer;
  if (textClauses.includes(value)) parseClause(lexer, clauses, value);
  else if (value === "{") skipBraces(lexer);
  else if (kind === "end" || (!clauseKeywords.has(value) && atDefinition(lexer))) lexer.fail('"::="');
  else lexer.advance();
}
