import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { rm } from "node:fs/promises";
import { PEON_API, type TaskJson } from "../spec/peon-env.ts";
import type { Assignment, Heartbeat, Outcome, PublishRequest, UploadTarget, Verdict } from "../spec/protocol.ts";
import { messageOf, UserError } from "../support/errors.ts";
import { send, type HttpReply, type HttpRequest } from "../support/http-client.ts";
import type { Logger } from "../support/log.ts";
import { pause } from "../support/time.ts";
import type { SegmentFile } from "./ingest/ingestor.ts";

const RETRY_MS = { first: 100, longest: 2000 };
const HEARTBEAT_TIMEOUT_MS = 5000;

export type Publishing = Partial<Pick<PublishRequest, "ranges" | "overwrite" | "retire">> & {
  epoch: number;
  segments: SegmentFile[];
};

/** The peon's side of the protocol. Peons outlive the overlord, so all but heartbeats are repeated until answered. */
export class OverlordClient {
  readonly #url: string;
  readonly #headers: Record<string, string>;
  readonly #log: Logger;
  readonly #ca: string | undefined;

  constructor(url: string, token: string, log: Logger, ca?: string) {
    this.#url = url;
    this.#headers = { authorization: `Bearer ${token}` };
    this.#log = log;
    this.#ca = ca;
  }

  /** The spec of a task that was too large for the environment. */
  task(): Promise<TaskJson> {
    return this.#persist(async () => {
      const reply = await send(new URL(`${PEON_API}/task`, this.#url), {
        method: "GET",
        headers: this.#headers,
        ca: this.#ca,
      });
      return JSON.parse(expectSuccess(reply)) as TaskJson;
    });
  }

  heartbeat(heartbeat: Heartbeat, signal: AbortSignal): Promise<Assignment> {
    return this.#post("heartbeat", heartbeat, { signal, timeoutMs: HEARTBEAT_TIMEOUT_MS });
  }

  /** Uploads the segments, deletes the local files, and asks until the verdict is final. */
  async publish({ segments: files, ...rest }: Publishing): Promise<Exclude<Verdict, { verdict: "wait" }>> {
    const segments = [];
    for (const { path, ...facts } of files) {
      segments.push({ ...facts, file: await this.#upload(path, facts.bytes) });
      await rm(path);
    }
    const request = { id: randomUUID(), segments, ...rest };
    for (;;) {
      // The overlord holds back a "wait" until something changes, so this does not spin.
      const reply = await this.#persist(() => this.#post<Verdict>("publish", request));
      if (reply.verdict !== "wait") return reply;
    }
  }

  async finish(outcome: Outcome): Promise<void> {
    await this.#persist(() => this.#post("finish", outcome));
  }

  async #upload(path: string, bytes: number): Promise<string> {
    const file = randomUUID();
    await this.#persist(async () => {
      const { url, headers: signed } = await this.#post<UploadTarget>(`files/${file}/target`, {});
      const headers = {
        ...(url.startsWith("/") ? this.#headers : signed),
        "content-type": "application/octet-stream",
        "content-length": String(bytes),
      };
      const ca = url.startsWith("/") ? this.#ca : undefined;
      expectStored(await send(new URL(url, this.#url), { method: "PUT", headers, ca, body: createReadStream(path) }));
    });
    return file;
  }

  async #post<Reply>(route: string, body: object, options?: Pick<HttpRequest, "signal" | "timeoutMs">): Promise<Reply> {
    const headers = { ...this.#headers, "content-type": "application/json" };
    const url = new URL(`${PEON_API}/${route}`, this.#url);
    const reply = await send(url, { method: "POST", headers, ca: this.#ca, body: JSON.stringify(body), ...options });
    return JSON.parse(expectSuccess(reply)) as Reply;
  }

  async #persist<Result>(call: () => Promise<Result>): Promise<Result> {
    for (let delayMs = RETRY_MS.first; ; delayMs = Math.min(delayMs * 2, RETRY_MS.longest)) {
      try {
        return await call();
      } catch (error) {
        if (error instanceof UserError) throw error;
        if (delayMs === RETRY_MS.first) this.#log.warn(`Trying again until it works: ${messageOf(error)}`);
        await pause(delayMs);
      }
    }
  }
}

/** S3 refuses some uploads that the next try, with a fresh URL, will get through. */
function expectStored({ status, body }: HttpReply): void {
  // The file is there: an earlier try worked, and its reply was lost.
  if (status === 412) return;
  // The rest of S3's reply may repeat the request, signature included.
  const cause = /<Code>(.*?)<\/Code>\s*<Message>(.*?)</s.exec(body)?.slice(1).join(": ") ?? body;
  if (status >= 300 && /expired|RequestTimeout|ConditionalRequestConflict/i.test(cause)) throw new Error(cause);
  expectSuccess({ status, body: cause });
}

function expectSuccess({ status, body }: HttpReply): string {
  if (status < 300) return body;
  const message = `HTTP ${status}: ${body.slice(0, 500)}`;
  const mayPass = status >= 500 || status === 408 || status === 429;
  throw mayPass
    ? new Error(message)
    : new UserError("RequestRefused", `The peon's request was refused with ${message}`);
}
