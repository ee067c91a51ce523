import assert from "node:assert/strict";
import {
  decodeMessage,
  encodeMessage,
  MessageReader,
  MessageWriter,
  parseOid,
  type StandardPdu,
} from "@varbind/snmp-pdu";
import { type Contender, type Trial, trialOver } from "./measure.js";
import type { Workload } from "./workloads.js";

const lastCharacters = new Uint16Array(1);

/** Reads every OID string. That flattens one that was left as a rope, as its first real use would. */
export function readOids(varbinds: readonly { oid: string }[]): void {
  for (let i = 0; i < varbinds.length; i++) {
    const { oid } = varbinds[i];
    lastCharacters[0] = oid.charCodeAt(oid.length - 1);
  }
}

export function assertSameBytes(actual: Uint8Array, expected: Uint8Array): void {
  assert(Buffer.compare(actual, expected) === 0, "it encodes other bytes than the workload's");
}

export const decode: Contender = {
  operation: "decode",
  library: "Varbind",
  prepare({ datagrams }: Workload): Trial {
    for (const datagram of datagrams) assertSameBytes(encodeMessage(decodeMessage(datagram)), datagram);
    return trialOver(datagrams, (datagram) => {
      const message = decodeMessage(datagram);
      readOids(message.pdu.varbinds);
      return message;
    });
  },
};

export const encode: Contender = {
  operation: "encode",
  library: "Varbind",
  prepare({ datagrams, messages }: Workload): Trial {
    for (const [i, message] of messages.entries()) assertSameBytes(encodeMessage(message), datagrams[i]);
    return trialOver(messages, encodeMessage);
  },
};

export const cursorRead: Contender = {
  operation: "decode",
  library: "Varbind cursor",
  prepare({ datagrams, messages }: Workload): Trial {
    const reader = new MessageReader();
    for (const [i, datagram] of datagrams.entries()) {
      reader.open(datagram);
      for (const varbind of messages[i].pdu.varbinds) assert.deepEqual(reader.next() && reader.varbind(), varbind);
    }
    return trialOver(datagrams, (datagram) => {
      let digest = 0;
      reader.open(datagram);
      while (reader.next()) digest ^= reader.arcs[reader.arcCount - 1] ^ reader.number ^ reader.valueEnd;
      return digest & 0xff;
    });
  },
};

export const cursorWrite: Contender = {
  operation: "encode",
  library: "Varbind cursor",
  prepare({ datagrams, messages }: Workload): Trial {
    const writer = new MessageWriter();
    const inputs = messages.map(({ version, community, pdu }) => ({
      version,
      community: Buffer.from(community),
      pdu: pdu as StandardPdu,
      varbinds: pdu.varbinds.map(({ oid, type, value }) => ({ arcs: parseOid(oid), type, value })),
    }));
    function write({ version, community, pdu, varbinds }: (typeof inputs)[number]): Uint8Array {
      writer.begin();
      for (const { arcs, type, value } of varbinds) writer.append(arcs, arcs.length, type, value);
      return writer.finish(version, community, pdu.type, pdu.requestId, pdu.errorStatus, pdu.errorIndex);
    }
    for (const [i, input] of inputs.entries()) assertSameBytes(write(input), datagrams[i]);
    return trialOver(inputs, write);
  },
};
