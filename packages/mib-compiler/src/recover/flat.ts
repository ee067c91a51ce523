// Finds where comments end in text that has lost its line breaks.
//
// A comment may end before any token, so there are many readings of the text. All of them are followed at once
// through the grammar, keeping the best for each state (Viterbi's algorithm), in time linear in the text. A reading
// gains for each piece of code that it finds, and pays for whatever is unlikely.
import { blank } from "../text/clean.js";
import { type State, successors } from "./automaton.js";
import { FlatScanner } from "./flat-scanner.js";
import { buildGrammar, type Grammar } from "./grammar.js";
import { NameJudge } from "./names.js";

/** A run of comments, from its first dashes to the code after it. */
export interface Comment {
  readonly start: number;
  readonly end: number;
  /** The offset after the run's last dashes. */
  readonly lastLine: number;
}

export interface Recovered {
  /** The text with spaces in place of its comments and of page text. */
  readonly code: string;
  /** By the offset of the code after each. */
  readonly comments: ReadonlyMap<number, Comment>;
}

const costs = {
  /** Code straight after `--` inside a definition: nearly always a line that was commented out. */
  afterEmptyComment: 12,
  /** The same after one word, which may be a marker such as `--v2`. */
  afterOneWord: 4,
  afterComment: 0.5,
  /** A comment between a name and its macro: more often, the name is the comment's last word. */
  afterCommentOnName: 1.6,
  /** A `::=` in the middle of a comment, inside a definition that has yet to find its own. */
  swallowedValue: 9,
  /** For each token of a comment that is longer than a line. */
  overlongProse: 0.2,
  overlongCode: 1.5,
  /** For a token that is neither code nor comment. */
  junkBetweenDefinitions: 1,
  junkInDefinition: 4,
  abandonedDefinition: 12,
  ignoredName: 3,
  ignoredEnd: 50,
  missingEnd: 6,
  /** A reading this far behind the best is dropped. */
  hopeless: 45,
};
const longestCommentLine = 120;

type Mode = typeof inCode | typeof inComment | typeof inString;
const inCode = 0;
const inComment = 1;
const inString = 2;

interface Trail extends Comment {
  readonly previous: Trail | undefined;
}

interface Reading {
  readonly state: State;
  readonly mode: Mode;
  readonly score: number;
  /** Where the current comment began. */
  readonly commentStart: number;
  /** The comments that have ended, the last first. */
  readonly trail: Trail | undefined;
}

let sharedGrammar: Grammar | undefined;

class Search {
  private readonly grammar: Grammar;
  private readonly scanner: FlatScanner;
  private readonly names: NameJudge;
  private readings: Reading[];
  private following: Reading[] = [];
  /** For each state and mode, the place of its reading in `following`, if that holds one. */
  private readonly places: Int32Array;
  /** The end of the last dashes, and how many words and signs have come since. */
  private dashesEnd = 0;
  private words = 0;

  constructor(text: string) {
    sharedGrammar ??= buildGrammar();
    this.grammar = sharedGrammar;
    this.scanner = new FlatScanner(text, this.grammar.keywords);
    this.names = new NameJudge(text);
    this.places = new Int32Array(this.grammar.states.length * 3);
    this.readings = [{ state: this.grammar.outside, mode: inComment, score: 0, commentStart: 0, trail: undefined }];
  }

