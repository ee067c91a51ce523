// Alarms on any counter or gauge, in rows whose numbers the agent picks.
import { type ColumnValues, createTable, type RowChange, type RowRule, type Verdict } from "@varbind/agent-kit";
import { inxntsMib } from "@varbind/mib-defs/interlan";
import type { Varbind } from "@varbind/snmp-pdu";
import { type DeviceContext, field, watchThresholds, within } from "../../model/index.js";

type Table = typeof inxntsMib.objects.riThTable;
type Threshold = Required<ColumnValues<Table>>;

const maxThresholds = 32;
const thresholdTrap = 1;

const blank = (riThIndex: number): Threshold => ({
  riThIndex,
  riThStatus: "unset",
  riThObject: "0.0",
  riThThreshold: 0,
  riThHysteresis: 0,
  riThDirection: "up",
  riThTriggeredCount: 0,
  riThCommunity: new TextEncoder().encode("public"),
  riThPhysDestination: new Uint8Array(6),
  riThIPDestination: "0.0.0.0",
});

const isActive = ({ riThStatus }: Threshold): boolean => riThStatus === "armed" || riThStatus === "safety";

/** How far a value is past a level, in the threshold's direction. */
const excess = ({ riThDirection }: Threshold, value: number, level: number): number =>
  riThDirection === "up" ? value - level : level - value;

const deleteOnly: RowRule = ({ exists, values }) => {
  if (!exists) return "noCreation";
  return { action: values.riThStatus === "delete" ? "destroy" : "update" };
};

export function serveThresholds(device: DeviceContext, enterprise: string): void {
  const table = createTable<Table, Threshold>(inxntsMib.objects.riThTable);
  const settings = device.saved("thresholds", { interval: 20, newest: 0 });
  /** What each watched counter has gained since it last triggered. */
  const gains = new WeakMap<Threshold, number>();

  function read(oid: string): Varbind | undefined {
    const varbind = device.agent.read(oid);
    return varbind && "oid" in varbind && ["Counter32", "Gauge32"].includes(varbind.type) ? varbind : undefined;
  }

  function validate({ action, index, previous, values }: RowChange<Table>): Verdict {
    if (action === "destroy") return;
    const row = { ...blank(index.riThIndex), ...previous, ...values };
    const watched = read(row.riThObject);
    if (values.riThObject !== undefined && !watched) return { status: "wrongValue", object: "riThObject" };
    if (!isActive(row)) return;
    const canNeverSettle = watched?.type === "Gauge32" && excess(row, row.riThHysteresis, row.riThThreshold) > 0;
    return !watched || canNeverSettle ? "inconsistentValue" : undefined;
  }

  function trigger(row: Threshold, sample: Varbind): void {
    row.riThTriggeredCount++;
    const destination = { address: row.riThIPDestination, community: row.riThCommunity };
    if (row.riThStatus === "armed") device.trap(enterprise, thresholdTrap, [sample], [destination]);
  }

  function addGain(row: Threshold, gain: number): void {
    const sample = read(row.riThObject);
    if (sample?.type !== "Counter32" || gain === 0) return;
    const total = (gains.get(row) ?? 0) + gain;
    gains.set(row, total % Math.max(1, row.riThThreshold));
    if (total >= row.riThThreshold) trigger(row, sample);
  }

  device.mib(inxntsMib).implement({
    riThCount: () => [...table].filter(isActive).length,
    riThMaxCount: maxThresholds,
    riThInterval: field(settings, "interval", within(0)),
    riThUniqueIndex: {
      readBack: true,
      get: () => settings.newest,
      validate: () => (table.size < maxThresholds ? undefined : "resourceUnavailable"),
      set(_ignored, request): void {
        const { newest } = settings;
        let riThIndex = 1;
        while (table.get({ riThIndex })) riThIndex++;
        table.insert(blank(riThIndex));
        settings.newest = riThIndex;
        request.onUndo(() => {
          table.delete({ riThIndex });
          settings.newest = newest;
        });
      },
    },
    riThTable: { rows: table, policy: () => deleteOnly, validate },
  });
  // The rows outlast a restart, but their counters do not.
  for (const row of table) row.riThTriggeredCount = 0;

  watchThresholds(device, {
    alarms: () => table,
    period: (row) => (isActive(row) ? settings.interval * 1000 : 0),
    oid: (row) => row.riThObject,
    onSample: addGain,
    triggers: (row, value) => read(row.riThObject)?.type === "Gauge32" && excess(row, value, row.riThThreshold) > 0,
    recovers: (row, value) => excess(row, value, row.riThHysteresis) < 0,
    onTrigger: trigger,
  });
}
