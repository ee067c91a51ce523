import { type ErrorStatus, errorStatuses, type StandardPdu, VarbindError } from "@varbind/snmp-pdu";
import { type CounterName, counterNames, counterOids } from "../v3/counters.js";

/** A response with an error-status. Its code is `error-status`. */
export class ResponseError extends VarbindError {
  override name: string = "ResponseError";
  /** A number that RFC 3416 does not define becomes "genErr". */
  readonly status: ErrorStatus;
  /** The varbind at fault, counted from 1; `oid` is its OID. It is 0 if the error concerns the whole request. */
  readonly index: number;

  constructor(message: string, status: ErrorStatus, index: number, oid?: string) {
    super("error-status", message, oid === undefined ? undefined : { oid });
    this.status = status;
    this.index = index;
  }
}

/** The error for a response to a request for `oids`. `nameOid` spells the one at fault. */
export function responseError(
  peer: string,
  { errorStatus, errorIndex }: StandardPdu,
  oids: readonly string[],
  nameOid: (oid: string) => string = String,
): ResponseError {
  const status: ErrorStatus | undefined = errorStatuses[errorStatus];
  const oid: string | undefined = oids[errorIndex - 1];
  const message = `${peer} answered ${status ?? `error ${errorStatus}`}${oid ? ` for ${nameOid(oid)}` : ""}`;
  return new ResponseError(message, status ?? "genErr", oid ? errorIndex : 0, oid);
}

const reportMeanings: Record<CounterName, readonly [code: string, complaint: string]> = {
  usmStatsUnknownUserNames: ["unknown-user", "does not know this user; check the user name"],
  usmStatsWrongDigests: ["wrong-digest", "refused the digest; check the authentication pass phrase and protocol"],
  usmStatsDecryptionErrors: ["decryption-error", "could not decrypt; check the privacy pass phrase and protocol"],
  usmStatsUnsupportedSecLevels: ["unsupported-security-level", "refused this user's security level; check the level"],
  usmStatsUnknownEngineIDs: ["unknown-engine-id", "refused the engine ID; check it, or leave it to be discovered"],
  usmStatsNotInTimeWindows: ["not-in-time-window", "refused the boots and time; check that the engine keeps its boots"],
  snmpUnknownContexts: ["unknown-context", "does not have this context; check the context name"],
  snmpUnavailableContexts: ["unknown-context", "cannot serve this context now; check the context name"],
  snmpUnknownPDUHandlers: ["report", "does not take this kind of PDU; check the port"],
  snmpUnknownSecurityModels: ["report", "does not have the user-based security model"],
  snmpInvalidMsgs: ["report", "found the message invalid"],
};

/** The counter that a report carries. Some devices leave out its `.0`. */
export function reportedCounter({ varbinds }: StandardPdu): CounterName | undefined {
  const oid = varbinds[0]?.oid.replace(/\.0$/, "");
  return counterNames.find((name) => counterOids[name] === oid);
}

/** Why a receiver of ours dropped a message. */
export function refusalError(counter: CounterName): VarbindError {
  const [code, complaint] = reportMeanings[counter];
  return new VarbindError(code, `The receiver ${complaint} (${counter})`);
}

export function reportError(peer: string, report: StandardPdu): VarbindError {
  const counter = reportedCounter(report);
  const oid = report.varbinds[0]?.oid;
  if (!counter) return new VarbindError("report", `${peer} sent an unknown report (${oid ?? "empty"})`, { oid });
  const [code, complaint] = reportMeanings[counter];
  return new VarbindError(code, `${peer} ${complaint} (${counter})`, { oid });
}
