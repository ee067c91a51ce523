// Keeps a fixed number of requests in flight for a fixed time, and checks every reply.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { MessageReader, parseOid } from "@varbind/snmp-pdu";
import { percentile } from "../report.js";
import { onTask } from "./load.js";
import { type Workload, workloads } from "./workloads.js";

export interface LoadTask {
  readonly port: number;
  readonly workload: string;
  /** An echo returns the request, so only its request-id can be checked. */
  readonly isEcho: boolean;
  readonly milliseconds: number;
}

export interface LoadResult {
  readonly perSecond: number;
  readonly p99Microseconds: number;
}

const inFlight = 16;
const warmUpMilliseconds = 400;
const maxReplies = 2_000_000;
const firstRequestId = 0x10000000;

function check(reader: MessageReader, names: readonly number[][], type: string): void {
  let isRight = reader.pduType === "response" && reader.errorStatus === 0;
  for (const name of names) {
    isRight &&= reader.next() && reader.type === type && reader.arcCount === name.length;
    for (let i = 0; i < name.length; i++) isRight &&= reader.arcs[i] === name[i];
  }
  if (!isRight || reader.next()) throw new Error("A reply is wrong");
}

async function generate({ request, names, type }: Workload, task: LoadTask): Promise<LoadResult> {
  const requests = Array.from({ length: inFlight }, (_, slot) => request(firstRequestId + slot));
  const expected = names.map(parseOid);
  const sentAt = new Float64Array(inFlight);
  const latencies: number[] = [];
  const reader = new MessageReader();
  const socket = createSocket("udp4");
  socket.connect(task.port, "127.0.0.1");
  await once(socket, "connect");

  const start = performance.now() + warmUpMilliseconds;
  const end = start + task.milliseconds;
  socket.on("message", (reply) => {
    reader.open(reply);
    const slot = reader.requestId - firstRequestId;
    if (!task.isEcho) check(reader, expected, type);
    const now = performance.now();
    if (now >= end || latencies.length >= maxReplies) return;
    if (now >= start) latencies.push(now - sentAt[slot]);
    sentAt[slot] = now;
    socket.send(requests[slot]);
  });
  sentAt.fill(performance.now());
  for (const bytes of requests) socket.send(bytes);
  await new Promise((resolve) => setTimeout(resolve, end - performance.now() + 50));
  socket.close();
  if (latencies.length === 0) throw new Error("No reply came");
  return {
    perSecond: (1000 * latencies.length) / task.milliseconds,
    p99Microseconds: 1000 * percentile(latencies, 0.99),
  };
}

onTask((task: LoadTask) => generate(workloads[task.workload], task));
