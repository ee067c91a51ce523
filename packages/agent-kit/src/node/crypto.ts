import { Buffer } from "node:buffer";
import { createCipheriv, createDecipheriv, createHash, createHmac } from "node:crypto";
import type { AuthProtocol, UsmCipher, UsmCrypto } from "@varbind/snmp-pdu/usm";

const aesBlock = 16;

/** AES-CFB is a stream, so `update` gives every byte and `final` nothing. */
function nativeCfb(key: Uint8Array): UsmCipher {
  const name = `aes-${key.length * 8}-cfb`;
  // Throws now, and not at the first message, where the runtime lacks the mode.
  createCipheriv(name, key, new Uint8Array(aesBlock));
  return {
    encrypt: (iv: Uint8Array, plaintext: Uint8Array): Uint8Array => createCipheriv(name, key, iv).update(plaintext),
    decrypt: (iv: Uint8Array, ciphertext: Uint8Array): Uint8Array => createDecipheriv(name, key, iv).update(ciphertext),
  };
}

/** For Deno, which has no CFB, and Bun, which has none with 192-bit keys. */
function cfbOverEcb(key: Uint8Array): UsmCipher {
  const ecb = createCipheriv(`aes-${key.length * 8}-ecb`, key, null);
  ecb.setAutoPadding(false);
  const run = (iv: Uint8Array, input: Uint8Array, feedback: "input" | "output"): Uint8Array => {
    const output = new Uint8Array(input.length);
    const ciphertext = feedback === "input" ? input : output;
    for (let start = 0; start < input.length; start += aesBlock) {
      const keystream = ecb.update(start === 0 ? iv : ciphertext.subarray(start - aesBlock, start));
      const end = Math.min(start + aesBlock, input.length);
      for (let at = start; at < end; at++) output[at] = input[at] ^ keystream[at - start];
    }
    return output;
  };
  return {
    encrypt: (iv: Uint8Array, plaintext: Uint8Array): Uint8Array => run(iv, plaintext, "output"),
    decrypt: (iv: Uint8Array, ciphertext: Uint8Array): Uint8Array => run(iv, ciphertext, "input"),
  };
}

/** OpenSSL 3 hides DES behind a flag; triple DES with one key three times is the same cipher. */
function desCbc(key: Uint8Array): UsmCipher {
  const tripled = Buffer.concat([key, key, key]);
  const run = (create: typeof createCipheriv | typeof createDecipheriv, iv: Uint8Array, input: Uint8Array): Buffer => {
    const cipher = create("des-ede3-cbc", tripled, iv);
    cipher.setAutoPadding(false);
    return Buffer.concat([cipher.update(input), cipher.final()]);
  };
  return {
    encrypt: (iv: Uint8Array, plaintext: Uint8Array): Uint8Array => run(createCipheriv, iv, plaintext),
    decrypt: (iv: Uint8Array, ciphertext: Uint8Array): Uint8Array => run(createDecipheriv, iv, ciphertext),
  };
}

/** The hashes and ciphers of SNMPv3, from `node:crypto`. It needs no flag on Node, Bun or Deno. */
export const nodeCrypto: UsmCrypto = {
  hash: (algorithm: AuthProtocol, data: Uint8Array): Uint8Array =>
    new Uint8Array(createHash(algorithm).update(data).digest()),

  hmac: (algorithm: AuthProtocol, key: Uint8Array): ((data: Uint8Array) => Uint8Array) => {
    return (data: Uint8Array): Uint8Array => {
      // A digest returned as a Buffer gets memory outside the heap, which costs as much as the HMAC itself.
      const text = createHmac(algorithm, key).update(data).digest("binary");
      const digest = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) digest[at] = text.charCodeAt(at);
      return digest;
    };
  },

  cipher(algorithm: "des" | "aes", key: Uint8Array): UsmCipher {
    if (algorithm === "des") return desCbc(key);
    try {
      return nativeCfb(key);
    } catch {
      return cfbOverEcb(key);
    }
  },
};
