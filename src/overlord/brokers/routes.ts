import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { isSameSecret } from "../../runtime/http/cluster-guard.ts";
import { HttpError, parseRequest } from "../../runtime/http/errors.ts";
import { holdingsQuery, type Inventory } from "../../spec/inventory.ts";
import type { Services } from "../services.ts";

const tenant = z.object({ namespace: z.string() });
const segmentRef = tenant.extend({ dataSource: z.string(), id: z.string() });

export interface InventoryAccess {
  inventory: Inventory;
  /** Those that are accepted at the moment. */
  credentials: () => Promise<string[]>;
}

/** What brokers and followers ask the leader. They have checked their own callers' rights. */
export function inventoryRoutes(app: FastifyInstance, services: Services, { inventory, credentials }: InventoryAccess) {
  app.addHook("onRoute", (route) => {
    route.config = { ...route.config, access: "broker" };
  });
  app.addHook("onRequest", async ({ headers: { authorization = "" } }) => {
    const isKnown = (await credentials()).some((credential) => isSameSecret(authorization, `Bearer ${credential}`));
    if (!isKnown) throw new HttpError(401, "This route takes a broker's credential.");
  });

  app.post("/datasources", (request) => inventory.dataSources(parseRequest(tenant, request.body).namespace));

  app.post("/holdings", (request, reply) => {
    const gone = new AbortController();
    reply.raw.once("close", () => gone.abort(new HttpError(499, "The broker has gone.")));
    return inventory.holdings(parseRequest(holdingsQuery, request.body), gone.signal);
  });

  app.post("/segment", async (request, reply) => {
    const { id, ...source } = parseRequest(segmentRef, request.body);
    const key = await services.metadata.segments.fileOf(source, id);
    const body = key === undefined ? undefined : await services.deepStorage.read(key);
    if (!body) throw new HttpError(404, `Segment ${id} was erased.`);
    return reply.type("application/octet-stream").send(body);
  });
}
