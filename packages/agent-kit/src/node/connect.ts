import { type Client, type ClientOptions, checkClientOptions, createClient } from "../client/client.js";
import { nodeCrypto } from "./crypto.js";
import { createUdpTransport } from "./udp-transport.js";

/** The options of `connect`, which supplies the transport and the crypto. */
export type ConnectOptions = Omit<ClientOptions, "transport" | "crypto">;

/** Makes a client with a UDP socket of its own, which opens at the first request and closes with the client. */
export function connect(options: ConnectOptions = {}): Client {
  checkClientOptions("connect", options, []);
  const transport = createUdpTransport();
  const client = createClient({ ...options, transport, crypto: nodeCrypto });
  const close = async (): Promise<void> => {
    await client.close();
    await transport.close();
  };
  return { ...client, close, [Symbol.asyncDispose]: close };
}
