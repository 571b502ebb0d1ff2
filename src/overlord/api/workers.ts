import { z } from "zod";
import { idOf, type Task } from "../../spec/resources.ts";
import type { WorkerStatus } from "../../spec/worker-pool.ts";
import { listPresent } from "./resources.ts";
import type { ApiScope } from "./scope.ts";

const workerInfo = z.object({
  worker: z.object({ host: z.string(), capacity: z.int(), category: z.string(), version: z.string() }),
  currCapacityUsed: z.int(),
  runningTasks: z.array(z.string()),
  lastCompletedTaskTime: z.string().nullable(),
  blacklistedUntil: z.null(),
  pool: z.string(),
  group: z.string(),
  node: z.string().nullable(),
});

const scalingEvent = z.object({
  timestamp: z.string(),
  event: z.string(),
  data: z.object({ nodeIds: z.array(z.string()) }),
  pool: z.string(),
  message: z.string(),
});

export function workerRoutes({ app, services: { store }, namespaceOf }: ApiScope): void {
  const config = { access: { verb: "list", resource: "workerpools" } } as const;

  app.get(
    "/workers",
    { config, schema: { summary: "The ready workers of every pool.", response: { 200: z.array(workerInfo) } } },
    (request) => {
      const tasks = listPresent(store, "Task", namespaceOf(request)).filter(isOnWorker);
      return listPresent(store, "WorkerPool", namespaceOf(request)).flatMap(({ metadata, status }) =>
        (status?.workers ?? [])
          .filter(({ state }) => state === "Ready")
          .map((worker) => describeWorker(metadata.name, worker, tasks)),
      );
    },
  );

  app.get(
    "/scaling",
    {
      config,
      schema: {
        summary: "Every pool's recent changes in size, newest first.",
        response: { 200: z.array(scalingEvent) },
      },
    },
    (request) =>
      listPresent(store, "WorkerPool", namespaceOf(request))
        .flatMap(({ metadata, status }) =>
          (status?.scalingEvents ?? []).map(({ time, type, workers, message }) => ({
            timestamp: time,
            event: type.toUpperCase(),
            data: { nodeIds: workers },
            pool: metadata.name,
            message,
          })),
        )
        .sort((a, b) => Date.parse(b.timestamp) - Date.parse(a.timestamp)),
  );
}

function isOnWorker({ status }: Task): boolean {
  return status?.phase === "Pending" || status?.phase === "Running";
}

function describeWorker(pool: string, worker: WorkerStatus, tasks: Task[]): z.output<typeof workerInfo> {
  const { name, group, category, capacity, node = null, idleSince = null } = worker;
  return {
    // To Druid's clients, an empty version means a worker that takes no new tasks.
    worker: { host: name, capacity, category, version: worker.outdated ? "" : "0" },
    currCapacityUsed: worker.used,
    runningTasks: tasks.filter(({ status }) => status?.worker === name).map(idOf),
    lastCompletedTaskTime: idleSince,
    blacklistedUntil: null,
    pool,
    group,
    node,
  };
}
