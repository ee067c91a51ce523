// The Node contenders. Each serves sysName and the snmp group, as snmpd does.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createRequire } from "node:module";
import { createAgent } from "@varbind/agent-kit";
import { listen } from "@varbind/agent-kit/node";
import { onTask } from "./load.js";
import { counterOids, sysName, sysNameOid } from "./workloads.js";

const servers: Record<string, (port: number) => Promise<unknown>> = {
  Varbind: (port) => listen(createAgent({ system: { name: sysName }, communities: { public: "read" } }), { port }),

  "dgram echo": (port) => {
    const socket = createSocket({ type: "udp4", lookup: (address, _options, found) => found(null, address, 4) });
    socket.on("message", (datagram, source) => socket.send(datagram, source.port, source.address));
    const listening = once(socket, "listening");
    socket.bind(port, "127.0.0.1");
    return listening;
  },

  "npm net-snmp": async (port) => {
    const snmp = createRequire(import.meta.url)("net-snmp");
    const agent = snmp.createAgent({ port, address: "127.0.0.1" }, () => {});
    agent.getAuthorizer().addCommunity("public");
    for (const name of [sysNameOid, ...counterOids]) {
      const isName = name === sysNameOid;
      agent.registerProvider({
        name,
        oid: name.slice(0, -".0".length),
        type: snmp.MibProviderType.Scalar,
        scalarType: isName ? snmp.ObjectType.OctetString : snmp.ObjectType.Counter,
        maxAccess: snmp.MaxAccess["read-only"],
      });
      agent.getMib().setScalarValue(name, isName ? sysName : 0);
    }
  },
};

onTask(async ({ name, port }: { name: string; port: number }) => {
  await servers[name](port);
  return {};
});
