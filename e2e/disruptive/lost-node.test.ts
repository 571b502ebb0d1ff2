import { expect, it } from "vitest";
import { kill, node } from "../support/faults.ts";
import { OVERLORD, useReeve } from "../support/namespace.ts";
import { IDLE, shell, tasksIn } from "../support/tasks.ts";

const namespace = useReeve("lost-node");
const { submit, reaches, warns, runningPod } = tasksIn(namespace);

it("names a lost node and retries its tasks, also one that has no heartbeat", async () => {
  const [overlord] = await namespace.list("pods", "-l", OVERLORD);
  const victim = (await namespace.list("nodes", "-l", "!node-role.kubernetes.io/control-plane"))
    .map(({ metadata }) => metadata.name)
    .find((name) => name !== overlord.spec.nodeName);
  const peon = { nodeSelector: { "kubernetes.io/hostname": victim } };
  await submit("container", shell(IDLE, { peon }));
  await submit("noop", { type: "noop", runTime: 600_000, peon });
  await Promise.all([runningPod("container"), runningPod("noop")]);

  const revive = await kill(node(victim));
  await reaches("container", { attempt: 2, retryReason: "NodeLost" });
  await warns("container", "NodeLost", new RegExp(`Node ${victim} stopped responding.*another follows`));
  // The heartbeats may be missed before Kubernetes misses the node.
  const { retryReason } = await reaches("noop", { attempt: 2 });
  expect(["NodeLost", "HeartbeatsMissed"]).toContain(retryReason);

  await revive();
  for (const name of ["container", "noop"]) await reaches(name, { phase: "Running", attempt: 2 });
});
