# A live stream and a backfill into one table. `npm start` runs them, and feeds the stream.
apiVersion: reeve.dev/v1alpha1
kind: Supervisor
metadata:
  name: orders
spec:
  type: file
  dataSchema:
    dataSource: orders
    timestampSpec: { column: time }
    dimensionsSpec:
      dimensions: [shop, item]
    metricsSpec:
      - { type: count, name: orders }
      - { type: longSum, name: cents, fieldName: cents }
    granularitySpec: { queryGranularity: minute }
  ioConfig:
    directory: .reeve/example/incoming
    filter: "*.jsonl"
  tuningConfig:
    intermediateHandoffPeriod: PT1S
---
apiVersion: reeve.dev/v1alpha1
kind: Task
metadata:
  name: orders-backfill
spec:
  type: index
  dataSchema:
    dataSource: orders
    timestampSpec: { column: time }
    dimensionsSpec:
      dimensions: [shop, item]
    metricsSpec:
      - { type: count, name: orders }
      - { type: longSum, name: cents, fieldName: cents }
    granularitySpec: { queryGranularity: minute }
  ioConfig:
    inputFormat: { type: json }
    inputSource:
      type: inline
      data: |
        {"time": "2024-03-01T08:02:11Z", "shop": "harbour", "item": "coffee", "cents": 320}
        {"time": "2024-03-01T08:02:48Z", "shop": "harbour", "item": "coffee", "cents": 320}
        {"time": "2024-03-01T09:15:03Z", "shop": "station", "item": "bun", "cents": 250}
        {"time": "2024-03-02T07:40:26Z", "shop": "market", "item": "tea", "cents": 280}
        {"time": "2024-03-02T12:31:59Z", "shop": "station", "item": "soup", "cents": 690}
