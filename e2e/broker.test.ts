import { spawn } from "node:child_process";
import { expect, it, onTestFinished } from "vitest";
import { createTopic, produceNumbered } from "./support/kafka.ts";
import { useReeve } from "./support/namespace.ts";
import { numberedSupervisor, publishedRecords } from "./support/supervisors.ts";

const ns = useReeve("broker", { broker: { replicas: 1, resources: { requests: { cpu: "20m", memory: "128Mi" } } } });

async function forwardToBroker() {
  await ns.kubectl("rollout", "status", "deployment/reeve-broker", "--timeout=180s");
  const forwarder = spawn("kubectl", ["--namespace", ns.name, "port-forward", "service/reeve-broker", ":8888"]);
  onTestFinished(() => void forwarder.kill());
  let output = "";
  forwarder.stdout.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output).toMatch(/127\.0\.0\.1:\d+ /);
  return `http://${/127\.0\.0\.1:\d+/.exec(output)[0]}`;
}

it("sees rows before and after they are published, and refuses a caller without credentials", async () => {
  const topic = await createTopic("broker", 2);
  const supervisor = numberedSupervisor("fresh", topic);
  supervisor.spec.tuningConfig.intermediateHandoffPeriod = "PT1H";
  await Promise.all([ns.apply(supervisor), produceNumbered(topic, 0, 100)]);

  const url = await forwardToBroker();
  const query = "SELECT count(*) AS stored, count(DISTINCT n) AS different FROM fresh";
  const ask = (token?: string) =>
    fetch(`${url}/druid/v2/sql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
      body: JSON.stringify({ query }),
    });
  const apiToken = atob((await ns.get("secret/reeve-api")).data.token);
  const counted = async () => (await ask(apiToken)).json();

  await expect.poll(counted).toEqual([{ stored: 100, different: 100 }]);
  expect(await publishedRecords(ns, "fresh")).toBe(0);
  expect((await ask()).status).toBe(401);
  expect((await ask((await ns.kubectl("create", "token", "default")).trim())).status).toBe(403);

  await ns.kubectl("patch", "supervisor/fresh", "--type=merge", "-p", '{"spec":{"suspended":true}}');
  await expect.poll(() => publishedRecords(ns, "fresh")).toBe(100);
  expect(await counted()).toEqual([{ stored: 100, different: 100 }]);
});
