import { type Peer, runScript, startPeer, startSnmpd } from "../agent/load.js";
import { sysName } from "../agent/workloads.js";
import { figure, markdownTable, median, notice, type Report } from "../report.js";
import type { LoadTask } from "./generator.js";
import type { WalkResult, WalkTask } from "./walker.js";
import { user } from "./workloads.js";

const nodePeers = ["Varbind", "npm net-snmp"];
const loadRounds = 5;
const walkRounds = 3;
/** Our default, and enough to make round trips count for little. */
const repetitions = [25, 1000];

async function startPeers(): Promise<Peer[]> {
  const peers: Peer[] = [];
  for (const name of nodePeers) peers.push(await startPeer("bench/v3/servers.ts", name));
  const configuration = [
    `createUser ${user.name} SHA-256 ${user.authPassword} AES ${user.privPassword}`,
    `rouser ${user.name} priv`,
    `sysName ${sysName}`,
  ];
  const snmpd = await startSnmpd("vacm_conf,usmConf,system_mib", configuration.join("\n"));
  if (!snmpd) notice("snmpd is not installed, so it is left out");
  return snmpd ? [...peers, snmpd] : peers;
}

/** Runs the tasks in turn, round after round, so that a slow spell falls on all of them. */
async function alternate<Result>(entry: string, tasks: readonly object[], rounds: number): Promise<Result[][]> {
  const samples: Result[][] = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, task] of tasks.entries()) samples[at].push(await runScript(entry, task));
  }
  return samples;
}

async function authPrivGet(peers: readonly Peer[]): Promise<Report> {
  const tasks = peers.map(({ port }): LoadTask => ({ port, milliseconds: 1000 }));
  const samples = await alternate<{ perSecond: number }>("bench/v3/generator.ts", tasks, loadRounds);
  const rates = samples.map((results) => median(results.map(({ perSecond }) => perSecond)));
  return {
    markdown: markdownTable(
      ["Requests a second", ...peers.map(({ name }) => name)],
      [["authPriv GET (SHA-256, AES-128)", ...rates.map(figure)]],
    ),
    targets: peers.slice(1).map(({ name }, at) => ({
      what: `authPriv GET against ${name}`,
      measured: rates[0] / rates[at + 1],
      unit: "times",
      atLeast: name === "snmpd" ? 1.3 : 4,
    })),
  };
}

async function walk(port: number, source: string): Promise<Report> {
  const tasks = repetitions.flatMap((maxRepetitions) =>
    nodePeers.map((client): WalkTask => ({ client, port, maxRepetitions })),
  );
  const samples = await alternate<WalkResult>("bench/v3/walker.ts", tasks, walkRounds);
  const results = tasks.map((task, at) => ({
    ...task,
    wall: median(samples[at].map(({ milliseconds }) => milliseconds)),
    cpu: median(samples[at].map(({ cpuMilliseconds }) => cpuMilliseconds)),
  }));
  const rows = repetitions.map((count) => [
    `max-repetitions ${count}`,
    ...results
      .filter((result) => result.maxRepetitions === count)
      .map(({ wall, cpu }) => `${figure(wall)} (${figure(cpu)})`),
  ]);
  const [ours, theirs] = nodePeers.map((name) =>
    Math.min(...results.filter(({ client }) => client === name).map(({ wall }) => wall)),
  );
  const what = `Client walk ${source}, against npm net-snmp`;
  return {
    markdown: markdownTable([`Walk of 100,000 objects ${source}, ms (client's CPU)`, ...nodePeers], rows),
    targets: [{ what, measured: theirs / ours, unit: "times", atLeast: 3 }],
  };
}

export async function run(): Promise<Report> {
  const peers = await startPeers();
  const replay = await startPeer("bench/v3/servers.ts", "replay");
  try {
    const parts = [
      await authPrivGet(peers),
      await walk(peers[0].port, "from a live agent"),
      await walk(replay.port, "from prepared replies"),
    ];
    return {
      markdown: parts.map(({ markdown }) => markdown).join("\n\n"),
      targets: parts.flatMap(({ targets }) => targets),
    };
  } finally {
    await Promise.all([...peers, replay].map((peer) => peer.stop()));
  }
}
