import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import type { ConnectionOptions } from "./connection.ts";

const DEFAULT_PORT = 8888;

/** Each command imports its code when it runs, so none pays for another's. Returns the exit code. */
export async function runProgram(): Promise<number> {
  let exitCode = 0;
  const program = new Command("reeve")
    .description("Ingests streams and files into Parquet, exactly once, from Apache Druid's specs.")
    .version(manifest.version)
    .showHelpAfterError("(add --help for usage)");

  program
    .command("up")
    .description("run everything in this process, apply the files, and keep running")
    .argument("[file...]", "manifests or Druid JSON specs")
    .addOption(portOption())
    .addOption(dataDirOption())
    .action(async (files: string[], options: { port: number; dataDir: string }) => {
      await (await import("./up.ts")).up(files, options);
    });

  program
    .command("run")
    .description("run tasks and bounded supervisors in this process until they end")
    .argument("<file...>", "manifests or Druid JSON specs")
    .addOption(dataDirOption())
    .action(async (files: string[], options: { dataDir: string }) => {
      exitCode = await (await import("./run.ts")).run(files, options);
    });

  program
    .command("validate")
    .description("check manifests or Druid JSON specs, without touching the network")
    .argument("<file...>")
    .action(async (files: string[]) => {
      exitCode = await (await import("./validate.ts")).validate(files);
    });

  connected(program.command("query"))
    .description("run a SQL query")
    .argument("<sql>")
    .addOption(new Option("-o, --output <format>", "how to print the rows").choices(["table", "json"]).default("table"))
    .action(async (sql: string, options: ConnectionOptions & { output: "table" | "json" }) => {
      await (await import("./query.ts")).query(sql, options);
    });

  program
    .command("overlord")
    .description("run the operator; the chart starts it")
    .addOption(portOption())
    .action(async (options: { port: number }) => {
      await (await import("./overlord.ts")).overlord(options);
    });

  program
    .command("peon")
    .description("run the task in TASK_JSON; the overlord starts it")
    .action(async () => {
      exitCode = await (await import("./peon.ts")).peon();
    });

  await program.parseAsync();
  return exitCode;
}

function connected(command: Command): Command {
  return command
    .addOption(new Option("--url <url>", "a Reeve to talk to, instead of the kubeconfig's cluster").env("REEVE_URL"))
    .option("-n, --namespace <name>", "the namespace");
}

function dataDirOption(): Option {
  return new Option("--data-dir <dir>", "where data and state are kept").default(".reeve");
}

function portOption(): Option {
  return new Option("--port <port>", "the HTTP port; 0 picks a free one").default(DEFAULT_PORT).argParser((text) => {
    if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("It must be from 0 to 65535.");
    return Number(text);
  });
}
