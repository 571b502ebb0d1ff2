import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { OVERLORD, useNamespace } from "./support/namespace.ts";
import { createDatabase } from "./support/postgres.ts";

describe("a peon's pod", () => {
  const namespace = useNamespace("peon-pod");
  const resources = { requests: { cpu: "30m", memory: "100Mi" }, limits: { memory: "700Mi" } };
  const tolerations = [{ key: "dedicated", operator: "Exists" }];
  let overlord, peon;
  const inPeon = (...command: string[]) => namespace.kubectl("exec", peon.metadata.name, "--", ...command);

  beforeAll(async () => {
    await namespace.kubectl("create", "secret", "generic", "database", `--from-literal=url=${await createDatabase()}`);
    await namespace.install({
      metadata: { postgres: { existingSecret: "database" } },
      peon: { resources },
      tolerations,
    });
    await namespace.apply({
      apiVersion: "reeve.dev/v1alpha1",
      kind: "Task",
      metadata: { name: "idle" },
      spec: { type: "noop", runTime: 600_000 },
    });
    await namespace.kubectl("wait", "--for=jsonpath={.status.phase}=Running", "task/idle", "--timeout=180s");
    [overlord] = await namespace.list("pods", "-l", OVERLORD);
    [peon] = await namespace.list("pods", "-l", "job-name");
    await namespace.waitFor("Ready", `pod/${peon.metadata.name}`);
  });

  it("belongs to a Job that its Task owns, and finds the task in TASK_JSON", async () => {
    const [job] = await namespace.list("jobs");
    expect(job.metadata.ownerReferences).toMatchObject([{ kind: "Task", name: "idle", controller: true }]);
    const encoded = await inPeon("sh", "-c", "echo $TASK_JSON");
    const task = JSON.parse(gunzipSync(Buffer.from(encoded, "base64")).toString());
    expect(task).toMatchObject({ id: "idle", type: "noop", runTime: 600_000 });
  });

  it("has the overlord's image, scheduling and security context, and the chart's peon resources", () => {
    const { image, securityContext } = overlord.spec.containers[0];
    expect(peon.spec.containers).toMatchObject([{ image, securityContext, resources }]);
    expect(peon.spec.securityContext).toEqual(overlord.spec.securityContext);
    expect(peon.spec.tolerations).toEqual(expect.arrayContaining(tolerations));
  });

  it("has no token for the Kubernetes API", async () => {
    const tokenMount = "kubernetes.io/serviceaccount";
    expect(await namespace.kubectl("exec", overlord.metadata.name, "--", "cat", "/proc/mounts")).toContain(tokenMount);
    expect(await inPeon("cat", "/proc/mounts")).not.toContain(tokenMount);
    expect(peon.spec.serviceAccountName).not.toBe(overlord.spec.serviceAccountName);
  });

  it("has none of the overlord's environment or volumes", async () => {
    expect(await inPeon("env")).not.toMatch(/postgres:|REEVE_(DATABASE_URL|DATA_DIR|POD_NAME|PEON_RESOURCES)/);
    expect(peon.spec.volumes.filter((volume) => !volume.emptyDir)).toEqual([]);
  });

  it("goes when its Task is deleted", async () => {
    await namespace.kubectl("delete", "task/idle");
    await expect.poll(() => namespace.list("jobs,pods", "-l", "reeve.dev/task=idle")).toEqual([]);
    await namespace.kubectl("wait", "--for=delete", `pod/${peon.metadata.name}`, "--timeout=180s");
  });
});
