import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { afterAll, describe, expect, it, vi } from "vitest";
import { Tokens } from "../../overlord/peons/tokens.ts";
import { clusterGuard } from "./cluster-guard.ts";
import { loopbackGuard } from "./loopback-guard.ts";
import { addTenantRoutes, createServer } from "./server.ts";

const directory = mkdtempSync(join(tmpdir(), "reeve-access-"));
afterAll(() => rmSync(directory, { recursive: true }));

function serverWith(guard) {
  const app = createServer(pino({ enabled: false }), { guard, homeNamespace: "home", namespaces: ["home", "team"] });
  addTenantRoutes(app, "home", (scope) => {
    scope.post("/undeclared", () => true);
    scope.post("/upsert", { config: { access: { verb: ["create", "update"], resource: "supervisors" } } }, () => true);
  });
  return (url: string, headers = {}, payload = "{}") =>
    app.inject({ method: "POST", url, payload, headers: { "content-type": "application/json", ...headers } });
}

function cluster(apiToken: string | null = "sesame\n") {
  const tokenFile = join(directory, apiToken === null ? "absent" : "token");
  if (apiToken !== null) writeFileSync(tokenFile, apiToken);
  const review = vi.fn(async (token, { verb }) => (token.includes(verb) ? "allowed" : "denied"));
  const post = serverWith(clusterGuard({ tokenFile, review }));
  const status = async (url: string, authorization: string) => (await post(url, { authorization })).statusCode;
  return { post, status, review };
}

describe("in a cluster", () => {
  it.each([
    ["/undeclared", "Bearer sesame", 200],
    ["/undeclared", `basic ${btoa("admin:sesame")}`, 200],
    ["/undeclared", "Bearer create+update", 401],
    ["/upsert", "Bearer create+update", 200],
    ["/upsert", "Bearer create", 403],
    ["/upsert", "Bearer ", 401],
    ["/namespaces/team/upsert", "Bearer sesame", 200],
    ["/namespaces/other/upsert", "Bearer sesame", 404],
    ["/namespaces/other/upsert", "", 401],
    ["/namespaces/a%2Fb/upsert", "Bearer sesame", 400],
    ["/nowhere", "Bearer sesame", 404],
  ])("%s with %j gives %i", async (url, authorization, expected) => {
    expect(await cluster().status(url, authorization)).toBe(expected);
  });

  it("refuses before it reads the body, and asks for Basic", async () => {
    const reply = await cluster().post("/upsert", {}, "not JSON");
    expect(reply.statusCode).toBe(401);
    expect(reply.headers["www-authenticate"]).toMatch(/^Basic /);
  });

  it("reviews in the addressed namespace", async () => {
    const { status, review } = cluster();
    await status("/namespaces/team/upsert", "Bearer x");
    expect(review.mock.calls).toEqual([["x", { namespace: "team", verb: "create", resource: "supervisors" }]]);
  });

  it("sends neither a peon's token nor a password to Kubernetes", async () => {
    const { status, review } = cluster();
    const token = new Tokens(Buffer.from("key")).issue({ uid: crypto.randomUUID(), attempt: 1 });
    expect(await status("/upsert", `Bearer ${token}`)).toBe(401);
    expect(await status("/upsert", `Basic ${btoa("admin:wrong")}`)).toBe(401);
    expect(review).not.toHaveBeenCalled();
  });

  it.each(["", null])("has no administrator when the token is %j", async (token) => {
    expect(await cluster(token).status("/undeclared", `Basic ${btoa("admin:")}`)).toBe(401);
  });
});

describe("in embedded mode", () => {
  const post = serverWith(loopbackGuard);

  it.each([
    [{ host: "127.0.0.1:8888" }, 200],
    [{ host: "[::1]:8888" }, 200],
    [{ host: "localhost:8888", origin: "http://localhost:8888" }, 200],
    [{ host: "localhost.example:8888" }, 403],
    [{ host: "localhost:8888", origin: "http://localhost:3000" }, 403],
    [{ host: "localhost:8888", origin: "null" }, 403],
  ])("%j gives %i", async (headers, expected) => {
    expect((await post("/undeclared", headers)).statusCode).toBe(expected);
  });

  it.each([
    ["100 levels", "[".repeat(100) + "]".repeat(100), 200, /true/],
    ["101 levels", "[".repeat(101) + "]".repeat(101), 400, /nested more than 100 deep/],
    ["brackets in a string", JSON.stringify([`"${"[".repeat(200)}`]), 200, /true/],
    ["more than 8 MiB", JSON.stringify("x".repeat(8 * 2 ** 20)), 413, /limit of 8388608 bytes/],
  ])("judges a body of %s", async (_name, body, status, message) => {
    expect(await post("/undeclared", {}, body)).toMatchObject({
      statusCode: status,
      body: expect.stringMatching(message),
    });
  });
});
