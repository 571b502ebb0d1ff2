/** A production install: two replicas on PostgreSQL and S3, under TLS, for three namespaces. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { useScratch } from "../test/support/scratch.ts";
import { kubectl, run } from "./support/commands.ts";
import { createTopic, produceNumbered } from "./support/kafka.ts";
import { OVERLORD, useNamespace } from "./support/namespace.ts";
import { createDatabase } from "./support/postgres.ts";
import { S3 } from "./support/s3.ts";
import { eachOnce, numberedSupervisor, publishedRecords } from "./support/supervisors.ts";
import { aTask, indexing } from "./support/tasks.ts";

const [home, tenant] = [useNamespace("replicas"), useNamespace("replicas-tenant")];
const scratch = useScratch();
const service = `reeve.${home.name}.svc`;
const TALLY =
  "SELECT count(*) AS stored, count(DISTINCT n) AS different, min(n) AS lowest, max(n) AS highest FROM numbers";
let topic;

beforeAll(async () => {
  const [cert, key] = ["tls.crt", "tls.key"].map((name) => join(scratch(), name));
  const subject = ["-subj", "/CN=reeve", "-addext", `subjectAltName=DNS:${service}`];
  await run("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", ...subject, "-keyout", key, "-out", cert]);
  const secret = (name, stringData) => ({ apiVersion: "v1", kind: "Secret", metadata: { name }, stringData });
  await home.apply([
    secret("tls", { "tls.crt": readFileSync(cert, "utf8"), "tls.key": readFileSync(key, "utf8") }),
    secret("database", { url: await createDatabase() }),
    secret("s3", { AWS_ACCESS_KEY_ID: "id", AWS_SECRET_ACCESS_KEY: "secret-marker" }),
  ]);
  await home.install({
    replicas: 2,
    watchNamespaces: [tenant.name],
    tls: { existingSecret: "tls" },
    metadata: { postgres: { existingSecret: "database" } },
    deepStorage: { s3: { ...S3, prefix: home.name, forcePathStyle: true, existingSecret: "s3" } },
  });
  topic = await createTopic("replicas", 2);
});

/** Asks one replica, from within its pod. */
async function ask(pod, path, body?) {
  const script = `
    const [path, servername, body] = process.argv.slice(1), read = (file) => fs.readFileSync("/etc/reeve/" + file, "utf8");
    const headers = { authorization: "Bearer " + read("api/token"), "content-type": "application/json" };
    const options = { port: 8888, path, headers, servername, ca: read("tls/tls.crt"), method: body ? "POST" : "GET" };
    https.request(options, (reply) => reply.pipe(process.stdout)).end(body);`;
  const args = [path, service, body ? JSON.stringify(body) : ""];
  return JSON.parse(await home.kubectl("exec", pod, "--", "node", "-e", script, ...args));
}

const leader = async () => (await home.get("lease/reeve")).spec.holderIdentity;
const replicas = async () => (await home.list("pods", "-l", OVERLORD)).map(({ metadata }) => metadata.name);
const peons = async (ns) => (await ns.list("pods", "-l", "job-name")).map(({ metadata }) => metadata.uid).sort();

it("keeps two tenants' datasources of one name apart, on either replica", async () => {
  await produceNumbered(topic, 0, 1000);
  await home.apply(numberedSupervisor("numbers", topic));
  await tenant.apply(aTask("load", indexing("numbers", 5000, 5100)));
  await expect.poll(async () => (await tenant.get("task/load")).status?.phase).toBe("Succeeded");
  await expect.poll(() => publishedRecords(home, "numbers")).toBe(1000);

  for (const pod of await replicas()) {
    const there = `/namespaces/${tenant.name}`;
    expect(await ask(pod, "/druid/v2/sql", { query: TALLY })).toEqual([eachOnce(0, 1000)]);
    expect(await ask(pod, `${there}/druid/v2/sql`, { query: TALLY })).toEqual([eachOnce(5000, 5100)]);
    expect(await ask(pod, `${there}/druid/indexer/v1/task/load/status`)).toMatchObject({
      status: { status: "SUCCESS" },
    });
    expect(await ask(pod, "/druid/indexer/v1/task/load/status")).toMatchObject({ category: "NOT_FOUND" });
    expect(await ask(pod, "/druid/indexer/v1/isLeader")).toEqual({ leader: pod === (await leader()) });
  }
  const listing = await (await fetch(`${S3.endpoint}/${S3.bucket}?prefix=${home.name}/segments/`)).text();
  for (const { name } of [home, tenant]) expect(listing).toContain(`/segments/${name}/numbers/`);
  expect(await home.kubectl("get", "jobs", "-o", "json")).not.toMatch(/AWS_|secret-marker/);
});

it("lets a namespace with a running task be deleted", async () => {
  await tenant.apply(aTask("long", { type: "noop", runTime: 3_600_000 }));
  await expect.poll(async () => (await tenant.get("task/long")).status?.phase).toBe("Running");
  await kubectl("delete", "namespace", tenant.name, "--timeout=180s");
});

it("moves leadership when the leader is killed, with no task restarted and one namespace gone", async () => {
  const [before, killed] = [await peons(home), await leader()];
  const survivor = (await replicas()).find((pod) => pod !== killed);
  const long = { type: "noop", id: "long", runTime: 3_600_000 };
  expect(await ask(survivor, "/druid/indexer/v1/task", long)).toEqual({ task: "long" });
  await expect.poll(async () => (await home.get("task/long")).status?.phase).toBe("Running");
  const running = await peons(home);
  expect(running).toHaveLength(before.length + 1);

  await produceNumbered(topic, 1000, 2000);
  await home.kubectl("delete", "pod", killed, "--grace-period=0", "--force");
  await expect.poll(async () => [undefined, killed].includes(await leader())).toBe(false);
  await produceNumbered(topic, 2000, 3000);
  await expect.poll(() => publishedRecords(home, "numbers")).toBe(3000);

  await home.kubectl("rollout", "status", "deployment/reeve", "--timeout=180s");
  for (const pod of await replicas()) {
    expect(await ask(pod, "/druid/v2/sql", { query: TALLY })).toEqual([eachOnce(0, 3000)]);
    expect(await ask(pod, "/druid/indexer/v1/task/long/status")).toMatchObject({ status: { status: "RUNNING" } });
  }
  expect(await peons(home)).toEqual(running);
});
