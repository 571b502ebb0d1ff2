{{- if not (or .Values.persistence.existingClaim (include "reeve.stateless" .)) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "reeve.claimName" . }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
  annotations:
    # Published data outlives the release, and a new release of the same name takes it up.
    helm.sh/resource-policy: keep
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.persistence.storageClass }}
  storageClassName: {{ . | quote }}
  {{- end }}
  resources:
    requests:
      storage: {{ .Values.persistence.size | quote }}
{{- end }}
