// Traffic, collision and error alarms, which both Cabletron repeaters have for the whole, each board and each port.
import { type CardPort, type DeviceContext, watchCounts } from "../../model/index.js";

export type AlarmKind = "traffic" | "collisions" | "errors";

export interface Alarm {
  enabled: boolean;
  threshold: number;
  /** Whether it also switches off the ports that it watches. */
  disables: boolean;
}

export interface Alarms extends Record<AlarmKind, Alarm> {
  /** The kinds of error that count, as bits. */
  errorSource: number;
}

/** One level of alarms. */
export interface AlarmScope<Subject> {
  subjects(): readonly Subject[];
  name(subject: Subject): string;
  ports(subject: Subject): readonly CardPort[];
  onAlarm(subject: Subject, kind: AlarmKind): void;
}

/** By bit of an error source. */
const errorSources = ["crc", "runts", "lateCollisions", "alignment", "noResources", "giants"];

export const allErrorSources = 0b111111;
export const errorKinds: readonly string[] = errorSources;

const factoryAlarms: Alarms = {
  traffic: { enabled: false, threshold: 10_000, disables: false },
  collisions: { enabled: false, threshold: 1, disables: false },
  errors: { enabled: false, threshold: 10, disables: false },
  errorSource: allErrorSources,
};

const kinds: readonly AlarmKind[] = ["traffic", "collisions", "errors"];

/** Checks a level's alarms once a time base. Returns the way to each subject's settings. */
export function createAlarms<Subject>(
  device: DeviceContext,
  timebase: { readonly seconds: number },
  scope: AlarmScope<Subject>,
): (subject: Subject) => Alarms {
  const alarmsOf = (subject: Subject): Alarms => device.saved(`alarms ${scope.name(subject)}`, factoryAlarms);
  watchCounts(device, {
    subjects: scope.subjects,
    period: (subject) => (kinds.some((kind) => alarmsOf(subject)[kind].enabled) ? timebase.seconds * 1000 : 0),
    traffic: scope.ports,
    check(subject, counted): void {
      const alarms = alarmsOf(subject);
      const frames = counted("frames");
      const errors = counted(...errorSources.filter((_, bit) => alarms.errorSource & (1 << bit)));
      const levels = {
        traffic: frames,
        collisions: counted("collisions") / Math.max(1, frames),
        errors: (100 * errors) / Math.max(1, frames),
      };
      for (const kind of kinds) {
        if (!alarms[kind].enabled || levels[kind] <= alarms[kind].threshold) continue;
        scope.onAlarm(subject, kind);
        if (alarms[kind].disables) for (const port of scope.ports(subject)) port.enabled = false;
      }
    },
  });
  return alarmsOf;
}
