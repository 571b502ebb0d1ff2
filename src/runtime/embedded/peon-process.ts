import { spawn, type ChildProcess } from "node:child_process";
import { closeSync, mkdirSync, openSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { exitCause, GRACE_SECONDS } from "../attempt.ts";
import type { Ending } from "../launcher.ts";

const LOG_TAIL_BYTES = 16 * 1024;

export interface PeonProcessOptions {
  command: string[];
  /** A channel carries nothing: its closing tells a peon that its parent died. */
  hasChannel: boolean;
  env: NodeJS.ProcessEnv;
  taskDir: string;
  logFile: string;
}

/** One child process, with the directory that lasts as long as it does. */
export class PeonProcess {
  /** Resolves once the process is gone and its directory removed. It never rejects. */
  readonly ended: Promise<Ending>;
  readonly #child: ChildProcess;

  constructor({ command: [program = "", ...args], hasChannel, env, taskDir, logFile }: PeonProcessOptions) {
    mkdirSync(taskDir, { recursive: true });
    mkdirSync(dirname(logFile), { recursive: true });
    const output = openSync(logFile, "a");
    try {
      // In a process group of its own the peon misses the terminal's Ctrl-C, so the parent decides what stops first.
      this.#child = spawn(program, args, {
        env,
        stdio: ["ignore", output, output, hasChannel ? "ipc" : "ignore"],
        detached: true,
      });
    } finally {
      closeSync(output);
    }
    this.ended = endingOf(this.#child, logFile).finally(() =>
      // What cannot be removed now is swept up at the next start.
      rm(taskDir, { recursive: true, force: true }).catch(() => undefined),
    );
  }

  async terminate(graceMs = GRACE_SECONDS * 1000): Promise<void> {
    this.#signal("SIGTERM");
    const deadline = setTimeout(() => this.#signal("SIGKILL"), graceMs);
    await this.ended;
    clearTimeout(deadline);
  }

  /** To the whole group, since a user's command may be a shell with children. */
  #signal(signal: NodeJS.Signals): void {
    const { pid, exitCode, signalCode } = this.#child;
    if (pid === undefined || exitCode !== null || signalCode !== null) return;
    try {
      process.kill(-pid, signal);
    } catch {
      // Windows has no process groups.
      this.#child.kill(signal);
    }
  }
}

function endingOf(child: ChildProcess, logFile: string): Promise<Ending> {
  return new Promise((resolve) => {
    child.on("error", ({ message }) => {
      resolve({ state: "failed", cause: { reason: "StartError", message: `The peon could not start: ${message}` } });
    });
    child.once("exit", (code, signal) => {
      if (code === 0) resolve({ state: "succeeded" });
      else if (code !== null)
        resolve(tailOf(logFile).then((tail) => ({ state: "failed", cause: exitCause(code, tail) })));
      else
        resolve({ state: "lost", cause: { reason: "Killed", message: `The peon was killed by ${String(signal)}.` } });
    });
  });
}

async function tailOf(path: string): Promise<string> {
  const file = await open(path).catch(() => undefined);
  if (!file) return "";
  try {
    const position = Math.max(0, (await file.stat()).size - LOG_TAIL_BYTES);
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(LOG_TAIL_BYTES), position });
    return buffer.toString("utf8", 0, bytesRead);
  } catch {
    return "";
  } finally {
    await file.close();
  }
}
