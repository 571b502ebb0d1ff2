import { beforeAll, expect, it } from "vitest";
import { planWorkers } from "./provision.ts";
import { loadSandbox } from "./sandbox.ts";
import { selectWorker } from "./select.ts";
import { aPool, aTask, aWorker, NOON, tasks } from "./testing/builders.ts";

const workers = [aWorker("full", 1, 1), aWorker("big", 1, 8), aWorker("small", 0, 2)];
const strategy = (body) => ({ type: "javascript", function: `function (config, workers, task) { ${body} }` });
const SMALLEST = `return workers.keySet()
  .filter((host) => workers.get(host).canRunTask(task) && task.getDataSource() === "wiki")
  .sort((a, b) => workers.get(a).getWorker().getCapacity() - workers.get(b).getWorker().getCapacity())[0] ?? null;`;

let runScript;
beforeAll(async () => void (runScript = await loadSandbox()));

function outcome(body, task = {}) {
  const { worker, cause } = selectWorker(strategy(body), workers, aTask(task), runScript);
  return worker?.name ?? cause.message;
}

it("is off unless the installation has a sandbox", () => {
  expect(selectWorker(strategy(SMALLEST), workers, aTask()).cause.reason).toBe("JavaScriptDisabled");
});

it("lets the function choose, among running workers and new ones", () => {
  expect(outcome(SMALLEST)).toBe("small");
  expect(outcome(SMALLEST, { dataSource: '"); throw 1; ("' })).toMatch(/chose no worker/);
  const pool = { ...aPool([{}], { selectStrategy: strategy(SMALLEST) }), runScript };
  expect(planWorkers(pool, [], tasks(5), NOON).launch).toHaveLength(2);
});

it.each([
  ["picks a full worker", 'return "full"', /cannot run the task/],
  ["returns a number", "return 1", /must return a worker's name/],
  ["has a syntax error", "return )", /failed: unexpected token/],
  ["uses Node", "return process.pid", /'process' is not defined/],
  ["never ends", "for (;;);", /ran too long/],
  ["is slow inside a built-in", 'const s = "a".repeat(4e6); for (;;) s.indexOf("ab");', /ran too long/],
  ["recurses", "const f = () => f() + 1; f()", /stack/],
  ["hoards memory", "const all = []; while (all.length < 20) all.push(new ArrayBuffer(8e6));", /out of memory/],
])("survives a function that %s", (_name, body, message) => {
  expect(outcome(body)).toMatch(message);
  expect(outcome(SMALLEST)).toBe("small");
});

it("keeps nothing between calls", () => {
  const body = 'const seen = globalThis.seen; globalThis.seen = true; return seen ? "big" : "small";';
  expect([outcome(body), outcome(body)]).toEqual(["small", "small"]);
});
