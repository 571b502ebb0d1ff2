import { fastify } from "fastify";
import type { Permission } from "../../runtime/http/access.ts";
import type { Services } from "../services.ts";
import { addOverlordApi } from "./routes.ts";
import { OVERLORD_API } from "./scope.ts";

interface Operation {
  summary: string;
  parameters?: { in: string; name: string; description?: string }[];
  responses: Record<string, { description: string }>;
  "x-access"?: Permission;
}

/** The manual's table of routes, from the OpenAPI document. */
export async function routesPage(): Promise<string> {
  const app = fastify();
  addOverlordApi(app, {} as Services, "default");
  const { paths } = (await app.inject("/openapi.json")).json<{ paths: Record<string, Record<string, Operation>> }>();
  const rows = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => row(method, path.slice(OVERLORD_API.length), operation)),
  );
  return [
    "# Routes\n",
    `Paths follow \`${OVERLORD_API}\`. [The HTTP API](../http-api.md) says how to use them, and \`/openapi.json\` has each reply's shape.\n`,
    "| Route | What it does | Query | Besides 200 | RBAC |",
    "|-|-|-|-|-|",
    ...rows,
  ].join("\n");
}

function row(method: string, path: string, operation: Operation): string {
  const { summary, parameters = [], responses, "x-access": access } = operation;
  const query = parameters.filter((each) => each.in === "query");
  const others = Object.entries(responses).filter(([status]) => status !== "200");
  const cells = [
    `\`${method.toUpperCase()} ${path}\``,
    summary,
    query.map(({ name, description = "" }) => `\`${name}\`: ${description}`).join("<br>"),
    others.map(([status, { description }]) => `${status}: ${description}`).join("<br>"),
    access ? `${[access.verb].flat().join(" and ")} ${access.resource}` : "",
  ];
  return `| ${cells.join(" | ")} |`;
}
