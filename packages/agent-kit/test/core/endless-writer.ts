// Writes a rising number to two objects until it is killed, and prints each one that was acknowledged.
import { writeSync } from "node:fs";
import { openStateFile } from "@varbind/agent-kit/node";
import { harness } from "./support.js";

const { get, set } = harness({ label: "0", blob: "0" }, { state: openStateFile(process.argv[2]) });
for (let number = Number(await get(".2.0")) + 1, left = 50_000; left > 0; number++, left--) {
  if ((await set([".2.0", `${number}`], [".7.0", `${number}`])) === "noError") writeSync(1, `${number}\n`);
}
