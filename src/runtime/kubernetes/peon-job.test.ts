import { expect, it } from "vitest";
import { aTask } from "../testing/builders.ts";
import { inheritFrom, peonJob } from "./peon-job.ts";
import { peonResources } from "./peon-resources.ts";

const shared = {
  imagePullSecrets: [{ name: "registry" }],
  nodeSelector: { pool: "data" },
  tolerations: [{ key: "data" }],
  priorityClassName: "high",
  securityContext: { runAsNonRoot: true },
};
const container = { image: "reeve:1", imagePullPolicy: "Always", securityContext: { readOnlyRootFilesystem: true } };
const overlordPod = {
  metadata: { name: "reeve-0" },
  spec: {
    ...shared,
    affinity: { nodeAffinity: {}, podAntiAffinity: { PRIVATE: 1 } },
    serviceAccountName: "PRIVATE",
    nodeName: "PRIVATE",
    volumes: [{ name: "PRIVATE" }],
    initContainers: [{ name: "PRIVATE" }],
    containers: [
      { name: "PRIVATE", image: "PRIVATE" },
      { name: "overlord", ...container, env: [{ name: "PRIVATE" }], envFrom: ["PRIVATE"], volumeMounts: ["PRIVATE"] },
    ],
  },
};

function podSpec(settings = {}) {
  const base = { inherited: inheritFrom(overlordPod), overlordUrl: "http://reeve:8888" };
  return peonJob({ task: aTask(), attempt: 1, settings, env: {} }, base).spec.template.spec;
}

it("inherits what is on the list and nothing else", () => {
  expect(podSpec()).toMatchObject({ ...shared, affinity: { nodeAffinity: {} }, containers: [container] });
  expect(JSON.stringify(podSpec())).not.toContain("PRIVATE");
});

it("takes the task's image, and its volume in place of scratch space", () => {
  const volumes = [{ name: "big", persistentVolumeClaim: { claimName: "big" } }];
  const spec = podSpec({ image: "mine", volumes, volumeMounts: [{ name: "big", mountPath: "/tmp" }] });
  expect(spec.containers[0].image).toBe("mine");
  expect(spec.volumes.map(({ name }) => name)).toEqual(["reeve-task", "big"]);
});

it("says so when the overlord's container is missing", () => {
  expect(() => inheritFrom({ ...overlordPod, spec: { containers: [] } })).toThrow('no container named "overlord"');
});

it.each([
  [[], { cpu: "100m", memory: "256Mi" }, { memory: "1Gi" }],
  [[{ limits: { memory: "128Mi", cpu: 1 } }], { cpu: "100m", memory: "128Mi" }, { memory: "128Mi", cpu: "1" }],
  [[{ limits: { memory: "2Gi" } }, { requests: { memory: "3G" } }], { cpu: "100m", memory: "3G" }, { memory: "3G" }],
])("keeps requests within limits for %j", (layers, requests, limits) => {
  expect(peonResources(...layers)).toEqual({ requests, limits });
});
