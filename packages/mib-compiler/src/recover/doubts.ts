// In text without line breaks, `-- name OBJECT IDENTIFIER ::= { parent 1 }` has two readings that the grammar cannot
// tell apart: a definition that was commented out, or a live one after an empty comment. The rest of the module
// usually settles it. Where it does not, the likelier reading is taken and both are named.
import { describeValue, type Import, type ParsedModule, type Reference, type ValueAssignment } from "../syntax/ast.js";
import type { Source } from "../text/source.js";
import type { Comment } from "./flat.js";

/** What stands before a definition, from the least doubtful up. */
const afterCode = 0;
const afterProse = 1;
const afterDashes = 2;

const longestLine = 200;
/** Words that bring in a retired definition on their own line. */
const retiring = /^\s*(?:reserved for|not used:|unused:|was:?|deleted?:?|removed?:?)\s*$/i;

/** Takes out of a module the definitions that were commented out. */
export function settleDoubts(module: ParsedModule, comments: ReadonlyMap<number, Comment>): void {
  const { text } = module.source;
  const lineBefore = ({ offset }: Reference): string | undefined => {
    const comment = comments.get(offset);
    return comment && text.slice(comment.lastLine, offset);
  };
  const doubtOf = (each: Reference): number => {
    const line = lineBefore(each);
    if (line === undefined) return afterCode;
    if (text.endsWith("-----", each.offset - line.length)) return afterProse;
    return /^\s*(?:[^\s\w]{1,2}\s*)?$/.test(line) || retiring.test(line) ? afterDashes : afterProse;
  };
  const importDoubt = ({ symbols }: Import): number => Math.max(afterProse, doubtOf(symbols[0] ?? module));
  // The first import of a name is the one that counts.
  module.imports.sort((a, b) => importDoubt(a) - importDoubt(b));

  const leastDoubt = new Map<string, number>();
  const meet = (name: string, doubt: number): unknown =>
    leastDoubt.set(name, Math.min(doubt, leastDoubt.get(name) ?? doubt));
  for (const each of module.imports) for (const { name } of each.symbols) meet(name, importDoubt(each));
  for (const each of [...module.values, ...module.types]) meet(each.name, doubtOf(each));
  const hasSurerTwin = (each: Reference): boolean => doubtOf(each) > (leastDoubt.get(each.name) ?? afterCode);
  const fitsOnLine = ({ offset, end }: ValueAssignment): boolean =>
    end - (comments.get(offset)?.lastLine ?? Number.NEGATIVE_INFINITY) <= longestLine;
  module.types = module.types.filter((each) => !hasSurerTwin(each));
  module.values = module.values.filter(
    (each) => !(fitsOnLine(each) && doubtOf(each) === afterDashes && hasSurerTwin(each)),
  );

  const doubtful = withoutUsed(
    module.values,
    new Set(module.values.filter(fitsOnLine)),
    (each) => doubtOf(each) === afterProse,
  );
  const takenOids = new Set(
    module.values.filter((each) => !doubtful.has(each)).map(({ value }) => describeValue(value)),
  );
  const dead = new Set<ValueAssignment>();
  const likelyLive: ValueAssignment[] = [];
  for (const each of doubtful) {
    const { name, offset, macro, value } = each;
    // A macro is hardly ever written on one line.
    if (doubtOf(each) === afterProse || macro !== "OBJECT IDENTIFIER") {
      likelyLive.push(each);
      continue;
    }
    const isLive = !takenOids.has(describeValue(value)) && closesCommentBlock(each, comments.get(offset), text);
    if (!isLive) dead.add(each);
    const readings = `${name} is either commented out, or defined as ${describeValue(value)} after a comment`;
    module.report("ambiguous-comment", offset, `${readings}; read it as ${isLive ? "defined" : "commented out"}`);
  }
  module.values = module.values.filter((each) => !dead.has(each));
  module.dormant = [...dead];
  for (const each of module.values) warnOfSplitHead(module, each, comments);
  if (likelyLive.length > 0) {
    const message = "Some definitions either follow a comment or are the end of its line; read them as defined";
    module.report(
      "ambiguous-comment",
      likelyLive[0].offset,
      message,
      `They are ${likelyLive.map(({ name }) => name).join(", ")}.`,
    );
  }
}

/** A damaged definition may cost the search less as a comment than as code. That must not pass in silence. */
export function warnOfSwallowed(source: Source, comments: Iterable<Comment>): void {
  const report = source.reporter();
  for (const { start, end } of comments) {
    const header = start === 0 ? -1 : source.text.slice(start, end).search(/DEFINITIONS\s*::=\s*BEGIN/);
    if (header >= 0)
      report(
        "ambiguous-comment",
        start + header,
        "This either starts a module or is commented out; read it as commented out",
      );
    for (const { 0: line, index } of source.text
      .slice(start, end)
      .replaceAll("--", "\n\n")
      .matchAll(/.{40,}/g)) {
      const head = /(?<![\w-])([\w-]+)\s+[A-Z]+-(?:TYPE|IDENTITY|GROUP)\s+[A-Z]{6}/.exec(line);
      if (!head || (line.length <= longestLine && !line.includes("::=", head.index))) continue;
      const message = `${head[1]} is either commented out or too damaged to read; left it out`;
      report("ambiguous-comment", start + index + head.index, message);
    }
  }
}

/** In `one -- about two OBJECT-TYPE`, either `one` or `two` is the name. */
function warnOfSplitHead(
  { code, source, report }: ParsedModule,
  { name, offset, macro }: ValueAssignment,
  comments: ReadonlyMap<number, Comment>,
): void {
  const gap = /\s*/y;
  gap.lastIndex = offset + name.length;
  gap.test(code);
  const comment =
    code.startsWith(name, offset) && code[gap.lastIndex] === macro[0] ? comments.get(gap.lastIndex) : undefined;
  const other =
    comment &&
    /([\w-]*\w)\s*$/.exec(source.text.slice(Math.max(comment.lastLine, comment.end - longestLine), comment.end))?.[1];
  if (other)
    report("ambiguous-comment", offset, `This definition is named either ${name} or ${other}; read it as ${name}`);
}

/** A definition is live if one that is surely or likely live uses it. */
function withoutUsed(
  values: readonly ValueAssignment[],
  doubtful: Set<ValueAssignment>,
  isLikely: (each: ValueAssignment) => boolean,
): Set<ValueAssignment> {
  const byName = new Map([...doubtful].map((each) => [each.name, each]));
  const live = values.filter((each) => !doubtful.has(each) || isLikely(each));
  for (const { value, clauses } of live) {
    for (const used of [value.parent, clauses.augments, ...(clauses.index ?? []), ...(clauses.objects ?? [])]) {
      const confirmed = used && byName.get(used.name);
      if (confirmed && doubtful.delete(confirmed)) live.push(confirmed);
    }
  }
  return doubtful;
}

/** A block of comments that opens with an empty line closes with one, unless it runs on into more commented code. */
function closesCommentBlock({ offset, end }: ValueAssignment, comment: Comment | undefined, text: string): boolean {
  if (!comment || !/^\s+$/.test(text.slice(comment.lastLine, offset))) return false;
  const isInRun = /^\s*--\s*[\w-]+\s+OBJECT\s+IDENTIFIER/.test(text.slice(end, end + longestLine));
  return !isInRun && /^-+\s+--.*\w/.test(text.slice(comment.start, comment.lastLine));
}
