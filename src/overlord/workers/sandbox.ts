/** Runs `javascript` strategies in QuickJS, compiled to WebAssembly: a function reaches nothing but its arguments. */
import { runInNewContext } from "node:vm";
import releaseBuild from "@jitl/quickjs-wasmfile-release-sync";
import * as quickJs from "quickjs-emscripten-core";
import { messageOf } from "../../support/errors.ts";
import { isObject } from "../../support/json.ts";
import { programFor } from "./script-arguments.ts";
import type { RunScript } from "./select.ts";

/** Node has it, but only the types for browsers say so. */
declare const WebAssembly: { Memory: new (pages: typeof MEMORY_PAGES) => object };

type Engine = quickJs.QuickJSWASMModule;
type Outcome = ReturnType<RunScript>;

/** QuickJS asks once in 10,000 calls and turns of a loop. Counted, the limit is the same on a busy machine. */
const MAX_INTERRUPTS = 100;
/** For time spent inside built-in functions, where QuickJS does not ask. */
const MAX_TIME_MS = 1000;
/** Of 64 KiB each. The engine needs the first 16 MiB to start. */
const MEMORY_PAGES = { initial: 256, maximum: 1024 };
const MAX_STACK_BYTES = 128 * 1024;
const MAX_ERROR_LENGTH = 200;
/** A function that ran too long is not tried for each of the tasks that wait. */
const BAN_MS = 60_000;
const TOO_LONG = { error: "it ran too long" };

export async function loadSandbox(): Promise<RunScript> {
  // An engine that was stopped in mid-step is unusable, and loading takes a moment, so a spare stands by.
  const engines = [await loadEngine(), await loadEngine()];
  const banned = new Set<string>();

  const run = (program: string): Outcome => {
    const [engine] = engines;
    if (!engine) return { error: "the sandbox is restarting" };
    try {
      // node:vm is only the alarm clock here: its timeout can stop WebAssembly.
      return runInNewContext("run()", { run: () => evaluate(engine, program) }, { timeout: MAX_TIME_MS }) as Outcome;
    } catch (error) {
      engines.shift();
      loadEngine().then(
        (fresh) => engines.push(fresh),
        () => undefined,
      );
      const timedOut = isObject(error) && error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      return timedOut ? TOO_LONG : { error: messageOf(error) };
    }
  };

  return (source, workers, task) => {
    if (banned.has(source)) return TOO_LONG;
    const outcome = run(programFor(source, workers, task));
    if (outcome === TOO_LONG) {
      banned.add(source);
      setTimeout(() => banned.delete(source), BAN_MS).unref();
    }
    return outcome;
  };
}

async function loadEngine(): Promise<Engine> {
  // The package's types describe its CommonJS form.
  const build = releaseBuild as unknown as quickJs.QuickJSSyncVariant;
  // The size of the memory is the limit: QuickJS's own cannot measure blocks in this build.
  const wasmMemory = new WebAssembly.Memory(MEMORY_PAGES);
  return quickJs.newQuickJSWASMModuleFromVariant(quickJs.newVariant(build, { wasmMemory }));
}

/** In a runtime of its own, so that nothing passes from one call, or tenant, to the next. */
function evaluate(engine: Engine, program: string): Outcome {
  let interrupts = 0;
  const runtime = engine.newRuntime({
    maxStackSizeBytes: MAX_STACK_BYTES,
    interruptHandler: () => ++interrupts > MAX_INTERRUPTS,
  });
  const context = runtime.newContext();
  const result = context.evalCode(program, "selectStrategy");
  const value: unknown = context.dump(result.error ?? result.value);
  const failed = result.error !== undefined;
  result.dispose();
  context.dispose();
  runtime.dispose();
  if (interrupts > MAX_INTERRUPTS) return TOO_LONG;
  if (failed) return { error: describeThrown(value).slice(0, MAX_ERROR_LENGTH) };
  return typeof value === "string" ? { name: value } : {};
}

function describeThrown(thrown: unknown): string {
  return isObject(thrown) && typeof thrown.message === "string" ? thrown.message : JSON.stringify(thrown ?? null);
}
