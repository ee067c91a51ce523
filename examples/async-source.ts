// An agent over a data source that answers with promises, as a database does. Its objects are declared inline.
// Try: snmpwalk -v2c -c public 127.0.0.1:1161 1.3.6.1.4.1.32473
import { setTimeout as sleep } from "node:timers/promises";
import { createAgent, defineModule } from "varbind/agent-kit";
import { listen } from "varbind/agent-kit/node";

interface Job {
  id: number;
  owner: string;
  paused: boolean;
}

const stored: Job[] = [
  { id: 7, owner: "backup", paused: false },
  { id: 12, owner: "billing", paused: true },
];

/** Stands in for a driver: each method is one query. */
const database = {
  count: (): Promise<number> => sleep(1, stored.length),
  firstFrom: (id: number): Promise<Job | undefined> =>
    sleep(
      1,
      stored.find((job) => job.id >= id),
    ),
  async setPaused(id: number, paused: boolean): Promise<void> {
    for (const job of await sleep(1, stored)) if (job.id === id) job.paused = paused;
  },
};

// 32473 is the enterprise number set aside for documentation (RFC 5612).
const root = "1.3.6.1.4.1.32473.2";
const jobsMib = defineModule("JOBS-MIB", {
  jobCount: { kind: "scalar", oid: `${root}.1`, syntax: { type: "Gauge32" }, access: "read-only" },
  jobTable: {
    kind: "table",
    oid: `${root}.2`,
    index: [{ name: "jobId", syntax: { type: "Integer" } }],
    columns: {
      jobOwner: { oid: `${root}.2.1.2`, syntax: { type: "OctetString", text: true }, access: "read-only" },
      jobState: {
        oid: `${root}.2.1.3`,
        syntax: { type: "Integer", labels: { running: 1, paused: 2 } },
        access: "read-write",
      },
    },
  },
});

async function rowFrom(
  id: number,
): Promise<{ jobId: number; jobOwner: string; jobState: "running" | "paused" } | undefined> {
  const job = await database.firstFrom(id);
  return job && { jobId: job.id, jobOwner: job.owner, jobState: job.paused ? "paused" : "running" };
}

const agent = createAgent({ communities: { public: "read", private: "write" } });
agent.on("error", (error) => console.error(error.message));
agent.implement(jobsMib, {
  jobCount: database.count,
  jobTable: {
    get: ({ jobId }) => rowFrom(jobId).then((row) => (row?.jobId === jobId ? row : undefined)),
    next: (after) => rowFrom(after ? after.jobId + 1 : 0),
    validate: ({ row }) => (row.jobOwner === "backup" ? "inconsistentValue" : undefined),
    // If another varbind of the SET fails, this is called again with the previous state.
    set: ({ index, values }) => database.setPaused(index.jobId, values.jobState === "paused"),
  },
});

const server = await listen(agent, { port: Number(process.argv[2] ?? 1161) });
console.log(`listening on ${server.url}`);
