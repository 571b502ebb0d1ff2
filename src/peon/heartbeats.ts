import { randomUUID } from "node:crypto";
import type { Assignment, Heartbeat } from "../spec/protocol.ts";
import { messageOf, UserError } from "../support/errors.ts";
import type { Logger } from "../support/log.ts";
import { pause } from "../support/time.ts";
import type { OverlordClient } from "./overlord-client.ts";
import type { Work } from "./work.ts";

const RETRY_MS = 300;

/** One heartbeat is in flight at all times; the overlord sets the pace by holding its reply. */
export class Heartbeats {
  readonly #overlord: OverlordClient;
  readonly #log: Logger;
  #current = new AbortController();
  #reachable = true;

  constructor(overlord: OverlordClient, log: Logger) {
    this.#overlord = overlord;
    this.#log = log;
  }

  /** Reports afresh now. The reply to the report in flight is never acted on: it answers a state that has passed. */
  readonly nudge = (): void => this.#current.abort();

  /** Never returns: it throws when the overlord has given up on the attempt. */
  async run(work: Work): Promise<never> {
    const instance = randomUUID();
    let epoch: number | undefined;
    for (let sequence = 0; ; sequence++) {
      const assignment = await this.#beat({ instance, sequence, epoch, ...work.report() });
      if (!assignment || this.#current.signal.aborted) continue;
      if (assignment.action === "abort") throw new UserError("Abandoned", "The overlord has given up on this attempt.");
      epoch = assignment.epoch;
      work.follow(assignment);
    }
  }

  async #beat(heartbeat: Heartbeat): Promise<Assignment | undefined> {
    const { signal } = (this.#current = new AbortController());
    try {
      const assignment = await this.#overlord.heartbeat(heartbeat, signal);
      if (!this.#reachable) this.#log.info("The overlord answers again");
      this.#reachable = true;
      return assignment;
    } catch (error) {
      if (error instanceof UserError) throw error;
      if (signal.aborted) return undefined;
      if (this.#reachable) this.#log.warn(`The overlord does not answer; working on without it: ${messageOf(error)}`);
      this.#reachable = false;
      await pause(RETRY_MS);
      return undefined;
    }
  }
}
