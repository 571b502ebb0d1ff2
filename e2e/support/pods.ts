/** What can befall one of a test's own pods. */
import { readdirSync, readFileSync } from "node:fs";
import { run } from "./commands.ts";

export function evict({ metadata: { namespace, name } }) {
  const eviction = JSON.stringify({ apiVersion: "policy/v1", kind: "Eviction", metadata: { name } });
  return run(
    "kubectl",
    ["create", "--raw", `/api/v1/namespaces/${namespace}/pods/${name}/eviction`, "-f", "-"],
    eviction,
  );
}

/**
 * From this machine, since a container's first process cannot be stopped or killed from inside. Its cgroup tells which
 * it is. Returns whether it was still there.
 */
export function signal(pod, name: string) {
  const [, containerId] = pod.status.containerStatuses[0].containerID.split("://");
  const isInContainer = (pid: string) => {
    try {
      return readFileSync(`/proc/${pid}/cgroup`, "utf8").includes(containerId);
    } catch {
      return false;
    }
  };
  const pid = readdirSync("/proc").find((entry) => /^\d+$/.test(entry) && isInContainer(entry));
  return pid !== undefined && process.kill(Number(pid), name);
}
