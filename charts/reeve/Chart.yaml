apiVersion: v2
name: reeve
description: Ingests streams and files into Parquet, exactly once, from Apache Druid's specs
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.29.0-0"
keywords: [druid, kafka, parquet, ingestion, operator]
annotations:
  artifacthub.io/license: Apache-2.0
  artifacthub.io/operator: "true"
