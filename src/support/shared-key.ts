/** TLS between two ends that know the same key. It proves each to the other, and needs no certificate. */
import { createHmac } from "node:crypto";

/** With no other cipher on offer, a certificate cannot take the key's place. */
const ONLY_SHARED_KEYS = { ciphers: "ECDHE-PSK-CHACHA20-POLY1305", maxVersion: "TLSv1.2" } as const;

/** A key for one purpose, from which the secret cannot be worked out. */
export function deriveKey(secret: string | Buffer, purpose: "parts" | "broker"): string {
  return createHmac("sha256", secret).update(purpose).digest("base64url");
}

export function serverWithKey(key: string) {
  return { ...ONLY_SHARED_KEYS, pskCallback: () => Buffer.from(key) };
}

export function clientWithKey(key: string) {
  return {
    ...ONLY_SHARED_KEYS,
    pskCallback: () => ({ psk: Buffer.from(key), identity: "reeve" }),
    checkServerIdentity: () => undefined,
    // A pool tells connections apart by address, and would lend one that was opened with another key.
    agent: false as const,
  };
}
