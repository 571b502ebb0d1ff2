import { accept } from "../supervisors/accepted-specs.ts";

export const NOON = Date.parse("2024-01-01T12:00:00Z");
export const at = (offsetMs: number) => new Date(NOON + offsetMs).toISOString();
export const NO_ROWS = { processed: 0, processedWithError: 0, thrownAway: 0, unparseable: 0 };

export function range(partition, from, to) {
  return { partition: String(partition), from: String(from), to: String(to) };
}

export function anAcceptedSpec({ ioConfig = {}, ...rest } = {}) {
  const io = { topic: "t", consumerProperties: { "bootstrap.servers": "kafka:9092" }, ...ioConfig };
  const { accepted, rejection } = accept({ type: "kafka", dataSchema: { dataSource: "d" }, ioConfig: io, ...rest });
  if (!accepted) throw new Error(rejection);
  return accepted;
}

/** Partition `n` is stored up to `offsets[n]`. */
export function aStream(offsets: number[], rest = {}, adjust = (stored) => stored) {
  const partitions = offsets.map((next, ordinal) => ({
    partition: String(ordinal),
    origin: "0",
    next: String(next),
  }));
  return { source: 'topic "t"', partitions: partitions.map(adjust), ...rest };
}

export function boundsOf(count: number, { earliest = 0, latest = 1000 } = {}) {
  return Array.from({ length: count }, (_, n) => ({
    partition: String(n),
    earliest: String(earliest),
    latest: String(latest),
  }));
}

export function aPulse(report = {}, rest = {}) {
  const stream = { bounds: boundsOf(2), reading: [], sealed: [], leaving: false, ...report };
  return { instance: "i", sequence: 1, epoch: 1, attempt: 1, at: NOON, granted: [], rows: NO_ROWS, stream, ...rest };
}

/** A running task named after its sequence number. */
export function aMember(sequence: number, { group = 0, replica = 0, status = {}, ...rest } = {}) {
  const name = `task-${sequence}`;
  return {
    task: {
      kind: "Task",
      metadata: { name, uid: name },
      spec: {},
      status: { phase: "Running", startTime: at(0), ...status },
    },
    slot: { supervisor: "s", group, replica, sequence },
    hash: anAcceptedSpec().hash,
    pulses: [aPulse()],
    ...rest,
  };
}

export function aView(rest = {}) {
  return { accepted: anAcceptedSpec(), stream: aStream([0, 0]), living: [], ended: [], ...rest };
}
