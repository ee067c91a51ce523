// Thresholds on the change in any object. Row 255 is a form, which moves to a free row when its mode is set.
import { type Cells, type ColumnValues, createOnWrite, createTable } from "@varbind/agent-kit";
import { chipcomMib } from "@varbind/mib-defs/chipcom";
import { command, type DeviceContext, watchThresholds, within } from "../../model/index.js";
import { type Objects, ticksSince } from "./common.js";
import { noObject, objectFor, statisticFor } from "./statistics.js";

type Table = Objects["threshTable"];
type Status = Required<ColumnValues<Table>>["threshStatus"];
type Readouts = Pick<Cells<Table>, "threshCurrentValue" | "threshStatus" | "threshTimeSinceLastTriggered">;
type Threshold = Required<Omit<ColumnValues<Table>, keyof Readouts>>;

const form = 255;
const maxEntries = 32;
const indexes = /* @__PURE__ */ Array.from({ length: maxEntries }, (_, i) => i + 1);

const blank: Omit<Threshold, "threshIndex"> = {
  threshMode: "disable",
  threshDescription: "",
  threshObjectIdentifier: noObject,
  threshStatCategory: "other",
  threshStatType: "other",
  threshStatNetID: "other",
  threshStatSlotIndex: 0,
  threshStatPortIndex: 0,
  threshStatStationAddr: /* @__PURE__ */ new Uint8Array(6),
  threshInterval: 60,
  threshCondition: "delta-above",
  threshValue: 0,
  threshActionType: "trap-only",
  threshActionData: 0,
  threshActionPriority: "medium",
};

export function serveThresholds(device: DeviceContext): void {
  const mib = device.mib(chipcomMib);
  const table = createTable<Table, Threshold>(chipcomMib.objects.threshTable);
  const samples = new WeakMap<Threshold, { oid: string; delta: number }>();
  const triggerTimes = new WeakMap<Threshold, number>();
  const entries = (): Threshold[] => [...table].filter(({ threshIndex }) => threshIndex !== form);
  const freeIndex = (): number | undefined => indexes.find((threshIndex) => !table.get({ threshIndex }));
  const limitOf = ({ threshValue }: Threshold): number => threshValue >>> 0;
  let lastCreated = 0;

  function statusOf(threshold: Threshold): Status {
    const oid = threshold.threshObjectIdentifier;
    if (oid === noObject) return "no-statistic-specified";
    // Reading one of the table's own columns could come back here.
    const value = oid.startsWith(`${chipcomMib.objects.threshTable.oid}.`) ? undefined : device.agent.read(oid);
    if (!value || !("oid" in value) || typeof value.value !== "number") return "statistic-not-accessible";
    return samples.get(threshold)?.oid === oid ? "valid" : "not-yet-available";
  }

  function readouts(threshIndex: number): Readouts {
    const row = (): Threshold => table.get({ threshIndex }) as Threshold;
    return {
      threshStatus: () => statusOf(row()),
      threshCurrentValue: () => (statusOf(row()) === "valid" ? (samples.get(row())?.delta ?? 0) | 0 : 0),
      threshTimeSinceLastTriggered: () => ticksSince(device, triggerTimes.get(row()) ?? device.now()),
    };
  }

  function insert(threshIndex: number, values: typeof blank): void {
    table.insert({ ...values, threshIndex, ...readouts(threshIndex) });
  }

  /** Moves the form to a free row if its mode was set, and leaves a blank one. */
  function submitForm(): void {
    const filled = table.get({ threshIndex: form });
    if (filled?.threshMode === "clear") return;
    const index = freeIndex();
    if (filled && index) {
      insert(index, filled);
      lastCreated = index;
    }
    insert(form, { ...blank, threshMode: "clear" });
  }

  function setAllModes(threshMode: Threshold["threshMode"]): void {
    for (const threshold of entries()) {
      if (threshMode === "clear") table.delete(threshold);
      else threshold.threshMode = threshMode;
    }
  }

  device.onChange(submitForm);
  mib.implement({
    threshTotalEntries: () => entries().length,
    threshMaxEntries: maxEntries,
    threshLastCreatedIndex: () => lastCreated,
    threshAllMode: command("clear", setAllModes),
    threshTable: {
      rows: table,
      policy: createOnWrite({ column: "threshMode", deleteOn: "clear" }),
      defaults: ({ threshIndex }) => ({ ...blank, ...readouts(threshIndex) }),
      persist: ({ threshIndex }) => threshIndex !== form,
      validate({ action, index: { threshIndex }, values: { threshMode, threshInterval = 5 } }) {
        if (threshIndex !== form && !indexes.includes(threshIndex)) return "noCreation";
        if (within(5, 86_400)(threshInterval)) return { status: "wrongValue", object: "threshInterval" };
        const isSubmitted = threshIndex === form && action === "update" && threshMode !== undefined;
        return isSubmitted && !freeIndex() ? { status: "inconsistentValue", object: "threshMode" } : undefined;
      },
      set({ row, values: { threshObjectIdentifier: oid = noObject, ...values } }, request): void {
        const namesStatistic = Object.keys(values).some((name) => name.startsWith("threshStat"));
        request.onCommit(() => {
          if (oid !== noObject) Object.assign(row, statisticFor(oid));
          else if (namesStatistic) row.threshObjectIdentifier = objectFor(row as Threshold);
        });
      },
    },
  });
  watchThresholds(device, {
    alarms: entries,
    period: ({ threshMode, threshInterval }) => (threshMode === "enable" ? threshInterval * 1000 : 0),
    oid: (threshold) => threshold.threshObjectIdentifier,
    isDelta: () => true,
    triggers: (threshold, delta) => delta > limitOf(threshold),
    recovers: (threshold, delta) => delta <= limitOf(threshold),
    onSample: (threshold, delta) => samples.set(threshold, { oid: threshold.threshObjectIdentifier, delta }),
    onTrigger(threshold, sample): void {
      triggerTimes.set(threshold, device.now());
      if (threshold.threshActionType !== "run-script-only") mib.notify("ibm8250AboveThreshd", {}, [sample]);
    },
    onRecover(threshold, sample): void {
      if (threshold.threshActionType !== "run-script-only") mib.notify("ibm8250BelowThreshd", {}, [sample]);
    },
  });
}
