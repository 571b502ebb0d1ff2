# Reads a topic of JSON records. Every field but the time becomes a column.
apiVersion: reeve.dev/v1alpha1
kind: Supervisor
metadata:
  name: clicks
spec:
  type: kafka
  dataSchema:
    dataSource: clicks
    timestampSpec: { column: time }
    dimensionsSpec: { useSchemaDiscovery: true }
    granularitySpec: { rollup: false }
  ioConfig:
    topic: clicks
    consumerProperties:
      bootstrap.servers: kafka:9092
    useEarliestOffset: true
    taskCount: 2
