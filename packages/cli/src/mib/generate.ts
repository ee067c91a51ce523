import { mkdir, writeFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { parseArgs } from "node:util";
import { generateTypeScript } from "@varbind/mib-compiler";
import type { MibModule } from "@varbind/mib-defs";
import { print, usageError, warn } from "../command.js";
import { chooseFormat, compileInputs, finish, formatOptions, inputOptions, toJson } from "./inputs.js";

const options = {
  ...inputOptions,
  ...formatOptions,
  out: { type: "string", short: "o" },
  descriptions: { type: "boolean" },
  "types-from": { type: "string" },
} as const;

export async function generate(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const { out, descriptions, "types-from": typesFrom } = values;
  const extension = extname(out ?? "");
  const isOneFile = out === undefined || /^\.(?:[cm]?ts|json)$/.test(extension);
  const format = chooseFormat({ ...values, json: values.json ?? extension === ".json" }, ["ts", "json"]);
  if (descriptions && format === "json") throw usageError("--descriptions makes doc comments, which JSON cannot hold");

  const compilation = await compileInputs(values, positionals);
  const { modules } = compilation;
  if (isOneFile && modules.length > 1) {
    throw usageError(`the inputs hold ${modules.length} modules, and each needs a file: give --out FOLDER`);
  }
  const code = finish(compilation, values);
  if (values.strict && code !== 0) return code;

  const render = (module: MibModule): string =>
    format === "json"
      ? `${toJson(module, 2)}\n`
      : generateTypeScript(module, {
          typesFrom: typesFrom === "none" ? false : typesFrom,
          describe: descriptions ? (name) => compilation.sourceOf(module, name)?.description : undefined,
        });
  const namesakes = new Map<string, number>();
  for (const module of modules) {
    const stem = module.name.toLowerCase();
    const count = (namesakes.get(stem) ?? 0) + 1;
    namesakes.set(stem, count);
    if (out === undefined) print(render(module).trimEnd());
    else await save(isOneFile ? out : join(out, `${stem}${count > 1 ? `~${count}` : ""}.${format}`), render(module));
  }
  return code;
}

async function save(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
  warn(`Wrote ${path}`);
}
