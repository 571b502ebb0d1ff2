import type { FastifyInstance, FastifyRequest } from "fastify";
import { HttpError, parseRequest } from "../../runtime/http/errors.ts";
import {
  eraseRequest,
  heartbeat,
  outcome,
  publishRequest,
  subtaskRequest,
  type Assignment,
} from "../../spec/protocol.ts";
import { taskFileKey } from "../../storage/deep/deep-storage.ts";
import type { Services } from "../services.ts";
import { bearerOf, openTaskOf, requireOpenTask } from "./callers.ts";
import { answerErase } from "./erase.ts";
import { fileRoutes } from "./files.ts";
import { answerHeartbeat } from "./heartbeat.ts";
import { answerPublish } from "./publish.ts";
import { answerSubtask } from "./subtasks.ts";

/** A publish lists up to some ten thousand segments, each with its columns. */
const MAX_PUBLISH_BYTES = 256 * 1024 * 1024;

/** No route names a task: the token does, so a peon can act for its own alone. */
export function peonRoutes(app: FastifyInstance, services: Services): void {
  const { metadata, deepStorage, pulses } = services;
  const caller = (request: FastifyRequest) => requireOpenTask(services, request);

  app.addHook("onRoute", (route) => {
    route.config = { ...route.config, access: "peon" };
  });
  // Before the body is read.
  app.addHook("onRequest", (request, _reply, done) => {
    bearerOf(services, request);
    done();
  });
  fileRoutes(app, services);

  app.get("/task", async (request, reply) => {
    const json = await deepStorage.read(taskFileKey(await caller(request), "task.json"));
    if (!json) throw new HttpError(404, "This task's spec is in TASK_JSON.");
    return reply.type("application/json").send(json);
  });

  app.post("/heartbeat", async (request): Promise<Assignment> => {
    pulses.hear(bearerOf(services, request), Date.now());
    const task = await openTaskOf(services, request);
    return task ? answerHeartbeat(services, task, parseRequest(heartbeat, request.body)) : { action: "abort" };
  });

  app.post("/subtasks", async (request) =>
    answerSubtask(services, await caller(request), parseRequest(subtaskRequest, request.body)),
  );

  app.post("/erase", async (request) =>
    answerErase(services, await caller(request), parseRequest(eraseRequest, request.body).most),
  );

  app.post("/publish", { bodyLimit: MAX_PUBLISH_BYTES }, async (request) =>
    answerPublish(services, await caller(request), parseRequest(publishRequest, request.body)),
  );

  app.post("/finish", async (request) => {
    const task = await openTaskOf(services, request);
    if (task) {
      const result = parseRequest(outcome, request.body);
      await metadata.tasks.saveOutcome(task.uid, task.attempt, result);
      services.metrics.countRows(task, result.rows);
      pulses.announce(task);
    }
    return {};
  });
}
