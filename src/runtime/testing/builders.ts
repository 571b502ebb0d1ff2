import { API_VERSION } from "../../spec/resources.ts";

export function aDraft(kind, name, { spec = { type: "noop" }, ...metadata } = {}) {
  return { apiVersion: API_VERSION, kind, metadata: { namespace: "default", name, ...metadata }, spec };
}

export function aTask(name = "load", uid = "uid-1") {
  return aDraft("Task", name, { uid, generation: 1, resourceVersion: "1", creationTimestamp: "2024-01-01T00:00:00Z" });
}
