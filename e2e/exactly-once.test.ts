import { beforeAll, describe, expect, it } from "vitest";
import { createTopic, produceNumbered } from "./support/kafka.ts";
import { OVERLORD, useNamespace } from "./support/namespace.ts";
import { createDatabase } from "./support/postgres.ts";
import { eachOnce, numberedSupervisor, publishedRecords, tally } from "./support/supervisors.ts";

describe.each(["sqlite", "postgres"])("a Kafka supervisor with metadata in %s", (store) => {
  const namespace = useNamespace(`once-${store}`);
  const published = () => publishedRecords(namespace, "numbers");
  const peons = () => namespace.list("pods", "-l", "job-name", "--field-selector=status.phase=Running");

  beforeAll(async () => {
    if (store === "sqlite") return void (await namespace.install());
    await namespace.kubectl("create", "secret", "generic", "database", `--from-literal=url=${await createDatabase()}`);
    await namespace.install({ metadata: { postgres: { existingSecret: "database" } } });
  });

  it("stores each of 100,000 records once, although a peon and the overlord are deleted", async () => {
    const topic = await createTopic("numbers", 4);
    await namespace.apply(numberedSupervisor("numbers", topic, { taskCount: 2 }));
    await namespace.waitFor("Ready", "supervisor/numbers");

    await expect.poll(peons).toHaveLength(2);
    const listing = await namespace.kubectl("get", "reeve,jobs");
    expect(listing).toMatch(/^supervisor\.reeve\.dev\/numbers .*RUNNING/m);
    expect(listing.match(/^task\.reeve\.dev\//gm)).toHaveLength(2);
    expect(listing.match(/^job\.batch\//gm)).toHaveLength(2);

    await produceNumbered(topic, 0, 20_000);
    await expect.poll(published).toBe(20_000);

    // Each deletion follows fresh records, so that it meets rows that are not published yet.
    const [victim, survivor] = await peons();
    await produceNumbered(topic, 20_000, 40_000);
    await namespace.kubectl("delete", "pod", victim.metadata.name, "--grace-period=0", "--force");
    await produceNumbered(topic, 40_000, 60_000);
    await expect.poll(published).toBe(60_000);

    await produceNumbered(topic, 60_000, 80_000);
    await namespace.kubectl("delete", "pod", "-l", OVERLORD, "--wait=false");
    await produceNumbered(topic, 80_000, 100_000);
    await expect.poll(published).toBe(100_000);

    await expect.poll(() => tally(namespace, "numbers")).toEqual(eachOnce(0, 100_000));
    expect((await peons()).map((pod) => pod.metadata.uid)).toContain(survivor.metadata.uid);
    await namespace.waitFor("Ready", "supervisor/numbers");
  });

  it("keeps a SQLite file only when it has no other database", async () => {
    const files = await namespace.kubectl("exec", "deployment/reeve", "--", "ls", "/var/lib/reeve");
    expect(/\.(db|sqlite)$/m.test(files)).toBe(store === "sqlite");
  });
});
