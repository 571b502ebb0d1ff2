import type { z } from "zod";
import { describeProblems, parseWith } from "../../spec/parse.ts";
import { UserError } from "../../support/errors.ts";
import { StoreError, type StoreErrorCode } from "../resource-store.ts";

export class HttpError extends Error {
  readonly statusCode: number;
  /** Druid's name for the error, which some clients look at. */
  readonly errorCode: string | undefined;

  constructor(statusCode: number, message: string, errorCode?: string) {
    super(message);
    this.statusCode = statusCode;
    this.errorCode = errorCode;
  }
}

const STATUS_OF_STORE_ERROR: Record<StoreErrorCode, number> = {
  AlreadyExists: 400,
  Invalid: 400,
  Forbidden: 403,
  NotFound: 404,
  Conflict: 409,
};

const CATEGORIES: Record<number, string> = {
  401: "UNAUTHORIZED",
  403: "FORBIDDEN",
  404: "NOT_FOUND",
  409: "CONFLICT",
  429: "CAPACITY_EXCEEDED",
  501: "UNSUPPORTED",
  504: "TIMEOUT",
};

export function statusOf(error: unknown): number {
  if (error instanceof UserError) return 400;
  if (error instanceof StoreError) return STATUS_OF_STORE_ERROR[error.code];
  return error instanceof Error && "statusCode" in error && typeof error.statusCode === "number"
    ? error.statusCode
    : 500;
}

/** An error's body as Druid's clients expect it. */
export function druidError(status: number, errorMessage: string, errorCode?: string) {
  return {
    error: "druidException",
    errorCode: errorCode ?? (status === 400 ? "invalidInput" : "general"),
    persona: status < 500 ? "USER" : "OPERATOR",
    category: CATEGORIES[status] ?? (status < 500 ? "INVALID_INPUT" : "RUNTIME_FAILURE"),
    errorMessage,
    context: {},
  };
}

export function parseRequest<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = parseWith(schema, value);
  if (!parsed.ok) throw new HttpError(400, describeProblems(parsed.problems));
  return parsed.spec;
}
