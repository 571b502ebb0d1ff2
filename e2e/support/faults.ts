/** Kills and revives what all tests share. Only for e2e/disruptive/, whose files run alone. */
import { resolve } from "node:path";
import { expect, onTestFinished } from "vitest";
import { kubectl, run } from "./commands.ts";

interface Part {
  kill(): Promise<unknown>;
  /** Resolves when the part serves again. */
  revive(): Promise<unknown>;
}

const onKind = process.env.E2E_PLATFORM === "kind";
const docker = (...args: string[]) => run("docker", args);
const inControlPlane = (script: string) => docker("exec", "reeve-e2e-control-plane", "sh", "-c", script);
const until = (check: () => Promise<unknown>) => expect.poll(() => check().then(() => true)).toBe(true);

/** Tests see the services' folder as RIG_RUN, which lies two levels below the rig's own. */
const cluster = (...args: string[]) =>
  run("env", [`RIG_RUN=${resolve(process.env.RIG_RUN ?? "", "../..")}`, "e2e/rig/kubernetes/cluster", ...args]);

/** Kills the part, and returns the function that revives it. The end of the test does so at the latest. */
export async function kill(part: Part): Promise<() => Promise<unknown>> {
  let revival: Promise<unknown> | undefined;
  const revive = () => (revival ??= part.revive());
  onTestFinished(async () => void (await revive()));
  await part.kill();
  return revive;
}

/** A node by its name in Kubernetes. Its pods die with it, unannounced. */
export const node = (name: string): Part => ({
  kill: () => (onKind ? docker("kill", name) : cluster("kill", name)),
  async revive() {
    const renewedAt = () => kubectl("get", "lease", name, "-n", "kube-node-lease", "-o", "jsonpath={.spec.renewTime}");
    const before = await renewedAt();
    await (onKind ? docker("start", name) : cluster("revive", name));
    // After a short absence the node still counts as Ready, although its kubelet is not back yet.
    await expect.poll(renewedAt).not.toBe(before);
    await kubectl("wait", "--for=condition=Ready", `node/${name}`, "--timeout=180s");
  },
});

/** On kind it is a static pod, which the kubelet runs for as long as its manifest is in place. */
const MANIFEST = "/etc/kubernetes/manifests/kube-apiserver.yaml";

export const apiServer: Part = {
  kill: () =>
    onKind
      ? inControlPlane(`mv ${MANIFEST} /root/ && crictl ps -q --name kube-apiserver | xargs -r crictl stop -t 0`)
      : cluster("kill", "kube-apiserver"),
  async revive() {
    if (onKind) await inControlPlane(`mv /root/kube-apiserver.yaml ${MANIFEST}`);
    await until(async () => {
      // As a kubelet would, this starts it again if it has exited. It leaves a running one alone.
      if (!onKind) await cluster("revive", "kube-apiserver");
      await kubectl("get", "--raw", "/readyz");
    });
  },
};

export const kafka: Part = {
  kill: () => run("e2e/rig/kafka/kafka", ["kill"]),
  revive: () => run("e2e/rig/kafka/kafka", ["up"]),
};

export const postgres: Part = {
  kill: () => (onKind ? docker("kill", "reeve-e2e-postgres") : run("e2e/rig/postgres", ["kill"])),
  async revive() {
    if (!onKind) return run("e2e/rig/postgres", ["up"]);
    await docker("start", "reeve-e2e-postgres");
    return until(() => docker("exec", "reeve-e2e-postgres", "pg_isready", "-q", "-h", "127.0.0.1"));
  },
};
