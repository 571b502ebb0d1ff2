{{- if gt (int .Values.replicas) 1 }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "reeve.fullname" . }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
spec:
  maxUnavailable: 1
  # A replica that cannot start must not hold up a drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "reeve.selectorLabels" . | nindent 6 }}
{{- end }}
