import { decodeIndex, encodeIndex, type IndexOf, type TableDefinition } from "@varbind/mib-defs";
import { type Arcs, compareArcs } from "../tree/arcs.js";

/** The index of an instance, if a row with that index would be at that instance: not so for text that is not UTF-8. */
export function exactIndex(table: TableDefinition, instance: Arcs): IndexOf<TableDefinition> | undefined {
  const index = decodeIndex(table, instance);
  try {
    return index && compareArcs(encodeIndex(table, index), instance) === 0 ? index : undefined;
  } catch {
    // Arcs such as 9.9 decode as an OID, but are none.
    return undefined;
  }
}
