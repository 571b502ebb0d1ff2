import { runPeon } from "../peon/peon.ts";
import { createLogger } from "../support/log.ts";

export function peon(): Promise<number> {
  // An embedded peon's parent is its only overlord, and starts another peon when it is back.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  return runPeon(createLogger());
}
