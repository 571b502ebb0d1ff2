/** What `peon` settings mean for a process, which has no pod. */
import { PEON_ENV } from "../../spec/peon-env.ts";
import type { PeonSettings } from "../../spec/peon.ts";
import type { KeyRef } from "../../spec/secret-fields.ts";
import { UserError } from "../../support/errors.ts";
import { DEFAULT_MEMORY_LIMIT } from "../attempt.ts";
import type { Launch } from "../launcher.ts";
import { parseQuantity } from "../quantity.ts";

/** The user's variables, without Reeve's own settings, which hold its credentials, or those of a task around it. */
export function inheritedVariables(parent: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const isOurs = (name: string) => name.startsWith("REEVE_") || Object.values<string>(PEON_ENV).includes(name);
  return Object.fromEntries(Object.entries(parent).filter(([name]) => name === "REEVE_LOG_LEVEL" || !isOurs(name)));
}

/** The program of a `container` task. */
export function commandOf({ image, command = [], args = [] }: NonNullable<Launch["container"]>): string[] {
  if (command.length > 0) return [...command, ...args];
  const message = `Embedded mode cannot run the image ${image}. Set spec.command to a program on this machine.`;
  throw new UserError("NeedsKubernetes", message);
}

export function userVariables(
  { env = [] }: PeonSettings,
  findSecret: (ref: KeyRef) => string | undefined,
): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const { name, value = "", valueFrom } of env) {
    const source = valueFrom?.secretKeyRef ?? valueFrom?.configMapKeyRef;
    const secret = valueFrom?.secretKeyRef && findSecret(valueFrom.secretKeyRef);
    if (!source || secret !== undefined) variables[name] = secret ?? value;
    else if (!source.optional) {
      throw new UserError(
        "NeedsKubernetes",
        `${name} is to come from key "${source.key}" of "${source.name}", but embedded mode has no ConfigMaps, ` +
          "and only the Secrets in its files. Add it there, or remove the reference; peons inherit Reeve's variables.",
      );
    }
  }
  return variables;
}

export function memoryLimitBytes({ resources }: PeonSettings): number {
  const limit = resources?.limits?.memory ?? DEFAULT_MEMORY_LIMIT;
  const bytes = parseQuantity(limit);
  if (bytes >= 1) return Math.ceil(bytes);
  throw new UserError("InvalidSpec", `peon.resources.limits.memory: "${limit}" is not an amount such as 512Mi.`);
}

/** The paths of the settings that only a pod can honour. */
export function podOnlySettings({ settings, container }: Launch): string[] {
  const { env, resources, ...ofPod } = settings;
  const otherLimits = Object.keys(resources?.limits ?? {}).filter((name) => name !== "memory");
  const set = Object.entries({ ...ofPod, "resources.requests": resources?.requests })
    .filter(([, value]) => value !== undefined)
    .map(([path]) => path);
  const paths = [...set, ...otherLimits.map((name) => `resources.limits.${name}`)].map((path) => `peon.${path}`);
  return container ? ["image", ...paths] : paths;
}
