// Turns plain values into settings that outlast a restart, and missing ones into filled values.
import type { SetRequest, WriteHandler } from "@varbind/agent-kit";
import type { ObjectDefinition, Value } from "@varbind/mib-defs";
import { fillValue } from "../fill/values.js";
import type { Boot } from "./boot.js";

export function isWritable({ access }: ObjectDefinition): boolean {
  return access === "read-write" || access === "read-create" || access === "write-only";
}

export function isServed(definition: ObjectDefinition): boolean {
  return definition.access === "read-only" || isWritable(definition);
}

export function isPlainValue(cell: unknown): cell is Value {
  if (typeof cell === "object") return cell instanceof Uint8Array || Array.isArray(cell);
  return typeof cell !== "function" && cell !== undefined;
}

/** Whether a cell is a handler in its long form that keeps a value. */
export function holdsValue(cell: unknown): cell is WriteHandler & { value: Value } {
  return typeof cell === "object" && cell !== null && "value" in cell;
}

function setting(boot: Boot, oid: string, factory: () => Value, given: WriteHandler = {}): WriteHandler {
  const values = given.persist === false ? boot.volatileSettings : boot.settings;
  return {
    validate: given.validate,
    trigger: given.trigger,
    readBack: given.readBack,
    get: (): Value => values[oid] ?? factory(),
    set(value: Value, request: SetRequest): unknown {
      values[oid] = value;
      return given.set?.(value, request);
    },
  };
}

/** The handler for one instance, from what the model gave for it, if anything. */
export function completeCell(
  boot: Boot,
  name: string,
  definition: ObjectDefinition,
  instance: readonly number[],
  given?: unknown,
): unknown {
  const filled = (): Value => fillValue(boot.seed, name, definition, instance);
  if (!isWritable(definition)) return given ?? filled;
  const oid = `${definition.oid}.${instance.join(".")}`;
  if (given === undefined) return setting(boot, oid, filled);
  if (isPlainValue(given)) return setting(boot, oid, () => given);
  return holdsValue(given) ? setting(boot, oid, () => given.value, given) : given;
}
