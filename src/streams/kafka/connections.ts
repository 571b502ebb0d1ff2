import { isIP } from "node:net";
import { Connection } from "@platformatic/kafka";
import { authenticate } from "./sasl.ts";
import type { Address, LinkSettings } from "./settings.ts";

/** The share of a SASL session's lifetime after which it is renewed. */
const RENEW_AFTER = 0.75;

export function nameOf({ host, port }: Address): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

interface Link {
  connection: Connection;
  /** Settles when the connection is free. A broker answers in order anyway, and hangs up on a request amid a login. */
  free: Promise<unknown>;
  loginDueAt: number;
  /** Why the socket failed, such as a TLS alert. The library tells a request only that it closed. */
  failure?: Error;
}

/**
 * One connection to each broker, made on demand and dropped at its first failure. The library's pool keeps a connection
 * whose request timed out, and such a connection never works again.
 */
export class Connections {
  readonly #settings: LinkSettings;
  readonly #links = new Map<string, Link>();
  #closed = false;

  constructor(settings: LinkSettings) {
    this.#settings = settings;
  }

  async call<Reply>(address: Address, request: (connection: Connection) => Promise<Reply>): Promise<Reply> {
    if (this.#closed) throw new Error("the reader is closed");
    const name = nameOf(address);
    const link = this.#links.get(name) ?? this.#connect(name, address);
    const reply = link.free.then(() => this.#logIn(link)).then(() => request(link.connection));
    link.free = reply.then(() => undefined);
    link.free.catch(() => undefined);
    try {
      return await reply;
    } catch (error) {
      this.#drop(name, link);
      throw link.failure ?? error;
    }
  }

  close(): void {
    this.#closed = true;
    for (const [name, link] of this.#links) this.#drop(name, link);
  }

  #connect(name: string, { host, port }: Address): Link {
    const { clientId, connectTimeout, requestTimeout, tls } = this.#settings;
    const connection = new Connection(clientId, { connectTimeout, requestTimeout, tls, tlsServerName: !isIP(host) });
    const link: Link = { connection, free: Promise.resolve(connection.connect(host, port)), loginDueAt: 0 };
    connection.on("error", (error) => this.#drop(name, link, error)).on("close", () => this.#drop(name, link));
    this.#links.set(name, link);
    return link;
  }

  /** Between requests. The library logs in again on a timer, whatever is in flight. */
  async #logIn(link: Link): Promise<void> {
    const { credentials } = this.#settings;
    const now = performance.now();
    if (!credentials || now < link.loginDueAt) return;
    link.loginDueAt = now + RENEW_AFTER * (await authenticate(link.connection, credentials));
  }

  #drop(name: string, link: Link, failure?: Error): void {
    if (this.#links.get(name) !== link) return;
    link.failure = failure;
    this.#links.delete(name);
    // With an error, so that an attempt to connect ends now instead of at its deadline.
    link.connection.socket.destroy(new Error("Connection closed"));
  }
}
