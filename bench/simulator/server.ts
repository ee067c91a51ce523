// The processes under test.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { chmodSync, copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "@varbind/agent-kit/node";
import { bundle } from "../../scripts/bundle.mjs";

export interface RunningServer {
  readonly pid: number;
  readonly ports: readonly number[];
  /** From the start of the process until it was listening. */
  readonly seconds: number;
  stop(): Promise<void>;
}

let cli: string | undefined;

function stopper(child: ChildProcess): () => Promise<void> {
  const exited = once(child, "exit");
  return async () => {
    child.kill("SIGKILL");
    await exited;
  };
}

/** Runs `varbind serve` on free ports, and waits until it has named them all. */
export async function startVarbind(args: readonly string[], portCount: number = 1): Promise<RunningServer> {
  cli ??= bundle("packages/cli/src/bin.ts");
  const start = performance.now();
  const child = spawn(process.execPath, [cli, "serve", ...args, "--port", "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const stop = stopper(child);
  let output = "";
  for await (const text of child.stdout) {
    output += text;
    const ports = [...output.matchAll(/:(\d+)\n/g)].map(([, port]) => Number(port));
    const seconds = (performance.now() - start) / 1000;
    if (ports.length === portCount) return { pid: child.pid as number, ports, seconds, stop };
  }
  throw new Error(`varbind serve ${args.join(" ")} ended before it was listening`);
}

async function freePort(): Promise<number> {
  const socket = createSocket("udp4").bind(0, "127.0.0.1");
  await once(socket, "listening");
  const { port } = socket.address();
  await new Promise<void>((closed) => socket.close(closed));
  return port;
}

/** Runs snmpsim in an empty folder, serving a recording as "public", and waits until it has indexed it and answers. */
export async function startSnmpsim(recording: string, folder: string): Promise<RunningServer> {
  const [data, cache] = ["data", "cache"].map((name) => join(folder, name));
  for (const path of [data, cache]) mkdirSync(path);
  // It will not run as root, and the user that it becomes must reach its files.
  for (const path of [folder, cache]) chmodSync(path, 0o777);
  const user = process.getuid?.() === 0 ? ["--process-user=nobody", "--process-group=nogroup"] : [];
  copyFileSync(recording, join(data, "public.snmprec"));
  const port = await freePort();
  const places = [`--data-dir=${data}`, `--cache-dir=${cache}`, `--agent-udpv4-endpoint=127.0.0.1:${port}`];
  const start = performance.now();
  // Its quickest settings: no SNMPv3 machinery, and no log.
  const child = spawn("snmpsimd", ["--v2c-arch", "--logging-method=null", ...user, ...places], { stdio: "ignore" });
  const stop = stopper(child);
  const client = connect({ port, timeout: 250, retries: 240 });
  try {
    await client.getNext("1.3");
    return { pid: child.pid as number, ports: [port], seconds: (performance.now() - start) / 1000, stop };
  } catch (error) {
    await stop();
    throw error;
  } finally {
    await client.close();
  }
}

/** The most memory that a process has ever held, in megabytes. Linux only. */
export function peakMegabytes(pid: number): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}

/** User and system time of all its threads. Linux only. */
export function cpuSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) / Number(execFileSync("getconf", ["CLK_TCK"]));
}
