// Usage: npm run bench -- [--write] [SUITE...]
// Each suite is bench/SUITE/suite.ts. With --write, its figures replace those in docs/performance.md.
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { bundle } from "../scripts/bundle.mjs";
import { figure, markdownTable, notice, type Report, type Target } from "./report.js";

const allSuites = ["codec", "agent", "v3", "mib", "simulator"];

function targetRow({ what, measured, unit, atLeast, atMost }: Target): string[] {
  const met = measured >= (atLeast ?? -Infinity) && measured <= (atMost ?? Infinity);
  const goal = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  return [what, `${figure(measured)} ${unit}`.trim(), goal, met ? "yes" : "**no**"];
}

function render({ markdown, targets }: Report): string {
  const goals = markdownTable(["Goal", "Measured", "Target", "Met"], targets.map(targetRow));
  const machine = `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}.`;
  return `${markdown}\n\n${goals}\n\n${machine}`;
}

function replaceSection(path: string, name: string, text: string): void {
  const section = new RegExp(`(<!-- ${name} -->\n)[^]*?(<!-- /${name} -->)`);
  const page = readFileSync(path, "utf8");
  if (!section.test(page)) throw new Error(`${path} has no section "${name}"`);
  writeFileSync(
    path,
    page.replace(section, (_all, opening, closing) => `${opening}${text}\n${closing}`),
  );
}

const { values, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
for (const name of positionals.length > 0 ? positionals : allSuites) {
  notice(`Running ${name}`);
  const suite: { run(): Promise<Report> } = await import(pathToFileURL(bundle(`bench/${name}/suite.ts`)).href);
  const report = await suite.run();
  console.log(`\n## ${name}\n\n${render(report)}`);
  if (values.write) {
    replaceSection("docs/performance.md", `figures:${name}`, render(report));
    for (const [path, content] of Object.entries(report.files ?? {})) writeFileSync(path, content);
  }
}
