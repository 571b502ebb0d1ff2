import { fastify, type FastifyInstance, type FastifyRequest } from "fastify";
import { messageOf } from "../../support/errors.ts";
import { parseJson } from "../../support/json.ts";
import type { Logger } from "../../support/log.ts";
import { druidError, HttpError, statusOf } from "./errors.ts";

const MAX_BODY_BYTES = 8 * 1024 * 1024;

/** Adds a role's routes. `namespaceOf` gives the tenant that a request addresses. */
export type TenantRoutes = (app: FastifyInstance, namespaceOf: (request: FastifyRequest) => string) => void;

/** What every role's server has: exact JSON, Druid's error bodies, and a health route. */
export function createServer(log: Logger): FastifyInstance {
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    forceCloseConnections: true,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1024 },
  });

  app.removeAllContentTypeParsers();
  app.addContentTypeParser("application/json", { parseAs: "string" }, (_request, body: string, done) => {
    try {
      done(null, body === "" ? undefined : parseJson(body));
    } catch (error) {
      done(new HttpError(400, messageOf(error)));
    }
  });

  app.setErrorHandler((error, request, reply) => {
    const status = statusOf(error);
    if (status === 500) log.error({ err: error, route: request.routeOptions.url }, "A request failed");
    return reply
      .code(status)
      .send(druidError(status, messageOf(error), error instanceof HttpError ? error.errorCode : undefined));
  });
  app.setNotFoundHandler(({ method, url }) => {
    throw new HttpError(404, `There is no route ${method} ${url}.`);
  });

  app.get("/status/health", () => true);
  return app;
}

/** Druid's routes address the server's own namespace; under `/namespaces/NAME` they address any other. */
export function addTenantRoutes(app: FastifyInstance, homeNamespace: string, routes: TenantRoutes): void {
  const namespaceOf = (request: FastifyRequest) =>
    (request.params as { namespace?: string }).namespace ?? homeNamespace;
  for (const prefix of ["", "/namespaces/:namespace"]) addScope(app, prefix, (scope) => routes(scope, namespaceOf));
}

/** Routes under a prefix, with hooks and parsers of their own. */
export function addScope(app: FastifyInstance, prefix: string, routes: (scope: FastifyInstance) => void): void {
  void app.register(
    (scope, _options, done) => {
      routes(scope);
      done();
    },
    { prefix },
  );
}
