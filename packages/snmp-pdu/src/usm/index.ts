export { VarbindError } from "@varbind/ber";
export {
  type Envelope,
  openEnvelope,
  readEnvelope,
  type ScopedPdu,
  sealEnvelope,
  type UsmFailure,
  type V3Context,
  type V3Header,
} from "./envelope.js";
export { localizeKey, passwordToKey } from "./keys.js";
export { type DecodeV3Options, decodeV3Message, encodeV3Message, type V3Message } from "./message.js";
export type { EngineClock, UsmCiphertext, UsmPrivacy } from "./privacy.js";
export type { AuthProtocol, PrivProtocol, SecurityLevel, UsmCipher, UsmCrypto } from "./protocols.js";
export { type Credentials, createCredentials, type UsmKeys, type UsmSecrets, type UsmUser } from "./user.js";
