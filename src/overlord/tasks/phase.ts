import type { Task } from "../../spec/resources.ts";

export function hasEnded({ status }: Task): boolean {
  return status?.phase === "Succeeded" || status?.phase === "Failed";
}
