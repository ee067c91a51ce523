import type { CommandGroup } from "../command.js";
import { generateCommand } from "../mib/generate.js";
import { lintCommand } from "../mib/lint.js";
import { listCommand } from "../mib/list.js";
import { translateCommand } from "../mib/translate.js";
import { treeCommand } from "../mib/tree.js";

export const mibCommands: CommandGroup = {
  help: `Usage: varbind mib COMMAND [OPTIONS]

  list       Show a row for each definition
  generate   Make typed definitions, for an agent or a client
  lint       Show the problems in MIBs, and what was repaired
  tree       Show the definitions as a tree
  translate  Turn names into OIDs and back

Run "varbind mib COMMAND --help" for its options.`,
  commands: {
    list: listCommand,
    generate: generateCommand,
    lint: lintCommand,
    tree: treeCommand,
    translate: translateCommand,
  },
};
