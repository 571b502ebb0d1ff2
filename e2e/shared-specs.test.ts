import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { reeve, ROOT } from "./support/commands.ts";
import { useNamespace } from "./support/namespace.ts";

/** Specs that Druid's users published. They are not ours, so they lie beside the repository. */
const SPECS = join(ROOT, "../shared/specs");
const files = readdirSync(SPECS).filter((name) => name.endsWith(".json"));

/** By the number that a file's name begins with: what its refusal must name. */
const REFUSED = {
  "04": '"HLLSketchBuild" is not supported',
  "09": "template placeholder",
  "27": "spatial dimensions are not supported",
  "29": '"thetaSketch" is not supported',
  "33": '"static-azure-blobstore" is not supported',
  "38": '"hyperUnique" is not supported',
};
const taken = files.filter((name) => !(name.slice(0, 2) in REFUSED));

// No overlord runs here, and nothing is stored: these specs name other people's servers.
const namespace = useNamespace("specs");

it("validates at least 21 of them unchanged", async () => {
  const verdicts = await reeve("validate", ...taken.map((name) => join(SPECS, name)));
  expect(verdicts.match(/ is valid$/gm).length).toBeGreaterThanOrEqual(21);
});

it.each(taken)("converts %s to a manifest that the API server accepts", async (name) => {
  const manifest = await reeve("convert", join(SPECS, name));
  expect(manifest).not.toMatch(/: null$/m);
  const verdict = await namespace.apply(manifest, "--dry-run=server", "--validate=strict");
  expect(verdict).toMatch(/reeve\.dev\/\S+ created \(server dry run\)/);
});

it.each(files.filter((name) => !taken.includes(name)))("refuses %s, and names the cause", async (name) => {
  await expect(reeve("convert", join(SPECS, name))).rejects.toThrow(REFUSED[name.slice(0, 2)]);
});
