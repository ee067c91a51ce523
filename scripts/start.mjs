// `npm start` serves a Cabletron hub and shows how to talk to it. `npm start -- ARGS` runs any other command.
import { execFile, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const bin = fileURLToPath(new URL("../dist/bin.js", import.meta.url));
const address = "127.0.0.1:1161";
const linesOfWalk = 14;

/**
 * Runs the command in place of this script: it gets the signals, and gives the exit code.
 * @param {string[]} args
 * @param {"inherit" | "pipe"} stdout
 * @returns {import("node:child_process").ChildProcess}
 */
function varbind(args, stdout) {
  // npm runs scripts in the package's folder, but the paths that a user types are relative to their own.
  const cwd = process.env.INIT_CWD;
  const child = spawn(process.execPath, [bin, ...args], { cwd, stdio: ["inherit", stdout, "inherit"] });
  // One Ctrl-C arrives from the terminal and again from npm, and a second signal would cut the child's closing short.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => child.killed || child.kill("SIGTERM"));
  child.on("exit", (code) => {
    process.exitCode = code ?? 1;
  });
  return child;
}

/** @returns {Promise<void>} */
async function showTour() {
  const { stdout } = await promisify(execFile)(process.execPath, [bin, "walk", address], { maxBuffer: Infinity });
  const lines = stdout.trimEnd().split("\n");
  console.log(`
$ varbind walk ${address}
${lines.slice(0, linesOfWalk).join("\n")}
... and ${lines.length - linesOfWalk} more

Try it from another terminal (the community "private" may write):

  snmpwalk -v2c -c public ${address} .1

Type "help" here for events such as link-down. Ctrl-C stops the hub.`);
}

/** @returns {void} */
function demonstrate() {
  const [host, port] = address.split(":");
  const hub = varbind(
    ["serve", "cabletron-mmac", "--host", host, "--port", port, "--write-community", "private"],
    "pipe",
  );
  createInterface({ input: hub.stdout }).on("line", (line) => {
    console.log(line);
    if (line.startsWith("listening on")) showTour().catch((error) => console.error(error.message));
  });
}

if (process.argv.length > 2) varbind(process.argv.slice(2), "inherit");
else demonstrate();
