// CFB-128 (NIST SP 800-38A 6.3) over the platform's AES. Its own CFB will not do: Deno has none, Bun has none with
// 192-bit keys, and on Node each IV needs a new cipher object, which costs several times the work on a message.
import { createCipheriv } from "node:crypto";
import type { UsmCipher } from "@varbind/snmp-pdu/usm";

/** Encrypts whole blocks, and goes on from where the last call ended. */
type Blocks = (input: Uint8Array) => Uint8Array;

const blockSize = 16;
/** Working memory for messages of the usual size. */
const scratch = /* @__PURE__ */ new Uint8Array(2048);

function openAes(mode: "ecb" | "cbc", key: Uint8Array): Blocks {
  const aes = createCipheriv(`aes-${key.length * 8}-${mode}`, key, mode === "cbc" ? new Uint8Array(blockSize) : null);
  aes.setAutoPadding(false);
  return (input: Uint8Array): Uint8Array => aes.update(input);
}

/** For a runtime that lacks CBC at this key size. */
function cbcOverEcb(ecb: Blocks): Blocks {
  let last: Uint8Array = new Uint8Array(blockSize);
  return (input: Uint8Array): Uint8Array => {
    const output = new Uint8Array(input.length);
    for (let start = 0; start < input.length; start += blockSize) {
      last = ecb(last.map((octet, at) => octet ^ input[start + at]));
      output.set(last, start);
    }
    return output;
  };
}

/** The IV and then the text, cut to as many blocks as the text has. */
function shifted(iv: Uint8Array, text: Uint8Array): Uint8Array {
  const memory = text.length + blockSize <= scratch.length ? scratch : new Uint8Array(text.length + blockSize);
  memory.set(iv);
  memory.set(text, blockSize);
  return memory.subarray(0, Math.ceil(text.length / blockSize) * blockSize);
}

function mixInto(keystream: Uint8Array, text: Uint8Array): Uint8Array {
  for (let at = 0; at < text.length; at++) keystream[at] ^= text[at];
  return keystream.subarray(0, text.length);
}

export function createAesCfb(key: Uint8Array): UsmCipher {
  const ecb = openAes("ecb", key);
  let cbc: Blocks;
  try {
    cbc = openAes("cbc", key);
  } catch {
    cbc = cbcOverEcb(ecb);
  }
  /** The last block that `cbc` gave, which it mixes into the next. */
  const chain = new Uint8Array(blockSize);
  return {
    // Each keystream block is AES of the previous ciphertext block, and all of those are known.
    decrypt: (iv: Uint8Array, ciphertext: Uint8Array): Uint8Array => mixInto(ecb(shifted(iv, ciphertext)), ciphertext),

    // Here it is AES of (previous plaintext xor previous keystream), which is CBC over the IV and the plaintext.
    encrypt(iv: Uint8Array, plaintext: Uint8Array): Uint8Array {
      if (plaintext.length === 0) return plaintext;
      const input = shifted(iv, plaintext);
      for (let at = 0; at < blockSize; at++) input[at] ^= chain[at];
      const keystream = cbc(input);
      for (let at = 0; at < blockSize; at++) chain[at] = keystream[keystream.length - blockSize + at];
      return mixInto(keystream, plaintext);
    },
  };
}
