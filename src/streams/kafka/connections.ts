import { Connection, type ConnectionOptions } from "@platformatic/kafka";
import type { Address } from "./settings.ts";

export function nameOf({ host, port }: Address): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

interface Link {
  connection: Connection;
  ready: Promise<void>;
}

/**
 * One connection to each broker, made on demand and dropped at its first failure. The library's pool keeps a connection
 * whose request timed out, and such a connection never works again.
 */
export class Connections {
  readonly #clientId: string;
  readonly #options: ConnectionOptions;
  readonly #links = new Map<string, Link>();
  #closed = false;

  constructor(clientId: string, options: ConnectionOptions) {
    this.#clientId = clientId;
    this.#options = options;
  }

  async call<Reply>(address: Address, request: (connection: Connection) => Promise<Reply>): Promise<Reply> {
    if (this.#closed) throw new Error("the reader is closed");
    const name = nameOf(address);
    const link = this.#links.get(name) ?? this.#connect(name, address);
    try {
      await link.ready;
      return await request(link.connection);
    } catch (error) {
      this.#drop(name, link);
      throw error;
    }
  }

  close(): void {
    this.#closed = true;
    for (const [name, link] of this.#links) this.#drop(name, link);
  }

  #connect(name: string, { host, port }: Address): Link {
    const connection = new Connection(this.#clientId, this.#options);
    const link = { connection, ready: Promise.resolve(connection.connect(host, port)) };
    connection.on("error", () => this.#drop(name, link)).on("close", () => this.#drop(name, link));
    this.#links.set(name, link);
    return link;
  }

  #drop(name: string, link: Link): void {
    if (this.#links.get(name) !== link) return;
    this.#links.delete(name);
    // With an error, so that an attempt to connect ends now instead of at its deadline.
    link.connection.socket.destroy(new Error("Connection closed"));
  }
}
