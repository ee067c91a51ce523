// What LANNET's hubs and the Avaya switches that followed them have in common.
import type { Notification } from "@varbind/agent-kit";
import { type Card, type Cell, control, type Port, type Task } from "../../model/index.js";

export const lannet = "1.3.6.1.4.1.81";
export const macPrefix = "00:40:0d";

/** The number of one of the vendor's traps. A generic trap has none. */
export function trapNumber({ oid }: Notification): number | undefined {
  return oid.startsWith(`${lannet}.0.`) ? Number(oid.slice(oid.lastIndexOf(".") + 1)) : undefined;
}

export function activityOf({
  enabled,
  standby,
}: Pick<Port, "enabled" | "standby">): "notActive" | "dormant" | "active" {
  if (!enabled) return "notActive";
  return standby ? "dormant" : "active";
}

export function resetCard({ ports }: Card): void {
  for (const port of ports) {
    port.meter.clear();
    port.partitioned = false;
  }
}

/** An object that starts a task when `busy` is written, and reads `busy` until the task ends by itself. */
export function taskCell<const Label extends string>(
  task: Task,
  duration: number,
  idle: Label,
  busy: Label,
): Cell<Label> {
  return control(
    () => (task.isRunning ? busy : idle),
    (value) => value !== idle && task.start(duration),
  );
}
