import { once } from "node:events";
import { connect, createServer } from "node:net";
import { connectKubernetes, KubernetesClient } from "../../src/runtime/kubernetes/client.ts";

/** A client that reaches the real API server through a TCP relay, which can fail as a network does. */
export async function relayedClient(onFinished: (cleanUp: () => void) => void) {
  const { config } = await connectKubernetes();
  const cluster = config.getCurrentCluster();
  const server = new URL(cluster.server);
  const sockets = [];
  let isDark = false;
  const relay = createServer((near) => {
    sockets.push(near.on("error", () => undefined));
    if (isDark) return;
    const far = connect(Number(server.port), server.hostname).on("error", () => near.destroy());
    near.pipe(far).pipe(near);
    sockets.push(far);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  Object.assign(cluster, {
    server: `https://127.0.0.1:${relay.address().port}`,
    tlsServerName: "kubernetes.default.svc",
  });

  const cut = () => sockets.forEach((socket) => socket.destroy());
  /** The open connections pass nothing more, and are not closed. */
  const silence = () => sockets.forEach((socket) => socket.unpipe().pause());
  onFinished(() => (relay.close(), cut()));
  /** As `silence`, and for new connections too. */
  const blackOut = () => ((isDark = true), silence());
  return { client: new KubernetesClient(config), cut, silence, blackOut };
}
