// Sums what .ci/run left in a folder: STEP.exit for each step, and vitest's STEP.json for those that ran tests.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

const folder = process.argv[2];
let passed = 0;
let failed = 0;

for (const file of readdirSync(folder).filter((name) => name.endsWith(".exit"))) {
  const step = basename(file, ".exit");
  const report = join(folder, `${step}.json`);
  const { numPassedTests = 0, numTotalTests = 0 } = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {};
  const broke = readFileSync(join(folder, file), "utf8").trim() !== "0";
  // A test that did not run has not passed, and a step that broke outside any test is one failure.
  const failures = Math.max(numTotalTests - numPassedTests, broke ? 1 : 0);
  if (failures > 0) console.log(`FAILED: ${step}`);
  passed += numPassedTests;
  failed += failures;
}

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
