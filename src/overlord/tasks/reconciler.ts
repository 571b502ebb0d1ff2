import { parseSpec } from "../../spec/parse.ts";
import { encodeTaskJson, PEON_ENV } from "../../spec/peon-env.ts";
import { idOf, type Ref, type Task } from "../../spec/resources.ts";
import type { TaskSpec } from "../../spec/task.ts";
import { UserError } from "../../support/errors.ts";
import { saveStatus } from "../save-status.ts";
import type { Services } from "../services.ts";
import type { Requeue } from "../work-queue.ts";
import { hasEnded } from "./phase.ts";
import { planTask, type Standing, type TaskView } from "./plan.ts";
import { taskStatus } from "./status.ts";

export async function reconcileTask(services: Services, ref: Ref): Promise<Requeue> {
  const { store, launcher, metadata, pulses } = services;
  const task = store.get("Task", ref);
  if (!task || task.metadata.deletionTimestamp) return {};
  if (hasEnded(task)) {
    pulses.forget(task.metadata.uid);
    for (const peon of launcher.peonsOf(task)) await launcher.remove(task, peon);
    return {};
  }

  const view = await observe(services, task);
  const plan = planTask(view);
  if (plan.do === "fence") {
    await metadata.tasks.close(task.metadata.uid, plan.attempt);
    return { afterMs: 0 };
  }
  const standing = plan.do === "launch" ? await launch(services, task, plan.spec, plan.attempt) : plan.standing;
  await saveStatus(services, task, taskStatus(task, standing, view.parsed.ok ? view.parsed.warnings : [], Date.now()));
  return {};
}

async function observe({ launcher, metadata, pulses }: Services, task: Task): Promise<TaskView> {
  // The peon first: one that is seen to have ended has recorded its outcome before.
  const peon = launcher.peonsOf(task).toSorted((a, b) => b.attempt - a.attempt)[0];
  const [pulse] = pulses.of(task.metadata.uid);
  return {
    task,
    parsed: parseSpec("Task", task.spec),
    peon,
    pulse,
    record: await metadata.tasks.get(task.metadata.uid),
  };
}

async function launch(services: Services, task: Task, spec: TaskSpec, attempt: number): Promise<Standing> {
  const { launcher, metadata, tokens } = services;
  const { namespace, name, uid } = task.metadata;
  const dataSource = "dataSchema" in spec ? spec.dataSchema.dataSource : spec.dataSource;
  const supervisor = "slot" in spec ? spec.slot.supervisor : undefined;
  await metadata.tasks.open({ namespace, name, uid, dataSource, supervisor }, attempt);

  const { peon: settings = {}, ...work } = spec;
  const env = {
    [PEON_ENV.taskJson]: encodeTaskJson({ ...work, id: idOf(task) }),
    [PEON_ENV.token]: tokens.issue({ uid, attempt }),
  };
  try {
    return { phase: "Pending", peon: await launcher.launch({ task, attempt, settings, env }) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    await metadata.tasks.close(uid, attempt);
    return { phase: "Failed", cause: { reason: error.reason, message: error.message } };
  }
}
