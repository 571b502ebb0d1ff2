import { messageOf } from "./errors.ts";
import type { Logger } from "./log.ts";
import { pause } from "./time.ts";

const RETRY_MS = { first: 500, longest: 5000 };

/** Waits for a server that a start depends on. Exiting instead would let the kubelet's back-off add minutes to an outage. */
export async function waitFor<Result>(
  server: string,
  log: Logger,
  call: () => Promise<Result>,
  mayPass: (error: unknown) => boolean = () => true,
): Promise<Result> {
  for (let delayMs = RETRY_MS.first; ; delayMs = Math.min(delayMs * 2, RETRY_MS.longest)) {
    try {
      return await call();
    } catch (error) {
      if (!mayPass(error)) throw error;
      log.warn(`Waiting for ${server}: ${messageOf(error)}`);
      await pause(delayMs);
    }
  }
}
