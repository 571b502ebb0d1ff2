/** What both launchers know about an attempt at a task. */
import { digest, kubernetesName } from "../spec/names.ts";
import { PEON_ENV } from "../spec/peon-env.ts";
import type { Task } from "../spec/resources.ts";
import { UserError } from "../support/errors.ts";
import type { Cause, Launch } from "./launcher.ts";

export const DEFAULT_MEMORY_LIMIT = "1Gi";
/** How long a peon has between SIGTERM and SIGKILL. */
export const GRACE_SECONDS = 30;

/** A pod is named after its Job plus six characters. This much leaves the Job's name whole in the pod's. */
const MAX_NAME_LENGTH = 57;
/** Linux's MAX_ARG_STRLEN: no program starts with a longer `NAME=value`. */
const MAX_VARIABLE_BYTES = 128 * 1024 - 1;
const MAX_MESSAGE_LENGTH = 1000;

/** The same for the same attempt, so that a second launch finds the first; different for a new Task of an old name. */
export function peonName({ metadata: { name, uid } }: Task, attempt: number): string {
  const suffix = `-${digest(uid, 5)}-${attempt}`;
  return kubernetesName(name, MAX_NAME_LENGTH - suffix.length) + suffix;
}

/** Refuses what can start in no runtime. */
export function checkLaunch(launch: Launch): void {
  if (launch.container && launch.settings.image !== undefined) {
    throw new UserError("InvalidSpec", "peon.image: a container task runs spec.image. Remove one of the two.");
  }
  checkVariables(launch);
}

/** Refuses an environment that would mislead the peon, or that no process can start with. */
function checkVariables({ settings: { env: users = [] }, env, secretEnv = {} }: Launch): void {
  const reserved = new Set([...Object.values(PEON_ENV), ...Object.keys({ ...env, ...secretEnv })]);
  const clash = users.find(({ name }) => reserved.has(name));
  if (clash) throw new UserError("InvalidSpec", `peon.env: ${clash.name} is set by Reeve. Choose another name.`);

  for (const { name, value = "" } of [...users, ...Object.entries(env).map(([name, value]) => ({ name, value }))]) {
    const bytes = Buffer.byteLength(`${name}=${value}`);
    if (bytes <= MAX_VARIABLE_BYTES) continue;
    throw new UserError(
      "SpecTooLarge",
      `${name} takes ${bytes} bytes, and an environment variable holds at most ${MAX_VARIABLE_BYTES}. ` +
        "Move inline data into a file.",
    );
  }
}

/** Why a peon failed, going by the end of its output. */
export function exitCause(exitCode: number, output: string): Cause {
  const words = lastWords(output)?.slice(0, MAX_MESSAGE_LENGTH);
  return { reason: "PeonFailed", message: `The peon exited with code ${exitCode}${words ? `: ${words}` : "."}` };
}

/** Node ends its report of a crash with an indented stack, perhaps a brace, and its version. None is the cause. */
const CRASH_TRAILER = /^(\s|}$|Node\.js v\d)/;

function lastWords(output: string): string | undefined {
  const line = output.split(/\r?\n/).findLast((line) => line !== "" && !CRASH_TRAILER.test(line));
  if (!line?.startsWith("{")) return line;
  try {
    const { msg } = JSON.parse(line) as { msg?: unknown };
    return typeof msg === "string" ? msg : line;
  } catch {
    return line;
  }
}
