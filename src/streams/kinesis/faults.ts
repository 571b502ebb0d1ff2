/** What can go wrong with Kinesis, in words that tell the user what to fix. */
import { messageOf } from "../../support/errors.ts";
import { StreamError } from "../stream.ts";

export const THROTTLED = "Throttled";
export const REQUEST_REFUSED = "RequestRefused";

export interface Subject {
  stream: string;
  /** The endpoint or the region. */
  place: string;
}

const THROTTLES = /ProvisionedThroughputExceeded|LimitExceeded|Throttling/;
const BAD_CREDENTIALS = /UnrecognizedClient|Signature|ExpiredToken|InvalidClientTokenId|MissingAuthenticationToken/;
const CREDENTIALS_ADVICE = "give peons a service account in a pod template, or AWS's variables in peon.env";

export function explain(cause: unknown, { stream, place }: Subject): StreamError {
  if (cause instanceof StreamError) return cause;
  const name = cause instanceof Error ? cause.name : "";
  const fault = (reason: string, facts: string, advice: string) =>
    new StreamError(reason, `${facts} (${detail(cause)}); ${advice}.`, { cause });
  const subject = `stream "${stream}"`;

  if (name === "ExpiredIteratorException")
    return fault("IteratorExpired", `Iterators of ${subject} expire unused`, "check that the peon has CPU");
  if (name === "ResourceNotFoundException") {
    const advice = "create it, or check ioConfig.stream, endpoint and region";
    return fault("StreamNotFound", `There is no ${subject} at ${place}`, advice);
  }
  if (name === "CredentialsProviderError")
    return fault("CredentialsMissing", "The peon has no AWS credentials", CREDENTIALS_ADVICE);
  if (BAD_CREDENTIALS.test(name))
    return fault("CredentialsRefused", "Kinesis refuses the peon's credentials", CREDENTIALS_ADVICE);
  if (THROTTLES.test(name))
    return fault(THROTTLED, `Kinesis keeps throttling ${subject}`, "add shards, or slow its other consumers");
  if (/AccessDenied|^KMS/.test(name)) {
    const advice = "allow kinesis:ListShards, GetShardIterator and GetRecords, and kms:Decrypt if it is encrypted";
    return fault("StreamNotAuthorized", `AWS denies access to ${subject}`, advice);
  }
  if (/InvalidArgument|Validation/.test(name)) {
    const advice = "check the spec's sequence numbers, or reset the supervisor if the stream was recreated";
    return fault(REQUEST_REFUSED, `Kinesis refuses to read ${subject}`, advice);
  }
  return fault("KinesisUnreachable", `Kinesis does not answer at ${place}`, "check ioConfig.endpoint and the network");
}

export function roleNotAssumed(role: string, cause: unknown): StreamError {
  const advice = "check the peon's own credentials, the role's trust policy and ioConfig.awsExternalId";
  return new StreamError("RoleNotAssumed", `The peon cannot assume ${role} (${detail(cause)}); ${advice}.`, { cause });
}

export function shardNotFound(stream: string, shard: string): StreamError {
  const advice = "check the spec, and whether the shard has expired or the stream was recreated";
  return new StreamError("PartitionNotFound", `Stream "${stream}" has no shard "${shard}"; ${advice}.`);
}

function detail(cause: unknown): string {
  return messageOf(cause).replace(/\.?(\n.*)?$/s, "");
}
