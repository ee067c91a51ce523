// A small Cabletron hub. Try: snmpwalk -v2c -c public 127.0.0.1:1161 1.3.6.1.4.1.52
import { createAgent } from "varbind/agent-kit";
import { listen } from "varbind/agent-kit/node";
import { repeaterMib } from "varbind/mib-defs/cabletron";

const hub = {
  name: "hub-1",
  ports: [
    { id: 1, slot: 2, on: true },
    { id: 2, slot: 2, on: false },
  ],
  rename(name: string): void {
    hub.name = name;
  },
};

const agent = createAgent({ system: { name: "hub-1" }, communities: { public: "read", private: "write" } });
agent.implement(repeaterMib, {
  rptrMgmtPortCount: () => hub.ports.length,
  rptrMgmtName: { get: () => hub.name, set: (name) => hub.rename(name) },
  rptrPortMgmtTable: {
    rows: () =>
      hub.ports.map((port) => ({
        rptrPortMgmtPortId: port.id,
        rptrPortMgmtPortGrpId: port.slot,
        rptrPortMgmtAdminState: port.on ? "enable" : "disable",
      })),
  },
});

const server = await listen(agent, { port: Number(process.argv[2] ?? 1161) });
console.log(`listening on ${server.url}`);
