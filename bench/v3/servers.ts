// The Node agents. Each serves sysName to one authPriv user; ours also has the table that clients walk.
import { createAgent, createUsm } from "@varbind/agent-kit";
import { listen, nodeCrypto } from "@varbind/agent-kit/node";
import { ifMib } from "@varbind/mib-defs/standard";
import { onTask } from "../agent/load.js";
import { sysName, sysNameOid } from "../agent/workloads.js";
import { replaying } from "./replay.js";
import { loadNpmNetSnmp, user, walkedRows } from "./workloads.js";

async function serveVarbind(port: number, replays: boolean): Promise<void> {
  const v3 = createUsm({ crypto: nodeCrypto, users: { [user.name]: { ...user, access: "read" } } });
  const limits = { maxBulkSize: 65_507 };
  const agent = createAgent({ system: { name: sysName }, communities: { public: "read" }, v3, limits });
  agent.implement(ifMib, {
    ifTable: Array.from({ length: walkedRows }, (_, at) => ({
      ifIndex: at + 1,
      ifDescr: `GigabitEthernet0/${at}`,
      ifType: 6,
      ifMtu: 1500,
      ifSpeed: 1_000_000_000,
      ifPhysAddress: Uint8Array.of(2, 0, 0, 0, at >> 8, at),
      ifOperStatus: 1,
      ifLastChange: 977 * at,
      ifInOctets: 400_009 * at,
      ifOutOctets: 300_007 * at,
    })),
  });
  await listen(replays ? replaying(agent) : agent, { port });
}

async function serveNpm(port: number): Promise<void> {
  const snmp = loadNpmNetSnmp();
  const agent = snmp.createAgent({ port, address: "127.0.0.1" }, () => {});
  agent.getAuthorizer().addUser({
    name: user.name,
    level: snmp.SecurityLevel.authPriv,
    authProtocol: snmp.AuthProtocols.sha256,
    authKey: user.authPassword,
    privProtocol: snmp.PrivProtocols.aes,
    privKey: user.privPassword,
  });
  agent.registerProvider({
    name: "sysName",
    oid: sysNameOid.slice(0, -".0".length),
    type: snmp.MibProviderType.Scalar,
    scalarType: snmp.ObjectType.OctetString,
    maxAccess: snmp.MaxAccess["read-only"],
  });
  agent.getMib().setScalarValue("sysName", sysName);
}

onTask(async ({ name, port }: { name: string; port: number }) => {
  await (name === "npm net-snmp" ? serveNpm(port) : serveVarbind(port, name === "replay"));
  return {};
});
