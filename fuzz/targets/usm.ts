// SNMPv3: the decoder, an agent, a receiver and a client. A mutation never survives a digest, so each input also
// goes in again under a right one, which takes it on to the time window, the cipher and the PDU.
import assert from "node:assert";
import { type AgentUserOptions, createAgent, createManualClock, createUsm, type StateStore } from "@varbind/agent-kit";
import { createClient, createMemoryTransport, createReceiver } from "@varbind/agent-kit/client";
import { nodeCrypto } from "@varbind/agent-kit/node";
import { fromHex, type Pdu, VarbindError, type VarbindInput } from "@varbind/snmp-pdu";
import {
  createCredentials,
  decodeV3Message,
  type Envelope,
  encodeV3Message,
  readEnvelope,
  type SecurityLevel,
  type UsmKeys,
  type V3Header,
} from "@varbind/snmp-pdu/usm";
import type { FuzzTarget } from "../target.js";

const engineId = fromHex("80001f880466757a7a");
const passwords = { authPassword: "fuzz-auth-pass", privPassword: "fuzz-priv-pass" };
const users: Record<string, AgentUserOptions> = {
  a: { auth: "sha256", priv: "aes128", ...passwords, access: "write", minLevel: "authNoPriv" },
  b: { auth: "md5", priv: "des", ...passwords, access: "write", minLevel: "authNoPriv" },
};
const credentials = new Map(
  Object.entries(users).map(([name, user]) => [name, createCredentials({ name, ...user }, nodeCrypto)]),
);
const keysOf = (header: V3Header): UsmKeys | undefined => credentials.get(header.userName)?.localize(header.engineId);
/** Makes each engine start at boots 1 and time 0. */
const emptyState: StateStore = { entries: new Map(), write: (): void => {} };

const sysName = "1.3.6.1.2.1.1.5.0";
const name: VarbindInput = { oid: sysName, type: "OctetString", value: "name" };
const trapOid: VarbindInput = { oid: "1.3.6.1.6.3.1.1.4.1.0", type: "ObjectIdentifier", value: "1.3.6.1.6.3.1.1.5.1" };
const lateness: VarbindInput = { oid: "1.3.6.1.6.3.15.1.1.2.0", type: "Counter32", value: 1 };
const contents = { get: name, set: name, response: name, trap: trapOid, inform: trapOid, report: lateness };
const pdus: Pdu<Uint8Array | string>[] = [
  ...Object.entries(contents).map(([type, varbind]) => {
    return { type: type as keyof typeof contents, requestId: 1, errorStatus: 0, errorIndex: 0, varbinds: [varbind] };
  }),
  { type: "getBulk", requestId: 1, nonRepeaters: 0, maxRepetitions: 50, varbinds: [name] },
];

function seed(userName: string, level: SecurityLevel, pdu: Pdu<Uint8Array | string>): Uint8Array {
  const id = pdu.type === "trap" ? fromHex("8000000001ff") : engineId;
  const clock = { engineId: id, engineBoots: 1, engineTime: 0 };
  const header = { messageId: 0x10000000, maxSize: 484, level, reportable: true, ...clock, userName };
  return encodeV3Message({ version: "v3", ...header, contextEngineId: id, contextName: "", pdu }, keysOf(header));
}

function envelopeOf(datagram: Uint8Array): Envelope | undefined {
  try {
    return readEnvelope(datagram);
  } catch (error) {
    if (error instanceof VarbindError) return undefined;
    throw error;
  }
}

/** A copy with the right digest, if its user and the digest's length allow one. */
function signed(datagram: Uint8Array): Uint8Array | undefined {
  const envelope = envelopeOf(datagram);
  const auth = envelope && envelope.level !== "noAuthNoPriv" ? keysOf(envelope)?.auth : undefined;
  if (!envelope || !auth || envelope.digestEnd - envelope.digestStart !== auth.digestLength) return undefined;
  const copy = Uint8Array.from(datagram).fill(0, envelope.digestStart, envelope.digestEnd);
  copy.set(auth.hmac(copy.subarray(0, envelope.dataEnd)).subarray(0, auth.digestLength), envelope.digestStart);
  return copy;
}

async function feedEngines(datagram: Uint8Array, isAuthentic: boolean): Promise<void> {
  const faults: unknown[] = [];
  const shared = { state: emptyState, clock: createManualClock() };
  const v3 = { crypto: nodeCrypto, users, engineId };
  const agent = createAgent({ ...shared, v3: createUsm(v3) });
  agent.on("error", (error) => faults.push(error));
  const receiver = createReceiver({
    ...shared,
    ...v3,
    onNotification: (): unknown => isAuthentic || faults.push("A forged notification was taken"),
    onError: (error): unknown => error.code === "handler-failed" && faults.push(error),
  });
  for (const responder of [agent, receiver]) {
    try {
      const reply = await responder.handle(datagram);
      if (!reply) continue;
      const { pdu } = decodeV3Message(reply, { keys: keysOf });
      const isRefusal = pdu.type === "report" || (pdu.type === "response" && pdu.errorStatus !== 0);
      assert.ok(isAuthentic || isRefusal, "A forged request was served");
      assert.ok(responder !== agent || pdu.type === "report" || reply.length <= readEnvelope(datagram).maxSize);
    } catch (error) {
      assert.fail(`An engine threw, or its reply is wrong: ${error}`);
    }
  }
  assert.ok(isAuthentic || agent.system.name === "", "A forged SET was applied");
  assert.deepEqual(faults, []);
}

/** Answers each of a client's requests with the input, under the request's msgID. The request must end. */
async function feedClient(input: Uint8Array, userName: string): Promise<void> {
  const clock = createManualClock();
  const handle = (request: Uint8Array): Uint8Array => {
    const reply = Buffer.from(input);
    const at = reply.indexOf(Uint8Array.of(0x10, 0, 0, 0));
    if (at >= 0) reply.writeUInt32BE(readEnvelope(request).messageId, at);
    return signed(reply) ?? reply;
  };
  const user = { name: userName, auth: users[userName].auth, priv: users[userName].priv, ...passwords };
  const client = createClient({
    transport: createMemoryTransport({ handle }),
    crypto: nodeCrypto,
    user,
    clock,
    retries: 0,
  });
  const asking = client
    .get(sysName)
    .catch((error: unknown) => assert.ok(error instanceof VarbindError, error as Error));
  await new Promise((resolve) => setImmediate(resolve));
  clock.advance(1000);
  await asking;
}

export const target: FuzzTarget = {
  seeds: (): Uint8Array[] =>
    Object.keys(users).flatMap((user) =>
      (["noAuthNoPriv", "authNoPriv", "authPriv"] as const).flatMap((level) =>
        pdus.map((pdu) => seed(user, level, pdu)),
      ),
    ),
  async run(input: Uint8Array): Promise<void> {
    const resigned = signed(input);
    if (resigned) await feedEngines(resigned, true);
    if (!resigned || Buffer.compare(resigned, input) !== 0) await feedEngines(input, false);
    const envelope = envelopeOf(input);
    if (envelope) await feedClient(input, envelope.userName === "b" ? "b" : "a");
    decodeV3Message(resigned ?? input, { keys: keysOf });
  },
};
