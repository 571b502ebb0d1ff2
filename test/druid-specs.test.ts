import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { aRegistry } from "../src/peon/formats/binary/testing/registry.ts";
import { avroSchema, parquetOrders } from "../src/peon/formats/binary/testing/written.ts";
import { reeve, reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";

const directory = useScratch()();
let up: Awaited<ReturnType<typeof reeveUp>>;

function aFile(name: string, content: string | Buffer) {
  writeFileSync(join(directory, name), content);
  return join(directory, name);
}

beforeAll(async () => {
  const proposed = await reeve("sample", aFile("orders.parquet", parquetOrders));
  const secret = "{apiVersion: v1, kind: Secret, metadata: {name: registry}, data: {login: bWU6cHc=}}";
  up = await reeveUp(join(directory, "data"), { args: [aFile("all.yaml", `${proposed.stdout}---\n${secret}`)] });
});
afterAll(() => up.stop());

it("runs the spec that sample proposes", async () => {
  await expect.poll(() => up.sql("SELECT id::VARCHAR AS id FROM orders")).toEqual([{ id: "9223372036854775807" }]);
});

it("runs the old layout, and tells the client what it dropped", async () => {
  const parseSpec = { format: "CSV", columns: ["t", "a", "b"], timestampSpec: { column: "t" }, dimensionSpec: {} };
  const ioConfig = { type: "index", firehose: { type: "inline", data: "2024-03-01,x,y" } };
  const { body } = await up.overlord("POST", "/task", {
    dataSchema: { dataSource: "old", parser: { parseSpec } },
    ioConfig,
  });
  expect(body.warnings).toEqual([expect.stringContaining("dimensionSpec is dropped")]);
  await expect.poll(() => up.sql("SELECT a, b FROM old")).toEqual([{ a: "x", b: "y" }]);
});

it("fills peon.env from a Secret in a file", async () => {
  const env = [{ name: "LOGIN", valueFrom: { secretKeyRef: { name: "registry", key: "login" } } }];
  const command = [process.execPath, "-e", 'process.exit(process.env.LOGIN === "me:pw" ? 0 : 1)'];
  expect(await up.runTask({ type: "container", image: "node", command, peon: { env } })).toMatchObject({
    status: "SUCCESS",
  });
});

it("waits out a schema registry, says so, and logs in with a Secret from a file", async () => {
  const schema = JSON.stringify({ ...avroSchema, fields: [{ name: "timestamp", type: "long" }] });
  const registry = Object.assign(await aRegistry({ "/schemas/ids/1": { schema } }), { status: 503 });
  mkdirSync(join(directory, "logs"));
  aFile("logs/a.log", Buffer.from([0, 0, 0, 0, 1, 84, 10]));
  const config = { "basic.auth.user.info": { secretKeyRef: { name: "registry", key: "login" } } };
  const inputFormat = { type: "avro_stream", avroBytesDecoder: { type: "schema_registry", url: registry.url, config } };
  await up.overlord("POST", "/supervisor", {
    type: "file",
    dataSchema: { dataSource: "avro" },
    ioConfig: { directory: join(directory, "logs"), inputFormat },
    tuningConfig: { intermediateHandoffPeriod: "PT0.1S" },
  });
  await expect.poll(async () => JSON.stringify(await up.supervisorStatus("avro"))).toContain("schema registry");
  registry.status = 0;
  await expect.poll(() => up.sql("SELECT TIMESTAMP_TO_MILLIS(__time) AS t FROM avro")).toEqual([{ t: 42 }]);
  expect(registry.requests[0].authorization).toBe("Basic bWU6cHc=");
});
