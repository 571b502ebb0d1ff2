{{- if and .Values.auth.generate (not .Values.auth.existingSecret) }}
{{- $name := include "reeve.apiSecretName" . }}
{{- $current := lookup "v1" "Secret" .Release.Namespace $name | dig "data" "token" "" }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
data:
  token: {{ $current | default (randAlphaNum 40 | b64enc) | quote }}
{{- end }}
