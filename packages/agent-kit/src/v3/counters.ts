// The counters that reports carry (RFC 3412 5, RFC 3413 4.1, RFC 3414 5).

/** By name, the OID of each counter's object. */
export const counterOids = {
  snmpUnknownSecurityModels: "1.3.6.1.6.3.11.2.1.1",
  snmpInvalidMsgs: "1.3.6.1.6.3.11.2.1.2",
  snmpUnknownPDUHandlers: "1.3.6.1.6.3.11.2.1.3",
  snmpUnavailableContexts: "1.3.6.1.6.3.12.1.4",
  snmpUnknownContexts: "1.3.6.1.6.3.12.1.5",
  usmStatsUnsupportedSecLevels: "1.3.6.1.6.3.15.1.1.1",
  usmStatsNotInTimeWindows: "1.3.6.1.6.3.15.1.1.2",
  usmStatsUnknownUserNames: "1.3.6.1.6.3.15.1.1.3",
  usmStatsUnknownEngineIDs: "1.3.6.1.6.3.15.1.1.4",
  usmStatsWrongDigests: "1.3.6.1.6.3.15.1.1.5",
  usmStatsDecryptionErrors: "1.3.6.1.6.3.15.1.1.6",
} as const;

export type CounterName = keyof typeof counterOids;

export const counterNames: readonly CounterName[] = /* @__PURE__ */ Object.keys(counterOids) as CounterName[];
