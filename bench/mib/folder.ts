// A whole folder of MIBs, beside Net-SNMP. Each run is a fresh process, timed from its start to its exit.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { compileMibFiles } from "@varbind/mib-compiler/node";
import { bundle } from "../../scripts/bundle.mjs";
import { figure, markdownTable, median, notice, type Report, type Target } from "../report.js";

const rounds = 5;

/** Gives seconds, or nothing if the program is absent or does not print what it should. */
export function timeProcess(program: string, args: readonly string[], expected: RegExp): number | undefined {
  const start = performance.now();
  const { stdout } = spawnSync(program, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    timeout: 60_000,
  });
  return expected.test(stdout ?? "failed") ? (performance.now() - start) / 1000 : undefined;
}

function timeInProcess(folder: string): number {
  const start = performance.now();
  compileMibFiles([folder]);
  return (performance.now() - start) / 1000;
}

export function measureFolder(folder: string): Report {
  const files = readdirSync(folder);
  const megabytes = files.reduce((total, file) => total + statSync(join(folder, file)).size, 0) / 1e6;
  const script = bundle("bench/mib/compile-folder.ts");
  const modules = new RegExp(`^${compileMibFiles([folder]).modules.length}\n`);
  const peerArguments = ["-M", folder, "-m", "ALL", "-On", "SNMPv2-SMI::enterprises"];
  const fresh: number[] = [];
  const peer: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const ours = timeProcess(process.execPath, [script, folder], modules);
    if (ours === undefined) throw new Error("The compiler's process failed");
    fresh.push(ours);
    peer.push(...[timeProcess("snmptranslate", peerArguments, /^\.1\.3\.6\.1\.4\.1\n/) ?? []].flat());
  }
  const warm = Array.from({ length: rounds }, () => timeInProcess(folder));

  const row = (name: string, seconds: readonly number[]): string[] => [
    name,
    figure(median(seconds)),
    `${figure(Math.min(...seconds))} to ${figure(Math.max(...seconds))}`,
    figure(megabytes / median(seconds)),
  ];
  const rows = [row("Varbind, fresh process", fresh), row("Varbind, in a running process", warm)];
  const targets: Target[] = [
    { what: "Compile the folder, in a running process", measured: megabytes / median(warm), unit: "MB/s", atLeast: 25 },
    { what: "Compile the folder, fresh process", measured: megabytes / median(fresh), unit: "MB/s", atLeast: 25 },
  ];
  if (peer.length === 0) {
    notice("snmptranslate is not installed; leaving it out");
  } else {
    rows.push(row("Net-SNMP `snmptranslate -m ALL`", peer));
    targets.push(
      {
        what: "Speed against `snmptranslate`, fresh process",
        measured: median(peer) / median(fresh),
        unit: "times",
        atLeast: 1,
      },
      {
        what: "Speed against `snmptranslate`, in a running process",
        measured: median(peer) / median(warm),
        unit: "times",
        atLeast: 1,
      },
    );
  }
  const header = [
    `${files.length.toLocaleString("en-US")} files, ${figure(megabytes)} MB`,
    "Seconds",
    "Spread",
    "MB/s",
  ];
  return { markdown: markdownTable(header, rows), targets };
}
