// Keeps a fixed number of authPriv GETs in flight for a fixed time. It seals the requests before the clock starts and
// opens every reply after it stops, since doing so meanwhile would measure the generator's own cryptography.
import assert from "node:assert";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { nodeCrypto } from "@varbind/agent-kit/node";
import type { StandardPdu } from "@varbind/snmp-pdu";
import { createCredentials, decodeV3Message, encodeV3Message, type V3Message } from "@varbind/snmp-pdu/usm";
import { onTask } from "../agent/load.js";
import { sysName, sysNameOid } from "../agent/workloads.js";
import { user } from "./workloads.js";

export interface LoadTask {
  readonly port: number;
  readonly milliseconds: number;
}

const inFlight = 16;
const differentRequests = 256;
const warmUpMilliseconds = 500;
const maxReplies = 1_000_000;
const noEngine = new Uint8Array(0);
const get: StandardPdu = { type: "get", requestId: 1, errorStatus: 0, errorIndex: 0, varbinds: [] };

const discovery: V3Message = {
  version: "v3",
  messageId: 1,
  maxSize: 65_507,
  level: "noAuthNoPriv",
  reportable: true,
  engineId: noEngine,
  engineBoots: 0,
  engineTime: 0,
  userName: "",
  contextEngineId: noEngine,
  contextName: "",
  pdu: get,
};

async function generate({ port, milliseconds }: LoadTask): Promise<{ perSecond: number }> {
  const socket = createSocket("udp4");
  socket.connect(port, "127.0.0.1");
  await once(socket, "connect");
  socket.send(encodeV3Message(discovery));
  const [report] = await once(socket, "message", { signal: AbortSignal.timeout(5000) });
  const { engineId, engineBoots, engineTime } = decodeV3Message(report);
  const keys = createCredentials(user, nodeCrypto).localize(engineId);
  const header = { engineId, engineBoots, engineTime, contextEngineId: engineId, userName: user.name };
  const requests = Array.from({ length: differentRequests }, (_, at) => {
    const id = 0x10000000 + at;
    const pdu: StandardPdu = { ...get, requestId: id, varbinds: [{ oid: sysNameOid, type: "Null", value: null }] };
    return encodeV3Message({ ...discovery, ...header, level: "authPriv", messageId: id, pdu }, keys);
  });

  const replies: Uint8Array[] = [];
  const start = performance.now() + warmUpMilliseconds;
  const end = start + milliseconds;
  let sent = 0;
  const send = (): void => socket.send(requests[sent++ % differentRequests]);
  socket.on("message", (reply) => {
    const now = performance.now();
    if (now >= end || replies.length >= maxReplies) return;
    if (now >= start) replies.push(reply);
    send();
  });
  while (sent < inFlight) send();
  await sleep(end - performance.now() + 50);
  socket.close();

  assert.ok(replies.length > 0, "No reply came");
  for (const reply of replies) {
    const { level, messageId, pdu } = decodeV3Message(reply, { keys: () => keys });
    assert.ok(level === "authPriv" && pdu.type === "response" && pdu.requestId === messageId, "A reply is wrong");
    assert.equal(Buffer.from(pdu.varbinds[0].value as Uint8Array).toString(), sysName);
  }
  return { perSecond: (1000 * replies.length) / milliseconds };
}

onTask(generate);
