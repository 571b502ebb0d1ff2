import type { FastifyReply, FastifyRequest } from "fastify";
import { stringify } from "lossless-json";
import { z } from "zod";
import type { Access } from "../runtime/http/access.ts";
import { parseRequest } from "../runtime/http/errors.ts";
import type { TenantRoutes } from "../runtime/http/server.ts";
import { nativeQuery } from "../spec/query/native.ts";
import { dataSourceRoutes } from "./datasource-routes.ts";
import { QueryError, queryErrorBody } from "./errors.ts";
import { answerNative } from "./native.ts";
import type { QueryRunner } from "./run.ts";
import { runSql, type SqlResult } from "./sql.ts";

const sqlRequest = z.strictObject({
  query: z.string(),
  resultFormat: z.enum(["object", "array"]).default("object"),
  header: z.boolean().default(false),
  context: z.record(z.string(), z.unknown()).optional(),
});

/** No such resource exists, but RBAC can name it. */
const access: Access = { verb: "get", resource: "datasources" };

const options = { config: { access }, errorHandler };

export function brokerRoutes(runner: QueryRunner): TenantRoutes {
  return (app, namespaceOf) => {
    dataSourceRoutes(runner.catalog, access)(app, namespaceOf);

    app.post("/druid/v2", options, async (request, reply) => {
      const query = parseRequest(nativeQuery, request.body);
      await runner.run(reply, { language: "native", namespace: namespaceOf(request), context: query.context }, (run) =>
        answerNative(run, query, reply),
      );
      return reply;
    });

    app.post("/druid/v2/sql", options, async (request, reply) => {
      const { query, context, ...format } = parseRequest(sqlRequest, request.body);
      const body = await runner.run(reply, { language: "sql", namespace: namespaceOf(request), context }, (run) =>
        run.result(undefined, async (write) => write(stringify(formatResult(await runSql(run, query), format)) ?? "")),
      );
      return reply.type("application/json").send(body);
    });

    // As in Druid, only SQL says whether there was such a query.
    app.delete<{ Params: { id: string } }>("/druid/v2/:id", options, (request, reply) => {
      runner.cancel("native", namespaceOf(request), request.params.id);
      return reply.code(202).send();
    });

    app.delete<{ Params: { id: string } }>("/druid/v2/sql/:id", options, (request, reply) =>
      reply.code(runner.cancel("sql", namespaceOf(request), request.params.id) ? 202 : 404).send(),
    );
  };
}

/** Any other error goes on to the server's handler. */
function errorHandler(error: Error, _request: FastifyRequest, reply: FastifyReply): void {
  // The client has gone, or a streamed reply was broken off.
  if (reply.raw.destroyed) return;
  if (!(error instanceof QueryError)) throw error;
  void reply.code(error.statusCode).send(queryErrorBody(error));
}

function formatResult(
  { columns, rows }: SqlResult,
  { resultFormat, header }: Omit<z.output<typeof sqlRequest>, "query" | "context">,
) {
  if (resultFormat === "array") return header ? [columns, ...rows] : rows;
  return (header ? [[], ...rows] : rows).map((row) =>
    Object.fromEntries(columns.map((name, at) => [name, row[at] ?? null])),
  );
}
