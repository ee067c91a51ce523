// Handlers for the kinds of writable object that devices are made of. Each fits a scalar or a column.
import type { SetRequest, Verdict } from "@varbind/agent-kit";

/** Judges a value before it is written. */
export type Validator<V> = (value: V, request: SetRequest) => Verdict;

/** A handler that reads `Read` and takes SETs of `Written`. */
export interface Cell<Read, Written = Read> {
  get(): Read;
  set(value: Written, request: SetRequest): void;
  validate?(value: Written, request: SetRequest): Verdict;
  readonly trigger?: boolean;
}

/** An object that is a property of the model. Any number of objects can show the same one. */
export function field<T, Key extends keyof T>(holder: T, key: Key, validate?: Validator<T[Key]>): Cell<T[Key]> {
  return {
    get: () => holder[key],
    set(value: T[Key]): void {
      holder[key] = value;
    },
    validate,
  };
}

/** An enumeration that is a boolean property of the model. Its other labels are refused. */
export function flag<Key extends string, const Label extends string | number>(
  holder: Record<NoInfer<Key>, boolean>,
  key: Key,
  on: Label,
  off: Label,
): Cell<Label> {
  return {
    get: () => (holder[key] ? on : off),
    set(value: Label): void {
      holder[key] = value === on;
    },
    validate: (value) => (value === on || value === off ? undefined : "wrongValue"),
  };
}

/** An object whose value is the argument of something to do, once the whole SET has succeeded. It always reads `idle`. */
export function command<const Idle, Argument>(
  idle: Idle,
  run: (value: Argument, request: SetRequest) => void,
  validate?: Validator<Argument>,
): Cell<Idle, Argument> {
  return {
    trigger: true,
    get: () => idle,
    set: (value, request) => request.onCommit(() => run(value, request)),
    validate,
  };
}

/** A `command` that reads the state that it changes. */
export function control<Read, Written = Read>(
  get: () => Read,
  run: (value: NoInfer<Written>, request: SetRequest) => void,
  validate?: (value: NoInfer<Written>, request: SetRequest) => Verdict,
): Cell<Read, Written> {
  return { ...command(undefined, run, validate), get };
}

/** A button: writing `trigger` calls `run`, and it always reads `idle`. Any third value is refused. */
export function action<const Label extends string | number>(idle: Label, trigger: Label, run: () => void): Cell<Label> {
  return command(
    idle,
    (value: Label) => value === trigger && run(),
    (value) => (value === idle || value === trigger ? undefined : "wrongValue"),
  );
}

/** A `validate` for a range that the MIB gives only in prose. */
export function within(low: number, high: number = Infinity): (value: number) => "wrongValue" | undefined {
  return (value) => (value >= low && value <= high ? undefined : "wrongValue");
}

/** A table that shows a list of the model's, with one row or several for each item. It is read afresh for each request. */
export function rowsOf<Item, Row>(
  items: Iterable<Item> | (() => Iterable<Item>),
  toRows: (item: Item, position: number) => NoInfer<Row | readonly Row[]>,
): { rows: () => Row[] } {
  return { rows: () => Array.from(typeof items === "function" ? items() : items).flatMap(toRows) };
}

/** State for each of some objects, made when it is first asked for. */
export function stateFor<Item extends object, State>(create: (item: Item) => State): (item: Item) => State {
  const states = new WeakMap<Item, State>();
  return (item) => {
    if (!states.has(item)) states.set(item, create(item));
    return states.get(item) as State;
  };
}
