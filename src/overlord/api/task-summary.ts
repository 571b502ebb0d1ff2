import { z } from "zod";
import { idOf, type Task } from "../../spec/resources.ts";
import { isObject } from "../../support/json.ts";
import { isoTime } from "../../support/time.ts";

/** Airflow fails on any other value, so a task that waits is RUNNING too. */
const statusCode = z.enum(["RUNNING", "SUCCESS", "FAILED"]);

export const taskSummary = z.object({
  id: z.string(),
  groupId: z.string(),
  type: z.string(),
  dataSource: z.string(),
  createdTime: z.string(),
  queueInsertionTime: z.string().describe("Always the epoch, as in Druid."),
  statusCode,
  status: statusCode,
  runnerStatusCode: z.enum(["WAITING", "PENDING", "RUNNING", "NONE"]),
  duration: z.number().describe("Milliseconds; -1 until the task ends."),
  location: z.object({ host: z.null(), port: z.number(), tlsPort: z.number() }).describe("Peons listen on no port."),
  errorMsg: z.string().nullable(),
});
export type TaskSummary = z.output<typeof taskSummary>;

const CODES_OF_PHASE = {
  Waiting: ["RUNNING", "WAITING"],
  Pending: ["RUNNING", "PENDING"],
  Running: ["RUNNING", "RUNNING"],
  Succeeded: ["SUCCESS", "NONE"],
  Failed: ["FAILED", "NONE"],
} as const;

/** It reads the spec as written, since a Task that kubectl applied may have an invalid one. */
export function summarize(task: Task): TaskSummary {
  const { phase = "Waiting", error = null, startTime, completionTime } = task.status ?? {};
  const [status, runnerStatusCode] = CODES_OF_PHASE[phase];
  const { slot, subtask, dataSchema } = task.spec;
  const { dataSource } = isObject(dataSchema) ? dataSchema : task.spec;
  const parentId = isObject(subtask) ? String(subtask.group) : undefined;
  const type = String(task.spec.type);
  return {
    id: idOf(task),
    groupId: isObject(slot) ? `${type}_${String(slot.supervisor)}` : (parentId ?? idOf(task)),
    type,
    dataSource: typeof dataSource === "string" ? dataSource : "none",
    createdTime: isoTime(Date.parse(task.metadata.creationTimestamp)),
    queueInsertionTime: isoTime(0),
    statusCode: status,
    status,
    runnerStatusCode,
    duration: completionTime ? Date.parse(completionTime) - Date.parse(startTime ?? completionTime) : -1,
    location: { host: null, port: -1, tlsPort: -1 },
    errorMsg: error,
  };
}
