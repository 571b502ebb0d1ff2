import type { DeepStorage } from "./deep/deep-storage.ts";
import type { Metadata } from "./metadata/metadata.ts";

const FILES_PER_ROUND = 500;

/** Removes the files that fenced attempts and erased segments have left behind. */
export async function sweep(metadata: Metadata, deepStorage: DeepStorage, now: number): Promise<void> {
  const { looseFiles, segments } = metadata;
  for (;;) {
    const due = await looseFiles.due(now, FILES_PER_ROUND);
    if (due.length === 0) return;
    const files = due.map(({ file }) => file);
    // A peon may have asked to upload a file again after publishing it.
    for (const file of await segments.unnamed(files)) await deepStorage.remove(file);
    await looseFiles.forget(due.filter(({ settlesAt }) => settlesAt <= now).map(({ file }) => file));
    await looseFiles.markSwept(files);
  }
}
