import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { HttpError, parseRequest } from "../../runtime/http/errors.ts";
import { PEON_API } from "../../spec/peon-env.ts";
import { heartbeat, outcome, publishRequest, type Assignment, type UploadTarget } from "../../spec/protocol.ts";
import { segmentKey, taskFileKey } from "../../storage/deep/deep-storage.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import type { Services } from "../services.ts";
import { answerHeartbeat } from "./heartbeat.ts";
import { answerPublish } from "./publish.ts";
import type { Bearer } from "./tokens.ts";

/** A publish lists up to some ten thousand segments, each with its columns. */
const MAX_PUBLISH_BYTES = 256 * 1024 * 1024;

const fileParams = z.object({ file: z.uuid() });

/** No route names a task: the token does, so a peon can act for its own alone. */
export function peonRoutes(app: FastifyInstance, services: Services): void {
  const { metadata, deepStorage, tokens, pulses } = services;

  function bearerOf(request: FastifyRequest): Bearer {
    const bearer = tokens.verify(request.headers.authorization?.replace(/^Bearer /, "") ?? "");
    if (!bearer) throw new HttpError(401, "This route takes a peon's token.");
    return bearer;
  }

  /** The bearer's task, unless the overlord has given up on the bearer's attempt. */
  async function openTaskOf(request: FastifyRequest): Promise<TaskRecord | undefined> {
    const { uid, attempt } = bearerOf(request);
    const task = await metadata.tasks.get(uid);
    if (task && !services.store.knows(task.namespace)) {
      throw new HttpError(503, `The overlord cannot see the namespace "${task.namespace}" yet.`);
    }
    return task?.open && task.attempt === attempt ? task : undefined;
  }

  async function requireOpenTask(request: FastifyRequest): Promise<TaskRecord> {
    const task = await openTaskOf(request);
    if (!task) throw new HttpError(410, "The overlord has given up on this attempt.");
    return task;
  }

  app.addHook("onRoute", (route) => {
    route.config = { ...route.config, access: "peon" };
  });
  // Before the body is read.
  app.addHook("onRequest", (request, _reply, done) => {
    bearerOf(request);
    done();
  });
  app.addContentTypeParser("application/octet-stream", (_request, _body, done) => done(null));

  app.get("/task", async (request, reply) => {
    const json = await deepStorage.read(taskFileKey(await requireOpenTask(request), "task.json"));
    if (!json) throw new HttpError(404, "This task's spec is in TASK_JSON.");
    return reply.type("application/json").send(json);
  });

  app.post("/heartbeat", async (request): Promise<Assignment> => {
    pulses.hear(bearerOf(request), Date.now());
    const task = await openTaskOf(request);
    return task ? answerHeartbeat(services, task, parseRequest(heartbeat, request.body)) : { action: "abort" };
  });

  app.post("/files/:file/target", async (request): Promise<UploadTarget> => {
    const { file } = parseRequest(fileParams, request.params);
    const key = segmentKey(await requireOpenTask(request), file);
    return deepStorage.uploadTarget?.(key) ?? { url: `${PEON_API}/files/${file}` };
  });

  app.put("/files/:file", async (request) => {
    const key = segmentKey(await requireOpenTask(request), parseRequest(fileParams, request.params).file);
    await deepStorage.write(key, request.raw);
    return {};
  });

  app.post("/publish", { bodyLimit: MAX_PUBLISH_BYTES }, async (request) =>
    answerPublish(services, await requireOpenTask(request), parseRequest(publishRequest, request.body)),
  );

  app.post("/finish", async (request) => {
    const task = await openTaskOf(request);
    if (task) {
      const result = parseRequest(outcome, request.body);
      await metadata.tasks.saveOutcome(task.uid, task.attempt, result);
      services.metrics.countRows(task, result.rows);
      pulses.announce(task);
    }
    return {};
  });
}
