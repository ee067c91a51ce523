// The codec alone, on your own sockets: a responder on the cursor, and a manager on plain data.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { decodeMessage, encodeMessage, formatOid, MessageReader, MessageWriter, VarbindError } from "varbind/snmp-pdu";

const sysName = "1.3.6.1.2.1.1.5.0";
const reader = new MessageReader();
const writer = new MessageWriter();

function answer(request: Uint8Array): Uint8Array | undefined {
  if (reader.open(request) !== "v2c" || reader.pduType !== "get") return undefined;
  const community = request.subarray(reader.communityStart, reader.communityEnd);
  if (!Buffer.from("public").equals(community)) return undefined;
  writer.begin(1400);
  while (reader.next()) {
    const { arcs, arcCount } = reader;
    const isKnown = formatOid(arcs, arcCount) === sysName;
    const fits = writer.append(arcs, arcCount, isKnown ? "OctetString" : "NoSuchObject", isKnown ? "hub-1" : null);
    if (!fits) {
      const tooBig = 1;
      writer.begin();
      return writer.finish("v2c", community, "response", reader.requestId, tooBig);
    }
  }
  return writer.finish("v2c", community, "response", reader.requestId);
}

const responder = createSocket("udp4", (request, sender) => {
  try {
    const reply = answer(request);
    if (reply && sender.port > 0) responder.send(reply, sender.port, sender.address);
  } catch (error) {
    if (!(error instanceof VarbindError)) throw error;
    console.log(`Dropped a datagram: ${error.code}`);
  }
});
await once(responder.bind(0, "127.0.0.1"), "listening");

const manager = createSocket("udp4");
await once(manager.bind(0, "127.0.0.1"), "listening");
const request = encodeMessage({
  version: "v2c",
  community: "public",
  pdu: {
    type: "get",
    requestId: 1,
    errorStatus: 0,
    errorIndex: 0,
    varbinds: [{ oid: sysName, type: "Null", value: null }],
  },
});
manager.send(request.subarray(0, 10), responder.address().port, "127.0.0.1");
manager.send(request, responder.address().port, "127.0.0.1");

const [reply] = await once(manager, "message");
for (const varbind of decodeMessage(reply).pdu.varbinds) {
  if (varbind.type === "OctetString") console.log(`${varbind.oid} = ${new TextDecoder().decode(varbind.value)}`);
}
manager.close();
responder.close();
