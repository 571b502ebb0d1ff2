import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { brokerRoutes } from "../broker/routes.ts";
import { Overlord } from "../overlord/overlord.ts";
import { addTenantRoutes, createServer, type ServerOptions } from "../runtime/http/server.ts";
import type { Launcher } from "../runtime/launcher.ts";
import type { ResourceStore } from "../runtime/resource-store.ts";
import type { SecretStore } from "../runtime/secret-store.ts";
import type { QueueSettings } from "../spec/policy.ts";
import { DirectoryStorage } from "../storage/deep/directory.ts";
import { Metadata } from "../storage/metadata/metadata.ts";
import { hasCode, UserError } from "../support/errors.ts";
import type { Logger } from "../support/log.ts";

export interface ServiceOptions extends ServerOptions {
  store: ResourceStore;
  launcher: Launcher;
  secrets: SecretStore;
  log: Logger;
  dataDir: string;
  postgresUrl?: string;
  queueSettings: QueueSettings;
  host: string;
  port: number;
}

export interface Service {
  overlord: Overlord;
  port: number;
  stop(): Promise<void>;
}

/** The overlord and the broker behind one port. The overlord is not started yet, so the caller can apply files first. */
export async function openService(options: ServiceOptions): Promise<Service> {
  const { store, launcher, log, dataDir, postgresUrl, queueSettings, homeNamespace, host, port } = options;
  await store.start();
  await launcher.start();
  const metadata = await Metadata.open(postgresUrl ? { postgresUrl } : { sqliteFile: join(dataDir, "metadata.db") });
  const deepStorage = await DirectoryStorage.open(join(dataDir, "deep"));
  const overlord = await Overlord.create({
    secrets: options.secrets,
    tls: options.tls,
    store,
    launcher,
    metadata,
    deepStorage,
    queueSettings,
    log,
  });

  const app = createServer(log, options);
  overlord.addRoutes(app, homeNamespace);
  addTenantRoutes(app, homeNamespace, brokerRoutes({ segments: metadata.segments, deepStorage }));
  await app.listen({ host, port }).catch((cause: unknown) => {
    if (!hasCode(cause, "EADDRINUSE")) throw cause;
    throw new UserError("PortInUse", `Port ${port} is in use. Choose another with --port.`, { cause });
  });

  async function stop() {
    // The server goes last but for the databases: embedded peons publish to it as they end.
    await overlord.stop();
    await launcher.stop();
    await app.close();
    await metadata.close();
    await store.stop();
  }
  return { overlord, port: (app.server.address() as AddressInfo).port, stop };
}

/** Resolves at the first SIGINT or SIGTERM. A second one ends the process at once. */
export function untilSignalled(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = () => {
      process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
      resolve();
    };
    process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  });
}
