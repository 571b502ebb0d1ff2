apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "reeve.fullname" . }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
spec:
  replicas: 1
  # The data volume has one writer, so the old pod goes first. Peons read on meanwhile.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      {{- include "reeve.selectorLabels" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "reeve.labels" . | nindent 8 }}
        {{- with .Values.podLabels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- with .Values.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "reeve.fullname" . }}
      # A Service named reeve would otherwise add variables such as REEVE_PORT.
      enableServiceLinks: false
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      {{- range $field := list "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with get $.Values $field }}
      {{- dict $field . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      containers:
        - name: overlord
          image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [overlord]
          env:
            - name: REEVE_POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: REEVE_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: REEVE_OVERLORD_URL
              value: http://{{ include "reeve.fullname" . }}.$(REEVE_NAMESPACE).svc:8888
            - name: REEVE_DATA_DIR
              value: /var/lib/reeve
            - name: REEVE_PEON_RESOURCES
              value: {{ .Values.peon.resources | default dict | toJson | quote }}
            - name: REEVE_LOG_LEVEL
              value: {{ .Values.logLevel }}
            {{- with .Values.metadata.postgres.existingSecret }}
            - name: REEVE_DATABASE_URL
              valueFrom:
                secretKeyRef:
                  name: {{ . | quote }}
                  key: {{ $.Values.metadata.postgres.key | quote }}
            {{- end }}
          ports:
            - name: http
              containerPort: 8888
          startupProbe:
            httpGet: { path: /status/health, port: http }
            periodSeconds: 1
            timeoutSeconds: 5
            failureThreshold: 300
          readinessProbe:
            httpGet: { path: /status/health, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /status/health, port: http }
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          volumeMounts:
            - name: data
              mountPath: /var/lib/reeve
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: {{ include "reeve.claimName" . }}
        - name: tmp
          emptyDir: {}
