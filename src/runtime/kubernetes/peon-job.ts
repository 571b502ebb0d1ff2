/** The Job that runs one attempt. */
import { kubernetesName } from "../../spec/names.ts";
import { PEON_ENV } from "../../spec/peon-env.ts";
import { ANNOTATIONS, LABELS, ownerReference, type Task } from "../../spec/resources.ts";
import { UserError } from "../../support/errors.ts";
import { GRACE_SECONDS, peonName } from "../attempt.ts";
import type { Launch } from "../launcher.ts";
import { peonResources, type Resources } from "./peon-resources.ts";
import {
  OVERLORD_CONTAINER,
  PEON_CONTAINER,
  type Container,
  type EnvVar,
  type Pod,
  type PodSpec,
} from "./workloads.ts";

const TASK_DIR = "/var/run/reeve/task";
/** The root file system is read-only under the chart's security context. */
const SCRATCH = [
  { name: "reeve-task", mountPath: TASK_DIR },
  { name: "reeve-tmp", mountPath: "/tmp" },
];

export interface Inheritance {
  pod: Omit<PodSpec, "containers">;
  container: Omit<Container, "name">;
}

/** What is the same for every peon of one overlord. */
export interface PeonBase {
  inherited: Inheritance;
  overlordUrl: string;
  resources?: Resources;
}

/**
 * By allow-list, because a peon runs a tenant's spec: the overlord's environment, volumes and service account must not
 * reach it. Pod affinities are left out too, since they are about the overlord's replicas.
 */
export function inheritFrom({ metadata, spec }: Pod): Inheritance {
  const overlord = spec?.containers.find(({ name }) => name === OVERLORD_CONTAINER);
  if (!spec || !overlord) {
    const message = `Pod ${metadata.name} has no container named "${OVERLORD_CONTAINER}" to take the peons' image from.`;
    throw new UserError("NoOverlordContainer", message);
  }
  const { imagePullSecrets, nodeSelector, tolerations, priorityClassName, securityContext } = spec;
  const nodeAffinity = spec.affinity?.nodeAffinity;
  const affinity = nodeAffinity && { nodeAffinity };
  return {
    pod: { imagePullSecrets, nodeSelector, tolerations, affinity, priorityClassName, securityContext },
    container: {
      image: overlord.image,
      imagePullPolicy: overlord.imagePullPolicy,
      securityContext: overlord.securityContext,
    },
  };
}

export function peonJob(launch: Launch, base: PeonBase) {
  const { task, attempt } = launch;
  const { namespace, name } = task.metadata;
  const marks = {
    labels: labelsOf(task),
    annotations: { [ANNOTATIONS.taskName]: name, [ANNOTATIONS.attempt]: String(attempt) },
  };
  return {
    apiVersion: "batch/v1",
    kind: "Job",
    metadata: { namespace, name: peonName(task, attempt), ...marks, ownerReferences: [ownerReference(task)] },
    // The overlord decides on retries, and removes the Job once it has recorded the end: a TTL could come first.
    spec: { backoffLimit: 0, template: { metadata: marks, spec: peonPodSpec(launch, base) } },
  };
}

function labelsOf({ metadata, spec }: Task): Record<string, string> {
  const supervisor = metadata.labels?.[LABELS.supervisor];
  return {
    "app.kubernetes.io/name": "reeve",
    "app.kubernetes.io/component": "peon",
    "app.kubernetes.io/managed-by": "reeve",
    [LABELS.task]: kubernetesName(metadata.name),
    ...(typeof spec.type === "string" && { [LABELS.taskType]: spec.type }),
    ...(supervisor && { [LABELS.supervisor]: supervisor }),
  };
}

function peonPodSpec(
  { settings, env, secretEnv = {} }: Launch,
  { inherited, overlordUrl, resources }: PeonBase,
): PodSpec {
  const { image = inherited.container.image, volumes = [], volumeMounts = [] } = settings;
  const scratch = SCRATCH.filter(({ mountPath }) => !volumeMounts.some((mount) => mount.mountPath === mountPath));
  const peon: Container = {
    ...inherited.container,
    name: PEON_CONTAINER,
    image,
    args: ["peon"],
    env: [
      ...(settings.env ?? []),
      ...Object.entries(secretEnv).map(([name, secretKeyRef]) => ({ name, valueFrom: { secretKeyRef } })),
      ...literalVariables({ ...env, [PEON_ENV.taskDir]: TASK_DIR, [PEON_ENV.overlordUrl]: overlordUrl }),
      // From the pod itself, so that it stays true if admission changes the limit.
      { name: PEON_ENV.memoryLimit, valueFrom: { resourceFieldRef: { resource: "limits.memory" } } },
    ],
    resources: peonResources(resources, settings.resources),
    volumeMounts: [...scratch, ...volumeMounts],
    terminationMessagePolicy: "FallbackToLogsOnError",
  };
  return {
    ...inherited.pod,
    restartPolicy: "Never",
    automountServiceAccountToken: false,
    enableServiceLinks: false,
    terminationGracePeriodSeconds: GRACE_SECONDS,
    containers: [peon],
    volumes: [...scratch.map(({ name }) => ({ name, emptyDir: {} })), ...volumes],
  };
}

/** The kubelet expands `$(NAME)` in a value, and reads `$$` as `$`. */
function literalVariables(variables: Record<string, string>): EnvVar[] {
  return Object.entries(variables).map(([name, value]) => ({ name, value: value.replaceAll("$", () => "$$") }));
}
