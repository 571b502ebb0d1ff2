import { join } from "node:path";
import { localStore } from "./cache/store.ts";
import type { Catalog } from "./catalog.ts";
import { availableMemory, localCacheSize, parseQuerySettings } from "./run-settings.ts";
import { QueryRunner } from "./run.ts";

export function openQueryRunner(catalog: Catalog, dataDir: string): QueryRunner {
  const settings = parseQuerySettings(process.env.REEVE_QUERY);
  const local = localStore(localCacheSize(settings.cache, availableMemory()));
  const caches = { settings: settings.cache, local, scope: "" };
  return new QueryRunner({ catalog, settings, caches, spillDirectory: join(dataDir, "spill") });
}
