/** What a route asks of its caller. A route that says nothing is for the administrator alone. */
import type { FastifyInstance, FastifyRequest } from "fastify";
import { HttpError } from "./errors.ts";

export type Verb = "get" | "list" | "create" | "update" | "patch" | "delete";

/** In the terms of RBAC, in the group reeve.dev. Of several verbs, such as an upsert's, the caller needs all. */
export interface Permission {
  verb: Verb | Verb[];
  resource: string;
}

/** A `peon` or `broker` route checks its own kind of credential itself. */
export type Access = Permission | "public" | "peon" | "broker";

declare module "fastify" {
  interface FastifyContextConfig {
    access?: Access;
  }
}

/** Throws the `HttpError` with which a request is refused. */
export type Guard = (request: FastifyRequest, namespace: string) => Promise<void> | void;

export interface AccessRules {
  guard: Guard;
  homeNamespace: string;
  /** Without a list, all. */
  namespaces?: readonly string[];
}

const NAMESPACE = /^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$/;

/** Covers every route, whenever it is added, and runs before a body is read. */
export function enforceAccess(app: FastifyInstance, { guard, homeNamespace, namespaces }: AccessRules): void {
  app.addHook("onRequest", async (request) => {
    const { namespace: addressed } = request.params as { namespace?: string };
    if (addressed !== undefined && !NAMESPACE.test(addressed)) {
      throw new HttpError(400, "A namespace's name has at most 63 lowercase letters, digits and inner hyphens.");
    }
    await guard(request, addressed ?? homeNamespace);
    // After the guard, so that strangers do not learn which namespaces there are.
    if (addressed !== undefined && namespaces && !namespaces.includes(addressed)) {
      throw new HttpError(404, `This Reeve does not watch the namespace "${addressed}".`);
    }
    if (request.is404) throw new HttpError(404, `There is no route ${request.method} ${request.url}.`);
  });
}