  run(shortestJoinedLine: number): Trail | undefined {
    const { scanner } = this;
    while (scanner.advance()) {
      const isDashes = scanner.token === "--";
      if (isDashes && scanner.lineLength < shortestJoinedLine && this.best().mode !== inString) {
        scanner.skipLine();
        continue;
      }
      for (const reading of this.readings) this.step(reading);
      this.prune();
      if (isDashes) this.dashesEnd = scanner.end;
      // A ruler counts as words, and so does a run of signs.
      if (isDashes) this.words = scanner.value.length > 4 ? 2 : 0;
      else this.words += /[\w"]/.test(scanner.value) ? 1 : 0.4;
      if (this.readings.every(({ mode }) => mode === inString)) scanner.skipToQuote();
    }
    const { outside } = this.grammar;
    this.readings = this.readings.map((each) =>
      each.state === outside ? each : { ...each, score: each.score - costs.missingEnd },
    );
    const best = this.best();
    return best.mode === inComment ? this.endComment(best, scanner.end) : best.trail;
  }

  private best(): Reading {
    return this.readings.reduce((best, reading) => (reading.score > best.score ? reading : best));
  }

  private prune(): void {
    [this.readings, this.following] = [this.following, []];
    if (this.readings.length === 1) return;
    const least = this.best().score - costs.hopeless;
    this.readings = this.readings.filter(({ score }) => score >= least);
  }

  private step(reading: Reading): void {
    const { token, start, isFirstOnLine } = this.scanner;
    const { state, mode, score, trail } = reading;
    if (mode === inString) {
      this.offer(state, token === "text" ? inCode : inString, score, trail);
    } else if (mode === inCode) {
      this.readCode(state, score, trail, true);
    } else if (state === this.grammar.outside) {
      // Page text is a comment of any length.
      this.offer(state, inComment, score, trail, reading.commentStart);
      if (state.next.has(token)) this.readCode(state, score, this.endComment(reading, start), false);
    } else if (token === "--") {
      this.offer(state, inComment, score, trail, reading.commentStart);
    } else if (token === "END" && this.words < 1 && !isFirstOnLine && this.names.isNextHeaderCommentedOut(start)) {
      // Modules are merged into one by commenting out each END and the header after it.
      this.offer(state, inComment, score, trail, reading.commentStart);
    } else if (isFirstOnLine) {
      this.readCode(state, score, this.endComment(reading, start), true);
    } else {
      const isOverlong = start - this.dashesEnd > longestCommentLine;
      const isProse = token === "name" || token === "Name" || token === "," || token === ".";
      let cost = isOverlong ? (isProse ? costs.overlongProse : costs.overlongCode) : 0;
      if (token === "::=" && this.words > 0 && !state.next.has("top") && !state.next.has("DEFINITIONS"))
        cost += costs.swallowedValue;
      this.offer(state, inComment, score - cost, trail, reading.commentStart);
      if (isOverlong || successors(state, token)) {
        this.readCode(state, score, this.endComment(reading, start), isOverlong, this.resumeCost(state));
      }
    }
  }

  private resumeCost(state: State): number {
    const isRemark =
      this.words >= 2 || (this.words >= 1 && this.scanner.token === "OBJECT") || state.next.has("DEFINITIONS");
    if (this.grammar.openers.has(state)) return isRemark ? costs.afterCommentOnName : costs.afterEmptyComment;
    if (this.words < 1) return costs.afterEmptyComment;
    return this.words < 2 ? costs.afterOneWord : costs.afterComment;
  }

  private endComment({ commentStart, trail }: Reading, end: number): Trail {
    return { start: commentStart, end, lastLine: this.dashesEnd, previous: trail };
  }

  /** `resumeCost` is paid if the token carries on a definition that a comment broke into. */
  private readCode(
    state: State,
    score: number,
    trail: Trail | undefined,
    mayBeJunk: boolean,
    resumeCost: number = 0,
  ): void {
    const { token, start, end } = this.scanner;
    const { outside, top, openers } = this.grammar;
    if (token === "--") {
      this.offer(state, inComment, score, trail, start);
      return;
    }
    const targets = successors(state, token);
    const isBetweenDefinitions = state.next.has("top");
    for (const target of targets ?? []) {
      if (token === "END" && isBetweenDefinitions) this.offer(outside, inComment, score + target.gain, trail, end);
      else if (!openers.has(target))
        this.offer(target, token === "text" ? inString : inCode, score + target.gain - resumeCost, trail);
      else this.open(target, state, score, trail, resumeCost === costs.afterEmptyComment);
    }
    if (mayBeJunk && isBetweenDefinitions) {
      this.skipJunk(top, score - this.junkCost(), trail);
    } else if (mayBeJunk && !targets && !openers.has(state)) {
      this.skipJunk(state, score - costs.junkInDefinition, trail);
      this.readCode(top, score - costs.abandonedDefinition * (token === "END" ? 2 : 1), trail, true);
    }
  }

  /** Starts a module or a definition, if the token may be its name. */
  private open(
    target: State,
    from: State,
    score: number,
    trail: Trail | undefined,
    isAfterEmptyComment: boolean,
  ): void {
    const { value, end } = this.scanner;
    const gain =
      from === this.grammar.outside
        ? this.names.ofModule(value, end)
        : this.names.ofDefinition(value, end, isAfterEmptyComment);
    if (gain !== undefined) this.offer(target, inCode, score + gain, trail);
  }

  private junkCost(): number {
    const { token, value } = this.scanner;
    if (token === "END") return costs.ignoredEnd;
    return token === "name" && /[A-Z]/.test(value) ? costs.ignoredName : costs.junkBetweenDefinitions;
  }

  private skipJunk(state: State, score: number, trail: Trail | undefined): void {
    this.offer(state, inCode, score, trail);
    if (this.scanner.token === "text") this.offer(state, inString, score, trail);
  }

  private offer(state: State, mode: Mode, score: number, trail: Trail | undefined, commentStart: number = 0): void {
    const key = state.id * 3 + mode;
    const rival = this.following.at(this.places[key]);
    if (rival?.state !== state || rival.mode !== mode) this.places[key] = this.following.length;
    else if (rival.score >= score) return;
    this.following[this.places[key]] = { state, mode, score, commentStart, trail };
  }
}

/** A comment on a line shorter than `shortestJoinedLine` runs to the end of that line, and is left for the lexer. */
export function blankComments(text: string, shortestJoinedLine: number): Recovered {
  const found: Comment[] = [];
  for (let trail = new Search(text).run(shortestJoinedLine); trail; trail = trail.previous) found.push(trail);
  const pieces: string[] = [];
  let done = 0;
  for (const { start, end } of found.reverse()) {
    pieces.push(text.slice(done, start), blank(text.slice(start, end)));
    done = end;
  }
  pieces.push(text.slice(done));
  return { code: pieces.join(""), comments: new Map(found.map((comment) => [comment.end, comment])) };
}
