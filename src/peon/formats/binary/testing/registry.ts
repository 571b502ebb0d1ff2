import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

/** A schema registry on loopback with these replies by path. While `status` is set, it answers with that alone. */
export async function aRegistry(replies: Record<string, object>) {
  const registry = { url: "", status: 0, requests: [] };
  const server = createServer((request, response) => {
    registry.requests.push(request.headers);
    const reply = replies[request.url.split("?")[0]];
    response.statusCode = registry.status || (reply ? 200 : 404);
    response.end(registry.status ? "" : JSON.stringify(reply ?? { error_code: 40403, message: "Schema not found" }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  registry.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return registry;
}

/** A record behind a first byte and its schema's id. */
export const framed = (id: number, body: Iterable<number>, first = 0) => Buffer.from([first, 0, 0, 0, id, ...body]);
