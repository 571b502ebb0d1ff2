import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { aDraft } from "../testing/builders.ts";
import { EmbeddedStore } from "./embedded-store.ts";
import { FileSecrets } from "./file-secrets.ts";
import { ProcessLauncher } from "./process-launcher.ts";

const STUBBORN = `process.on("SIGTERM", () => {}); setInterval(() => {}, 1000); console.log(process.pid)`;
let dataDir, store, launcher, task;

async function launch(script, { settings = {}, env = {}, command = [process.execPath, "-e", script], ...more } = {}) {
  const overlordUrl = () => "http://127.0.0.1:1";
  launcher = new ProcessLauncher({
    dataDir,
    command,
    overlordUrl,
    store,
    secrets: new FileSecrets(dataDir, store),
    log: pino({ enabled: false }),
    graceMs: 50,
  });
  await launcher.start();
  return launcher.launch({ task, attempt: 1, settings, env, ...more });
}

const output = () => readFileSync(launcher.logFile(task, 1), "utf8");

async function ending() {
  await expect.poll(() => launcher.peonsOf(task)[0].state).not.toBe("running");
  return launcher.peonsOf(task)[0];
}

async function pid() {
  await expect.poll(output).toMatch(/^\d+\n/);
  return parseInt(output());
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

beforeEach(async () => {
  dataDir = mkdtempSync(join(tmpdir(), "reeve-launcher-"));
  store = new EmbeddedStore(dataDir);
  await store.start();
  task = await store.create(aDraft("Task", "load"));
});

afterEach(async () => {
  await launcher.stop();
  await store.stop();
  rmSync(dataDir, { recursive: true, force: true });
});

it("gives the peon its environment, a channel and a directory that goes with it", async () => {
  const script = `fs.writeFileSync(process.env.TASK_DIR + "/part", "");
    console.log(JSON.stringify({ ...process.env, connected: process.connected }))`;
  const env = [{ name: "MINE", value: "$(x)" }];
  await launch(script, { settings: { env, resources: { limits: { memory: "512Mi" } } }, env: { TASK_JSON: "real" } });
  expect(await ending()).toMatchObject({ state: "succeeded", attempt: 1 });
  const seen = JSON.parse(output());
  expect(seen).toMatchObject({ MINE: "$(x)", TASK_JSON: "real", REEVE_MEMORY_LIMIT: "536870912", connected: true });
  expect(seen.REEVE_OVERLORD_URL).toBe("http://127.0.0.1:1");
  expect(existsSync(seen.TASK_DIR)).toBe(false);
});

it.each([
  ["a log line", `console.error('{"level":"error","msg":"No such topic"}'); process.exit(3)`, "code 3: No such topic"],
  ["a crash", `fs.readFileSync("/no/such/file")`, "code 1: Error: ENOENT"],
])("fails with the words of %s", async (_, script, words) => {
  await launch(script);
  expect(await ending()).toMatchObject({ state: "failed", cause: { message: expect.stringContaining(words) } });
});

it("fails when the program does not exist", async () => {
  await launch("", { command: [join(dataDir, "missing")] });
  expect(await ending()).toMatchObject({ state: "failed", cause: { reason: "StartError" } });
});

it("counts a killed peon as lost, and adopts an attempt that exists", async () => {
  const peon = await launch(STUBBORN);
  expect(await launcher.launch({ task, attempt: 1, settings: {}, env: {} })).toBe(peon);
  process.kill(await pid(), "SIGKILL");
  expect(await ending()).toMatchObject({ state: "lost", cause: { message: "The peon was killed by SIGKILL." } });
});

it("ends a deleted Task's peon and removes its logs", async () => {
  await launch(STUBBORN);
  const child = await pid();
  await store.delete(task);
  await expect.poll(() => existsSync(launcher.logFile(task, 1))).toBe(false);
  expect(isAlive(child)).toBe(false);
});

it("forgets a removed peon at once, and does not stop before it is dead", async () => {
  const peon = await launch(STUBBORN);
  const child = await pid();
  await launcher.remove(task, peon);
  expect(launcher.peonsOf(task)).toEqual([]);
  await launcher.stop();
  expect(isAlive(child)).toBe(false);
});

it.each([
  ["NeedsKubernetes", { settings: { env: [{ name: "A", valueFrom: { secretKeyRef: { name: "s", key: "k" } } }] } }],
  ["InvalidSpec", { settings: { resources: { limits: { memory: "1GB" } } } }],
  ["InvalidSpec", { settings: { env: [{ name: "TASK_DIR", value: "/" }] } }],
  ["NeedsKubernetes", { container: { image: "mine", args: ["x"] } }],
  ["InvalidSpec", { container: { image: "mine", command: ["true"] }, settings: { image: "other" } }],
  ["SpecTooLarge", { env: { TASK_JSON: "x".repeat(128 * 1024) } }],
])("refuses what can never start: %s", async (reason, options) => {
  await expect(launch("", options)).rejects.toMatchObject({ reason });
});

it("names the settings that need a pod", async () => {
  const events = [];
  store.onEvent((_, { message }) => events.push(message));
  await launch("", { settings: { image: "mine", resources: { limits: { cpu: 1, memory: "1Gi" } } } });
  expect(events).toEqual([expect.stringMatching(/: peon.image, peon.resources.limits.cpu.$/)]);
});

it("keeps Reeve's own settings and an outer task's spec from the peon", async () => {
  onTestFinished(() => vi.unstubAllEnvs());
  for (const name of ["REEVE_DATABASE_URL", "TASK_JSON", "KAFKA_PASSWORD"]) vi.stubEnv(name, "outer");
  await launch(`console.log(Object.keys(process.env).filter((name) => process.env[name] === "outer").join())`);
  await ending();
  expect(output()).toBe("KAFKA_PASSWORD\n");
});

it("runs a container task's command, and judges it by its exit code", async () => {
  await launch("", { container: { image: "mine", command: ["sh", "-c"], args: ["echo no luck; exit 7"] } });
  expect((await ending()).cause.message).toBe("The peon exited with code 7: no luck");
});
