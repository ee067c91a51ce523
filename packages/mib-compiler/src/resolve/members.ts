// A row's SEQUENCE repeats the types of its columns. It is read only when something better is missing.
import type { TypeExpression } from "../syntax/ast.js";
import { Lexer, SyntaxFault } from "../syntax/lexer.js";
import { continuesList, parseType } from "../syntax/types.js";
import type { Scope } from "./scope.js";

const membersByScope = /* @__PURE__ */ new WeakMap<Scope, Map<string, TypeExpression>>();

/** The type that a SEQUENCE of the module gives a name. */
export function memberType(scope: Scope, name: string): TypeExpression | undefined {
  const members = membersByScope.get(scope) ?? readMembers(scope);
  membersByScope.set(scope, members);
  return members.get(name);
}

function readMembers({ parsed }: Scope): Map<string, TypeExpression> {
  const members = new Map<string, TypeExpression>();
  for (const { syntax } of parsed.types) {
    if (syntax.name !== "SEQUENCE") continue;
    const lexer = new Lexer(parsed.code, syntax.offset, () => {});
    try {
      lexer.expect("SEQUENCE");
      lexer.expect("{");
      while (continuesList(lexer, false)) members.set(lexer.take("word", "a name"), parseType(lexer));
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
    }
  }
  return members;
}
