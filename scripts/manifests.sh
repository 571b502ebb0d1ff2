#!/usr/bin/env bash
# Prints manifests/reeve.yaml: the chart with its default values, less the CRDs and the labels that name Helm, and less
# the API's Secret, since a published token would be no secret.
set -euo pipefail
cd "$(dirname "$0")/.."

echo '# Written by `npm run manifests` from charts/reeve. Apply crds/ with it.'
helm template reeve charts/reeve --set crds.create=false,auth.generate=false |
  grep -Ev '^(# Source: |$)|^ +(helm\.sh/chart|app\.kubernetes\.io/managed-by):'
