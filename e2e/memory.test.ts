/** Inputs that could exhaust a peon's memory, under a limit that the kernel enforces. */
import { once } from "node:events";
import { createServer } from "node:http";
import { pipeline } from "node:stream";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { SERVICE_HOST } from "./support/environment.ts";
import { useReeve } from "./support/namespace.ts";
import { tasksIn } from "./support/tasks.ts";

/** The least at which a peon keeps its whole margin. */
const LIMIT_MIB = 406;
const FILE_BYTES = 10 * LIMIT_MIB * 2 ** 20;
const START = Date.UTC(2010, 0, 1);
const HOUR_MS = 3_600_000;

/** Wide rows that compress well take the least CPU for their bytes. */
const FILLER = "x".repeat(8000);
const LARGE_ROWS = Math.ceil(FILE_BYTES / FILLER.length);
const LONG_MS = 900_000;

function* rows(count: number, stepMs: number, text: string) {
  const rest = Buffer.from(`,"text":"${text}"}\n`);
  for (let first = 0; first < count; first += 100) {
    const numbers = Array.from({ length: Math.min(100, count - first) }, (_, index) => first + index);
    yield Buffer.concat(numbers.flatMap((n) => [Buffer.from(`{"t":${START + n * stepMs},"n":${n}`), rest]));
  }
}

const FILES = {
  "/large": () => rows(LARGE_ROWS, 1, FILLER),
  "/scattered": () => rows(100_000, HOUR_MS, ""),
  // No single batch of these has too many chunks.
  "/scattered-wide": () => rows(100_000, HOUR_MS, "x".repeat(500)),
};

const server = createServer((request, response) => {
  if (request.method === "HEAD") response.end();
  else pipeline(FILES[request.url](), response, () => undefined);
});
beforeAll(() => once(server.listen(0, SERVICE_HOST), "listening"));
afterAll(() => void server.close());

const namespace = useReeve("memory");
const { submit } = tasksIn(namespace);

/** Runs a task over one of the files to its end, and returns its status. */
async function ingest(name: string) {
  await submit(name, {
    type: "index",
    dataSchema: {
      dataSource: name,
      timestampSpec: { column: "t", format: "millis" },
      dimensionsSpec: { dimensions: [{ type: "long", name: "n" }, "text"] },
      granularitySpec: { segmentGranularity: "hour", rollup: false },
    },
    ioConfig: {
      inputSource: { type: "http", uris: [`http://${SERVICE_HOST}:${server.address().port}/${name}`] },
      inputFormat: { type: "json" },
    },
    peon: { resources: { limits: { memory: `${LIMIT_MIB}Mi` } } },
  });
  const ended = async () => {
    const { status } = await namespace.get(`task/${name}`);
    expect(status.completionTime ?? status.retryReason).toBeDefined();
    return status;
  };
  return vi.waitFor(ended, { timeout: LONG_MS, interval: 3000 });
}

describe.concurrent("a peon", { timeout: LONG_MS }, () => {
  it("stores a file of ten times its memory limit", async () => {
    expect(await ingest("large")).toMatchObject({ phase: "Succeeded", attempt: 1, rows: { processed: LARGE_ROWS } });
    const [stored] = await namespace.query('SELECT count(*) AS "rows", sum(n) AS total FROM large');
    expect([Number(stored.rows), Number(stored.total)]).toEqual([LARGE_ROWS, (LARGE_ROWS * (LARGE_ROWS - 1)) / 2]);
  });

  it.each(["scattered", "scattered-wide"])("refuses 100,000 rows, each in its own time chunk: %s", async (name) => {
    const error = expect.stringMatching(/more than 20000 time chunks.*coarser segmentGranularity/);
    expect(await ingest(name)).toMatchObject({ phase: "Failed", attempt: 1, error });
  });
});
