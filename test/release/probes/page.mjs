// The built files, with no bundler between them and the browser.
import { createClient, createMemoryTransport } from "./node_modules/varbind/dist/agent-kit/client.js";
import { createAgent } from "./node_modules/varbind/dist/agent-kit.js";
import { compileMibs } from "./node_modules/varbind/dist/mib-compiler.js";
import { decodeMessage, encodeMessage } from "./node_modules/varbind/dist/snmp-pdu.js";

const text = `LAMP-MIB DEFINITIONS ::= BEGIN
  IMPORTS OBJECT-TYPE, enterprises FROM SNMPv2-SMI;
  lamp OBJECT-TYPE SYNTAX INTEGER { on(1), off(2) } MAX-ACCESS read-write STATUS current DESCRIPTION ""
    ::= { enterprises 32473 1 }
END`;

async function run() {
  const [lampMib] = compileMibs([{ file: "LAMP-MIB", content: text }]).modules;
  const agent = createAgent({ communities: { private: "write" } });
  agent.implement(lampMib, { lamp: "on" });
  const transport = createMemoryTransport(agent);
  const client = createClient({ transport, host: "127.0.0.1", community: "private", mibs: [lampMib] });
  await client.set({ "lamp.0": "off" });
  const varbinds = [{ oid: "1.3.6.1.4", type: "Null", value: null }];
  const pdu = { type: "getNext", requestId: 1, errorStatus: 0, errorIndex: 0, varbinds };
  const reply = agent.handle(encodeMessage({ version: "v2c", community: "private", pdu }));
  const [{ oid, type, value }] = decodeMessage(reply).pdu.varbinds;
  return `${oid} ${type} ${value}, ${await client.getValue("lamp.0")}`;
}

document.querySelector("output").textContent = await run().catch(String);
