// What a module offers to those that import it.
import type { MibModule, TableDefinition } from "@varbind/mib-defs";
import type { Reference } from "../syntax/ast.js";
import { fixedSymbol, type TypeSymbol, type ValueSymbol } from "./symbols.js";

export type Names<Entry> = { get(name: string): Entry | undefined; keys(): Iterable<string> };

/** What is known of a module beyond its schema, if it was read from text. */
export interface Extras {
  /** Names inside its OID values, such as `org(3)`. They are not definitions, but modules use them as such. */
  readonly labels: ReadonlyMap<string, ValueSymbol>;
  /** The module that each imported name is said to come from. */
  readonly imports: ReadonlyMap<string, Reference>;
  /** The definitions that could not be read. Nothing else may stand in for them. */
  readonly broken: ReadonlySet<string>;
}

export interface Exports extends Extras {
  readonly name: string;
  readonly values: Names<ValueSymbol>;
  readonly types: Names<TypeSymbol>;
}

/** The definitions that were read but did not reach the schema, each with its loss. */
export interface Lost {
  readonly values: ReadonlyMap<string, ValueSymbol>;
  readonly types: ReadonlyMap<string, TypeSymbol>;
}

/** The exports of a compiled module. Few of its names are ever imported, so a symbol is made only when asked for. */
export function exportsOf(module: MibModule, extras?: Extras, lost?: Lost): Exports {
  const { name, objects, types = {} } = module;
  let tables: Map<string, TableDefinition> | undefined;
  const tableMembers = (): Map<string, TableDefinition> => (tables ??= tablesByMember(module));
  return {
    name,
    labels: extras?.labels ?? new Map(),
    imports: extras?.imports ?? new Map(),
    broken: extras?.broken ?? new Set(),
    values: {
      get(wanted) {
        if (Object.hasOwn(objects, wanted)) return topSymbol(module, wanted);
        const table = tableMembers().get(wanted);
        return table ? memberSymbol(table, wanted) : lost?.values.get(wanted);
      },
      keys: () => [...Object.keys(objects), ...tableMembers().keys()],
    },
    types: {
      get: (wanted) =>
        Object.hasOwn(types, wanted)
          ? { name: wanted, origin: undefined, syntax: types[wanted] }
          : lost?.types.get(wanted),
      keys: () => Object.keys(types),
    },
  };
}

function tablesByMember({ objects }: MibModule): Map<string, TableDefinition> {
  const tables = new Map<string, TableDefinition>();
  for (const table of Object.values(objects)) {
    if (table.kind !== "table") continue;
    if (table.entry) tables.set(table.entry.name, table);
    for (const column of Object.keys(table.columns)) tables.set(column, table);
  }
  return tables;
}

function topSymbol({ objects }: MibModule, name: string): ValueSymbol {
  const definition = objects[name];
  if (definition.kind === "scalar") return fixedSymbol(name, definition.oid, "scalar", definition.syntax);
  if (definition.kind === "table") return fixedSymbol(name, definition.oid, "table", undefined, definition.index);
  return fixedSymbol(name, definition.oid);
}

function memberSymbol({ entry, columns, index }: TableDefinition, name: string): ValueSymbol {
  if (entry?.name === name) return fixedSymbol(name, entry.oid, "row", undefined, index);
  return fixedSymbol(name, columns[name].oid, "column", columns[name].syntax, index);
}
