/** Who is calling a peon route. */
import type { FastifyRequest } from "fastify";
import { HttpError } from "../../runtime/http/errors.ts";
import type { Task } from "../../spec/resources.ts";
import type { TaskSpec } from "../../spec/task.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import type { Services } from "../services.ts";
import { specOf } from "../tasks/facts.ts";
import type { Bearer } from "./tokens.ts";

export function bearerOf({ tokens }: Services, request: FastifyRequest): Bearer {
  const bearer = tokens.verify(request.headers.authorization?.replace(/^Bearer /, "") ?? "");
  if (!bearer) throw new HttpError(401, "This route takes a peon's token.");
  return bearer;
}

/** The bearer's task, unless the overlord has given up on the bearer's attempt, or on its parent's. */
export async function openTaskOf(services: Services, request: FastifyRequest): Promise<TaskRecord | undefined> {
  const task = await openRecord(services, bearerOf(services, request));
  return task?.parent && !(await openRecord(services, task.parent)) ? undefined : task;
}

export async function requireOpenTask(services: Services, request: FastifyRequest): Promise<TaskRecord> {
  const task = await openTaskOf(services, request);
  if (!task) throw new HttpError(410, "The overlord has given up on this attempt.");
  return task;
}

/** The caller's resource, whose spec says what it may ask for. */
export function resourceOf({ store }: Services, record: TaskRecord): { task: Task; spec: TaskSpec } {
  const task = store.get("Task", record);
  const parsed = task?.metadata.uid === record.uid ? specOf(task) : undefined;
  if (!task || !parsed?.ok) throw new HttpError(410, "The task was deleted.");
  return { task, spec: parsed.spec };
}

async function openRecord({ metadata, store }: Services, { uid, attempt }: Bearer): Promise<TaskRecord | undefined> {
  const task = await metadata.tasks.get(uid);
  if (task && !store.knows(task.namespace)) {
    throw new HttpError(503, `The overlord cannot see the namespace "${task.namespace}" yet.`);
  }
  return task?.open && task.attempt === attempt ? task : undefined;
}
