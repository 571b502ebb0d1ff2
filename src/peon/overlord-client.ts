import { randomUUID } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import type { Readable } from "node:stream";
import { json, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { PEON_API, type TaskJson } from "../spec/peon-env.ts";
import type {
  Assignment,
  Heartbeat,
  Outcome,
  PublishRequest,
  FileTarget,
  SegmentQuery,
  StoredSegment,
  Verdict,
} from "../spec/protocol.ts";
import { hasCode, messageOf, UserError } from "../support/errors.ts";
import { open, send, type HttpReply, type HttpRequest } from "../support/http-client.ts";
import type { Logger } from "../support/log.ts";
import { pause } from "../support/time.ts";
import type { SegmentFile } from "./ingest/ingestor.ts";

const RETRY_MS = { first: 100, longest: 2000 };
const HEARTBEAT_TIMEOUT_MS = 5000;

export type UploadedFile = PublishRequest["segments"][number];
/** Segments, or what only the task and its subtasks need. */
type Folder = "files" | "scratch";

export type Publishing = Partial<Pick<PublishRequest, "ranges" | "overwrite" | "retire" | "hiddenWhenRead">> & {
  epoch: number;
  segments: (SegmentFile | UploadedFile)[];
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

  /** Uploads the segments that are still local, and asks until the verdict is final. */
  async publish({ segments: files, ...rest }: Publishing): Promise<Exclude<Verdict, { verdict: "wait" }>> {
    const segments = [];
    for (const file of files) segments.push("path" in file ? await this.upload(file) : file);
    const request = { id: randomUUID(), segments, ...rest };
    for (;;) {
      // The overlord holds back a "wait" until something changes, so this does not spin.
      const reply = await this.ask<Verdict>("publish", request);
      if (reply.verdict !== "wait") return reply;
    }
  }

  async finish(outcome: Outcome): Promise<void> {
    await this.ask("finish", outcome);
  }

  ask<Reply>(route: string, body: object): Promise<Reply> {
    return this.#persist(() => this.#post<Reply>(route, body));
  }

  segments(query: SegmentQuery): Promise<StoredSegment[]> {
    return this.ask("segments", query);
  }

  /** Deletes the local file. */
  async upload({ path, ...facts }: SegmentFile, folder: Folder = "files"): Promise<UploadedFile> {
    const file = await this.#put(folder, facts.bytes, () => createReadStream(path));
    await rm(path);
    return { ...facts, file };
  }

  putJson(value: object): Promise<string> {
    const body = JSON.stringify(value);
    return this.#put("scratch", Buffer.byteLength(body), () => body);
  }

  getJson<Value>(file: string): Promise<Value> {
    return this.#get(`scratch/${file}/source`, {}, json) as Promise<Value>;
  }

  downloadScratch(file: string, path: string): Promise<void> {
    return this.#get(`scratch/${file}/source`, {}, (body) => save(body, path));
  }

  downloadSegment({ dataSource, id }: StoredSegment, path: string): Promise<void> {
    return this.#get("segments/source", { dataSource, id }, (body) => save(body, path));
  }

  async #put(folder: Folder, bytes: number, body: () => HttpRequest["body"]): Promise<string> {
    const file = randomUUID();
    await this.#persist(async () => {
      const { url, headers: granted, ca } = await this.#locate(`${folder}/${file}/target`, {});
      const headers = { ...granted, "content-type": "application/octet-stream", "content-length": String(bytes) };
      expectStored(await send(url, { method: "PUT", headers, ca, body: body() }));
    });
    return file;
  }

  #get<Result>(route: string, request: object, consume: (body: Readable) => Promise<Result>): Promise<Result> {
    return this.#persist(async () => {
      const { url, ...access } = await this.#locate(route, request);
      const response = await open(url, { method: "GET", ...access });
      const { statusCode: status = 0 } = response;
      if (status >= 300) expectTransferred({ status, body: await text(response) });
      return consume(response);
    });
  }

  /** The peon's token goes to the overlord alone. */
  async #locate(route: string, request: object) {
    const { url, headers } = await this.#post<FileTarget>(route, request);
    const access = url.startsWith("/") ? { headers: this.#headers, ca: this.#ca } : { headers, ca: undefined };
    return { url: new URL(url, this.#url), ...access };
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

async function save(body: Readable, path: string): Promise<void> {
  await pipeline(body, createWriteStream(path)).catch((cause: unknown) => {
    throw hasCode(cause, "ENOSPC") ? new UserError("DiskFull", "The peon's disk is full.", { cause }) : cause;
  });
}

function expectStored(reply: HttpReply): void {
  // The file is there: an earlier try worked, and its reply was lost.
  if (reply.status !== 412) expectTransferred(reply);
}

/** S3 refuses some transfers that the next try, with a fresh URL, will get through. */
function expectTransferred({ status, body }: HttpReply): void {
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
