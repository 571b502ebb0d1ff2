import { apply } from "../../runtime/apply.ts";
import type { TenantRoutes } from "../../runtime/http/server.ts";
import { idOf } from "../../spec/resources.ts";
import { isoTime } from "../../support/time.ts";
import type { Services } from "../services.ts";
import { draftFrom, findById, OVERLORD_API } from "./resources.ts";

export function supervisorRoutes({ store }: Services): TenantRoutes {
  return (app, namespaceOf) => {
    app.post(`${OVERLORD_API}/supervisor`, async (request) => ({
      id: idOf(await apply(store, draftFrom("Supervisor", request.body, namespaceOf(request)))),
    }));

    app.get<{ Params: { id: string } }>(`${OVERLORD_API}/supervisor/:id/status`, (request) => {
      const supervisor = findById(store, "Supervisor", namespaceOf(request), request.params.id);
      const { state = "PENDING", detailedState = state, lag } = supervisor.status ?? {};
      const id = idOf(supervisor);
      const payload = { id, state, detailedState, healthy: !state.startsWith("UNHEALTHY"), aggregateLag: lag };
      return { id, generationTime: isoTime(Date.now()), payload };
    });
  };
}
