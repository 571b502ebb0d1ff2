import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { createSecureContext } from "node:tls";
import { isDeepStrictEqual } from "node:util";
import { authorityOf } from "../../support/certificates.ts";
import { hasCode, messageOf, UserError } from "../../support/errors.ts";
import type { Logger } from "../../support/log.ts";

/** The kubelet swaps a mounted Secret's files by a link, which file watches miss. */
const RELOAD_MS = 5000;

export interface KeyPair {
  cert: string;
  key: string;
}

interface Contents extends KeyPair {
  ca: string | undefined;
}

/** A directory with `tls.crt`, `tls.key` and perhaps `ca.crt`, as a Secret of the type kubernetes.io/tls gives. */
export class TlsFiles {
  readonly #directory: string;
  #contents: Contents;

  static async open(directory: string): Promise<TlsFiles> {
    return new TlsFiles(directory, await read(directory));
  }

  private constructor(directory: string, contents: Contents) {
    this.#directory = directory;
    this.#contents = contents;
  }

  get keyPair(): KeyPair {
    return { cert: this.#contents.cert, key: this.#contents.key };
  }

  /** What clients verify the server by. Without it, they use the public authorities. */
  get ca(): string | undefined {
    return this.#contents.ca;
  }

  /** Reports each new pair until the returned function is called. Files that are unusable leave the old pair in force. */
  watch(onChange: (pair: KeyPair) => void, log: Logger, everyMs = RELOAD_MS): () => void {
    const reload = async () => {
      const contents = await read(this.#directory);
      if (isDeepStrictEqual(contents, this.#contents)) return;
      this.#contents = contents;
      onChange(this.keyPair);
      log.info("Loaded a new TLS certificate");
    };
    const timer = setInterval(() => void reload().catch((error: unknown) => log.warn(messageOf(error))), everyMs);
    timer.unref();
    return () => clearInterval(timer);
  }
}

async function read(directory: string): Promise<Contents> {
  const file = (name: string) => readFile(join(directory, name), "utf8");
  try {
    const [cert, key] = await Promise.all([file("tls.crt"), file("tls.key")]);
    const ca = await file("ca.crt").catch((error: unknown) => {
      if (!hasCode(error, "ENOENT")) throw error;
      return undefined;
    });
    createSecureContext({ cert, key });
    return { cert, key, ca: authorityOf(cert, ca) };
  } catch (cause) {
    throw new UserError("InvalidTls", `Cannot use the TLS files in ${directory}: ${messageOf(cause)}`, { cause });
  }
}
