image:
  # -- The image of the overlord, and of peons that name no other.
  repository: reeve
  # -- The chart's `appVersion` when empty.
  tag: ""
  # -- `Always`, `IfNotPresent` or `Never`.
  pullPolicy: IfNotPresent
# -- Secrets for pulling the image, each as `{name}`.
imagePullSecrets: []

crds:
  # -- Installs and upgrades the CRDs with the release. Only one release in a cluster may.
  create: true

# -- `trace`, `debug`, `info`, `warn` or `error`.
logLevel: info

metadata:
  postgres:
    # -- A Secret that holds a `postgres://` URL. When empty, metadata is kept in SQLite on the data volume.
    existingSecret: ""
    # -- The URL's key in that Secret.
    key: url

persistence:
  # -- A claim of your own for the data volume. When empty, the chart makes one.
  existingClaim: ""
  # -- The size of the claim, which holds every segment.
  size: 10Gi
  # -- The cluster's default class when empty.
  storageClass: ""

# -- CPU and memory of the overlord, which also runs queries.
resources:
  requests: { cpu: 100m, memory: 256Mi }
  limits: { memory: 1Gi }

peon:
  # -- CPU and memory of a peon whose spec has no `peon.resources`.
  resources:
    requests: { cpu: 250m, memory: 512Mi }
    limits: { memory: 1Gi }

serviceAccount:
  # -- Annotations of the overlord's service account.
  annotations: {}

# -- Further labels of the overlord's pod.
podLabels: {}
# -- Annotations of the overlord's pod.
podAnnotations: {}

# -- Meets restricted Pod Security. On OpenShift, set `runAsUser`, `runAsGroup` and `fsGroup` to null.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }

# -- The container's security context.
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }

# -- As in a pod.
nodeSelector: {}
# -- As in a pod.
tolerations: []
# -- As in a pod.
affinity: {}
# -- As in a pod.
priorityClassName: ""

# -- Replaces the names of the release's objects.
fullnameOverride: ""
