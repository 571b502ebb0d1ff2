import { destination, pino, type Logger } from "pino";

export type { Logger };

/** JSON lines on standard error, which leaves standard output to a command's result. */
export function createLogger(defaultLevel = "info"): Logger {
  return pino(
    {
      level: process.env.REEVE_LOG_LEVEL ?? defaultLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    destination({ dest: 2, sync: true }),
  );
}
