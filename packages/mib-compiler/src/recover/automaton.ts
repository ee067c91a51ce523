// Builds an automaton from a regular grammar over tokens. It has a state for each terminal written in the grammar
// (Glushkov's construction), so a state can carry what that terminal is worth.

export interface State {
  readonly id: number;
  readonly token: string;
  /** What a reading gains by entering this state. */
  readonly gain: number;
  /** The states that each kind of token leads to. */
  readonly next: Map<string, State[]>;
}

/** A part of the automaton: the states that it starts and ends with. */
export interface Fragment {
  readonly first: readonly State[];
  readonly last: readonly State[];
  readonly isOptional: boolean;
}

/**
 * A string is a run of terminals, such as "FROM+5 Name". A terminal may list alternatives with "/" and end with its
 * gain. A function adds fresh states each time it is used.
 */
export type Rule = string | ((states: State[]) => Fragment);

/** The terminal "any" takes whatever no other does. */
export function successors({ next }: State, token: string): readonly State[] | undefined {
  return next.get(token) ?? next.get("any");
}

export function build(rule: Rule, states: State[]): Fragment {
  if (typeof rule !== "string") return rule(states);
  if (rule.includes(" ")) return build(sequence(...rule.split(" ")), states);
  const [, tokens, gain = "0"] = /^(.+?)([+-][\d.]+)?$/.exec(rule) ?? [];
  const added = tokens
    .split("/")
    .map((token, at) => ({ id: states.length + at, token, gain: Number(gain), next: new Map() }));
  states.push(...added);
  return { first: added, last: added, isOptional: false };
}

function link(from: readonly State[], to: readonly State[]): void {
  for (const source of from) {
    for (const target of to) source.next.set(target.token, [...(source.next.get(target.token) ?? []), target]);
  }
}

export function sequence(...rules: Rule[]): Rule {
  return (states) =>
    rules
      .map((rule) => build(rule, states))
      .reduce((before, after) => {
        link(before.last, after.first);
        return {
          first: before.isOptional ? [...before.first, ...after.first] : before.first,
          last: after.isOptional ? [...before.last, ...after.last] : after.last,
          isOptional: before.isOptional && after.isOptional,
        };
      });
}

export function oneOf(...rules: Rule[]): Rule {
  return (states) => {
    const parts = rules.map((rule) => build(rule, states));
    return {
      first: parts.flatMap(({ first }) => first),
      last: parts.flatMap(({ last }) => last),
      isOptional: parts.some(({ isOptional }) => isOptional),
    };
  };
}

export function optional(...rules: Rule[]): Rule {
  return (states) => ({ ...build(sequence(...rules), states), isOptional: true });
}

/** Any number of times, none included. */
export function repeated(...rules: Rule[]): Rule {
  return (states) => {
    const part = build(sequence(...rules), states);
    link(part.last, part.first);
    return { ...part, isOptional: true };
  };
}
