/** What can go wrong with Kafka, in words that tell the user what to fix. */
import { protocolErrors, protocolErrorsCodesById } from "@platformatic/kafka";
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

export function partitionNotFound(topic: string, partition: string, count: number): StreamError {
  const facts = `Topic "${topic}" has partitions 0 to ${count - 1}, and no partition "${partition}"`;
  return new StreamError("PartitionNotFound", `${facts}; check the spec, and whether the topic was recreated.`);
}

export function bootstrapUnreachable(addresses: string[], cause: unknown): StreamError {
  const facts = `No Kafka broker answers at ${addresses.join(", ")} (${rootCause(cause)})`;
  const advice = "check bootstrap.servers, and that Kafka 2.7 or later listens there in PLAINTEXT";
  return new StreamError("BrokerUnreachable", `${facts}; ${advice}.`, { cause });
}

export function leaderUnreachable(address: string, topic: string, cause: unknown): StreamError {
  const facts = `The broker at ${address}, which leads part of topic "${topic}", does not answer (${rootCause(cause)})`;
  const advice = "check that it runs, and that peons can reach the address in its advertised.listeners";
  return new StreamError("BrokerUnreachable", `${facts}; ${advice}.`, { cause });
}

export function unreadableBatch(partition: string, offset: bigint, cause: unknown): StreamError {
  const facts = `The record batch at offset ${offset} of partition ${partition} cannot be read`;
  return new StreamError("UnreadableBatch", `${facts}: ${messageOf(cause)}.`, { cause });
}

function rootCause(error: unknown): string {
  if (error instanceof AggregateError && error.errors.length > 0) return rootCause(error.errors[0]);
  return error instanceof Error && error.cause ? rootCause(error.cause) : messageOf(error).replace(/\.$/, "");
}
