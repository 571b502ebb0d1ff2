import { StoreError, type StoreErrorCode } from "../resource-store.ts";

/** How the API server reports a failure, in a response or within a watch. */
export interface Status {
  code: number;
  reason?: string;
  message: string;
}

/** A failure that says nothing about the object, such as throttling or an expired watch. */
export class ApiError extends Error {
  readonly status: number;

  constructor({ code, message }: Status) {
    super(`The API server answered ${code}: ${message}`);
    this.status = code;
  }
}

const STORE_CODES: Record<number, StoreErrorCode> = {
  400: "Invalid",
  403: "Forbidden",
  404: "NotFound",
  409: "Conflict",
  413: "Invalid",
  422: "Invalid",
};

export function errorOf(status: Status): StoreError | ApiError {
  const code = status.reason === "AlreadyExists" ? status.reason : STORE_CODES[status.code];
  return code ? new StoreError(code, status.message) : new ApiError(status);
}

/** A proxy, or the server itself for an unknown path, answers in plain text. */
export function parseStatus(code: number, body: string): Status {
  const plain = body.trim().slice(0, 500);
  try {
    const { reason, message = plain } = JSON.parse(body) as Partial<Status>;
    return { code, reason, message };
  } catch {
    return { code, message: plain };
  }
}
