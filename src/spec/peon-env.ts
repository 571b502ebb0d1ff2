/** What a launcher tells a peon through its environment. */
import { gunzipSync, gzipSync } from "node:zlib";
import type { TaskSpec } from "./task.ts";

export const PEON_ENV = {
  taskJson: "TASK_JSON",
  /** A directory of the peon's own, which is removed with it. */
  taskDir: "TASK_DIR",
  overlordUrl: "REEVE_OVERLORD_URL",
  token: "REEVE_TASK_TOKEN",
  /** In PEM, what to verify the overlord's certificate by. */
  overlordCa: "REEVE_OVERLORD_CA",
  /** The address at which brokers reach the peon. Without it, loopback. */
  podIp: "REEVE_POD_IP",
  /** In bytes. */
  memoryLimit: "REEVE_MEMORY_LIMIT",
} as const;

/** A task's fixed spec with its defaults filled in. */
export type TaskJson = TaskSpec & { id: string };

/** Linux starts no program with a variable of 128 KiB. A longer spec is left out, and is at `PEON_API/task` instead. */
export const MAX_TASK_JSON_LENGTH = 130_048;

export function encodeTaskJson(task: TaskJson): string {
  return gzipSync(JSON.stringify(task)).toString("base64");
}

export function decodeTaskJson(encoded: string): TaskJson {
  return JSON.parse(gunzipSync(Buffer.from(encoded, "base64")).toString()) as TaskJson;
}

/** The prefix of the routes that peons call; it carries the protocol's version. */
export const PEON_API = "/peon/v1";

/** A task's uid, an attempt and a signature. No JWT looks like this. */
export const PEON_TOKEN_SHAPE = /^[^.]+\.\d+\.[\w-]{43}$/;
