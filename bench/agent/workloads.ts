import { encodeMessage, type Pdu } from "@varbind/snmp-pdu";

export const sysName = "bench-agent";
export const sysNameOid = "1.3.6.1.2.1.1.5.0";

/** The first 25 counters of the snmp group, which has no arc 7 or 23. */
export const counterOids: string[] = Array.from({ length: 27 }, (_, i) => i + 1)
  .filter((arc) => arc !== 7 && arc !== 23)
  .map((arc) => `1.3.6.1.2.1.11.${arc}.0`);

export interface Workload {
  request(requestId: number): Uint8Array;
  /** The names that a reply must have. */
  readonly names: readonly string[];
  readonly type: string;
}

export function datagram(pdu: Pdu<Uint8Array | string>): Uint8Array {
  return encodeMessage({ version: "v2c", community: "public", pdu });
}

export function readRequest(type: "get" | "getNext", oid: string, requestId: number = 1): Uint8Array {
  return datagram({ type, requestId, errorStatus: 0, errorIndex: 0, varbinds: [{ oid, type: "Null", value: null }] });
}

export const workloads: Record<string, Workload> = {
  GET: { request: (requestId) => readRequest("get", sysNameOid, requestId), names: [sysNameOid], type: "OctetString" },
  "GETBULK of 25": {
    request: (requestId) =>
      datagram({
        type: "getBulk",
        requestId,
        nonRepeaters: 0,
        maxRepetitions: 25,
        varbinds: [{ oid: "1.3.6.1.2.1.11", type: "Null", value: null }],
      }),
    names: counterOids,
    type: "Counter32",
  },
};
