import type { FastifyInstance } from "fastify";
import { Signal } from "../../support/signal.ts";
import { HttpError } from "./errors.ts";

/** Well within a pod's grace period. A followed log, for one, never ends by itself. */
const LONGEST_DRAIN_MS = 10_000;

/** Returns a function that refuses new requests and resolves when those in flight have ended. */
export function drainable(app: FastifyInstance): () => Promise<void> {
  const idle = new Signal();
  let inFlight = 0;
  let isDraining = false;

  app.addHook("onRequest", (_request, reply, done) => {
    if (isDraining) {
      void reply.header("connection", "close");
      throw new HttpError(503, "This replica is shutting down; try again.");
    }
    inFlight += 1;
    reply.raw.once("close", () => {
      if (--inFlight === 0) idle.notify();
    });
    done();
  });

  return async () => {
    isDraining = true;
    if (inFlight > 0) await idle.wait(LONGEST_DRAIN_MS);
  };
}
