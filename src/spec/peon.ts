import { z } from "zod";

export const quantities = z.record(z.string(), z.union([z.string(), z.int()]));
const keyRef = z.strictObject({
  name: z.string().min(1).describe("The object's name."),
  key: z.string().min(1).describe("The key within it."),
  optional: z.boolean().optional().describe("Whether the pod may start without it."),
});

const envVar = z.strictObject({
  name: z.string().min(1).describe("The variable's name."),
  value: z.string().optional().describe("Its value."),
  valueFrom: z
    .strictObject({
      secretKeyRef: keyRef.optional().describe("A key of a Secret."),
      configMapKeyRef: keyRef.optional().describe("A key of a ConfigMap."),
    })
    .optional()
    .describe("Where its value is kept."),
});

/** Kinds of volume that stay inside the namespace. A host path is not among them. */
const volume = z.strictObject({
  name: z.string().min(1).describe("The name that `volumeMounts` refers to."),
  persistentVolumeClaim: z
    .strictObject({
      claimName: z.string().min(1).describe("The claim's name."),
      readOnly: z.boolean().optional().describe("Mounts it read-only."),
    })
    .optional()
    .describe("A PersistentVolumeClaim."),
  configMap: z
    .strictObject({ name: z.string().min(1).describe("Its name.") })
    .optional()
    .describe("A ConfigMap."),
  secret: z
    .strictObject({ secretName: z.string().min(1).describe("Its name.") })
    .optional()
    .describe("A Secret."),
  emptyDir: z
    .strictObject({ sizeLimit: z.string().optional().describe("The most that it may hold.") })
    .optional()
    .describe("Scratch space."),
});

const volumeMount = z.strictObject({
  name: z.string().min(1).describe("The volume."),
  mountPath: z.string().min(1).describe("Where it appears."),
  subPath: z.string().optional().describe("Mounts only this part of the volume."),
  readOnly: z.boolean().optional().describe("Mounts it read-only."),
});

export const peonSettings = z
  .strictObject({
    image: z.string().min(1).optional().describe("The peon's image; the overlord's by default."),
    template: z
      .string()
      .min(1)
      .optional()
      .describe("One of the chart's `peon.templates`, in place of the one that its selectors pick."),
    labels: z
      .record(z.string(), z.string())
      .optional()
      .describe("Labels of the Job and its pod, such as a Kueue queue's name."),
    annotations: z.record(z.string(), z.string()).optional().describe("Annotations of the Job and its pod."),
    nodeSelector: z.record(z.string(), z.string()).optional().describe("Narrows the nodes that the pod may run on."),
    resources: z
      .strictObject({
        requests: quantities.optional().describe("As in a pod."),
        limits: quantities.optional().describe("As in a pod. The memory limit sizes the peon's buffers."),
      })
      .optional()
      .describe("CPU and memory of the peon's container."),
    env: z.array(envVar).optional().describe("Variables of the peon's container."),
    volumes: z.array(volume).optional().describe("Volumes of the peon's pod."),
    volumeMounts: z.array(volumeMount).optional().describe("Where the volumes appear in the peon's container."),
  })
  .describe("The peon's pod.");
export type PeonSettings = z.output<typeof peonSettings>;
