import { createAgent } from "@varbind/agent-kit";
import { listen, openStateFile } from "@varbind/agent-kit/node";

const agent = createAgent({ communities: { private: "write" }, state: openStateFile(process.argv[2]) });
process.stdout.write(String((await listen(agent, { port: 0 })).port));
