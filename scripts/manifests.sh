#!/usr/bin/env bash
# Prints manifests/reeve.yaml: the chart with its default values, less the CRDs and the labels that name Helm.
set -euo pipefail
cd "$(dirname "$0")/.."

echo '# Written by `npm run manifests` from charts/reeve. Apply crds/ with it.'
helm template reeve charts/reeve --set crds.create=false |
  grep -Ev '^(# Source: |$)|^ +(helm\.sh/chart|app\.kubernetes\.io/managed-by):'
