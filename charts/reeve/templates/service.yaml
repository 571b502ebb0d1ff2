apiVersion: v1
kind: Service
metadata:
  name: {{ include "reeve.fullname" . }}
  labels:
    {{- include "reeve.labels" . | nindent 4 }}
spec:
  selector:
    {{- include "reeve.selectorLabels" . | nindent 4 }}
  ports:
    - name: http
      port: 8888
      targetPort: http
