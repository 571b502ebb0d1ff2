# Holds up to ten nodes that are set aside for peons, and none when nothing runs.
# The chart needs workerPools.enabled.
apiVersion: reeve.dev/v1alpha1
kind: WorkerPool
metadata:
  name: default
spec:
  selectStrategy:
    type: fillCapacity
  provisioning:
    workerIdleTimeout: PT10M
  groups:
    - name: main
      capacity: 5
      maxNumWorkers: 10
      template:
        nodeSelector: { example.com/pool: peons }
        tolerations:
          - { key: example.com/pool, value: peons, effect: NoSchedule }
