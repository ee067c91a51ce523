import type { Macro } from "./ast.js";
import type { Lexer } from "./lexer.js";

/** The macros that give a name an OID. */
export const valueMacros: readonly Macro[] = [
  "OBJECT-TYPE",
  "OBJECT-GROUP",
  "NOTIFICATION-TYPE",
  "OBJECT-IDENTITY",
  "TRAP-TYPE",
  "MODULE-IDENTITY",
  "MODULE-COMPLIANCE",
  "NOTIFICATION-GROUP",
  "AGENT-CAPABILITIES",
];

/** The clauses that take a quoted string. */
export const textClauses: readonly string[] = [
  "DESCRIPTION",
  "REFERENCE",
  "UNITS",
  "DISPLAY-HINT",
  "REVISION",
  "LAST-UPDATED",
  "ORGANIZATION",
  "CONTACT-INFO",
  "PRODUCT-RELEASE",
];

/** The clauses of MODULE-COMPLIANCE and AGENT-CAPABILITIES (RFC 2580), of which the schema keeps nothing. */
const conformanceClauses: readonly string[] = [
  "MODULE",
  "MANDATORY-GROUPS",
  "GROUP",
  "OBJECT",
  "WRITE-SYNTAX",
  "MIN-ACCESS",
  "SUPPORTS",
  "INCLUDES",
  "VARIATION",
  "CREATION-REQUIRES",
];

/** The clauses of the other macros. Each takes one argument. */
export const argumentClauses: ReadonlySet<string> = /* @__PURE__ */ new Set(
  /* @__PURE__ */ textClauses.concat([
    "SYNTAX",
    "ACCESS",
    "MAX-ACCESS",
    "STATUS",
    "INDEX",
    "AUGMENTS",
    "DEFVAL",
    "OBJECTS",
    "VARIABLES",
    "NOTIFICATIONS",
    "ENTERPRISE",
  ]),
);

/** Every keyword that opens a clause. */
export const clauseKeywords: ReadonlySet<string> = /* @__PURE__ */ new Set(
  /* @__PURE__ */ conformanceClauses.concat(/* @__PURE__ */ Array.from(argumentClauses)),
);

export function startsWithCapital(name: string): boolean {
  const code = name.charCodeAt(0);
  return code >= 0x41 && code <= 0x5a;
}

/** Whether the current token is a word that a definition could have for its name. */
export function atName({ kind, value }: Lexer): boolean {
  return kind === "word" && !(startsWithCapital(value) && (value === "IDENTIFIER" || clauseKeywords.has(value)));
}

/** Whether a definition, or another module, starts at the current token. */
export function atDefinition(lexer: Lexer): boolean {
  if (!atName(lexer)) return false;
  const name = lexer.value;
  return lexer.peek(() => {
    lexer.advance();
    const second = lexer.value;
    lexer.advance();
    if (second === "OBJECT") {
      const third = lexer.value;
      lexer.advance();
      return third === "IDENTIFIER" && lexer.value === "::=";
    }
    if (second === "::=") return startsWithCapital(name) && (lexer.value === "[" || startsWithCapital(lexer.value));
    if (second === "MACRO" || second === "DEFINITIONS") return lexer.value === "::=";
    return valueMacros.includes(second as Macro) && clauseKeywords.has(lexer.value);
  });
}
