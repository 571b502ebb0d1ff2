import { pino } from "pino";
import { expect, it, onTestFinished, vi } from "vitest";
import { connectKubernetes } from "../src/runtime/kubernetes/client.ts";
import { KubernetesStore } from "../src/runtime/kubernetes/kubernetes-store.ts";
import { PLURALS } from "../src/spec/resources.ts";
import { useNamespace } from "./support/namespace.ts";
import { relayedClient } from "./support/relay.ts";
import { aTask } from "./support/tasks.ts";

const [ns, late] = [useNamespace("watches"), useNamespace("watches-late")];
const noop = (name) => aTask(name, { type: "noop" });

async function watching(client, scope = {}) {
  const logged = [];
  const log = pino({}, { write: (line) => logged.push(JSON.parse(line).msg) });
  const [lists, watches] = [vi.spyOn(client, "get"), vi.spyOn(client, "lines")];
  const store = new KubernetesStore({ client, namespaces: [ns.name], log, ...scope });
  onTestFinished(() => store.stop());
  await store.start();
  const has = (name, { name: namespace } = ns) => store.get("Task", { namespace, name }) !== undefined;
  const ofTasks = (spy) => spy.mock.calls.filter(([path]) => path.endsWith("/tasks")).length;
  return { store, has, logged, watches, requests: () => ({ lists: ofTasks(lists), watches: ofTasks(watches) }) };
}

it("resumes a watch whose connection goes dead without closing, and does not list again", async () => {
  const relay = await relayedClient(onTestFinished);
  const { has, requests } = await watching(relay.client, { tuning: { silenceMs: 2000 } });
  await ns.apply(noop("before"));
  await expect.poll(() => has("before")).toBe(true);
  relay.silence();
  await ns.apply(noop("after"));
  await expect.poll(() => has("after")).toBe(true);
  expect(requests().lists).toBe(1);
});

it("lists once more after 410, and learns of what was deleted meanwhile", async () => {
  await ns.apply(noop("doomed"));
  const relay = await relayedClient(onTestFinished);
  const { has, logged, watches, requests } = await watching(relay.client);
  await ns.apply(noop("seen"));
  await expect.poll(() => has("seen")).toBe(true);
  relay.silence();
  await ns.kubectl("delete", "task/doomed");

  // As after a long absence, each kind's next watch asks for a version that the server has forgotten.
  const lines = Object.getPrototypeOf(relay.client).lines.bind(relay.client);
  const asked = new Set();
  watches.mockImplementation((path, query, signal) => {
    const resourceVersion = asked.has(path) ? query.resourceVersion : "1";
    asked.add(path);
    return lines(path, { ...query, resourceVersion }, signal);
  });
  relay.cut();
  await expect.poll(() => has("doomed")).toBe(false);
  await ns.apply(noop("later"));
  await expect.poll(() => has("later")).toBe(true);
  expect(logged).toContainEqual(expect.stringContaining("answered 410"));
  expect(requests()).toEqual({ lists: 2, watches: 3 });
});

it("starts although a namespace refuses it, and takes that up once it is permitted", async () => {
  await ns.kubectl("create", "serviceaccount", "watcher");
  async function permit(where) {
    await where.kubectl("create", "role", "watcher", "--verb=list,watch", `--resource=${Object.values(PLURALS)}`);
    await where.kubectl("create", "rolebinding", "watcher", "--role=watcher", `--serviceaccount=${ns.name}:watcher`);
  }
  await Promise.all([permit(ns), ns.apply(noop("here")), late.apply(noop("there"))]);
  const client = await connectKubernetes();
  client.config.users = [
    { name: client.config.getCurrentUser().name, token: (await ns.kubectl("create", "token", "watcher")).trim() },
  ];

  const { store, has } = await watching(client, { namespaces: [late.name, ns.name] });
  await expect.poll(() => has("here")).toBe(true);
  expect(store.knows(late.name)).toBe(false);
  await permit(late);
  await expect.poll(() => store.knows(late.name)).toBe(true);
  expect(has("there", late)).toBe(true);
});
