apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "reeve.fullname" . }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
  {{- with .Values.serviceAccount.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: {{ include "reeve.fullname" . }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
rules:
  - apiGroups: [reeve.dev]
    resources: [supervisors, tasks]
    verbs: [get, list, watch, create, update, patch, delete]
  - apiGroups: [reeve.dev]
    resources: [supervisors/status, tasks/status]
    verbs: [get, update, patch]
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [get, list, watch, create, delete]
  # Its own pod, from which peons derive, and theirs, to tell why one failed.
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
  - apiGroups: [""]
    resources: [events]
    verbs: [create, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: {{ include "reeve.fullname" . }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ include "reeve.fullname" . }}
subjects:
  - kind: ServiceAccount
    name: {{ include "reeve.fullname" . }}
