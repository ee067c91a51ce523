// Keeps the object tree and the state store in step outside SETs.
import { checkValue, fromWire } from "@varbind/mib-defs";
import { parseOid, type Varbind, VarbindError } from "@varbind/snmp-pdu";
import type { Engine } from "../engine.js";
import { runSteps, type Steps, wait } from "../maybe-promise.js";
import type { Binding } from "../tables/binding.js";
import type { Arcs } from "../tree/arcs.js";
import { Leaf } from "../tree/leaf.js";
import { type Mount, MountedRegion } from "../tree/mount.js";
import { WriteExchange } from "./change.js";
import { MountChange } from "./mount-change.js";
import { oidInKey, parseRecord, rowKey, valueKey, valueKeys } from "./records.js";
import { acceptsWrite, RowUpdate } from "./row-update.js";
import { Transaction } from "./transaction.js";

/** Runs the steps between SETs: at once, unless one is under way. */
function betweenSets(engine: Engine, steps: Steps<void>): void {
  function* locked(): Steps<void> {
    yield* wait(engine.writeLock.acquire());
    try {
      yield* steps;
    } finally {
      engine.writeLock.release();
    }
  }
  engine.guarded({ name: "The state store" }, () => runSteps(locked()));
}

function beginRestoring(engine: Engine, context: string): Transaction {
  return new Transaction(engine, Object.assign(new WriteExchange(engine), { context, restoring: true }));
}

function* finishRestoring(transaction: Transaction, change: RowUpdate | MountChange): Steps<void> {
  yield* wait(transaction.restore([change]));
  transaction.end();
}

function* restoreRow(engine: Engine, context: string, binding: Binding, instance: Arcs, fate?: string): Steps<void> {
  const transaction = beginRestoring(engine, context);
  const { request } = transaction;
  const existing = yield* wait(engine.withinTimeout(request.time, binding.rows.find(instance, request)));
  const update = new RowUpdate(transaction, binding, instance, existing, 0);
  if (existing && (fate === "destroyed" || fate === "replaced")) {
    update.action = "destroy";
    yield* finishRestoring(transaction, update);
    if (fate === "replaced") yield* restoreRow(engine, context, binding, instance, "created");
    return;
  }
  if (!existing && (!update.index || fate === undefined || fate === "destroyed")) return;
  update.action = existing ? "update" : "create";
  for (const leaf of binding.leaves) {
    const { name, definition } = leaf;
    const oid = leaf.oidOf(instance);
    const record = engine.state?.entries.get(valueKey(context, oid));
    if (record === undefined || (existing && !acceptsWrite(binding, existing.row, name))) continue;
    const typed = parseRecord(record);
    if (checkValue(definition.syntax, typed) === "wrongType") {
      const problem = `The stored value is of type ${typed.type}, so it stays in the store and is not served`;
      engine.reportFault({ name, oid }, new VarbindError("state-mismatch", problem));
      continue;
    }
    const value = fromWire(definition.syntax, typed.value as number);
    update.write(leaf, value, request.writes.push({ oid, name, index: update.index, value }));
  }
  if (!existing || request.writes.length > 0) yield* finishRestoring(transaction, update);
}

function* restoreSteps(engine: Engine, context: string, owners: ReadonlySet<Binding | Mount>): Steps<void> {
  const tree = engine.contexts.get(context);
  const restoredRows = new Set<string>();
  for (const [key, record] of [...(engine.state?.entries ?? [])]) {
    const oid = oidInKey(key, context);
    if (oid === undefined) continue;
    const arcs = parseOid(oid);
    const region = tree?.regionAt(arcs);
    if (region instanceof Leaf && owners.has(region.binding)) {
      const instance = arcs.slice(region.prefix.length);
      const row = rowKey(context, region.binding, instance);
      if (restoredRows.has(row)) continue;
      restoredRows.add(row);
      yield* restoreRow(engine, context, region.binding, instance, engine.state?.entries.get(row));
    } else if (region instanceof MountedRegion && owners.has(region.mount) && key === valueKey(context, oid)) {
      const transaction = beginRestoring(engine, context);
      const varbind: Varbind = { oid, ...parseRecord(record) };
      const site = { name: region.name, oid, position: transaction.request.writes.push({ oid, value: varbind.value }) };
      yield* finishRestoring(transaction, new MountChange(transaction, region.mount.handler, varbind, site));
    }
  }
}

/** Puts back what the state store holds for objects that were just added. */
export function restore(engine: Engine, context: string, owners: readonly (Binding | Mount)[]): void {
  if (engine.state) betweenSets(engine, restoreSteps(engine, context, new Set(owners)));
}

function* dropOrphanedRecords({ state, orphanedRecords }: Engine): Steps<void> {
  const keys = orphanedRecords.splice(0).flatMap((orphaned) => orphaned());
  if (keys.length > 0) yield* wait(state?.write(new Map(keys.map((key) => [key, undefined]))));
}

/** A row that the program inserts gets its written values back; one that it deletes loses them. Returns the way to stop. */
export function watchRows(engine: Engine, context: string, binding: Binding): () => void {
  const { store } = binding;
  function watcher(event: "insert" | "delete", instance: Arcs): void {
    if (event === "delete") binding.createdRows.delete(instance.join("."));
    const entries = engine.state?.entries;
    if (!entries) return;
    const keys = [rowKey(context, binding, instance), ...valueKeys(context, binding, instance)];
    const kept = (): string[] => keys.filter((key) => entries.has(key) && entries.get(key) !== "destroyed");
    if (event === "insert") {
      if (kept().length > 0) betweenSets(engine, restoreRow(engine, context, binding, instance));
    } else {
      // A SET that is under way takes these into its own write, so that a cascade is durable with its cause.
      engine.orphanedRecords.push(() => (store?.tree.find(instance) ? [] : kept()));
      if (engine.orphanedRecords.length === 1) betweenSets(engine, dropOrphanedRecords(engine));
    }
  }
  store?.watchers.add(watcher);
  return () => store?.watchers.delete(watcher);
}
