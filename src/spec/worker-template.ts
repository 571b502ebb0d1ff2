import { z } from "zod";
import { quantities } from "./peon.ts";

const strings = z.record(z.string(), z.string());

const toleration = z.strictObject({
  key: z.string().min(1).describe("The taint's key. It is required, since without one every taint is tolerated."),
  operator: z.enum(["Equal", "Exists"]).optional().describe("Whether the taint's value matters."),
  value: z.string().optional().describe("The taint's value."),
  effect: z.enum(["NoSchedule", "PreferNoSchedule", "NoExecute"]).optional().describe("The taint's effect."),
  tolerationSeconds: z.int().optional().describe("How long a `NoExecute` taint is borne."),
});

const requirements = z.array(
  z.strictObject({
    key: z.string().min(1).describe("The label or field."),
    operator: z.enum(["In", "NotIn", "Exists", "DoesNotExist", "Gt", "Lt"]).describe("How it is compared."),
    values: z.array(z.string()).optional().describe("What it is compared with."),
  }),
);

const term = z.strictObject({
  matchExpressions: requirements.optional().describe("Requirements on the node's labels."),
  matchFields: requirements.optional().describe("Requirements on the node's fields."),
});

const nodeAffinity = z.strictObject({
  requiredDuringSchedulingIgnoredDuringExecution: z
    .strictObject({ nodeSelectorTerms: z.array(term).min(1).describe("A node must match one of these.") })
    .optional()
    .describe("The nodes that will do."),
  preferredDuringSchedulingIgnoredDuringExecution: z
    .array(
      z.strictObject({
        weight: z.int().min(1).max(100).describe("What a match is worth."),
        preference: term.describe("The nodes that match."),
      }),
    )
    .optional()
    .describe("The nodes that are tried first."),
});

/** Where a worker runs and what it reserves. Nothing here runs code or reaches a volume, a Secret or an account. */
export const workerTemplate = z
  .strictObject({
    labels: strings.optional().describe("Labels of the worker's pod."),
    annotations: strings.optional().describe("Annotations of the worker's pod."),
    nodeSelector: strings.optional().describe("Labels that its node must have."),
    tolerations: z.array(toleration).optional().describe("Taints that its node may have."),
    affinity: z
      .strictObject({ nodeAffinity: nodeAffinity.optional().describe("As in a pod.") })
      .optional()
      .describe("As in a pod, for nodes only."),
    resources: z
      .strictObject({
        requests: quantities.optional().describe("As in a pod."),
        limits: quantities.optional().describe("As in a pod."),
      })
      .optional()
      .describe("CPU and memory of the worker itself. Its peons ask for their own."),
  })
  .describe("The worker's pod. After a change, each worker is replaced once it is idle.");
