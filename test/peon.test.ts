import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, it, onTestFinished } from "vitest";

it("ends an embedded peon whose parent is gone before it has loaded", async () => {
  // With no TASK_JSON and nobody on that port, it would ask for its task for ever.
  const env = { REEVE_OVERLORD_URL: "http://127.0.0.1:1", REEVE_TASK_TOKEN: "t" };
  const peon = spawn(process.execPath, ["dist/reeve.js", "peon"], {
    env,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  onTestFinished(() => void peon.kill());
  peon.disconnect();
  expect(await once(peon, "exit")).toEqual([null, "SIGKILL"]);
});
