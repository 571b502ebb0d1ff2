# Generated from src/spec by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: workerpools.reeve.dev
spec:
  group: reeve.dev
  scope: Namespaced
  names:
    kind: WorkerPool
    listKind: WorkerPoolList
    plural: workerpools
    singular: workerpool
    shortNames:
      - wpool
    categories:
      - reeve
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Workers
          type: integer
          jsonPath: .status.readyWorkers
        - name: Slots
          type: integer
          jsonPath: .status.slots.total
        - name: Used
          type: integer
          jsonPath: .status.slots.used
        - name: Pending
          type: integer
          jsonPath: .status.pendingTasks
        - name: Ready
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].status
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
        - name: Message
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].message
      schema:
        openAPIV3Schema:
          description: A WorkerPool holds nodes for peons, as many as the waiting Tasks need, and spreads Tasks over them.
          type: object
          required:
            - spec
          properties:
            apiVersion:
              description: The group and version of this schema.
              type: string
            kind:
              description: The kind of resource.
              type: string
            metadata:
              type: object
            spec:
              description: The workers, and how tasks are spread over them.
              type: object
              required:
                - groups
              properties:
                selectStrategy:
                  description: 'Which worker a task goes to. Default: `{"type":"equalDistribution"}`.'
                  type: object
                  required:
                    - type
                  properties:
                    type:
                      description: "`equalDistribution` picks the worker with the most free slots, `fillCapacity` the fullest with room. One of `equalDistribution`, `fillCapacity`, `equalDistributionWithCategorySpec`, `fillCapacityWithCategorySpec`, `javascript`."
                      type: string
                      enum:
                        - equalDistribution
                        - fillCapacity
                        - equalDistributionWithCategorySpec
                        - fillCapacityWithCategorySpec
                        - javascript
                    affinityConfig:
                      description: Reserves workers for dataSources.
                      type: object
                      properties:
                        affinity:
                          description: "By dataSource: names of workers, their nodes or their groups. No other dataSource runs on them."
                          type: object
                          additionalProperties:
                            type: array
                            items:
                              type: string
                              minLength: 1
                        strong:
                          description: "A task waits for its preferred workers. Otherwise it takes another when none of them has room. Default: `false`."
                          type: boolean
                    taskLimits:
                      description: The most that a type of task may take of the pool. The lower limit holds.
                      type: object
                      properties:
                        maxSlotCountByType:
                          description: Slots, by type of task.
                          type: object
                          additionalProperties:
                            type: integer
                            format: int64
                            minimum: 0
                            maximum: 9007199254740991
                        maxSlotRatioByType:
                          description: A share of the pool's slots, by type of task. It allows at least one.
                          type: object
                          additionalProperties:
                            type: number
                            minimum: 0
                            maximum: 1
                    workerCategorySpec:
                      description: Sends tasks to a category of workers, and reserves nothing.
                      type: object
                      properties:
                        categoryMap:
                          description: By type of task.
                          type: object
                          additionalProperties:
                            type: object
                            properties:
                              defaultCategory:
                                description: The category for tasks that neither map lists.
                                type: string
                                minLength: 1
                              categoryAffinity:
                                description: The category by dataSource.
                                type: object
                                additionalProperties:
                                  type: string
                                  minLength: 1
                              supervisorIdCategoryAffinity:
                                description: The category by supervisor's id, which is tried first.
                                type: object
                                additionalProperties:
                                  type: string
                                  minLength: 1
                        strong:
                          description: "A task waits for its preferred workers. Otherwise it takes another when none of them has room. Default: `false`."
                          type: boolean
                    function:
                      description: "`function (config, workers, task)`, which returns a worker's name or null. Off by default. Required for `javascript`."
                      type: string
                      minLength: 1
                      maxLength: 65536
                  x-kubernetes-validations:
                    - rule: "!(self.type in ['equalDistributionWithCategorySpec', 'fillCapacityWithCategorySpec', 'javascript']) || !has(self.affinityConfig)"
                      message: affinityConfig is only for type equalDistribution, fillCapacity
                      reason: FieldValueForbidden
                      fieldPath: .affinityConfig
                    - rule: self.type != 'javascript' || !has(self.taskLimits)
                      message: taskLimits is only for type equalDistribution, fillCapacity, equalDistributionWithCategorySpec, fillCapacityWithCategorySpec
                      reason: FieldValueForbidden
                      fieldPath: .taskLimits
                    - rule: "!(self.type in ['equalDistribution', 'fillCapacity', 'javascript']) || !has(self.workerCategorySpec)"
                      message: workerCategorySpec is only for type equalDistributionWithCategorySpec, fillCapacityWithCategorySpec
                      reason: FieldValueForbidden
                      fieldPath: .workerCategorySpec
                    - rule: self.type != 'javascript' || has(self.__function__)
                      message: function is required for type javascript
                      reason: FieldValueRequired
                      fieldPath: .function
                    - rule: "!(self.type in ['equalDistribution', 'fillCapacity', 'equalDistributionWithCategorySpec', 'fillCapacityWithCategorySpec']) || !has(self.__function__)"
                      message: function is only for type javascript
                      reason: FieldValueForbidden
                      fieldPath: .function
                provisioning:
                  description: When workers are added and removed.
                  type: object
                  properties:
                    type:
                      description: "Workers are added for tasks that wait. Must be `pendingTaskBased`. Default: `pendingTaskBased`."
                      type: string
                      enum:
                        - pendingTaskBased
                    workerCapacityHint:
                      description: The slots expected of a new worker while its group has none; the group's `capacity` by default. With 0 or less, an empty group first grows to its minimum only.
                      type: integer
                      format: int64
                      minimum: -9007199254740991
                      maximum: 9007199254740991
                    maxScalingStep:
                      description: "The most workers that start, or stop, at one time. Reaching a minimum may take more. Default: `10`."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    maxScalingDuration:
                      description: "A worker that is not ready after this long is given up. Default: `PT15M`."
                      type: string
                    workerIdleTimeout:
                      description: "A worker that has had no task for this long is removed. Default: `PT90M`."
                      type: string
                groups:
                  description: Sets of like workers. Of those that could take a waiting task, the first grows.
                  type: array
                  minItems: 1
                  maxItems: 16
                  items:
                    type: object
                    required:
                      - name
                      - maxNumWorkers
                    properties:
                      name:
                        description: Its workers are named `POOL-GROUP-N`, from 0.
                        type: string
                        maxLength: 30
                        x-kubernetes-validations:
                          - rule: self.matches('^[a-z0-9]([-a-z0-9]*[a-z0-9])?$')
                            message: must be lower-case letters, digits and dashes, with a letter or digit at each end
                      category:
                        description: "What a `workerCategorySpec` calls its workers. Default: `_default_worker_category`."
                        type: string
                        minLength: 1
                      capacity:
                        description: "The slots of each worker. Default: `1`."
                        type: integer
                        format: int64
                        minimum: 1
                        maximum: 9007199254740991
                      minNumWorkers:
                        description: "The workers that stay when nothing runs. Default: `0`."
                        type: integer
                        format: int64
                        minimum: 0
                        maximum: 1000
                      maxNumWorkers:
                        description: The most workers.
                        type: integer
                        format: int64
                        minimum: 0
                        maximum: 1000
                      onePerNode:
                        description: "Each worker has a node that no other worker is on. Default: `true`."
                        type: boolean
                      template:
                        description: The worker's pod. After a change, each worker is replaced once it is idle.
                        type: object
                        properties:
                          labels:
                            description: Labels of the worker's pod.
                            type: object
                            additionalProperties:
                              type: string
                          annotations:
                            description: Annotations of the worker's pod.
                            type: object
                            additionalProperties:
                              type: string
                          nodeSelector:
                            description: Labels that its node must have.
                            type: object
                            additionalProperties:
                              type: string
                          tolerations:
                            description: Taints that its node may have.
                            type: array
                            items:
                              type: object
                              required:
                                - key
                              properties:
                                key:
                                  description: The taint's key. It is required, since without one every taint is tolerated.
                                  type: string
                                  minLength: 1
                                operator:
                                  description: Whether the taint's value matters. One of `Equal`, `Exists`.
                                  type: string
                                  enum:
                                    - Equal
                                    - Exists
                                value:
                                  description: The taint's value.
                                  type: string
                                effect:
                                  description: The taint's effect. One of `NoSchedule`, `PreferNoSchedule`, `NoExecute`.
                                  type: string
                                  enum:
                                    - NoSchedule
                                    - PreferNoSchedule
                                    - NoExecute
                                tolerationSeconds:
                                  description: How long a `NoExecute` taint is borne.
                                  type: integer
                                  format: int64
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                          affinity:
                            description: As in a pod, for nodes only.
                            type: object
                            properties:
                              nodeAffinity:
                                description: As in a pod.
                                type: object
                                properties:
                                  requiredDuringSchedulingIgnoredDuringExecution:
                                    description: The nodes that will do.
                                    type: object
                                    required:
                                      - nodeSelectorTerms
                                    properties:
                                      nodeSelectorTerms:
                                        description: A node must match one of these.
                                        type: array
                                        minItems: 1
                                        items:
                                          type: object
                                          properties:
                                            matchExpressions:
                                              description: Requirements on the node's labels.
                                              type: array
                                              items:
                                                type: object
                                                required:
                                                  - key
                                                  - operator
                                                properties:
                                                  key:
                                                    description: The label or field.
                                                    type: string
                                                    minLength: 1
                                                  operator:
                                                    description: How it is compared. One of `In`, `NotIn`, `Exists`, `DoesNotExist`, `Gt`, `Lt`.
                                                    type: string
                                                    enum:
                                                      - In
                                                      - NotIn
                                                      - Exists
                                                      - DoesNotExist
                                                      - Gt
                                                      - Lt
                                                  values:
                                                    description: What it is compared with.
                                                    type: array
                                                    items:
                                                      type: string
                                            matchFields:
                                              description: Requirements on the node's fields.
                                              type: array
                                              items:
                                                type: object
                                                required:
                                                  - key
                                                  - operator
                                                properties:
                                                  key:
                                                    description: The label or field.
                                                    type: string
                                                    minLength: 1
                                                  operator:
                                                    description: How it is compared. One of `In`, `NotIn`, `Exists`, `DoesNotExist`, `Gt`, `Lt`.
                                                    type: string
                                                    enum:
                                                      - In
                                                      - NotIn
                                                      - Exists
                                                      - DoesNotExist
                                                      - Gt
                                                      - Lt
                                                  values:
                                                    description: What it is compared with.
                                                    type: array
                                                    items:
                                                      type: string
                                  preferredDuringSchedulingIgnoredDuringExecution:
                                    description: The nodes that are tried first.
                                    type: array
                                    items:
                                      type: object
                                      required:
                                        - weight
                                        - preference
                                      properties:
                                        weight:
                                          description: What a match is worth.
                                          type: integer
                                          format: int64
                                          minimum: 1
                                          maximum: 100
                                        preference:
                                          description: The nodes that match.
                                          type: object
                                          properties:
                                            matchExpressions:
                                              description: Requirements on the node's labels.
                                              type: array
                                              items:
                                                type: object
                                                required:
                                                  - key
                                                  - operator
                                                properties:
                                                  key:
                                                    description: The label or field.
                                                    type: string
                                                    minLength: 1
                                                  operator:
                                                    description: How it is compared. One of `In`, `NotIn`, `Exists`, `DoesNotExist`, `Gt`, `Lt`.
                                                    type: string
                                                    enum:
                                                      - In
                                                      - NotIn
                                                      - Exists
                                                      - DoesNotExist
                                                      - Gt
                                                      - Lt
                                                  values:
                                                    description: What it is compared with.
                                                    type: array
                                                    items:
                                                      type: string
                                            matchFields:
                                              description: Requirements on the node's fields.
                                              type: array
                                              items:
                                                type: object
                                                required:
                                                  - key
                                                  - operator
                                                properties:
                                                  key:
                                                    description: The label or field.
                                                    type: string
                                                    minLength: 1
                                                  operator:
                                                    description: How it is compared. One of `In`, `NotIn`, `Exists`, `DoesNotExist`, `Gt`, `Lt`.
                                                    type: string
                                                    enum:
                                                      - In
                                                      - NotIn
                                                      - Exists
                                                      - DoesNotExist
                                                      - Gt
                                                      - Lt
                                                  values:
                                                    description: What it is compared with.
                                                    type: array
                                                    items:
                                                      type: string
                          resources:
                            description: CPU and memory of the worker itself. Its peons ask for their own.
                            type: object
                            properties:
                              requests:
                                description: As in a pod.
                                type: object
                                additionalProperties:
                                  x-kubernetes-int-or-string: true
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                              limits:
                                description: As in a pod.
                                type: object
                                additionalProperties:
                                  x-kubernetes-int-or-string: true
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                    x-kubernetes-validations:
                      - rule: "!has(self.minNumWorkers) || self.minNumWorkers <= self.maxNumWorkers"
                        message: minNumWorkers must not exceed maxNumWorkers
                  x-kubernetes-validations:
                    - rule: self.all(a, self.exists_one(b, a.name == b.name))
                      message: each group needs a name of its own
              x-kubernetes-validations:
                - rule: "!has(self.provisioning) || !has(self.provisioning.workerCapacityHint) || self.provisioning.workerCapacityHint > 0 || self.groups.all(g, has(g.minNumWorkers) && g.minNumWorkers > 0)"
                  message: "a group with a minNumWorkers of 0 would never start: make workerCapacityHint positive, or leave it out"
                  fieldPath: .provisioning.workerCapacityHint
            status:
              description: What the overlord last saw and did.
              type: object
              default:
                observedGeneration: -1
              properties:
                observedGeneration:
                  description: The generation that the overlord last acted on.
                  type: integer
                  format: int64
                  minimum: -9007199254740991
                  maximum: 9007199254740991
                  default: -1
                conditions:
                  description: "`Ready` says whether all is well, and if not, why."
                  type: array
                  items:
                    type: object
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - lastTransitionTime
                    properties:
                      type:
                        description: "`Ready`, `Reconciling`, `Stalled` or `Complete`."
                        type: string
                      status:
                        description: Whether the condition holds. One of `True`, `False`, `Unknown`.
                        type: string
                        enum:
                          - "True"
                          - "False"
                          - Unknown
                      reason:
                        description: The cause, in CamelCase.
                        type: string
                      message:
                        description: The cause, and what to do about it.
                        type: string
                      observedGeneration:
                        description: The generation that the condition describes.
                        type: integer
                        format: int64
                        minimum: -9007199254740991
                        maximum: 9007199254740991
                      lastTransitionTime:
                        description: When `status` last changed.
                        type: string
                        format: date-time
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - type
                warnings:
                  description: Fields of the spec that have no effect.
                  type: array
                  items:
                    type: string
                workers:
                  description: Every worker.
                  type: array
                  items:
                    type: object
                    required:
                      - name
                      - group
                      - category
                      - state
                      - used
                      - capacity
                    properties:
                      name:
                        description: The worker's name.
                        type: string
                      group:
                        description: Its group.
                        type: string
                      category:
                        description: Its category.
                        type: string
                      node:
                        description: The node that it holds.
                        type: string
                      state:
                        description: Only a ready worker is given tasks. One of `Starting`, `Ready`, `Terminating`.
                        type: string
                        enum:
                          - Starting
                          - Ready
                          - Terminating
                      outdated:
                        description: Its group has changed, so it is replaced once it is idle.
                        type: boolean
                      used:
                        description: Slots that tasks take.
                        type: integer
                        format: int64
                        minimum: 0
                        maximum: 9007199254740991
                      capacity:
                        description: All its slots.
                        type: integer
                        format: int64
                        minimum: 0
                        maximum: 9007199254740991
                      idleSince:
                        description: Since when it has had no task.
                        type: string
                        format: date-time
                readyWorkers:
                  description: How many workers are ready.
                  type: integer
                  format: int64
                  minimum: 0
                  maximum: 9007199254740991
                slots:
                  description: The slots of the ready workers.
                  type: object
                  required:
                    - used
                    - total
                  properties:
                    used:
                      description: Those that tasks take.
                      type: integer
                      format: int64
                      minimum: 0
                      maximum: 9007199254740991
                    total:
                      description: All of them.
                      type: integer
                      format: int64
                      minimum: 0
                      maximum: 9007199254740991
                pendingTasks:
                  description: How many tasks wait for a worker.
                  type: integer
                  format: int64
                  minimum: 0
                  maximum: 9007199254740991
                scalingEvents:
                  description: The latest changes in size, newest first.
                  type: array
                  items:
                    type: object
                    required:
                      - time
                      - type
                      - workers
                      - message
                    properties:
                      time:
                        description: When it happened.
                        type: string
                        format: date-time
                      type:
                        description: Whether workers were added or removed. One of `Provision`, `Terminate`.
                        type: string
                        enum:
                          - Provision
                          - Terminate
                      workers:
                        description: Their names.
                        type: array
                        items:
                          type: string
                      message:
                        description: Why.
                        type: string
