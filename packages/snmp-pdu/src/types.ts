/** A protocol version. */
export type Version = "v1" | "v2c" | "v3";

/** A value with its type. `Octets` is what strings are given as: the encoder also takes text, as UTF-8. */
export type TypedValue<Octets = Uint8Array> =
  | { type: "Integer" | "Counter32" | "Gauge32" | "TimeTicks"; value: number }
  | { type: "Counter64"; value: bigint }
  | { type: "OctetString" | "Opaque"; value: Octets }
  | { type: "ObjectIdentifier" | "IpAddress"; value: string }
  | { type: "Null" | "NoSuchObject" | "NoSuchInstance" | "EndOfMibView"; value: null };

/** The name of a value's type. */
export type ValueType = TypedValue["type"];

/** A dotted OID with its value (RFC 3416 3). */
export type Varbind<Octets = Uint8Array> = { oid: string } & TypedValue<Octets>;

/** A varbind to encode. */
export type VarbindInput = Varbind<Uint8Array | string>;

/** Every PDU but GETBULK and the SNMPv1 trap (RFC 3416 3). */
export interface StandardPdu<Octets = Uint8Array> {
  type: "get" | "getNext" | "response" | "set" | "inform" | "trap" | "report";
  requestId: number;
  errorStatus: number;
  errorIndex: number;
  varbinds: Varbind<Octets>[];
}

/** A GetBulkRequest-PDU (RFC 3416 4.2.3). */
export interface GetBulkPdu<Octets = Uint8Array> {
  type: "getBulk";
  requestId: number;
  nonRepeaters: number;
  maxRepetitions: number;
  varbinds: Varbind<Octets>[];
}

/** An SNMPv1 Trap-PDU (RFC 1157 4.1.6). */
export interface TrapV1Pdu<Octets = Uint8Array> {
  type: "trapV1";
  enterprise: string;
  agentAddress: string;
  genericTrap: number;
  specificTrap: number;
  timestamp: number;
  varbinds: Varbind<Octets>[];
}

/** Any PDU; `type` tells which. */
export type Pdu<Octets = Uint8Array> = StandardPdu<Octets> | GetBulkPdu<Octets> | TrapV1Pdu<Octets>;

/** The name of a PDU's type. */
export type PduType = Pdu["type"];

/** An SNMPv1 or SNMPv2c message. */
export interface Message<Octets = Uint8Array> {
  version: "v1" | "v2c";
  community: string;
  pdu: Pdu<Octets>;
}

/** The names of the error-status values, each at its number (RFC 3416 3). */
export const errorStatuses = [
  "noError",
  "tooBig",
  "noSuchName",
  "badValue",
  "readOnly",
  "genErr",
  "noAccess",
  "wrongType",
  "wrongLength",
  "wrongEncoding",
  "wrongValue",
  "noCreation",
  "inconsistentValue",
  "resourceUnavailable",
  "commitFailed",
  "undoFailed",
  "authorizationError",
  "notWritable",
  "inconsistentName",
] as const;

/** The name of an error-status value. */
export type ErrorStatus = (typeof errorStatuses)[number];
