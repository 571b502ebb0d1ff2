import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { afterEach, beforeEach, expect, it } from "vitest";
import { ownerReference } from "../../spec/resources.ts";
import { aDraft } from "../testing/builders.ts";
import { EmbeddedStore } from "./embedded-store.ts";

let dataDir, store;

async function reopen() {
  await store?.stop();
  store = new EmbeddedStore(dataDir);
  await store.start();
}

beforeEach(async () => {
  dataDir = mkdtempSync(join(tmpdir(), "reeve-store-"));
  await reopen();
});

afterEach(async () => {
  await store.stop();
  rmSync(dataDir, { recursive: true });
});

it("keeps resources and their status across a restart", async () => {
  const saved = await store.saveStatus(await store.create(aDraft("Task", "a")), { phase: "Running" });
  await reopen();
  expect(store.list("Task")).toEqual([saved]);
  expect(store.list("Task", "other")).toEqual([]);
});

it("raises the generation for a new spec alone, and writes nothing for no change", async () => {
  const created = await store.create(aDraft("Supervisor", "s", { spec: { a: 1, b: 2 } }));
  expect(await store.update({ ...created, spec: { b: 2, a: 1, c: undefined } })).toBe(created);
  const labelled = await store.update({ ...created, metadata: { ...created.metadata, labels: { team: "x" } } });
  expect(labelled.metadata).toMatchObject({ generation: 1, labels: { team: "x" } });
  const edited = await store.update({ ...labelled, spec: { a: 2 }, status: { state: "RUNNING" } });
  expect(edited.metadata.generation).toBe(2);
  expect(edited.status).toBeUndefined();
});

it("refuses a taken name, a stale write, a write to nothing and a Task's new spec", async () => {
  const stale = await store.create(aDraft("Task", "a"));
  const fresh = await store.saveStatus(stale, { phase: "Pending" });
  await expect(store.create(aDraft("Task", "a"))).rejects.toMatchObject({ code: "AlreadyExists" });
  await expect(store.saveStatus(stale, {})).rejects.toMatchObject({ code: "Conflict" });
  await expect(store.update({ ...fresh, spec: {} })).rejects.toMatchObject({ code: "Invalid" });
  await store.delete(fresh);
  await expect(store.update(fresh)).rejects.toMatchObject({ code: "NotFound" });
});

it.each(["", "Upper", "../up", "a_b", "a".repeat(254)])("refuses the name %j", async (name) => {
  await expect(store.create(aDraft("Task", name))).rejects.toThrow("metadata.name");
  await expect(store.create(aDraft("Task", "a", { namespace: name }))).rejects.toThrow("metadata.namespace");
});

it("deletes what a resource owns, and takes no new dependents for it", async () => {
  const owner = await store.create(aDraft("Supervisor", "s"));
  const ownerReferences = [ownerReference(owner)];
  const owned = await store.create(aDraft("Task", "owned", { ownerReferences }));
  const free = await store.create(aDraft("Task", "free"));
  expect(store.ownedBy("Task", owner.metadata.uid)).toEqual([owned]);
  const changed = [];
  store.onChange("Task", (task) => changed.push(task));

  await store.delete(owner);
  expect(changed).toEqual([owned]);
  await expect(store.create(aDraft("Task", "late", { ownerReferences }))).rejects.toMatchObject({ code: "NotFound" });
  await reopen();
  expect([...store.list("Supervisor"), ...store.list("Task")]).toEqual([free]);
});

it("does not take a later resource of the same name for the deleted one", async () => {
  const first = await store.create(aDraft("Task", "a"));
  await store.delete(first);
  const second = await store.create(aDraft("Task", "a"));
  await store.delete(first);
  await expect(store.saveStatus(first, {})).rejects.toMatchObject({ code: "Conflict" });
  expect(store.list("Task")).toEqual([second]);
});

it("refuses a directory that is in use", async () => {
  await expect(new EmbeddedStore(dataDir).start()).rejects.toMatchObject({ reason: "DataDirectoryInUse" });
});

it("refuses a file in a later format", async () => {
  new Database(join(dataDir, "resources.db")).exec("PRAGMA user_version = 2");
  await expect(reopen()).rejects.toThrow(/format 2.*Upgrade/);
});

it("explains a directory that is a file", async () => {
  writeFileSync(join(dataDir, "file"), "");
  await expect(new EmbeddedStore(join(dataDir, "file")).start()).rejects.toMatchObject({
    reason: "DataDirectoryUnusable",
  });
});
