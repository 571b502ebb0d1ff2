/** Every way in which a Job can fail to start or can end, and what the user reads about it. */
import { describe, expect, it } from "vitest";
import { useReeve } from "./support/namespace.ts";
import { evict, signal } from "./support/pods.ts";
import { IDLE, shell, tasksIn } from "./support/tasks.ts";

const templates = {
  orphan: { spec: { serviceAccountName: "nobody" } },
  root: { spec: { securityContext: { runAsUser: 0 } } },
};
const namespace = useReeve("failures", { peon: { templates, resources: { requests: { cpu: "5m", memory: "32Mi" } } } });
const { submit, reaches, reports, warns, runningPod, isCleanedUp } = tasksIn(namespace);

const suspend = (job: string, suspend: boolean) =>
  namespace.kubectl("patch", `job/${job}`, "--type=merge", "-p", JSON.stringify({ spec: { suspend } }));

describe.concurrent("a task", () => {
  it("whose peon freezes is given another within a minute", async () => {
    await submit("frozen", { type: "noop", runTime: 600_000 });
    expect(signal(await runningPod("frozen"), "SIGSTOP")).toBe(true);
    const frozenAt = Date.now();
    const { launchTime } = await reaches("frozen", { phase: "Running", attempt: 2, retryReason: "HeartbeatsMissed" });
    expect(Date.parse(launchTime) - frozenAt).toBeLessThan(60_000);
    await warns("frozen", "HeartbeatsMissed", /no heartbeat for 30 s.*attempt 1 of 4; another follows/);
  });

  it("names an image that cannot be pulled", async () => {
    await submit("image", { type: "noop", peon: { image: "localhost/missing:1" } });
    await reports("image", "Pending", "ImagePullFailed", /image "localhost\/missing:1".*imagePullSecrets/);
  });

  it("says why no node takes it, and still does when its launch times out", async () => {
    const peon = { resources: { requests: { cpu: 1000 } } };
    await submit("huge", { type: "noop", peon, policy: { launchTimeout: "PT10S" } });
    await warns("huge", "Unschedulable", /No node can take the peon's pod: Insufficient cpu.*Change peon.resources/);
    await reports("huge", "Failed", "LaunchTimeout", /did not start within PT10S.*Insufficient cpu/);
    await isCleanedUp("huge");
  });

  it("names the quota that it exceeds", async () => {
    await namespace.kubectl("create", "quota", "widgets", "--hard=requests.example.com/widget=1");
    await namespace.kubectl("wait", "--for=jsonpath={.status.used}", "quota/widgets");
    await submit("quota", { type: "noop", peon: { resources: { limits: { "example.com/widget": 2 } } } });
    await reports("quota", "Pending", "QuotaExceeded", /pod: exceeded quota: widgets.*Raise the ResourceQuota/);
  });

  it("names a missing service account", async () => {
    await submit("account", { type: "noop", peon: { template: "orphan" } });
    await reports("account", "Pending", "ServiceAccountNotFound", /"nobody" not found. Create it/);
  });

  it("names what Pod Security refuses", async () => {
    await submit("root", { type: "noop", peon: { template: "root" } });
    await reports("root", "Pending", "PodSecurityViolation", /restricted.*runAsUser=0/);
  });

  it.each([
    ["variable", { env: [{ name: "KEY", valueFrom: { secretKeyRef: { name: "variable", key: "key" } } }] }],
    [
      "volume",
      { volumes: [{ name: "v", secret: { secretName: "volume" } }], volumeMounts: [{ name: "v", mountPath: "/v" }] },
    ],
  ])("names the missing Secret of a %s, and runs once it exists", async (name, peon) => {
    await submit(name, shell('test "$KEY" = value || grep value /v/key', { peon }));
    await reports(name, "Pending", "SecretNotFound", new RegExp(`secret "${name}" not found. Create it`));
    await namespace.kubectl("create", "secret", "generic", name, "--from-literal=key=value");
    await reaches(name, { phase: "Succeeded", attempt: 1 });
  });

  it("that runs out of memory is not retried", async () => {
    await submit(
      "greedy",
      shell("sleep 1; exec tail /dev/zero", { peon: { resources: { limits: { memory: "32Mi" } } } }),
    );
    const { attempt } = await reports("greedy", "Failed", "OOMKilled", /Raise peon.resources.limits.memory/);
    expect(attempt).toBe(1);
  });

  it("gives its exit code and last words", async () => {
    await submit("exit", shell("echo starting; echo no such month; exit 3"));
    await reports("exit", "Failed", "PeonFailed", /code 3: no such month$/);
  });

  it("says that its command does not exist", async () => {
    await submit("typo", shell("", { command: ["no-such-program"] }));
    await reports("typo", "Failed", "StartError", /no-such-program.*Check its image and command/);
  });

  it("ends at its deadline", async () => {
    await submit("slow", shell(IDLE, { policy: { maxDuration: "PT2S" } }));
    await reports("slow", "Failed", "DeadlineExceeded", /longer than PT2S. Raise policy.maxDuration/);
  });

  it("is retried after an eviction, as often as its policy allows", async () => {
    await submit("evicted", shell(IDLE, { policy: { maxRetries: 1 } }));
    await evict(await runningPod("evicted"));
    await warns("evicted", "Evicted", /was evicted.*attempt 1 of 2; another follows/);
    await reaches("evicted", { phase: "Running", attempt: 2, retryReason: "Evicted" });
    await evict(await runningPod("evicted"));
    await reports("evicted", "Failed", "Evicted", /was evicted.*attempt 2 of 2\.$/);
  });

  it("fails when someone deletes its Job", async () => {
    await submit("deleted", shell(IDLE));
    const { job } = await reaches("deleted", { phase: "Running" });
    await namespace.kubectl("delete", `job/${job}`);
    await reports("deleted", "Failed", "JobDeleted", /Someone deleted the task's Job/);
  });

  it("fails when someone suspends its Job", async () => {
    await submit("suspended", shell(IDLE));
    const { job } = await reaches("suspended", { phase: "Running" });
    await suspend(job, true);
    await reports("suspended", "Failed", "JobSuspended", new RegExp(`Someone suspended Job ${job}`));
  });

  // Kueue admits and preempts a Job through this one field.
  it("in a Kueue queue waits to be admitted, and queues again when preempted", async () => {
    await submit("queued", shell(IDLE, { peon: { labels: { "kueue.x-k8s.io/queue-name": "batch" } } }));
    const waiting = { phase: "Pending", reason: "AwaitingAdmission", message: expect.stringContaining('"batch"') };
    const { job } = await reaches("queued", waiting);
    await suspend(job, false);
    await reaches("queued", { phase: "Running" });
    await suspend(job, true);
    await warns("queued", "Preempted", /Kueue took back.*another follows/);
    await reaches("queued", { ...waiting, attempt: 2 });
  });
});
