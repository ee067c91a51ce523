// Node has no advisory locks, and a killed process removes no file. So each opener leaves a claim that names
// its process, and then looks for any other claim whose process still runs. Two that race both give way.
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** When a process started, which tells it from a later one with its number: "0" where the system does not say. */
function startTimeOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "latin1")
      .replace(/^.*\) /s, "")
      .split(" ");
    return fields[0] === "Z" ? undefined : fields[19];
  } catch {
    return isRunning(pid) ? "0" : undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Claims a file. Gives the way to let it go, or the number of the process that has it. */
export function lockFile(path: string): (() => void) | number {
  const folder = dirname(path);
  const prefix = `${basename(path)}.lock-`;
  const own = `${prefix}${process.pid}-${startTimeOf(process.pid)}-${randomUUID().slice(0, 8)}`;
  const release = (claim: string): void => rmSync(join(folder, claim), { force: true });
  writeFileSync(join(folder, own), "", { flag: "wx" });
  for (const claim of readdirSync(folder)) {
    const match = claim.startsWith(prefix) && /^(\d+)-(\d+)-[\da-f]+$/.exec(claim.slice(prefix.length));
    if (!match || claim === own) continue;
    const startTime = startTimeOf(Number(match[1]));
    if (startTime === match[2] || startTime === "0") {
      release(own);
      return Number(match[1]);
    }
    release(claim);
  }
  return () => release(own);
}
