import { once } from "node:events";
import { createServer } from "node:http";

/** Serves `content(name)` at `/name`. A name in `held` gets half of it, and then nothing: its reader is caught at work. */
export async function serveFiles(content: (name: string) => string, host = "127.0.0.1") {
  const held = new Set<string>();
  const reads: string[] = [];
  const waiting = [];
  const server = createServer((request, response) => {
    const name = request.url.slice(1);
    const body = Buffer.from(content(name));
    response.setHeader("content-length", body.length);
    if (request.method === "HEAD") return response.end();
    reads.push(name);
    if (!held.has(name)) return response.end(body);
    response.write(body.subarray(0, body.length >> 1));
    waiting.push(() => response.end(body.subarray(body.length >> 1)));
  });
  await once(server.listen(0, host), "listening");
  return {
    held,
    reads,
    source: (...names: string[]) => ({
      type: "http",
      uris: names.map((name) => `http://${host}:${server.address().port}/${name}`),
    }),
    release() {
      held.clear();
      for (const finish of waiting.splice(0)) finish();
    },
    close() {
      server.close().closeAllConnections();
    },
  };
}
