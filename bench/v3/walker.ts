// Walks the table with one client, a few times, and checks what each walk saw.
import assert from "node:assert";
import { connect } from "@varbind/agent-kit/node";
import { onTask } from "../agent/load.js";
import { median } from "../report.js";
import { loadNpmNetSnmp, walkedObjects, walkedRows, walkedTable } from "./workloads.js";

export interface WalkTask {
  readonly client: string;
  readonly port: number;
  readonly maxRepetitions: number;
}

export interface WalkResult {
  readonly milliseconds: number;
  readonly cpuMilliseconds: number;
}

type Visit = (varbind: { oid: string; value: unknown }) => void;

const warmUps = 2;
const runs = 3;

const clients: Record<string, (task: WalkTask, visit: Visit) => Promise<void>> = {
  async Varbind({ port, maxRepetitions }: WalkTask, visit: Visit): Promise<void> {
    const client = connect({ port });
    for await (const varbind of client.walk(walkedTable, { maxRepetitions })) visit(varbind);
    await client.close();
  },

  async "npm net-snmp"({ port, maxRepetitions }: WalkTask, visit: Visit): Promise<void> {
    const snmp = loadNpmNetSnmp();
    const session = snmp.createSession("127.0.0.1", "public", { port, version: snmp.Version2c });
    const feed = (varbinds: Parameters<Visit>[0][]): void => varbinds.forEach(visit);
    await new Promise<void>((resolve, reject) => {
      session.subtree(walkedTable, maxRepetitions, feed, (error?: Error) => (error ? reject(error) : resolve()));
    });
    session.close();
  },
};

async function timeWalk(task: WalkTask): Promise<WalkResult> {
  let count = 0;
  const cpu = process.cpuUsage();
  const start = performance.now();
  await clients[task.client](task, ({ oid, value }) => {
    // The last digit of the OID is that of the row's number.
    const row = (count++ % walkedRows) + 1;
    if (oid.charCodeAt(oid.length - 1) !== 48 + (row % 10) || value === null) assert.fail(`${oid} is out of place`);
  });
  const milliseconds = performance.now() - start;
  const { user, system } = process.cpuUsage(cpu);
  assert.equal(count, walkedObjects);
  return { milliseconds, cpuMilliseconds: (user + system) / 1000 };
}

onTask(async (task: WalkTask): Promise<WalkResult> => {
  const results: WalkResult[] = [];
  while (results.length < warmUps + runs) results.push(await timeWalk(task));
  const middle = (field: keyof WalkResult): number => median(results.slice(warmUps).map((result) => result[field]));
  return { milliseconds: middle("milliseconds"), cpuMilliseconds: middle("cpuMilliseconds") };
});
