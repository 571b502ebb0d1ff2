import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, it } from "vitest";
import { EmbeddedStore } from "../runtime/embedded/embedded-store.ts";
import { FileSecrets } from "../runtime/embedded/file-secrets.ts";
import { API_VERSION } from "../spec/resources.ts";
import { REDACTED } from "../spec/secret-fields.ts";
import { kafkaSpec } from "../spec/testing/specs.ts";
import { Metadata } from "../storage/metadata/metadata.ts";
import { claimSecrets, referToVariables, storeSecrets } from "./secrets.ts";
import { AcceptedSpecs } from "./supervisors/accepted-specs.ts";

const dataDir = mkdtempSync(join(tmpdir(), "reeve-secrets-"));
const store = new EmbeddedStore(dataDir);
let services;
beforeAll(async () => {
  await store.start();
  const metadata = await Metadata.open({ sqliteFile: join(dataDir, "metadata.db") });
  services = { store, metadata, secrets: new FileSecrets(dataDir, store) };
});
afterAll(async () => {
  await Promise.all([store.stop(), services.metadata.close()]);
  rmSync(dataDir, { recursive: true });
});

const draft = (name: string, password: string) => ({
  apiVersion: API_VERSION,
  kind: "Supervisor" as const,
  metadata: { namespace: "default", name },
  spec: kafkaSpec({ consumerProperties: { "bootstrap.servers": "k:1", "ssl.key.password": password } }),
});

/** As a peon would find it after a restart. */
function passwordOf(safe, namespace = "default") {
  const { spec, secretEnv } = referToVariables(safe);
  const variables = new FileSecrets(dataDir, store).variablesFor({ task: { metadata: { namespace } }, secretEnv });
  return variables[spec.ioConfig.consumerProperties["ssl.key.password"].variable];
}

it("delivers any password, and changes the spec exactly when the password changes", async () => {
  const property = fc.asyncProperty(fc.string({ unit: "grapheme" }), async (password) => {
    const { spec } = await storeSecrets(services, draft("any", password));
    expect(passwordOf(spec)).toBe(password);
    expect((await storeSecrets(services, draft("any", password))).spec).toEqual(spec);
    expect((await storeSecrets(services, draft("any", `${password}!`))).spec).not.toEqual(spec);
  });
  await fc.assert(property, { numRuns: 10 });
  expect(statSync(join(dataDir, "secrets.json")).mode & 0o777).toBe(0o600);
});

it("keeps an applied password out of the history and of what tasks are made from", async () => {
  const supervisor = await store.create(draft("applied", "marker"));
  const { accepted } = await new AcceptedSpecs(services).of(supervisor);
  const history = await services.metadata.specs.list(supervisor.metadata, 10);
  expect(history).toHaveLength(1);
  expect(JSON.stringify([accepted, history])).not.toContain("marker");
  expect(passwordOf(accepted.written)).toBe("marker");
  expect(() => passwordOf(accepted.written, "elsewhere")).toThrow(/which Reeve was not given/);
});

it("deletes a password with its resource, and not with another that refers to it", async () => {
  const owner = await store.create(await storeSecrets(services, draft("owner", "marker")));
  const borrower = await store.create({ ...draft("borrower", ""), spec: owner.spec });
  for (const each of [owner, borrower]) await claimSecrets(services, each, each.spec);
  await store.delete(borrower);
  expect(passwordOf(owner.spec)).toBe("marker");
  await store.delete(owner);
  expect(() => passwordOf(owner.spec)).toThrow(/which Reeve was not given/);
});

it("refuses the mask of a reply as a password", async () => {
  await expect(storeSecrets(services, draft("masked", REDACTED))).rejects.toThrow(/ssl.key.password.*is the mask/);
});
