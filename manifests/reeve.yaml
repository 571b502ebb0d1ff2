# Written by `npm run manifests` from charts/reeve. Apply crds/ with it.
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: reeve
  labels:
    app.kubernetes.io/name: reeve
    app.kubernetes.io/instance: "reeve"
    app.kubernetes.io/component: overlord
    app.kubernetes.io/version: "0.1.0"
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: reeve-data
  labels:
    app.kubernetes.io/name: reeve
    app.kubernetes.io/instance: "reeve"
    app.kubernetes.io/component: overlord
    app.kubernetes.io/version: "0.1.0"
  annotations:
    # Published data outlives the release, and a new release of the same name takes it up.
    helm.sh/resource-policy: keep
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: "10Gi"
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: reeve
  labels:
    app.kubernetes.io/name: reeve
    app.kubernetes.io/instance: "reeve"
    app.kubernetes.io/component: overlord
    app.kubernetes.io/version: "0.1.0"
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
  name: reeve
  labels:
    app.kubernetes.io/name: reeve
    app.kubernetes.io/instance: "reeve"
    app.kubernetes.io/component: overlord
    app.kubernetes.io/version: "0.1.0"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: reeve
subjects:
  - kind: ServiceAccount
    name: reeve
---
apiVersion: v1
kind: Service
metadata:
  name: reeve
  labels:
    app.kubernetes.io/name: reeve
    app.kubernetes.io/instance: "reeve"
    app.kubernetes.io/component: overlord
    app.kubernetes.io/version: "0.1.0"
spec:
  selector:
    app.kubernetes.io/name: reeve
    app.kubernetes.io/instance: "reeve"
    app.kubernetes.io/component: overlord
  ports:
    - name: http
      port: 8888
      targetPort: http
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: reeve
  labels:
    app.kubernetes.io/name: reeve
    app.kubernetes.io/instance: "reeve"
    app.kubernetes.io/component: overlord
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  # The data volume has one writer, so the old pod goes first. Peons read on meanwhile.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/name: reeve
      app.kubernetes.io/instance: "reeve"
      app.kubernetes.io/component: overlord
  template:
    metadata:
      labels:
        app.kubernetes.io/name: reeve
        app.kubernetes.io/instance: "reeve"
        app.kubernetes.io/component: overlord
        app.kubernetes.io/version: "0.1.0"
    spec:
      serviceAccountName: reeve
      # A Service named reeve would otherwise add variables such as REEVE_PORT.
      enableServiceLinks: false
      securityContext:
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        runAsGroup: 1000
        runAsNonRoot: true
        runAsUser: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: overlord
          image: "reeve:0.1.0"
          imagePullPolicy: IfNotPresent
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
              value: http://reeve.$(REEVE_NAMESPACE).svc:8888
            - name: REEVE_DATA_DIR
              value: /var/lib/reeve
            - name: REEVE_PEON_RESOURCES
              value: "{\"limits\":{\"memory\":\"1Gi\"},\"requests\":{\"cpu\":\"250m\",\"memory\":\"512Mi\"}}"
            - name: REEVE_LOG_LEVEL
              value: info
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
            limits:
              memory: 1Gi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
              - ALL
            readOnlyRootFilesystem: true
          volumeMounts:
            - name: data
              mountPath: /var/lib/reeve
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: reeve-data
        - name: tmp
          emptyDir: {}
