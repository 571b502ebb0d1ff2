import { once } from "node:events";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { fastify } from "fastify";
import { expect, it, onTestFinished } from "vitest";
import { open, send } from "../../support/http-client.ts";
import { deferred } from "../../support/promises.ts";
import { drainable } from "./drain.ts";
import { forwardToLeader, leaderRoutes } from "./leader.ts";
import { addScope } from "./server.ts";

async function aReplica(name, belief) {
  const app = fastify({ forceCloseConnections: true });
  const leadership = { isLeader: () => belief.leads === true, leaderUrl: () => belief.url };
  const [entered, gate, hungUp] = [deferred(), deferred(), deferred()];
  const drain = drainable(app);
  leaderRoutes(app, leadership);
  addScope(app, "", (scope) => {
    forwardToLeader(scope, leadership);
    scope.post("/echo", ({ body, url, headers }, reply) =>
      reply.code(201).send([name, url, headers.authorization, body]),
    );
    scope.get("/slow", () => (entered.resolve(), gate.promise));
    scope.get("/endless", (_request, { raw }) => void raw.on("close", hungUp.resolve).write("first"));
  });
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => app.close());
  const get = (path) => send(new URL(path, url), { method: "GET" });
  return { app, url, get, drain, entered, gate, hungUp, belief };
}

async function aPair() {
  const leader = await aReplica("leader", { leads: true });
  return { leader, follower: await aReplica("follower", { url: leader.url }) };
}

it("passes a streamed request to the leader, with the caller's credentials", async () => {
  const { follower } = await aPair();
  const headers = { authorization: "Bearer mine", "content-type": "text/plain" };
  const reply = await send(new URL("/echo?a=%2F", follower.url), {
    method: "POST",
    headers,
    body: Readable.from(["a", "b"]),
  });
  expect([reply.status, JSON.parse(reply.body)]).toEqual([201, ["leader", "/echo?a=%2F", "Bearer mine", "ab"]]);
});

it("streams the reply, and tells the leader when the caller hangs up", async () => {
  const { leader, follower } = await aPair();
  const response = await open(new URL("/endless", follower.url), { method: "GET" });
  expect(String(await once(response, "data"))).toBe("first");
  response.destroy();
  await leader.hungUp.promise;
});

it("gives up on a silent leader once another leads, and cuts a reply that it cannot finish", async () => {
  const { leader, follower } = await aPair();
  const waiting = follower.get("/slow");
  const begun = await open(new URL("/endless", follower.url), { method: "GET" });
  const cut = expect(text(begun)).rejects.toThrow("aborted");
  await leader.entered.promise;
  follower.belief.url = undefined;
  expect(await waiting).toMatchObject({ status: 503, body: expect.stringContaining("leads no longer") });
  await cut;
});

it("answers 503 without a leader, and when two followers each believe in the other", async () => {
  const [lonely, first] = [await aReplica("lonely", {}), await aReplica("first", {})];
  first.belief.url = (await aReplica("second", { url: first.url })).url;
  const replies = await Promise.all([lonely.get("/slow"), first.get("/slow"), lonely.get("/druid/indexer/v1/leader")]);
  for (const reply of replies)
    expect(reply).toMatchObject({ status: 503, body: expect.stringContaining("No overlord leads") });
});

it("says who leads as Druid does", async () => {
  const { leader, follower } = await aPair();
  expect(await leader.get("/druid/indexer/v1/isLeader")).toEqual({ status: 200, body: '{"leader":true}' });
  expect(await follower.get("/druid/indexer/v1/isLeader")).toEqual({ status: 404, body: '{"leader":false}' });
  expect(await follower.get("/druid/indexer/v1/leader")).toEqual({ status: 200, body: leader.url });
});

it("lets a request in flight end before it shuts down, and takes no new one", async () => {
  const leader = await aReplica("leader", { leads: true });
  const inFlight = leader.get("/slow");
  await leader.entered.promise;
  const closed = leader.drain().then(() => leader.app.close());
  expect((await leader.get("/slow")).status).toBe(503);
  leader.gate.resolve("published");
  expect(await inFlight).toEqual({ status: 200, body: "published" });
  await closed;
});
