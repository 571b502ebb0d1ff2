import { once } from "node:events";
import { PassThrough } from "node:stream";
import type { FastifyReply } from "fastify";
import { HttpError } from "../runtime/http/errors.ts";
import { TIMEOUT_MS } from "./tables.ts";

export interface JsonArrayReply {
  /** Adds an element, and waits while the client lags. */
  push(json: string): Promise<void>;
  /** Fires when the client has gone or time is up. */
  signal: AbortSignal;
}

/** Streams a JSON array. A failure before its first element is an error reply; a later one breaks the connection. */
export async function sendJsonArray(reply: FastifyReply, produce: (array: JsonArrayReply) => Promise<void>) {
  const body = new PassThrough();
  const stop = new AbortController();
  const { signal } = stop;
  const timer = setTimeout(() => stop.abort(new HttpError(504, `The query took over ${TIMEOUT_MS} ms.`)), TIMEOUT_MS);
  reply.raw.once("close", () => stop.abort(new HttpError(499, "The client has gone.")));
  let elements = 0;

  const push = async (json: string) => {
    signal.throwIfAborted();
    const isFirst = elements++ === 0;
    if (isFirst) void reply.type("application/json").send(body);
    if (!body.write(`${isFirst ? "[" : ","}${json}`)) await once(body, "drain", { signal });
  };

  try {
    await produce({ push, signal });
    signal.throwIfAborted();
    if (elements === 0) void reply.type("application/json").send("[]");
    else body.end("]");
  } catch (error) {
    if (elements === 0) throw signal.aborted ? signal.reason : error;
    body.destroy(error as Error);
  } finally {
    clearTimeout(timer);
  }
  return reply;
}
