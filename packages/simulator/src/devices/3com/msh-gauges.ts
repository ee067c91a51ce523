// The MSH's gauges: alarms on any instance, with two levels and averaging.
import { createOnWrite, createTable, type SetRequest, type StoredTable, type Verdict } from "@varbind/agent-kit";
import { checkValue, fromWire } from "@varbind/mib-defs";
import { lbmshMib } from "@varbind/mib-defs/3com";
import type { Varbind } from "@varbind/snmp-pdu";
import { type Cell, command, control, type DeviceContext, field, watchThresholds } from "../../model/index.js";
import { isUnder, refuseIf } from "./common.js";
import type { Gauge, GaugeActions } from "./msh-gauge-actions.js";

/** What a gauge has seen since it was last reset. It is not saved. */
interface Readings {
  readonly gauge: Gauge;
  value: number;
  peak: number;
  hasFired: boolean;
}

interface Gauges {
  readonly rows: StoredTable<typeof gaugeTable, Gauge>;
  readingsOf(gauge: Gauge): Readings;
  /** Judges a gauge as a write would leave it. */
  check(gauge: Gauge): Verdict;
  /** Does what follows from a write of gaugeState, once it is stored. */
  enterState(gauge: Gauge, previous?: Gauge["gaugeState"]): void;
}

const { gaugeTable } = lbmshMib.objects;
const sampleCounts = gaugeTable.columns.gaugeSamplesPerAverage.syntax.labels;
const tableSize = 100;
const highestLevel = 2 ** 31 - 1;

const configurable = {
  itemType: "gaugeItemType",
  samplesPerAverage: "gaugeSamplesPerAverage",
  samplePeriod: "gaugeSamplePeriod",
  thresholdLevel: "gaugeThresholdLevel",
  recoveryLevel: "gaugeRecoveryLevel",
  thresholdAction: "gaugeThresholdAction",
  recoveryAction: "gaugeRecoveryAction",
  gaugeState: "gaugeState",
} as const;

const factoryGauge = {
  gaugeItemId: "0.0",
  gaugeItemType: "counter",
  gaugeSamplesPerAverage: "maxSamples",
  gaugeSamplePeriod: 1,
  gaugeThresholdLevel: 0,
  gaugeRecoveryLevel: 0,
  gaugeThresholdAction: "sendTrap",
  gaugeRecoveryAction: "sendTrap",
  gaugeState: "off",
} as const;

const isOn = (state: Gauge["gaugeState"] = "off"): boolean => state !== "off" && state !== "deleted";

/** How far a value is past a level. A gauge whose threshold is below its recovery level watches for a fall. */
function excess({ gaugeThresholdLevel, gaugeRecoveryLevel }: Gauge, value: number, level: number): number {
  return gaugeThresholdLevel < gaugeRecoveryLevel ? level - value : value - level;
}

function readItem({ agent }: DeviceContext, { gaugeItemId }: Gauge): Varbind | undefined {
  const varbind = agent.read(gaugeItemId);
  return varbind && "oid" in varbind && typeof varbind.value === "number" ? varbind : undefined;
}

function createGauges(device: DeviceContext): Gauges {
  const mib = device.mib(lbmshMib);
  const rows = createTable<typeof gaugeTable, Gauge>(gaugeTable);
  const readings = new WeakMap<Gauge, Readings>();

  function readingsOf(gauge: Gauge): Readings {
    if (!readings.has(gauge)) readings.set(gauge, { gauge, value: 0, peak: 0, hasFired: false });
    return readings.get(gauge) as Readings;
  }

  function calibrate(gauge: Gauge): void {
    const level = (percent: number): number =>
      Math.min(highestLevel, Math.floor((readingsOf(gauge).peak * percent) / 100));
    gauge.gaugeThresholdLevel = level(mib.get("gaugeThresholdLevelScaler"));
    gauge.gaugeRecoveryLevel = level(mib.get("gaugeRecoveryLevelScaler"));
    gauge.gaugeState = "onTriggersEnabled";
  }

  return {
    rows,
    readingsOf,
    check: (gauge) => refuseIf(isOn(gauge.gaugeState) && !readItem(device, gauge), "inconsistentValue"),
    enterState(gauge: Gauge, previous?: Gauge["gaugeState"]): void {
      if (gauge.gaugeState === "deleted") rows.delete(gauge);
      if (gauge.gaugeState === "autoCalibrate") calibrate(gauge);
      if (isOn(previous) && isOn(gauge.gaugeState)) readings.delete(gauge);
    },
  };
}

