import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished, vi } from "vitest";
import { listInputs, loadSource } from "./sources.ts";

vi.mock("../../support/time.ts", async (original) => ({ ...(await original()), pause: () => Promise.resolve() }));

const BODY = "0123456789";

/** Answers each GET with the next handler, and from then on with the last. */
async function serve(...handlers) {
  const seen = [];
  const server = createServer((request, response) => {
    if (request.method === "HEAD") return response.writeHead(200, { "content-length": 10 }).end();
    seen.push(request.headers);
    (handlers[seen.length - 1] ?? handlers.at(-1))(response, request);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close());
  return { seen, uri: `http://127.0.0.1:${server.address().port}/data.csv` };
}

const answer = (status, body, headers) => (response) => response.writeHead(status, headers).end(body);

/** Breaks off after four bytes. */
const broken = (headers) => (response) => {
  response.writeHead(200, { "content-length": 10, ...headers });
  response.write(BODY.slice(0, 4), () => response.socket.end());
};

async function read(uri, more = {}) {
  const source = await loadSource({ type: "http", uris: [uri], ...more });
  const [input] = await source.list();
  let text = "";
  for await (const chunk of source.open(input).read()) text += chunk;
  return text;
}

it("lists sizes, and keeps a query out of the name", async () => {
  const { uri } = await serve();
  const ref = `${uri}?signature=s`;
  expect(await listInputs({ type: "http", uris: [ref] })).toEqual([{ name: uri, size: 10, ref }]);
});

it("resumes where the connection broke, after a busy spell", async () => {
  const rest = answer(206, BODY.slice(4), { etag: '"a"', "content-range": "bytes 4-9/10" });
  const { uri, seen } = await serve(broken({ etag: '"a"' }), answer(503), rest);
  expect(await read(uri)).toBe(BODY);
  expect(seen[2]).toMatchObject({ range: "bytes=4-", "if-range": '"a"' });
});

it("starts again without repeating a byte if the server cannot resume", async () => {
  const wrongRange = answer(206, BODY.slice(2), { etag: '"a"', "content-range": "bytes 2-9/10" });
  const { uri } = await serve(broken({ etag: '"a"' }), wrongRange, broken(), answer(200, BODY));
  expect(await read(uri.replace("127.0.0.1", "localhost"))).toBe(BODY);
});

it.each([
  ["changed while it was being read", [broken(), answer(200, "abcdefghij")], 2],
  ["after 7 tries: the server answers 500", [answer(500)], 7],
  ["after 7 tries", [broken()], 7],
  ["404 Not Found", [answer(404)], 1],
  ["check httpAuthenticationUsername", [answer(401)], 1],
  ["redirects more than 10 times", [answer(302, "", { location: "/again" })], 11],
  ["other than http or https", [answer(302, "", { location: "data:,x" })], 1],
])("fails with: %s", async (message, handlers, requests) => {
  const { uri, seen } = await serve(...handlers);
  await expect(read(uri)).rejects.toThrow(message);
  expect(seen).toHaveLength(requests);
});

it("sends credentials to the URI's own origin alone", async () => {
  const other = await serve(answer(200, BODY));
  const own = await serve(answer(302, "", { location: "/moved" }), answer(307, "", { location: other.uri }));
  vi.stubEnv("HTTP_TEST_PASSWORD", "open sesame");
  const httpAuthenticationPassword = { type: "environment", variable: "HTTP_TEST_PASSWORD" };
  expect(await read(own.uri, { httpAuthenticationUsername: "Aladdin", httpAuthenticationPassword })).toBe(BODY);
  // The example of RFC 7617.
  const basic = "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==";
  expect([...own.seen, ...other.seen].map(({ authorization }) => authorization)).toEqual([basic, basic, undefined]);
});
