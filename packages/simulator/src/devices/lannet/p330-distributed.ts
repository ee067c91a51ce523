// CROUTE-MIB repeats some tables with a slot in front of the index and "dr" in front of each name.
import { type RowChange, type RowsHandler, rowStatus, type StoredTable } from "@varbind/agent-kit";
import type { TableDefinition, Value } from "@varbind/mib-defs";
import { masterSlot } from "./p330-stack.js";

type Values = Record<string, Value | undefined>;

function rename(values: object, change: (name: string) => string): Values {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [change(name), value]));
}

const withPrefix = (name: string): string => `dr${name[0].toUpperCase()}${name.slice(1)}`;
const withoutPrefix = (name: string): string => name[2].toLowerCase() + name.slice(3);

/** Shows a stored RowStatus table, whose `defaults` are an object, as the master's rows of its copy `table`. */
export function distributed<Copy extends TableDefinition, Plain extends TableDefinition>(
  table: Copy,
  handler: RowsHandler<Plain>,
): RowsHandler<Copy> {
  const { rows, defaults = {}, validate } = handler as RowsHandler<TableDefinition>;
  const store = rows as StoredTable<TableDefinition, Values>;
  const slot = table.index[0].name;

  function toPlain({ action, index: { [slot]: _slot, ...index }, values, previous }: RowChange): RowChange {
    const plainIndex = rename(index, withoutPrefix) as RowChange["index"];
    return {
      action,
      index: plainIndex,
      values: rename(values, withoutPrefix),
      previous: rename(previous, withoutPrefix),
      row: store.get(plainIndex) ?? { ...defaults, ...plainIndex },
    };
  }

  const copy: RowsHandler = {
    rows: () => Array.from(store, (row) => ({ [slot]: masterSlot, ...rename(row, withPrefix) })),
    policy: rowStatus(),
    defaults: rename(defaults, withPrefix),
    validate: (change, request) =>
      change.index[slot] === masterSlot ? validate?.(toPlain(change), request) : "noCreation",
    set(change: RowChange): void {
      const { action, index, row, values } = toPlain(change);
      if (action === "destroy") store.delete(index);
      else store.insert(Object.assign(row, values));
    },
  };
  return copy as RowsHandler<Copy>;
}