function serveTable(device: DeviceContext, { rows, readingsOf, check, enterState }: Gauges): void {
  function reading(gaugeIndex: number, key: "value" | "peak"): Cell<number> {
    const readings = (): Partial<Readings> => {
      const gauge = rows.get({ gaugeIndex });
      return gauge ? readingsOf(gauge) : {};
    };
    return control(
      () => readings()[key] ?? 0,
      (value) => Object.assign(readings(), { [key]: value }),
    );
  }

  function afterWrite(gauge: Gauge, previous: Partial<Gauge>, { writes }: SetRequest): void {
    const written = writes.filter(({ index }) => index?.gaugeIndex === gauge.gaugeIndex).map(({ name }) => name);
    const lacksType = written.includes("gaugeItemId") && !written.includes("gaugeItemType");
    const isMeter = readItem(device, gauge)?.type.startsWith("Counter") === false;
    if (lacksType && isMeter && gauge.gaugeItemType === "counter") gauge.gaugeItemType = "unsignedMeter";
    if (written.includes("gaugeState")) enterState(gauge, previous.gaugeState);
  }

  function nextFreeIndex(): number {
    for (let gaugeIndex = 1; gaugeIndex <= tableSize; gaugeIndex++) if (!rows.get({ gaugeIndex })) return gaugeIndex;
    return 0;
  }

  device.mib(lbmshMib).implement({
    gaugeTable: {
      rows,
      policy: createOnWrite({ column: "gaugeState", deleteOn: "deleted" }),
      defaults: ({ gaugeIndex }) => ({
        ...factoryGauge,
        gaugeValue: reading(gaugeIndex, "value"),
        gaugePeakValue: reading(gaugeIndex, "peak"),
      }),
      validate: ({ index, previous, values }) =>
        refuseIf(index.gaugeIndex < 1 || index.gaugeIndex > tableSize, "noCreation") ??
        check({ ...factoryGauge, ...index, ...previous, ...values }),
      set: ({ index, previous }, request) =>
        request.onCommit(() => {
          const gauge = rows.get(index);
          if (gauge) afterWrite(gauge, previous, request);
        }),
    },
    gaugeTableSize: tableSize,
    gaugeNextFreeIndex: nextFreeIndex,
    gaugeThresholdLevelScaler: 120,
    gaugeRecoveryLevelScaler: 90,
    gaugeTableUpdate: command("deleteAll", () => rows.clear()),
  });
}

/** One value for a column of every gauge whose item is under an OID. */
function serveBulkWrites(device: DeviceContext, { rows, check, enterState }: Gauges): void {
  const stored: { gaugeConfigureObjId: string; gaugeConfigureColumn: keyof typeof configurable } = {
    gaugeConfigureObjId: "0.0",
    gaugeConfigureColumn: "itemType",
  };

  /** The arguments may be in the same SET, and are not yet stored when it is checked. */
  function plan(value: number, { writes }: SetRequest): { gauges: Gauge[]; values: Partial<Gauge> } | undefined {
    const given: typeof stored = { ...stored, ...Object.fromEntries(writes.map((write) => [write.name, write.value])) };
    const column = configurable[given.gaugeConfigureColumn];
    const { syntax } = gaugeTable.columns[column];
    if (checkValue(syntax, { type: "Integer", value })) return undefined;
    const gauges = [...rows].filter(({ gaugeItemId }) => isUnder(gaugeItemId, given.gaugeConfigureObjId));
    return { gauges, values: { [column]: fromWire(syntax, value) } };
  }

  function validate(value: number, request: SetRequest): Verdict {
    const planned = plan(value, request);
    return planned ? planned.gauges.map((gauge) => check({ ...gauge, ...planned.values })).find(Boolean) : "wrongValue";
  }

  function run(value: number, request: SetRequest): void {
    const { gauges = [], values = {} } = plan(value, request) ?? {};
    for (const gauge of gauges) {
      const previous = gauge.gaugeState;
      Object.assign(gauge, values);
      if (values.gaugeState) enterState(gauge, previous);
    }
  }

  device.mib(lbmshMib).implement({
    gaugeConfigureObjId: field(stored, "gaugeConfigureObjId"),
    gaugeConfigureColumn: field(stored, "gaugeConfigureColumn"),
    gaugeConfigureValue: command(1, run, validate),
  });
}

export function serveGauges(device: DeviceContext, actions: GaugeActions): void {
  const gauges = createGauges(device);
  const isArmed = ({ gaugeState }: Gauge): boolean => gaugeState === "onTriggersEnabled";
  serveTable(device, gauges);
  serveBulkWrites(device, gauges);
  watchThresholds<Readings>(device, {
    alarms: () => Array.from(gauges.rows, gauges.readingsOf),
    period: ({ gauge }) => (isOn(gauge.gaugeState) ? gauge.gaugeSamplePeriod * 1000 : 0),
    oid: ({ gauge }) => gauge.gaugeItemId,
    isDelta: ({ gauge }) => gauge.gaugeItemType === "counter",
    samples: ({ gauge }) => sampleCounts[gauge.gaugeSamplesPerAverage],
    onSample(readings, average): void {
      readings.value = Math.max(0, Math.round(average));
      readings.peak = Math.max(readings.peak, readings.value);
    },
    // A gauge that had fired when it was switched off comes back fired, and does not act again.
    triggers: ({ gauge, hasFired }, value) => hasFired || excess(gauge, value, gauge.gaugeThresholdLevel) > 0,
    recovers: ({ gauge }, value) => excess(gauge, value, gauge.gaugeRecoveryLevel) < 0,
    onTrigger(readings): void {
      if (!readings.hasFired && isArmed(readings.gauge)) actions.trigger(readings.gauge);
      readings.hasFired = true;
    },
    onRecover(readings): void {
      if (isArmed(readings.gauge)) actions.recover(readings.gauge);
      readings.hasFired = false;
    },
  });
}
