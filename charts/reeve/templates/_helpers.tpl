{{/* Short enough that a suffix still fits in 63 characters. */}}
{{- define "reeve.fullname" -}}
{{- $name := contains .Chart.Name .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name .Chart.Name) -}}
{{- .Values.fullnameOverride | default $name | trunc 54 | trimSuffix "-" -}}
{{- end -}}

{{- define "reeve.selectorLabels" -}}
app.kubernetes.io/name: reeve
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/component: overlord
{{- end -}}

{{- define "reeve.labels" -}}
{{ include "reeve.selectorLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end -}}

{{- define "reeve.claimName" -}}
{{- .Values.persistence.existingClaim | default (printf "%s-data" (include "reeve.fullname" .)) -}}
{{- end -}}
