import type { FastifyInstance } from "fastify";
import type { z } from "zod";
import { HttpError } from "../../runtime/http/errors.ts";
import { addScope, addTenantRoutes } from "../../runtime/http/server.ts";
import { describeProblems, parseWith } from "../../spec/parse.ts";
import type { Services } from "../services.ts";
import { historyRoutes } from "./history.ts";
import { offsetRoutes } from "./offsets.ts";
import { addOpenApi } from "./open-api.ts";
import { OVERLORD_API } from "./scope.ts";
import { supervisorRoutes } from "./supervisors.ts";
import { supervisorStatusRoutes } from "./supervisor-status.ts";
import { taskListRoutes } from "./task-lists.ts";
import { taskOutputRoutes } from "./task-output.ts";
import { taskRoutes } from "./tasks.ts";
import { workerConfigRoutes } from "./worker-config.ts";
import { workerRoutes } from "./workers.ts";

const GROUPS = [
  taskRoutes,
  taskOutputRoutes,
  taskListRoutes,
  supervisorRoutes,
  supervisorStatusRoutes,
  offsetRoutes,
  historyRoutes,
  workerConfigRoutes,
  workerRoutes,
];

/** Druid's Overlord API, and its description. `services` is not used before a request arrives. */
export function addOverlordApi(server: FastifyInstance, services: Services, homeNamespace: string): void {
  addOpenApi(server);
  addTenantRoutes(server, homeNamespace, (tenant, namespaceOf) =>
    addScope(tenant, OVERLORD_API, (app) => {
      app.setValidatorCompiler<z.ZodType>(({ schema, httpPart }) => (value) => {
        const parsed = parseWith(schema, value, httpPart === "body" ? ["body"] : []);
        return parsed.ok ? { value: parsed.spec } : { error: new HttpError(400, describeProblems(parsed.problems)) };
      });
      // Replies are checked against their schemas at compile time, not at each request.
      app.setSerializerCompiler(() => (reply) => JSON.stringify(reply));
      for (const add of GROUPS) add({ app, services, namespaceOf });
    }),
  );
}
