import type { DeepStorage } from "../storage/deep/deep-storage.ts";
import type { Segments } from "../storage/metadata/segments.ts";
import { fingerprintOf, isWithin, type Catalog } from "./catalog.ts";

export function publishedCatalog(segments: Segments, deepStorage: DeepStorage): Catalog {
  return {
    dataSources: (namespace) => segments.dataSources(namespace),
    async read(namespace, dataSource, intervals) {
      const used = (await segments.used({ namespace, dataSource })).filter((segment) => isWithin(segment, intervals));
      const pieces = used.map((segment) => ({ ...segment, unpublished: false }));
      const keys = new Map(used.map(({ id, file }) => [id, file]));
      const keyOf = (id: string) => keys.get(id) ?? id;
      return {
        pieces,
        fingerprint: fingerprintOf(pieces),
        withFiles: (wanted, use) =>
          deepStorage.withLocalFiles(
            wanted.map(({ id, bytes }) => ({ key: keyOf(id), bytes })),
            (pathOf) => use(wanted.map(({ id, columns, hidden }) => ({ path: pathOf(keyOf(id)), columns, hidden }))),
          ),
      };
    },
  };
}
