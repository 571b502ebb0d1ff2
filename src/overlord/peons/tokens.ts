import { createHmac, timingSafeEqual } from "node:crypto";

export interface Bearer {
  uid: string;
  attempt: number;
}

/** A peon's token names one attempt at one task and is signed, so any overlord on the database can check it. */
export class Tokens {
  readonly #key: Buffer;

  constructor(key: Buffer) {
    this.#key = key;
  }

  issue({ uid, attempt }: Bearer): string {
    const claim = `${uid}.${attempt}`;
    return `${claim}.${createHmac("sha256", this.#key).update(claim).digest("base64url")}`;
  }

  verify(token: string): Bearer | undefined {
    const [uid = "", attempt] = token.split(".");
    const bearer = { uid, attempt: Number(attempt) };
    const [given, expected] = [Buffer.from(token), Buffer.from(this.issue(bearer))];
    return given.length === expected.length && timingSafeEqual(given, expected) ? bearer : undefined;
  }
}
