// Overlays: facts that a MIB gives only in its comments, or gets wrong, kept as data beside it.
import type { Definition, IndexPart, MibModule, ObjectDefinition, Syntax, TableDefinition } from "@varbind/mib-defs";
import { type Diagnostic, fileDiagnostic } from "./diagnostics.js";
import { inOidOrder } from "./resolve/oids.js";

/** What an overlay says of one table. */
export interface TableOverlay {
  /** Each part is the name of an object of the module, or a name with a syntax. */
  readonly index: readonly (string | IndexPart)[];
  /** Makes a new table of these scalars. The name of a node stands for all the scalars directly under it. */
  readonly columns?: readonly string[];
  /** Why, for whoever reads the overlay. */
  readonly note?: string;
}

/** Additions to one module. docs/mibs.md has an example. */
export interface MibOverlay {
  /** The version of this format. */
  readonly format: 1;
  /** The name of the module. */
  readonly module: string;
  /** Why, for whoever reads the overlay. */
  readonly note?: string;
  /** By table: the index of a declared table, or with `columns` a table to make. */
  readonly tables?: { readonly [name: string]: TableOverlay };
  /** By object: fields that replace those of its syntax. Labels are added to those that it has. */
  readonly syntax?: { readonly [name: string]: Partial<Syntax> & { readonly note?: string } };
}

type Objects = Map<string, Definition>;
type Complain = (message: string) => void;

/** Gives a patched copy of a module. What does not fit the module is left out, and added to `diagnostics`. */
export function applyOverlay(module: MibModule, overlay: MibOverlay, diagnostics: Diagnostic[]): MibModule {
  const complain: Complain = (message) => {
    diagnostics.push({
      ...fileDiagnostic("invalid-overlay", `overlay of ${module.name}`, message),
      module: module.name,
    });
  };
  const objects: Objects = new Map(Object.entries(module.objects));
  for (const [name, { note: _note, ...patch }] of Object.entries(overlay.syntax ?? {})) {
    patchSyntax(objects, name, patch, complain);
  }
  for (const [name, table] of Object.entries(overlay.tables ?? {})) patchTable(objects, name, table, complain);
  const inOrder = inOidOrder([...objects], ([, { oid }]) => oid);
  return { ...module, objects: Object.fromEntries(inOrder.map(([name, each]) => [name, refresh(each, objects)])) };
}

/** Finds a scalar or a column, with the name of the top-level definition that holds it. */
function findObject(objects: Objects, name: string): { object: ObjectDefinition; holder: string } | undefined {
  const top = objects.get(name);
  if (top?.kind === "scalar") return { object: top, holder: name };
  for (const [holder, table] of objects) {
    if (table.kind === "table" && Object.hasOwn(table.columns, name)) return { object: table.columns[name], holder };
  }
  return undefined;
}

function patchSyntax(objects: Objects, name: string, patch: Partial<Syntax>, complain: Complain): void {
  const found = findObject(objects, name);
  if (!found) {
    complain(`There is no scalar or column ${name}`);
    return;
  }
  const old = found.object.syntax;
  const syntax = { ...old, ...patch, ...(patch.labels && { labels: { ...old.labels, ...patch.labels } }) };
  const holder = objects.get(found.holder);
  if (holder?.kind === "scalar") objects.set(name, { ...holder, syntax });
  if (holder?.kind === "table") {
    objects.set(found.holder, { ...holder, columns: { ...holder.columns, [name]: { ...found.object, syntax } } });
  }
  for (const [each, table] of objects) {
    if (table.kind !== "table" || !table.index.some((part) => part.name === name)) continue;
    objects.set(each, {
      ...table,
      index: table.index.map((part) => (part.name === name ? { ...part, syntax } : part)),
    });
  }
}

function patchTable(objects: Objects, name: string, { index: parts, columns }: TableOverlay, complain: Complain): void {
  const index: IndexPart[] = [];
  for (const part of parts) {
    const syntax = typeof part === "string" ? findObject(objects, part)?.object.syntax : part.syntax;
    if (syntax) index.push(typeof part === "string" ? { name: part, syntax } : part);
    else complain(`The index of ${name} names ${part}, which is no scalar or column; give it a syntax`);
  }
  if (index.length < parts.length) return;
  const declared = objects.get(name);
  if (columns && declared) complain(`${name} is already defined; give the new table another name`);
  else if (columns) gatherTable(objects, name, index, columns, complain);
  else if (declared?.kind === "table") objects.set(name, { ...declared, index, overlay: declared.overlay ?? "index" });
  else complain(`There is no table ${name}; give "columns" to make one`);
}

function gatherTable(
  objects: Objects,
  name: string,
  index: IndexPart[],
  members: readonly string[],
  complain: Complain,
): void {
  const parentOid = (oid: string): string => oid.slice(0, oid.lastIndexOf("."));
  const columns: [string, ObjectDefinition][] = [];
  for (const member of members) {
    const group = objects.get(member);
    const before = columns.length;
    for (const [each, definition] of objects) {
      if (definition.kind !== "scalar" || (each !== member && parentOid(definition.oid) !== group?.oid)) continue;
      const { kind: _kind, ...column } = definition;
      columns.push([each, column]);
      objects.delete(each);
    }
    if (columns.length === before) complain(`${member}, in the columns of ${name}, is no scalar and has none under it`);
  }
  if (columns.length === 0) return;
  let oid = parentOid(columns[0][1].oid);
  while (oid.includes(".") && !columns.every(([, column]) => column.oid.startsWith(`${oid}.`))) oid = parentOid(oid);
  const table: TableDefinition = {
    kind: "table",
    oid,
    index,
    overlay: "table",
    columns: Object.fromEntries(inOidOrder(columns, ([, column]) => column.oid)),
  };
  objects.set(name, table);
}

/** A notification holds copies of its objects' syntax and index. */
function refresh(definition: Definition, objects: Objects): Definition {
  if (definition.kind !== "notification") return definition;
  const refreshed = definition.objects.map((carried) => {
    const found = findObject(objects, carried.name);
    if (found?.object.oid !== carried.oid) return carried;
    const holder = objects.get(found.holder);
    return { ...carried, syntax: found.object.syntax, ...(holder?.kind === "table" && { index: holder.index }) };
  });
  return { ...definition, objects: refreshed };
}
