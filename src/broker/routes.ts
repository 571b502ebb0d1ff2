import { stringify } from "lossless-json";
import { z } from "zod";
import type { Access } from "../runtime/http/access.ts";
import { parseRequest } from "../runtime/http/errors.ts";
import type { TenantRoutes } from "../runtime/http/server.ts";
import { nativeQuery } from "../spec/query.ts";
import type { Catalog } from "./catalog.ts";
import { sendJsonArray } from "./json-array-reply.ts";
import { runScan } from "./scan.ts";
import { runSql, type SqlResult } from "./sql.ts";

const sqlRequest = z.strictObject({
  query: z.string(),
  resultFormat: z.enum(["object", "array"]).default("object"),
  header: z.boolean().default(false),
  context: z.record(z.string(), z.unknown()).optional(),
});

/** No such resource exists, but RBAC can name it. */
const access: Access = { verb: "get", resource: "datasources" };

export function brokerRoutes(catalog: Catalog): TenantRoutes {
  return (app, namespaceOf) => {
    app.post("/druid/v2", { config: { access } }, (request, reply) => {
      const query = parseRequest(nativeQuery, request.body);
      return sendJsonArray(reply, (batches) => runScan(catalog, namespaceOf(request), query, batches));
    });

    app.post("/druid/v2/sql", { config: { access } }, async (request, reply) => {
      const { query, ...format } = parseRequest(sqlRequest, request.body);
      const result = await runSql(catalog, namespaceOf(request), query);
      return reply.type("application/json").send(stringify(formatResult(result, format)));
    });
  };
}

function formatResult(
  { columns, rows }: SqlResult,
  { resultFormat, header }: Omit<z.output<typeof sqlRequest>, "query">,
) {
  if (resultFormat === "array") return header ? [columns, ...rows] : rows;
  return (header ? [[], ...rows] : rows).map((row) =>
    Object.fromEntries(columns.map((name, at) => [name, row[at] ?? null])),
  );
}
