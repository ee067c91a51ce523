// OID values, lists of names and DEFVAL literals.
import type { IndexReference, Literal, OidValue, Reference } from "./ast.js";
import { startsWithCapital } from "./keywords.js";
import { type Lexer, SyntaxFault } from "./lexer.js";
import { continuesList, parseType, readBits } from "./types.js";

export function parseReference(lexer: Lexer): Reference {
  const offset = lexer.start;
  const name = lexer.take("word", "a name");
  // Module.name: the import already says which module.
  const isQualified = lexer.value === "." && lexer.start === lexer.previousEnd && startsWithCapital(name);
  if (!isQualified) return { name, offset };
  lexer.advance();
  return { name: lexer.take("word", "a name"), offset };
}

/** `{ parent 1 }`, `{ iso org(3) 6 }` or `{ 1 3 6 }` (RFC 2578 3.6). */
export function parseOidValue(lexer: Lexer): OidValue {
  lexer.expect("{");
  let parent: Reference | undefined;
  let labels: [string, number][] | undefined;
  const arcs: number[] = [];
  if (lexer.kind === "word") {
    parent = parseReference(lexer);
    if (lexer.value === "(") {
      const arc = parseLabelledArc(lexer);
      // `{ iso(1) 3 }` starts at a root, but `{ enterprises(1) 9 }` starts at a name.
      if (arc <= 2 && /^(?:iso|ccitt|itu|joint)/i.test(parent.name)) {
        parent = undefined;
        arcs.push(arc);
      }
    }
  }
  while (lexer.value !== "}") {
    if (lexer.kind === "number") {
      arcs.push(Number(lexer.value));
      lexer.advance();
    } else if (lexer.value === "." || lexer.value === ",") {
      lexer.report("punctuation", lexer.start, `A stray "${lexer.value}" in an OID`);
      lexer.advance();
    } else {
      const offset = lexer.start;
      const label = lexer.take("word", 'a number or "}"');
      if (lexer.value !== "(")
        throw new SyntaxFault(offset, `its OID has the placeholder ${label} where a number belongs`);
      arcs.push(parseLabelledArc(lexer));
      labels ??= [];
      labels.push([label, arcs.length]);
    }
  }
  if (parent === undefined && arcs.length === 0) lexer.fail("an OID");
  lexer.advance();
  // An array that has been pushed to keeps room for 17, and nearly every OID has one arc of its own.
  return { parent, arcs: arcs.length === 1 ? [arcs[0]] : arcs, labels };
}

function parseLabelledArc(lexer: Lexer): number {
  lexer.advance();
  const arc = Number(lexer.take("number", "a number"));
  lexer.expect(")");
  return arc;
}

export function parseList<Item>(lexer: Lexer, parseItem: (lexer: Lexer) => Item): Item[] {
  const items: Item[] = [];
  lexer.expect("{");
  while (continuesList(lexer, items.length === 0)) items.push(parseItem(lexer));
  return items;
}

export function parseIndexPart(lexer: Lexer): IndexReference {
  const implied = lexer.accept("IMPLIED");
  const type = startsWithCapital(lexer.value) ? parseType(lexer) : undefined;
  const { name, offset } = type ?? parseReference(lexer);
  return { name, offset, implied, type };
}

/** The argument of DEFVAL (RFC 2578 7.9). Anything odd comes back as a list, for the resolver to judge. */
export function parseLiteral(lexer: Lexer): Literal {
  const isEnclosed = lexer.accept("{");
  const single = readSingle(lexer);
  if (single) lexer.advance();
  if (!isEnclosed) {
    if (!single) lexer.fail('"{"');
    lexer.report("punctuation", single.offset, "A default needs braces around it");
    return single;
  }
  if (single && lexer.accept("}")) return single;
  if (single) lexer.seek(single.offset);
  const offset = lexer.start;
  const items: string[] = [];
  for (let depth = 1; depth > 0 && lexer.value !== "::="; lexer.advance()) {
    if (lexer.kind === "end" || lexer.value === "DEFVAL") lexer.fail('"}"');
    if (lexer.value === "{") depth++;
    else if (lexer.value === "}") depth--;
    else if (lexer.kind !== "symbol") items.push(lexer.text.slice(lexer.start, lexer.end));
  }
  return { kind: "list", items, offset };
}

function readSingle(lexer: Lexer): Literal | undefined {
  const { kind, start: offset } = lexer;
  if (kind === "word" || kind === "number") return { kind, text: lexer.value, offset };
  if (kind === "string") return { kind: "text", text: lexer.text.slice(offset + 1, lexer.end - 1), offset };
  if (kind !== "bits") return undefined;
  const { digits, isHex } = readBits(lexer);
  return { kind: isHex ? "hex" : "binary", text: digits, offset };
}
