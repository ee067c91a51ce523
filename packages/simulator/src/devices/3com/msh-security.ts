// The MSH's users, what each level may do, the audit log and logins at the terminal.
import { type CommunityOptions, createOnWrite, createTable, type SetOutcome } from "@varbind/agent-kit";
import { lbmshMib } from "@varbind/mib-defs/3com";
import type { ErrorStatus, Varbind } from "@varbind/snmp-pdu";
import { command, type DeviceContext, rowsOf } from "../../model/index.js";
import { isUnder, refuseIf } from "./common.js";
import type { Columns } from "./msh-rack.js";

type User = Omit<Columns<"securityUserTable">, "securityUserPassword">;
type Level = User["securityUserLevel"];
type AuditEntry = Columns<"securityAuditLog">;

export interface Security {
  /** What the user with this community may do. */
  rightsOf(community: string): CommunityOptions | undefined;
  login(name: string, isPasswordRight: boolean, via: "Telnet" | "SerialPort"): void;
}

const { security, securityUserTable, trapTable } = lbmshMib.objects;
const levels = ["monitor", "secureMonitor", "manager", "specialist", "security"] as const;
const defaultUsers = ["monitor", "manager", "security"] as const;
const maxUsers = 16;
const maxName = 10;
const logSize = 50;
const highestAuditIndex = 65_535;
const maxAuditValue = 200;
const failuresForViolation = 3;

const { securityUserPassword, securityUserCommunity } = securityUserTable.columns;
const secrets = [securityUserPassword, securityUserCommunity, trapTable.columns.trapCommunity];

const auditResults: Partial<Record<ErrorStatus, AuditEntry["securityAuditResult"]>> = {
  wrongLength: "too-big",
  noAccess: "security-violation",
  authorizationError: "security-violation",
  notWritable: "no-such-function",
  noCreation: "no-such-item",
};

/** No login is real, so a password is accepted and not kept. */
const newUser = {
  securityUserStatus: "valid",
  securityUserLevel: "monitor",
  securityUserPassword: /* @__PURE__ */ command("", () => {}),
  securityUserCommunity: "",
  securityUserLocParty: "0.0",
  securityUserMgrParty: "0.0",
} as const;

function serveUsers(device: DeviceContext): Iterable<User> {
  const factoryUsers = defaultUsers.map((name) => ({ ...newUser, securityUserName: name, securityUserLevel: name }));
  const users = createTable<typeof securityUserTable, User>(securityUserTable, factoryUsers);
  const permission = {
    value: "enable",
    validate: (value: string) => refuseIf(value !== "enable" && value !== "disable"),
  } as const;
  device.mib(lbmshMib).implement({
    securityEnableTable: rowsOf(levels, (level) => ({
      securityLevel: level,
      securityCommunityEnable: permission,
      securitySecureEnable: permission,
      securityTermEnable:
        level === "security" ? { value: "permanentlyEnabled", validate: () => "wrongValue" } : permission,
      securityTelnetEnable: permission,
      securityFrontPanelEnable: permission,
    })),
    securityUserTable: {
      rows: users,
      maxRows: maxUsers,
      policy: createOnWrite({ column: "securityUserStatus", deleteOn: "invalid" }),
      defaults: newUser,
      validate({ action, index: { securityUserName: name }, values: { securityUserLevel: level = name } }) {
        const isDefault = defaultUsers.some((user) => user === name);
        return refuseIf(isDefault && (action === "destroy" || level !== name), "inconsistentValue");
      },
    },
  });
  return users;
}

function auditValue({ oid, value }: Varbind): Uint8Array {
  if (secrets.some((column) => isUnder(oid, column.oid))) return new Uint8Array();
  return (value instanceof Uint8Array ? value : new TextEncoder().encode(String(value ?? ""))).slice(0, maxAuditValue);
}

function serveAuditLog(device: DeviceContext, userOf: (community?: string) => User | undefined): void {
  const log: AuditEntry[] = [];

  /** A start-up community belongs to no user, and is logged as the default user with its rights. */
  function nameOf({ request, status }: SetOutcome): string {
    const nearest = auditResults[status] === "security-violation" ? "monitor" : "security";
    return userOf(request.community)?.securityUserName ?? request.user?.replace(/[^ -~]/g, "?") ?? nearest;
  }

  device.onSet((outcome) => {
    const { varbinds, status, index } = outcome;
    for (const [i, varbind] of varbinds.entries()) {
      const failure = (i + 1 === index && auditResults[status]) || "failed";
      log.push({
        securityAuditIndex: ((log.at(-1)?.securityAuditIndex ?? 0) % highestAuditIndex) + 1,
        securityAuditTime: device.agent.uptime(),
        securityAuditUser: nameOf(outcome).slice(0, maxName),
        securityAuditObject: varbind.oid,
        securityAuditValue: auditValue(varbind),
        securityAuditResult: status === "noError" ? "success" : failure,
      });
      if (log.length > logSize) log.shift();
    }
  });
  device.mib(lbmshMib).implement({ securityAuditLog: { rows: () => log } });
}

function serveLogins(device: DeviceContext, users: Iterable<User>): Security["login"] {
  const mib = device.mib(lbmshMib);
  type Status = keyof typeof lbmshMib.objects.ascLoginStatus.syntax.labels;
  let last = { time: 0, name: "", status: "nologin" as Status };
  let failures = 0;

  function judge(...[name, isPasswordRight, via]: Parameters<Security["login"]>): Status {
    const user = [...users].find(({ securityUserName }) => securityUserName === name);
    if (!user) return `unknownUserFrom${via}`;
    failures = isPasswordRight ? 0 : failures + 1;
    if (failures % failuresForViolation > 0) return `incorrectPasswordFrom${via}`;
    if (failures > 0) return `securityViolationFrom${via}`;
    const permission = mib.get(
      via === "Telnet" ? "securityTelnetEnable" : "securityTermEnable",
      user.securityUserLevel,
    );
    return permission === "disable" ? `deniedAccessFrom${via}` : `loginOKFrom${via}`;
  }

  // Given as functions, these refuse a manager's SET, as the module asks.
  mib.implement({
    ascTimeAttemptedLogin: () => last.time,
    ascUserNameForLastAttemptedLogin: () => last.name,
    ascLoginStatus: () => last.status,
    ascLocalManagementBanner: "3Com LinkBuilder MSH",
  });
  return (name, isPasswordRight, via) => {
    const shown = name.replace(/[^ -~]/g, "?").slice(0, maxName);
    last = { time: device.agent.uptime(), name: shown, status: judge(name, isPasswordRight, via) };
    if (!last.status.startsWith("securityViolation")) return;
    mib.notify("securityViolation", { ascUserNameForLastAttemptedLogin: shown, ascLoginStatus: last.status });
  };
}

function rightsAt(level: Level): CommunityOptions {
  if (level === "security") return { access: "write" };
  return { access: level === "manager" || level === "specialist" ? "write" : "read", view: { exclude: [security] } };
}

export function serveSecurity(device: DeviceContext): Security {
  const mib = device.mib(lbmshMib);
  const users = serveUsers(device);
  const userOf = (community?: string): User | undefined =>
    community ? [...users].find((user) => user.securityUserCommunity === community) : undefined;
  serveAuditLog(device, userOf);
  return {
    login: serveLogins(device, users),
    rightsOf(community: string): CommunityOptions | undefined {
      const level = userOf(community)?.securityUserLevel;
      return level && mib.get("securityCommunityEnable", level) === "enable" ? rightsAt(level) : undefined;
    },
  };
}
