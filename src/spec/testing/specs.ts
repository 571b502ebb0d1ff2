/** The smallest valid spec of each type, for tests to bend. */
export const dataSchema = { dataSource: "orders" };

export const kafkaIo = { topic: "orders", consumerProperties: { "bootstrap.servers": "kafka:9092" } };

export const kafkaSpec = (ioConfig = {}, rest = {}) => ({
  type: "kafka",
  dataSchema,
  ioConfig: { ...kafkaIo, ...ioConfig },
  ...rest,
});

export const fileSpec = (ioConfig = {}) => ({
  type: "file",
  dataSchema,
  ioConfig: { directory: "/logs", ...ioConfig },
});

export const indexSpec = (rest = {}, inputSource: object = { type: "inline", data: "{}" }) => ({
  type: "index",
  dataSchema,
  ioConfig: { inputSource, inputFormat: { type: "json" } },
  ...rest,
});

export const withColumns = (columns: object) => indexSpec({ dataSchema: { ...dataSchema, ...columns } });

export const bounded = (startSequenceNumbers: object, endSequenceNumbers: object) =>
  kafkaSpec({ boundedStreamConfig: { startSequenceNumbers, endSequenceNumbers } });
