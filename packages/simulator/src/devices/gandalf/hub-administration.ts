// The hub's event log and traps, and the read-only tables of its communities and trap destinations.
import type { CommunityOptions, NotificationName } from "@varbind/agent-kit";
import { parseIpAddress } from "@varbind/mib-defs";
import { gandalfEnterpriseMib } from "@varbind/mib-defs/gandalf";
import { type DeviceContext, rowsOf } from "../../model/index.js";
import { trapDescription } from "./common.js";

type Severity = "critical" | "major" | "minor" | "warning" | "cleared" | "informational";
type TrapName = NotificationName<typeof gandalfEnterpriseMib>;

/** Logs an event and sends its trap. */
export type Report = (trap: TrapName, severity: Severity, description: string) => void;

interface LogEntry {
  readonly time: string;
  readonly severity: Severity;
  readonly description: string;
}

const maxTableRows = 5;
const maxLogEntries = 100;

/** The tables have room for one IPv4 address, and none for a name or a network. */
function addressOr0(text: string | undefined): string {
  return text !== undefined && parseIpAddress(text)?.length === 4 ? text : "0.0.0.0";
}

export function serveAdministration(device: DeviceContext): Report {
  const mib = device.mib(gandalfEnterpriseMib);
  const { communities = {}, traps = [] } = device.options;
  const log = device.physical("log", { entries: [] as LogEntry[], hasOverflowed: false });
  let latest = "";

  function send(trap: TrapName, description: string): void {
    latest = description;
    mib.notify(trap, {}, [trapDescription(device, description)]);
  }

  mib.implement({
    snmpTrapDescription: () => latest,
    snmpCommunityTable: rowsOf(Object.entries(communities).slice(0, maxTableRows), ([name, given], i) => {
      const rights: CommunityOptions = typeof given === "string" ? { access: given } : given;
      return {
        snmpCommunityIndex: i + 1,
        snmpCommunityName: name,
        snmpCommunityIpAddr: addressOr0(rights.from?.[0]),
        snmpCommunityPriv: rights.access === "write" ? "readWrite" : "readOnly",
      };
    }),
    snmpTrapCommunityTable: rowsOf(traps.filter(({ user }) => !user).slice(0, maxTableRows), (target, i) => ({
      snmpTrapCommunityIndex: i + 1,
      snmpTrapCommunityName: target.community ?? "public",
      snmpTrapIpAddr: addressOr0(target.host ?? "127.0.0.1"),
      snmpTrapRemotePort: target.port ?? 162,
    })),
    ganEventLogTable: rowsOf(log.entries, ({ time, severity, description }, i) => ({
      ganEventLogIndex: i + 1,
      ganEventLogDate: time.slice(0, 10),
      ganEventLogTime: time.slice(11, 19),
      ganEventLogEventNum: i + 1,
      ganEventLogSeverity: severity,
      ganEventLogDescription: description,
    })),
  });

  return (trap, severity, description) => {
    log.entries.push({ time: new Date(device.now()).toISOString(), severity, description });
    send(trap, description);
    if (log.entries.length <= maxLogEntries) return;
    log.entries.shift();
    if (!log.hasOverflowed) send("gLogThresholdExceeded", "The event log is full");
    log.hasOverflowed = true;
  };
}
