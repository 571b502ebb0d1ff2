import { HttpError } from "../../runtime/http/errors.ts";
import type { TenantRoutes } from "../../runtime/http/server.ts";
import { isStoreError } from "../../runtime/resource-store.ts";
import { idOf, type Task } from "../../spec/resources.ts";
import type { Services } from "../services.ts";
import { draftFrom, findById, OVERLORD_API } from "./resources.ts";

const DRUID_STATUS = {
  Waiting: ["RUNNING", "WAITING"],
  Pending: ["RUNNING", "PENDING"],
  Running: ["RUNNING", "RUNNING"],
  Succeeded: ["SUCCESS", "NONE"],
  Failed: ["FAILED", "NONE"],
} as const;

export function taskRoutes({ store }: Services): TenantRoutes {
  return (app, namespaceOf) => {
    app.post(`${OVERLORD_API}/task`, async (request) => {
      const draft = draftFrom("Task", request.body, namespaceOf(request));
      await store.create(draft).catch((error: unknown) => {
        if (!isStoreError(error, "AlreadyExists")) throw error;
        throw new HttpError(400, `Task [${idOf(draft)}] already exists`, "entryAlreadyExists");
      });
      return { task: idOf(draft) };
    });

    app.get<{ Params: { id: string } }>(`${OVERLORD_API}/task/:id/status`, (request) => {
      const task = findById(store, "Task", namespaceOf(request), request.params.id);
      return { task: idOf(task), status: druidStatus(task) };
    });
  };
}

function druidStatus(task: Task) {
  const { phase = "Waiting", error = null } = task.status ?? {};
  const [status, runnerStatusCode] = DRUID_STATUS[phase];
  const createdTime = task.metadata.creationTimestamp;
  return {
    id: idOf(task),
    type: task.spec.type,
    createdTime,
    statusCode: status,
    status,
    runnerStatusCode,
    errorMsg: error,
  };
}
