/** What `peon` settings mean for a process, which has no pod. */
import type { PeonSettings } from "../../spec/peon.ts";
import { UserError } from "../../support/errors.ts";
import { DEFAULT_MEMORY_LIMIT } from "../attempt.ts";
import { parseQuantity } from "../quantity.ts";

export function userVariables({ env = [] }: PeonSettings): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const { name, value = "", valueFrom } of env) {
    const source = valueFrom?.secretKeyRef ?? valueFrom?.configMapKeyRef;
    if (!source) variables[name] = value;
    else if (!source.optional) {
      throw new UserError(
        "NeedsKubernetes",
        `${name} is to come from key "${source.key}" of "${source.name}", but embedded mode has no Secrets or ` +
          "ConfigMaps. Remove the reference; peons inherit the variables that Reeve was started with.",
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
export function podOnlySettings({ image, volumes, volumeMounts, resources }: PeonSettings): string[] {
  const otherLimits = Object.keys(resources?.limits ?? {}).filter((name) => name !== "memory");
  const set = Object.entries({ image, volumes, volumeMounts, "resources.requests": resources?.requests })
    .filter(([, value]) => value !== undefined)
    .map(([path]) => path);
  return [...set, ...otherLimits.map((name) => `resources.limits.${name}`)].map((path) => `peon.${path}`);
}
