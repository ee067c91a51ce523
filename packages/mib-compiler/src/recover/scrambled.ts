// Text copied from a PDF comes out a column at a time wherever the page looked like a table:
//
//   alpha beta OBJECT IDENTIFIER ::= OBJECT IDENTIFIER ::= { root 1 } { root 2 }
//
// Each column keeps its own order, so the names, keywords and values of a damaged stretch can be dealt out again.
import {
  type Damage,
  describeValue,
  type Macro,
  type OidValue,
  type ParsedModule,
  type Reference,
  type ValueAssignment,
} from "../syntax/ast.js";
import { emptyClauses, parseArgument } from "../syntax/clauses.js";
import { argumentClauses } from "../syntax/keywords.js";
import { Lexer, SyntaxFault } from "../syntax/lexer.js";
import { takeString } from "../syntax/strings.js";
import { parseOidValue } from "../syntax/values.js";
import { blank } from "../text/clean.js";

/** Nothing longer is taken for one table. */
const longestStretch = 8192;
const longestLead = 400;
const valuePattern = /(?<![\w-])([a-z][\w-]{0,128})\s+(\d+)\s*\}/g;
const ignore = (): void => {};

/** Mends what it can of a module's damage, and gives the rest. */
export function unscramble(module: ParsedModule, damage: readonly Damage[]): Damage[] {
  const remaining = damage.flatMap((each) => mendMacro(module, each));
  const suspects = new Set(remaining.map(({ after }) => after));
  const defined = new Set(module.values.filter((each) => !suspects.has(each)).map(({ name }) => name));
  const parents = [...module.code.matchAll(valuePattern)].map(([, name]) => name);
  const wanted = new Set(parents.filter((name) => !defined.has(name)));
  const replaced = new Set<ValueAssignment>();
  const left = neighbouring(remaining).flatMap((run) => {
    const before = run.flatMap(({ after }) => after ?? []);
    const nodes = mendNodes(module, run, wanted);
    const changed = nodes?.filter(
      (node) =>
        !before.some((old) => old.offset === node.offset && describeValue(old.value) === describeValue(node.value)),
    );
    if (!nodes || !changed?.length) {
      warnOfSuspects(module, run);
      return run;
    }
    for (const node of before) replaced.add(node);
    for (const node of nodes) module.values.push(node);
    for (const node of changed) reportMended(module, node);
    return [];
  });
  module.values = module.values.filter((each) => !replaced.has(each));
  return left;
}

/** A definition with a spare keyword, value or name straight after it may have the wrong one of them. */
function warnOfSuspects(module: ParsedModule, run: readonly Damage[]): void {
  for (const { after, start, end } of run) {
    if (!after || !/^(?:\{|OBJECT\b|[a-z][\w-]*\s*$)/.test(module.code.slice(start, end))) continue;
    const message = `The tokens after ${after.name} are out of order, so ${describeValue(after.value)} may not be its value`;
    module.report("tokens-reordered", after.offset, message);
  }
}

function reportMended(module: ParsedModule, mended: ValueAssignment): void {
  module.report(
    "tokens-reordered",
    mended.offset,
    `The tokens of ${mended.name} are out of order; read it as ${describeValue(mended.value)}`,
  );
}

function neighbouring(damage: readonly Damage[]): Damage[][] {
  const runs: Damage[][] = [];
  for (const each of damage) {
    const run = runs.at(-1);
    if (run?.at(-1)?.end === (each.after?.offset ?? each.start)) run.push(each);
    else runs.push([each]);
  }
  return runs;
}

/** Mends a macro whose keywords stand apart from their arguments. Gives the damage that remains. */
function mendMacro(module: ParsedModule, damage: Damage): Damage[] {
  const { start, end } = damage;
  if (end - start > longestStretch) return [damage];
  const stretch = module.code.slice(start, end);
  const head = /^([\w-]+)\s+(?:[A-Z-]+\s+){0,8}?(OBJECT-TYPE|OBJECT-IDENTITY|NOTIFICATION-TYPE)\b/.exec(stretch);
  if (!head) return [damage];
  const [, name, macro] = head;
  const keywords: string[] = [];
  let signs = 0;
  // With the keywords taken out, the arguments are left in their order.
  const pattern = /"[^"]*"|::=|(?<![\w-])[A-Z][A-Z-]+(?![\w-])|\{\s*[\w-]+\s+\d+\s*\}[\s\S]*/g;
  const argumentsOnly = stretch.slice(name.length).replace(pattern, (token) => {
    const isClause = argumentClauses.has(token);
    if (isClause) keywords.push(token);
    if (token === "::=") signs++;
    return isClause || token === "::=" || token === macro ? " ".repeat(token.length) : token;
  });
  if (signs !== 1 || new Set(keywords).size < keywords.length) return [damage];
  const lexer = new Lexer(argumentsOnly, 0, ignore);
  const base = start + name.length;
  try {
    const clauses = emptyClauses();
    for (const keyword of keywords) parseArgument(lexer, clauses, keyword, takeString);
    const stray = lexer.kind === "word" ? { name: lexer.value, offset: base + lexer.start } : undefined;
    if (stray) lexer.advance();
    const value = parseOidValue(lexer);
    const mended = { name, offset: start, end: base + lexer.previousEnd, macro: macro as Macro, clauses, value };
    module.values.push(relocate(mended, base));
    reportMended(module, mended);
    if (lexer.kind === "end") return [];
    return [{ ...damage, name: "", start: base + lexer.start, isDefinition: false, after: undefined, stray }];
  } catch (fault) {
    if (fault instanceof SyntaxFault) return [damage];
    throw fault;
  }
}

