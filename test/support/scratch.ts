import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** Gives a function that makes empty directories, which are removed after the file's tests. */
export function useScratch() {
  const root = mkdtempSync(join(tmpdir(), "reeve-test-"));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, "d"));
}
