import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { send } from "../../support/http-client.ts";
import { clientWithKey } from "../../support/shared-key.ts";
import { Ledger } from "./ledger.ts";
import { Showcase } from "./showcase.ts";

it("serves a part to whoever knows the key, also after it is published", async () => {
  const folder = mkdtempSync(join(tmpdir(), "reeve-showcase-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const part = { path: join(folder, "part"), rows: 3, bytes: 4, columns: [], times: { start: 5, end: 8 } };
  writeFileSync(part.path, "rows");
  const ledger = new Ledger({ take: () => ({ part, written: Promise.resolve(part) }), drop: () => undefined });
  ledger.follow(7, [{ partition: "0", from: "10" }]);
  ledger.advance("0", 13n);
  const { port } = await new Showcase(ledger).listen({ host: "127.0.0.1", key: "right" });
  const get = (path, key = "right") =>
    send(new URL(`https://127.0.0.1:${port}/parts/v1${path}`), { method: "GET", ...clientWithKey(key) });

  await expect(get("", "wrong")).rejects.toThrow();
  expect(ledger.held()).toEqual([]);
  const [listed] = JSON.parse((await get("")).body);
  expect(listed).toMatchObject({ epoch: 7, ranges: [{ from: "10", to: "13" }], file: { minTime: 5, maxTime: 7 } });

  ledger.seal();
  ledger.settle("committed");
  rmSync(part.path);
  expect((await get("")).body).toBe("[]");
  expect(await get(`/${listed.file.id}`)).toEqual({ status: 200, body: "rows" });
  expect((await get("/unknown")).status).toBe(404);
});
