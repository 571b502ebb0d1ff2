import { Readable } from "node:stream";
import type { Launch, Peon } from "../../runtime/launcher.ts";
import type { Placement } from "../../runtime/workers.ts";
import { encodeTaskJson, MAX_TASK_JSON_LENGTH, PEON_ENV, type TaskJson } from "../../spec/peon-env.ts";
import { idOf, type Task } from "../../spec/resources.ts";
import { subtaskOf, type TaskSpec } from "../../spec/task.ts";
import { taskFileKey } from "../../storage/deep/deep-storage.ts";
import { claimSecrets, referToVariables } from "../secrets.ts";
import type { Services } from "../services.ts";
import { currentAttempt, dataSourceOf } from "./facts.ts";
import { parentRef } from "./subtasks.ts";

/** Lets the task's next attempt publish, and starts it. */
export async function launchTask(services: Services, task: Task, spec: TaskSpec, placement?: Placement): Promise<Peon> {
  const { launcher, metadata, tokens, tls } = services;
  const { namespace, name, uid } = task.metadata;
  const attempt = currentAttempt(task);
  const supervisor = "slot" in spec ? spec.slot.supervisor : undefined;
  const [subtask, owner] = [subtaskOf(spec), parentRef(task)];
  const parent = subtask && owner && { uid: owner.uid, attempt: subtask.attempt };
  await metadata.tasks.open({ namespace, name, uid, dataSource: dataSourceOf(spec), supervisor, parent }, attempt);

  const { spec: safe, secretEnv } = referToVariables(await claimSecrets(services, task, spec));
  const { peon: settings = {}, ...work } = safe;
  const env = {
    ...(await deliver(services, task, { ...work, id: idOf(task) })),
    [PEON_ENV.token]: tokens.issue({ uid, attempt }),
    ...(tls?.ca && { [PEON_ENV.overlordCa]: tls.ca }),
  };
  const container =
    spec.type === "container" ? { image: spec.image, command: spec.command, args: spec.args } : undefined;
  return launcher.launch({ task, attempt, settings, env, secretEnv, container, placement });
}

/** In `TASK_JSON` where it fits. Otherwise through deep storage, from where the peon gets it. */
async function deliver({ deepStorage }: Services, task: Task, json: TaskJson): Promise<Launch["env"]> {
  const encoded = encodeTaskJson(json);
  if (encoded.length <= MAX_TASK_JSON_LENGTH) return { [PEON_ENV.taskJson]: encoded };
  await deepStorage.write(taskFileKey(task.metadata, "task.json"), Readable.from(JSON.stringify(json)));
  return {};
}
