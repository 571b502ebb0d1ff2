/** Tasks, and what a user reads about them. */
import { expect, vi } from "vitest";
import { numberedLines, numbersSchema } from "../../test/support/specs.ts";
import type { Namespace } from "./namespace.ts";

/** Small, and with root as its user. */
export const USER_IMAGE = process.env.E2E_PLATFORM === "kind" ? "busybox:1.37" : "localhost/pause:rig";

export const aTask = (name: string, spec: object) => ({
  apiVersion: "reeve.dev/v1alpha1",
  kind: "Task",
  metadata: { name },
  spec,
});

/** The spec of a `container` task, which starts much faster than a peon. */
export const shell = (script: string, more: object = {}) => ({
  type: "container",
  image: USER_IMAGE,
  command: ["sh", "-c"],
  args: [script],
  ...more,
});

/** A container's first process ignores SIGTERM unless it has a handler. */
export const IDLE = "trap 'exit 0' TERM; sleep 3600 & wait";

/** `expect.poll` loses track of its test when several run at once. Each try starts a kubectl, hence the interval. */
export const eventually = (check: () => Promise<void>) => vi.waitFor(check, { timeout: 180_000, interval: 2000 });

export function tasksIn(namespace: Namespace) {
  /** The status, with the reason and message of `Ready`. */
  async function statusOf(name: string) {
    const { status } = await namespace.get(`task/${name}`);
    const { reason, message } = status?.conditions?.find(({ type }) => type === "Ready") ?? {};
    return { ...status, reason, message };
  }

  async function reaches(name: string, status: object) {
    await eventually(async () => expect(await statusOf(name)).toMatchObject(status));
    return statusOf(name);
  }

  async function warns(name: string, reason: string, words: RegExp) {
    const selector = `involvedObject.kind=Task,involvedObject.name=${name},type=Warning,reason=${reason}`;
    const messages = async () => (await namespace.list("events", "--field-selector", selector)).map((e) => e.message);
    await eventually(async () => expect(await messages()).toContainEqual(expect.stringMatching(words)));
  }

  return {
    reaches,
    warns,
    submit: (name: string, spec: object) => namespace.apply(aTask(name, spec), "--server-side"),

    isCleanedUp: (name: string) =>
      eventually(async () => expect(await namespace.list("jobs,pods", "-l", `reeve.dev/task=${name}`)).toEqual([])),

    /** Both the status and an Event give the cause. */
    async reports(name: string, phase: string, reason: string, words: RegExp) {
      const status = await reaches(name, { phase, reason, message: expect.stringMatching(words) });
      await warns(name, reason, words);
      return status;
    },

    /** The pod of the task's first attempt, once that runs. */
    async runningPod(name: string) {
      const { job } = await reaches(name, { phase: "Running" });
      const running = () => namespace.list("pods", "-l", `job-name=${job}`, "--field-selector=status.phase=Running");
      await eventually(async () => expect(await running()).toHaveLength(1));
      return (await running())[0];
    },
  };
}

/** An index task's spec that stores the numbers `[from, to)`. */
export const indexing = (dataSource: string, from: number, to: number) => ({
  type: "index",
  dataSchema: numbersSchema(dataSource),
  ioConfig: { inputSource: { type: "inline", data: numberedLines(from, to) }, inputFormat: { type: "json" } },
});
