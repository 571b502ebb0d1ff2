{{- if .Values.broker.replicas }}
{{- $name := printf "%s-broker" (include "reeve.fullname" .) }}
{{- $selector := include "reeve.brokerSelectorLabels" . }}
{{- $labels := merge (fromYaml $selector) (include "reeve.labels" . | fromYaml) | toYaml }}
{{- $health := dict "path" "/status/health" "port" "http" "scheme" (include "reeve.scheme" . | upper) | toJson }}
# It has no role: a broker asks Kubernetes only about a caller, with the caller's own token.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
spec:
  selector:
    {{- $selector | nindent 4 }}
  ports:
    - name: http
      port: 8888
      targetPort: http
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
spec:
  replicas: {{ .Values.broker.replicas }}
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- $labels | nindent 8 }}
        {{- with .Values.podLabels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- with .Values.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ $name }}
      enableServiceLinks: false
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      {{- range $field := list "imagePullSecrets" "nodeSelector" "tolerations" "priorityClassName" }}
      {{- with get $.Values $field }}
      {{- dict $field . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- with .Values.affinity.nodeAffinity }}
      affinity:
        {{- dict "nodeAffinity" . | toYaml | nindent 8 }}
      {{- end }}
      containers:
        - name: broker
          image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [broker]
          env:
            {{- include "reeve.sharedEnvironment" . | nindent 12 }}
            - name: REEVE_CACHE_SIZE
              value: {{ .Values.broker.cacheSize | quote }}
          ports:
            - name: http
              containerPort: 8888
          startupProbe: { httpGet: {{ $health }}, periodSeconds: 1, timeoutSeconds: 5, failureThreshold: 300 }
          readinessProbe: { httpGet: {{ $health }}, periodSeconds: 5, timeoutSeconds: 5 }
          livenessProbe: { httpGet: {{ $health }}, timeoutSeconds: 10, failureThreshold: 6 }
          resources:
            {{- toYaml .Values.broker.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /var/lib/reeve }
            - { name: tmp, mountPath: /tmp }
            - { name: api, mountPath: /etc/reeve/api, readOnly: true }
            {{- if .Values.tls.existingSecret }}
            - { name: tls, mountPath: /etc/reeve/tls, readOnly: true }
            {{- end }}
      volumes:
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
        - name: api
          secret:
            secretName: {{ include "reeve.apiSecretName" . | quote }}
            items: [{ key: token, path: token }]
        {{- with .Values.tls.existingSecret }}
        - name: tls
          secret:
            secretName: {{ . | quote }}
        {{- end }}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
spec:
  podSelector:
    matchLabels:
      {{- $selector | nindent 6 }}
  policyTypes: [Ingress]
  {{- /* A rule without peers would admit everybody. */}}
  {{- with .Values.networkPolicy.from }}
  ingress:
    - ports:
        - port: 8888
      from:
        {{- toYaml . | nindent 8 }}
  {{- end }}
{{- end }}
{{- end }}
