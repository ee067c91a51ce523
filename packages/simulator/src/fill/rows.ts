import { encodeIndex, type TableDefinition, type Value } from "@varbind/mib-defs";
import { fillIndexes } from "./indexes.js";
import { fillValue } from "./values.js";

/** A new row with everything in `given`, which holds at least the index, and a filled value for each other column. */
export function fillRow<Given extends object>(
  seed: number,
  table: TableDefinition,
  given: Given,
): Given & Record<string, Value> {
  const instance = encodeIndex(table, given);
  const filled = Object.entries(table.columns)
    .filter(([name]) => !Object.hasOwn(given, name))
    .map(([name, column]) => [name, fillValue(seed, name, column, instance)]);
  return { ...Object.fromEntries(filled), ...given };
}

/** `count` filled rows, or as many as the table's index admits. */
export function fillRows(seed: number, table: TableDefinition, count: number): Record<string, Value>[] {
  return fillIndexes(table, count).map((index) => fillRow(seed, table, index));
}
