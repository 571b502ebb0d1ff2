// Plays recordings of what Druid stored and answered against a fresh `reeve up`. The recordings are not part of the project.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import bundle from "./build.js";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

function quit(message) {
  console.error(message);
  process.exit(2);
}

const [folder, ...suites] = process.argv.slice(2);
if (!folder) quit("Usage: npm run oracle -- FOLDER [SUITE…]");
const player = join(folder, "../oracle.mjs");
const targets = suites.length > 0 ? suites.map((name) => join(folder, `${name}.json`)) : [folder];
for (const path of [folder, player, ...targets]) {
  if (!existsSync(path)) quit(`${path} is missing, so nothing was compared with Druid. See docs/testing.md.`);
}

await bundle();
const dataDir = mkdtempSync(join(tmpdir(), "reeve-oracle-"));
const server = spawn(process.execPath, [inProject("dist/reeve.js"), "up", "--port", "0", "--data-dir", dataDir]);
const ended = once(server, "close");
let output = "";
const url = await new Promise((resolve) => {
  for (const stream of [server.stdout, server.stderr]) {
    stream.on("data", (chunk) => {
      output = (output + chunk).slice(-10_000);
      const found = /Reeve is up at (http:\/\/[\d.]+:\d+)\D/.exec(output);
      if (found) resolve(found[1]);
    });
  }
  ended.then(() => resolve(undefined));
});

try {
  if (!url) throw new Error(`reeve up did not start:\n${output}`);
  const exceptions = ["--except", inProject("test/oracle-exceptions.txt")];
  const [code] = await once(
    spawn(process.execPath, [player, url, ...exceptions, ...targets], { stdio: "inherit" }),
    "close",
  );
  process.exitCode = code ?? 1;
} finally {
  server.kill();
  await ended;
  rmSync(dataDir, { recursive: true, force: true });
}
