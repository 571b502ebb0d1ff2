/** What can go wrong with Kafka, in words that tell the user what to fix. */
import { protocolErrors, protocolErrorsCodesById, ResponseError } from "@platformatic/kafka";
import { messageOf } from "../../support/errors.ts";
import { StreamError } from "../stream.ts";

export const OFFSET_OUT_OF_RANGE = 1;
export const LEADER_NOT_AVAILABLE = 5;
/** Expected for a moment whenever a partition is created or its leader moves. */
export const LEADER_UNAVAILABLE = "LeaderUnavailable";

/** An error code in a reply about the topic, or about one of its partitions. */
export function refusal(code: number, topic: string, partition?: number): StreamError {
  const name = protocolErrorsCodesById[code] ?? `error ${code}`;
  const subject = partition === undefined ? `topic "${topic}"` : `partition ${partition} of topic "${topic}"`;
  switch (name) {
    case "UNKNOWN_TOPIC_OR_PARTITION":
      if (partition !== undefined) break;
      return new StreamError("TopicNotFound", `Topic "${topic}" does not exist; create it or change ioConfig.topic.`);
    case "INVALID_TOPIC_EXCEPTION":
      return new StreamError("TopicNotFound", `"${topic}" is not a valid topic name; change ioConfig.topic.`);
    case "TOPIC_AUTHORIZATION_FAILED":
      return new StreamError("TopicNotAuthorized", `Kafka denies access to ${subject}; grant Describe and Read on it.`);
  }
  if (protocolErrors[name]?.canRetry) {
    return new StreamError(LEADER_UNAVAILABLE, `No broker serves ${subject} (${name}); check Kafka's health.`);
  }
  return new StreamError("BrokerError", `Kafka refuses to read ${subject} (${name}); see the broker's log.`);
}

export function noTopicMatches(pattern: string): StreamError {
  const facts = `No topic that may be read has a whole name that matches "${pattern}"`;
  return new StreamError("TopicNotFound", `${facts}; create one or change ioConfig.topicPattern.`);
}

export function partitionNotFound(topic: string, partition: string, count: number): StreamError {
  const facts = `Topic "${topic}" has partitions 0 to ${count - 1}, and no partition "${partition}"`;
  return new StreamError("PartitionNotFound", `${facts}; check the spec, and whether the topic was recreated.`);
}

export function bootstrapUnreachable(addresses: string[], protocol: string, cause: unknown): StreamError {
  const facts = `No Kafka broker answers at ${addresses.join(", ")} (${rootMessage(cause)})`;
  // A broker that wants a client certificate may hang up before its alert is read.
  const keystore = protocol.endsWith("SSL") ? " and needs no other ssl.keystore" : "";
  const advice = `check bootstrap.servers, and that Kafka 3.1 or later listens there with the security.protocol ${protocol}${keystore}`;
  return securityFault(addresses.join(", "), cause) ?? unreachable(facts, advice, cause);
}

export function leaderUnreachable(address: string, topic: string, cause: unknown): StreamError {
  const facts = `The broker at ${address}, which leads part of topic "${topic}", does not answer (${rootMessage(cause)})`;
  const advice =
    "check that it runs Kafka 3.1 or later, and that peons can reach the address in its advertised.listeners";
  return securityFault(address, cause) ?? unreachable(facts, advice, cause);
}

function unreachable(facts: string, advice: string, cause: unknown): StreamError {
  return new StreamError("BrokerUnreachable", `${facts}; ${advice}.`, { cause });
}

/** By what the code and message of Node's error hold. The first that fits counts. */
const TLS_FAULTS = [
  {
    sign: /ERR_TLS_CERT_ALTNAME_INVALID/,
    reason: "CertificateNotTrusted",
    facts: "has a certificate for another name",
    advice: 'connect by a name in it, or set ssl.endpoint.identification.algorithm to ""',
  },
  {
    sign: /ALERT_(BAD_CERTIFICATE|CERTIFICATE_|UNKNOWN_CA)/,
    reason: "AuthenticationFailed",
    facts: "wants a client certificate that it trusts",
    advice: "check ssl.keystore.location or ssl.keystore.key",
  },
  {
    sign: /^(CERT_|UNABLE_TO_|\w*SELF_SIGNED_CERT)/,
    reason: "CertificateNotTrusted",
    facts: "has a certificate that is not trusted",
    advice: "check its dates, and give its authority in ssl.truststore.location or ssl.truststore.certificates",
  },
  {
    sign: /^ERR_SSL_|before secure TLS connection/,
    reason: "TlsHandshakeFailed",
    facts: "did not complete a TLS handshake",
    advice: "check that security.protocol is that of the listener on this port",
  },
];

function securityFault(address: string, cause: unknown): StreamError | undefined {
  for (const root of roots(cause)) {
    if (root instanceof StreamError) return root;
    const code = root instanceof Error && "code" in root ? String(root.code) : "";
    const fault = TLS_FAULTS.find(({ sign }) => sign.test(`${code} ${messageOf(root)}`));
    if (!fault) continue;
    return new StreamError(fault.reason, `Kafka at ${address} ${fault.facts} (${code}); ${fault.advice}.`, { cause });
  }
  return undefined;
}

export function unreadableBatch(partition: string, offset: bigint, cause: unknown): StreamError {
  const facts = `The record batch at offset ${offset} of partition ${partition} cannot be read`;
  return new StreamError("UnreadableBatch", `${facts}: ${messageOf(cause)}.`, { cause });
}

function roots(error: unknown): unknown[] {
  if (error instanceof AggregateError && error.errors.length > 0) return error.errors.flatMap(roots);
  return error instanceof Error && error.cause ? roots(error.cause) : [error];
}

function rootMessage(error: unknown): string {
  return messageOf(roots(error)[0]).replace(/\.$/, "");
}

/** The library throws when any part of a reply has an error code; this gives the reply back. */
export async function withErrorCodes<Reply>(reply: Promise<Reply>): Promise<Reply> {
  try {
    return await reply;
  } catch (error) {
    if (error instanceof ResponseError) return error.response as Reply;
    throw error;
  }
}
