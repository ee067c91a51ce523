import { type Command, usageError } from "../command.js";
import { generate } from "../mib/generate.js";
import { lint } from "../mib/lint.js";
import { list } from "../mib/list.js";
import { translate } from "../mib/translate.js";
import { tree } from "../mib/tree.js";

const help = `Usage: varbind mib list      [--format text|tsv|json] INPUT...
       varbind mib generate  [--out PATH] [--format ts|json] [--descriptions] [--types-from PACKAGE|none] INPUT...
       varbind mib lint      [--json] INPUT...
       varbind mib tree      [--root NAME|OID] INPUT...
       varbind mib translate [-On] NAME[=VALUE]|OID[=VALUE]...

An INPUT is a file, a folder of files, "-" for standard input, or the name of a module that is bundled or in -M.

  list        One row for each definition: module, name, OID, kind, type, access, index
  generate    Typed definitions, on stdout or in --out: a .ts or .json file, or a folder for a file a module
  lint        The problems in the inputs, and what was repaired
  tree        The definitions as a tree
  translate   Names to OIDs and back; with =VALUE, the value as its MIB would show it

  -M DIR                 Look for modules in this folder first (repeatable)
  -m MODULE|FILE         Load this too (repeatable); ALL means every file in -M
  --overlay FILE         Add tables, indexes or syntax that a MIB leaves out (repeatable)
  --strict               Fail on warnings, which mark repairs, as well as on errors
  --descriptions         Keep each DESCRIPTION as a doc comment
  --types-from PACKAGE   Import the type MibModule from here (default varbind/mib-defs), or from nowhere

Examples:
  varbind mib generate -M ./mibs ACME-MIB --out acme-mib.ts
  varbind mib translate ifDescr.3 1.3.6.1.2.1.1.3.0 ifOperStatus.3=1`;

const actions: Record<string, (args: string[]) => Promise<number>> = { list, generate, lint, tree, translate };

export const mibCommand: Command = {
  help,
  async run([action = "", ...args]: string[]): Promise<number> {
    if (!Object.hasOwn(actions, action)) throw usageError(`give one of ${Object.keys(actions).join(", ")}`);
    return actions[action](args);
  },
};
