import type { RowCounters } from "../spec/status.ts";
import { UserError } from "../support/errors.ts";
import type { Logger } from "../support/log.ts";
import type { Part } from "./ingest/ingestor.ts";

/** Logs the part's bad records, and fails the task once there are more in all than it allows. */
export function checkParseErrors(part: Part, total: RowCounters, limit: number | undefined, log: Logger): void {
  const examples = part.parseErrors.map(({ where, message }) => `${where}: ${message}`);
  for (const example of examples) log.warn(`Bad record at ${example}`);
  const count = total.unparseable + total.processedWithError;
  if (limit === undefined || count <= limit) return;
  const example = examples[0] === undefined ? "" : `; one is at ${examples[0]}`;
  throw new UserError(
    "TooManyParseErrors",
    `${count} bad records are more than maxParseExceptions, ${limit}${example}`,
  );
}
