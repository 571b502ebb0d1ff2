import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parseAllDocuments } from "yaml";
import { reeve } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";

const scratch = useScratch();

it("tries a supervisor's weights on a CSV of rates, and plots the result", async () => {
  const [spec, rates, svg] = ["spec.json", "rates.csv", "plot.svg"].map((name) => join(scratch(), name));
  const supervisor = parseAllDocuments(readFileSync("examples/kafka.yaml", "utf8"))
    .map((document) => document.toJS())
    .find(({ kind }) => kind === "Supervisor");
  const weightless = { autoScalerStrategy: "costBased", lagWeight: 0, idleWeight: 0 };
  supervisor.spec.ioConfig.autoScalerConfig = { ...weightless, taskCountMin: 1, taskCountMax: 8 };
  writeFileSync(spec, JSON.stringify(supervisor));
  writeFileSync(rates, "seconds,rate\n0,50\n3600,200\n");

  const { stdout } = await reeve("simulate", spec, "--rates", rates, "--task-rate", "100", "--svg", svg);

  // Without weights nothing is cheaper, so one task stays and falls behind by 100 a second for an hour.
  expect(stdout).toMatch(/costBased +2\.0 +360K +\S+ +360K +0\n/);
  expect(stdout).toMatch(/throughput .* 0 +1\n/);
  expect(readFileSync(svg, "utf8")).toContain("2.0 task-hours, 0 rescales");
});
