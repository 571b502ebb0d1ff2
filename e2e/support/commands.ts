/** The programs that a user types. Each resolves to its standard output, or rejects with its standard error. */
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function run(program: string, args: string[], input = ""): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, { cwd: ROOT, maxBuffer: 2 ** 28 }, (error, stdout) =>
      error ? reject(Object.assign(error, { stdout })) : resolve(stdout),
    );
    // A program may end without reading its input; its exit code then says how it went.
    child.stdin?.on("error", () => undefined).end(input);
  });
}

export const kubectl = (...args: string[]) => run("kubectl", args);
export const helm = (...args: string[]) => run("helm", args);
export const reeve = (...args: string[]) => run(process.execPath, ["dist/reeve.js", ...args]);