/** Moves the offsets in a definition that was read from a slice of the text. */
function relocate(definition: ValueAssignment, by: number): ValueAssignment {
  const { syntax, access, augments, defaultValue, index = [], objects = [] } = definition.clauses;
  for (const part of [definition.value.parent, syntax, access, augments, defaultValue, ...index, ...objects]) {
    if (part) Object.assign(part, { offset: part.offset + by });
  }
  return definition;
}

/** Reads a run of damage as tables of `name OBJECT IDENTIFIER ::= { parent n }`, if all of it can be read so. */
function mendNodes(
  module: ParsedModule,
  run: readonly Damage[],
  wanted: ReadonlySet<string>,
): ValueAssignment[] | undefined {
  const { end } = run[run.length - 1];
  const tokens = tableTokens(module, run[0].after?.offset ?? run[0].start, end);
  const tables = tokens && splitTables(tokens);
  if (!tables) return undefined;
  const nodes: ValueAssignment[] = [];
  for (const [first, last] of tables) {
    const values = tokens.slice(first, last).flatMap(({ value }) => value ?? []);
    const names = chooseNames(tokens, first, last, nodes.length === 0 ? run[0].stray : undefined, wanted);
    if (!names) return undefined;
    for (const [at, { name, offset }] of names.entries()) {
      nodes.push({ name, offset, end, macro: "OBJECT IDENTIFIER", clauses: emptyClauses(), value: values[at] });
    }
  }
  return nodes;
}

/** A word, a sign, or `parent n }`, whose name is "}". */
interface Token extends Reference {
  readonly value?: OidValue;
}

function tableTokens({ source: { text }, code }: ParsedModule, from: number, end: number): Token[] | undefined {
  if (end - from > longestStretch) return undefined;
  // Where comments had no end, part of a table may have been taken for one, so they are read too.
  const lead = /(?:(?!--)[^\n}"])*$/.exec(text.slice(Math.max(0, from - longestLead), from))?.[0] ?? "";
  const start = from - lead.length;
  const stretch = code === text ? text.slice(start, end).replace(/--.*/g, blank) : text.slice(start, end);
  return [...stretch.matchAll(new RegExp(`${valuePattern.source}|::=|[\\w-]+|\\S`, "g"))].map((match) => {
    const [name, parent, arc] = match;
    const offset = start + match.index;
    return parent
      ? { name: "}", offset, value: { parent: { name: parent, offset }, arcs: [Number(arc)] } }
      : { name, offset };
  });
}

/** The bounds of each table. One ends where it has as many of each part, and no more parts follow. */
function splitTables(tokens: readonly Token[]): [first: number, last: number][] | undefined {
  const tables: [number, number][] = [];
  const counts = new Map(["OBJECT", "IDENTIFIER", "::=", "{", "}"].map((part) => [part, 0]));
  let first: number | undefined;
  for (const [at, { name, value }] of tokens.entries()) {
    const count = counts.get(name);
    if (count === undefined) continue;
    if (name === "}" && !value) return undefined;
    counts.set(name, count + 1);
    first ??= at;
    if (new Set(counts.values()).size > 1 || counts.has(tokens[at + 1]?.name)) continue;
    tables.push([first, at + 1]);
    first = undefined;
  }
  return first === undefined ? tables : undefined;
}

/** The names may stand before each OBJECT, before the table or after it. Those that the module needs win. */
function chooseNames(
  tokens: readonly Token[],
  first: number,
  last: number,
  stray: Reference | undefined,
  wanted: ReadonlySet<string>,
): readonly Reference[] | undefined {
  const beforeEach = tokens
    .slice(first, last)
    .flatMap(({ name }, at) => (name === "OBJECT" ? [tokens[first + at - 1]] : []));
  const count = beforeEach.length;
  const isCommentedOut = /^--+$/.test(tokens[first - 2]?.name ?? "");
  const candidates = [
    beforeEach,
    count > 1 ? tokens.slice(Math.max(0, first - count), first) : [],
    tokens.slice(last, last + count),
    [stray],
  ]
    .map((names) => names.filter((each): each is Reference => each !== undefined && /^[a-z]/.test(each.name)))
    .filter((names) => names.length === count)
    .map((names) => ({ names, support: names.filter(({ name }) => wanted.has(name)).length }))
    .sort((a, b) => b.support - a.support);
  const [best, second] = candidates;
  // A lone definition that reads well as it stands needs no further support.
  const isClear = best?.support !== second?.support || (count === 1 && best?.names[0] === beforeEach[0]);
  return isClear && !isCommentedOut ? best?.names : undefined;
}
