/** From Java's consumer properties to what the reader needs. */
import type { ConnectionOptions } from "@platformatic/kafka";
import { withProvided, type CONSUMER_PROPERTIES, type ConsumerProperty, type KafkaIo } from "../../spec/kafka-io.ts";
import { UserError } from "../../support/errors.ts";
import { secretFromEnvironment } from "../../support/secret.ts";
import { StreamError } from "../stream.ts";

type Properties = Record<string, ConsumerProperty>;
type Name = (typeof CONSUMER_PROPERTIES)[number];

export interface Address {
  host: string;
  port: number;
}

export interface KafkaSettings {
  bootstrap: Address[];
  clientId: string;
  /** As the protocol numbers them: 0 is `read_uncommitted`, 1 `read_committed`. */
  isolationLevel: number;
  /** For metadata and offsets, which are small: a silent broker is noticed soon. */
  lookups: ConnectionOptions;
  /** For fetches, which may be megabytes over a slow link. */
  fetches: ConnectionOptions;
}

const ISOLATION_LEVELS = ["read_uncommitted", "read_committed"];
const SERVER = /^(?:\w+:\/\/)?(?:\[(?<ipv6>[\da-f:.]+)\]|(?<name>[\w.-]+)):(?<port>\d+)$/i;

export function kafkaSettings(given: KafkaIo["consumerProperties"]): KafkaSettings {
  const properties = withProvided(given);
  if ((text(properties, "security.protocol") ?? "PLAINTEXT").toUpperCase() !== "PLAINTEXT") {
    throw invalid("security.protocol", "must be PLAINTEXT: TLS and SASL are not supported");
  }
  const isolationLevel = ISOLATION_LEVELS.indexOf(
    text(properties, "isolation.level")?.toLowerCase() ?? "read_committed",
  );
  if (isolationLevel < 0) throw invalid("isolation.level", "must be read_committed or read_uncommitted");

  const connectTimeout = milliseconds(properties, "socket.connection.setup.timeout.ms") ?? 4000;
  const requestTimeout = milliseconds(properties, "request.timeout.ms");
  return {
    bootstrap: servers(text(properties, "bootstrap.servers") ?? ""),
    clientId: text(properties, "client.id") ?? "reeve",
    isolationLevel,
    lookups: { connectTimeout, requestTimeout: requestTimeout ?? 5000 },
    fetches: { connectTimeout, requestTimeout: requestTimeout ?? 15_000 },
  };
}

function servers(list: string): Address[] {
  return (list.match(/[^\s,]+/g) ?? [""]).map((server) => {
    const { ipv6, name, port = 0 } = SERVER.exec(server)?.groups ?? {};
    const host = ipv6 ?? name;
    if (host && Number(port) > 0 && Number(port) < 65_536) return { host, port: Number(port) };
    throw invalid("bootstrap.servers", "must be a list of host:port, separated by commas");
  });
}

function milliseconds(properties: Properties, name: Name): number | undefined {
  const value = text(properties, name);
  if (value === undefined) return undefined;
  if (!/^[1-9]\d{2,8}$/.test(value) || Number(value) < 500)
    throw invalid(name, "must be 500 to 999999999 milliseconds");
  return Number(value);
}

function text(properties: Properties, name: Name): string | undefined {
  const value = properties[name];
  if (value === undefined) return undefined;
  if (typeof value !== "object") return String(value).trim();
  if (!("variable" in value)) throw invalid(name, "is a secretKeyRef that the peon's launcher did not resolve");
  try {
    return secretFromEnvironment(field(name), value.variable).trim();
  } catch (cause) {
    throw cause instanceof UserError ? new StreamError(cause.reason, cause.message, { cause }) : cause;
  }
}

/** Does not quote the value, which may have come from a Secret. */
function invalid(name: Name, problem: string): StreamError {
  return new StreamError("InvalidConsumerProperty", `${field(name)} ${problem}.`);
}

function field(name: Name): string {
  return `ioConfig.consumerProperties["${name}"]`;
}
