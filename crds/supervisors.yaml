# Generated from src/spec by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: supervisors.reeve.dev
spec:
  group: reeve.dev
  scope: Namespaced
  names:
    kind: Supervisor
    listKind: SupervisorList
    plural: supervisors
    singular: supervisor
    shortNames:
      - sup
    categories:
      - reeve
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
        scale:
          specReplicasPath: .spec.ioConfig.taskCount
          statusReplicasPath: .status.taskCount
      additionalPrinterColumns:
        - name: Type
          type: string
          jsonPath: .spec.type
        - name: DataSource
          type: string
          jsonPath: .spec.dataSchema.dataSource
        - name: State
          type: string
          jsonPath: .status.state
        - name: Tasks
          type: integer
          jsonPath: .status.taskCount
        - name: Lag
          type: integer
          jsonPath: .status.lag
        - name: Progress
          type: string
          jsonPath: .status.progress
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
          description: A Supervisor keeps Tasks reading a stream, and stores each of its records exactly once.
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
              description: The stream to read and the table to fill, in the fields of Druid's supervisor spec.
              type: object
              required:
                - type
                - ioConfig
                - dataSchema
              properties:
                type:
                  description: The kind of stream. One of `kafka`, `kinesis`, `file`.
                  type: string
                  enum:
                    - kafka
                    - kinesis
                    - file
                ioConfig:
                  description: The stream and how it is read.
                  type: object
                  properties:
                    type:
                      description: Druid repeats the spec's type here; it is not needed.
                      type: string
                    inputFormat:
                      description: 'How records are parsed. Default: `{"type":"json"}`.'
                      type: object
                      required:
                        - type
                      properties:
                        type:
                          description: The format. One of `json`, `csv`, `tsv`, `regex`, `parquet`, `avro_ocf`, `avro_stream`, `protobuf`, `kafka`.
                          type: string
                          enum:
                            - json
                            - csv
                            - tsv
                            - regex
                            - parquet
                            - avro_ocf
                            - avro_stream
                            - protobuf
                            - kafka
                        encoding:
                          description: "Text formats: the character set, such as `windows-1252`; UTF-8 by default. A byte-order mark wins."
                          type: string
                        flattenSpec:
                          description: Makes fields of nested values.
                          type: object
                          properties:
                            useFieldDiscovery:
                              description: "Lets discovery find the record's own fields, beside those listed here. Default: `true`."
                              type: boolean
                            fields:
                              description: Each a field's name, or `{type, name, expr}`.
                              type: array
                              maxItems: 1000
                              items:
                                description: The field that receives the value.
                                x-kubernetes-preserve-unknown-fields: true
                        assumeNewlineDelimited:
                          description: "`json`: each line is a record of its own, so that a bad one costs no other."
                          type: boolean
                        useJsonNodeReader:
                          description: "`json`: of several objects in a stream's record, those before a bad one are kept."
                          type: boolean
                        keepNullColumns:
                          description: "Accepted and ignored: a column that is always null reads the same whether or not it is stored."
                          x-kubernetes-preserve-unknown-fields: true
                        featureSpec:
                          description: "Accepted and ignored: it tunes Druid's JSON parser; records that are not JSON count as unparseable."
                          x-kubernetes-preserve-unknown-fields: true
                        columns:
                          description: "`csv`, `tsv`, `regex`: the names of the values, in their order."
                          type: array
                          items:
                            type: string
                        listDelimiter:
                          description: "`csv`, `tsv`, `regex`: what parts the items of a multi-value field; U+0001 by default."
                          type: string
                        delimiter:
                          description: "`csv`, `tsv`: what parts the values; by default a comma, or a tab."
                          type: string
                        findColumnsFromHeader:
                          description: "`csv`, `tsv`: the first row of each file names the columns, in place of `columns`."
                          type: boolean
                        hasHeaderRow:
                          description: "`csv`, `tsv`: the older name of `findColumnsFromHeader`."
                          type: boolean
                        skipHeaderRows:
                          description: "`csv`, `tsv`: lines to pass over first, before any header."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        tryParseNumbers:
                          description: "`csv`, `tsv`: values that look like numbers are numbers."
                          type: boolean
                        pattern:
                          description: "`regex`: matches a whole line. Its groups are the values. Required for `regex`."
                          type: string
                          minLength: 1
                        binaryAsString:
                          description: "Parquet, Avro: bytes are read as UTF-8, not given in base64."
                          type: boolean
                        extractUnionsByType:
                          description: "Avro: the value of a union of several types becomes an object, with its type's name as the key."
                          type: boolean
                        avroBytesDecoder:
                          description: "`avro_stream`: how a record's schema is found. Required for `avro_stream`."
                          type: object
                          required:
                            - type
                          properties:
                            type:
                              description: Where a record's schema comes from. One of `schema_inline`, `multiple_schemas_inline`, `schema_registry`.
                              type: string
                              enum:
                                - schema_inline
                                - multiple_schemas_inline
                                - schema_registry
                            schema:
                              description: "`schema_inline`: the schema that every record was written with. Required for `schema_inline`."
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            schemas:
                              description: "`multiple_schemas_inline`: by id. A record begins with the byte 1 and four bytes of id. Required for `multiple_schemas_inline`."
                              type: object
                              additionalProperties:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                            url:
                              description: "`schema_registry`: a registry with Confluent's REST API."
                              type: string
                            urls:
                              description: "`schema_registry`: several, which are tried in turn."
                              type: array
                              minItems: 1
                              items:
                                type: string
                            config:
                              description: "`schema_registry`: `basic.auth.user.info` as `USER:PASSWORD`, or `bearer.auth.token`."
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            headers:
                              description: "`schema_registry`: HTTP headers for each request."
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            capacity:
                              description: "Accepted and ignored: the last 1000 schemas are kept."
                              x-kubernetes-preserve-unknown-fields: true
                          x-kubernetes-validations:
                            - rule: self.type != 'schema_inline' || has(self.schema)
                              message: schema is required for type schema_inline
                              reason: FieldValueRequired
                              fieldPath: .schema
                            - rule: "!(self.type in ['multiple_schemas_inline', 'schema_registry']) || !has(self.schema)"
                              message: schema is only for type schema_inline
                              reason: FieldValueForbidden
                              fieldPath: .schema
                            - rule: self.type != 'multiple_schemas_inline' || has(self.schemas)
                              message: schemas is required for type multiple_schemas_inline
                              reason: FieldValueRequired
                              fieldPath: .schemas
                            - rule: "!(self.type in ['schema_inline', 'schema_registry']) || !has(self.schemas)"
                              message: schemas is only for type multiple_schemas_inline
                              reason: FieldValueForbidden
                              fieldPath: .schemas
                            - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.url)"
                              message: url is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .url
                            - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.urls)"
                              message: urls is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .urls
                            - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.config)"
                              message: config is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .config
                            - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.headers)"
                              message: headers is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .headers
                        protoBytesDecoder:
                          description: "`protobuf`: how a record's schema is found. Required for `protobuf`."
                          type: object
                          required:
                            - type
                          properties:
                            type:
                              description: Where a record's schema comes from. One of `file`, `inline`, `schema_registry`.
                              type: string
                              enum:
                                - file
                                - inline
                                - schema_registry
                            descriptor:
                              description: "`file`: the path or URL of what `protoc --include_imports -o` wrote. Required for `file`."
                              type: string
                              minLength: 1
                            protoMessageType:
                              description: The records' message; the first one by default.
                              type: string
                              minLength: 1
                            descriptorString:
                              description: "`inline`: such a file, in base64. Required for `inline`."
                              type: string
                            url:
                              description: "`schema_registry`: a registry with Confluent's REST API."
                              type: string
                            urls:
                              description: "`schema_registry`: several, which are tried in turn."
                              type: array
                              minItems: 1
                              items:
                                type: string
                            config:
                              description: "`schema_registry`: `basic.auth.user.info` as `USER:PASSWORD`, or `bearer.auth.token`."
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            headers:
                              description: "`schema_registry`: HTTP headers for each request."
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            capacity:
                              description: "Accepted and ignored: the last 1000 schemas are kept."
                              x-kubernetes-preserve-unknown-fields: true
                          x-kubernetes-validations:
                            - rule: self.type != 'file' || has(self.descriptor)
                              message: descriptor is required for type file
                              reason: FieldValueRequired
                              fieldPath: .descriptor
                            - rule: "!(self.type in ['inline', 'schema_registry']) || !has(self.descriptor)"
                              message: descriptor is only for type file
                              reason: FieldValueForbidden
                              fieldPath: .descriptor
                            - rule: self.type != 'schema_registry' || !has(self.protoMessageType)
                              message: protoMessageType is only for type file, inline
                              reason: FieldValueForbidden
                              fieldPath: .protoMessageType
                            - rule: self.type != 'inline' || has(self.descriptorString)
                              message: descriptorString is required for type inline
                              reason: FieldValueRequired
                              fieldPath: .descriptorString
                            - rule: "!(self.type in ['file', 'schema_registry']) || !has(self.descriptorString)"
                              message: descriptorString is only for type inline
                              reason: FieldValueForbidden
                              fieldPath: .descriptorString
                            - rule: "!(self.type in ['file', 'inline']) || !has(self.url)"
                              message: url is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .url
                            - rule: "!(self.type in ['file', 'inline']) || !has(self.urls)"
                              message: urls is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .urls
                            - rule: "!(self.type in ['file', 'inline']) || !has(self.config)"
                              message: config is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .config
                            - rule: "!(self.type in ['file', 'inline']) || !has(self.headers)"
                              message: headers is only for type schema_registry
                              reason: FieldValueForbidden
                              fieldPath: .headers
                        valueFormat:
                          description: "`kafka`: how values are parsed. Their fields win over those of the same name. Required for `kafka`."
                          type: object
                          required:
                            - type
                          properties:
                            type:
                              description: The format. One of `json`, `csv`, `tsv`, `regex`, `parquet`, `avro_ocf`, `avro_stream`, `protobuf`.
                              type: string
                              enum:
                                - json
                                - csv
                                - tsv
                                - regex
                                - parquet
                                - avro_ocf
                                - avro_stream
                                - protobuf
                            encoding:
                              description: "Text formats: the character set, such as `windows-1252`; UTF-8 by default. A byte-order mark wins."
                              type: string
                            flattenSpec:
                              description: Makes fields of nested values.
                              type: object
                              properties:
                                useFieldDiscovery:
                                  description: "Lets discovery find the record's own fields, beside those listed here. Default: `true`."
                                  type: boolean
                                fields:
                                  description: Each a field's name, or `{type, name, expr}`.
                                  type: array
                                  maxItems: 1000
                                  items:
                                    description: The field that receives the value.
                                    x-kubernetes-preserve-unknown-fields: true
                            assumeNewlineDelimited:
                              description: "`json`: each line is a record of its own, so that a bad one costs no other."
                              type: boolean
                            useJsonNodeReader:
                              description: "`json`: of several objects in a stream's record, those before a bad one are kept."
                              type: boolean
                            keepNullColumns:
                              description: "Accepted and ignored: a column that is always null reads the same whether or not it is stored."
                              x-kubernetes-preserve-unknown-fields: true
                            featureSpec:
                              description: "Accepted and ignored: it tunes Druid's JSON parser; records that are not JSON count as unparseable."
                              x-kubernetes-preserve-unknown-fields: true
                            columns:
                              description: "`csv`, `tsv`, `regex`: the names of the values, in their order."
                              type: array
                              items:
                                type: string
                            listDelimiter:
                              description: "`csv`, `tsv`, `regex`: what parts the items of a multi-value field; U+0001 by default."
                              type: string
                            delimiter:
                              description: "`csv`, `tsv`: what parts the values; by default a comma, or a tab."
                              type: string
                            findColumnsFromHeader:
                              description: "`csv`, `tsv`: the first row of each file names the columns, in place of `columns`."
                              type: boolean
                            hasHeaderRow:
                              description: "`csv`, `tsv`: the older name of `findColumnsFromHeader`."
                              type: boolean
                            skipHeaderRows:
                              description: "`csv`, `tsv`: lines to pass over first, before any header."
                              type: integer
                              format: int64
                              minimum: 0
                              maximum: 9007199254740991
                            tryParseNumbers:
                              description: "`csv`, `tsv`: values that look like numbers are numbers."
                              type: boolean
                            pattern:
                              description: "`regex`: matches a whole line. Its groups are the values. Required for `regex`."
                              type: string
                              minLength: 1
                            binaryAsString:
                              description: "Parquet, Avro: bytes are read as UTF-8, not given in base64."
                              type: boolean
                            extractUnionsByType:
                              description: "Avro: the value of a union of several types becomes an object, with its type's name as the key."
                              type: boolean
                            avroBytesDecoder:
                              description: "`avro_stream`: how a record's schema is found. Required for `avro_stream`."
                              type: object
                              required:
                                - type
                              properties:
                                type:
                                  description: Where a record's schema comes from. One of `schema_inline`, `multiple_schemas_inline`, `schema_registry`.
                                  type: string
                                  enum:
                                    - schema_inline
                                    - multiple_schemas_inline
                                    - schema_registry
                                schema:
                                  description: "`schema_inline`: the schema that every record was written with. Required for `schema_inline`."
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                schemas:
                                  description: "`multiple_schemas_inline`: by id. A record begins with the byte 1 and four bytes of id. Required for `multiple_schemas_inline`."
                                  type: object
                                  additionalProperties:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                url:
                                  description: "`schema_registry`: a registry with Confluent's REST API."
                                  type: string
                                urls:
                                  description: "`schema_registry`: several, which are tried in turn."
                                  type: array
                                  minItems: 1
                                  items:
                                    type: string
                                config:
                                  description: "`schema_registry`: `basic.auth.user.info` as `USER:PASSWORD`, or `bearer.auth.token`."
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                headers:
                                  description: "`schema_registry`: HTTP headers for each request."
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                capacity:
                                  description: "Accepted and ignored: the last 1000 schemas are kept."
                                  x-kubernetes-preserve-unknown-fields: true
                              x-kubernetes-validations:
                                - rule: self.type != 'schema_inline' || has(self.schema)
                                  message: schema is required for type schema_inline
                                  reason: FieldValueRequired
                                  fieldPath: .schema
                                - rule: "!(self.type in ['multiple_schemas_inline', 'schema_registry']) || !has(self.schema)"
                                  message: schema is only for type schema_inline
                                  reason: FieldValueForbidden
                                  fieldPath: .schema
                                - rule: self.type != 'multiple_schemas_inline' || has(self.schemas)
                                  message: schemas is required for type multiple_schemas_inline
                                  reason: FieldValueRequired
                                  fieldPath: .schemas
                                - rule: "!(self.type in ['schema_inline', 'schema_registry']) || !has(self.schemas)"
                                  message: schemas is only for type multiple_schemas_inline
                                  reason: FieldValueForbidden
                                  fieldPath: .schemas
                                - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.url)"
                                  message: url is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .url
                                - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.urls)"
                                  message: urls is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .urls
                                - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.config)"
                                  message: config is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .config
                                - rule: "!(self.type in ['schema_inline', 'multiple_schemas_inline']) || !has(self.headers)"
                                  message: headers is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .headers
                            protoBytesDecoder:
                              description: "`protobuf`: how a record's schema is found. Required for `protobuf`."
                              type: object
                              required:
                                - type
                              properties:
                                type:
                                  description: Where a record's schema comes from. One of `file`, `inline`, `schema_registry`.
                                  type: string
                                  enum:
                                    - file
                                    - inline
                                    - schema_registry
                                descriptor:
                                  description: "`file`: the path or URL of what `protoc --include_imports -o` wrote. Required for `file`."
                                  type: string
                                  minLength: 1
                                protoMessageType:
                                  description: The records' message; the first one by default.
                                  type: string
                                  minLength: 1
                                descriptorString:
                                  description: "`inline`: such a file, in base64. Required for `inline`."
                                  type: string
                                url:
                                  description: "`schema_registry`: a registry with Confluent's REST API."
                                  type: string
                                urls:
                                  description: "`schema_registry`: several, which are tried in turn."
                                  type: array
                                  minItems: 1
                                  items:
                                    type: string
                                config:
                                  description: "`schema_registry`: `basic.auth.user.info` as `USER:PASSWORD`, or `bearer.auth.token`."
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                headers:
                                  description: "`schema_registry`: HTTP headers for each request."
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                capacity:
                                  description: "Accepted and ignored: the last 1000 schemas are kept."
                                  x-kubernetes-preserve-unknown-fields: true
                              x-kubernetes-validations:
                                - rule: self.type != 'file' || has(self.descriptor)
                                  message: descriptor is required for type file
                                  reason: FieldValueRequired
                                  fieldPath: .descriptor
                                - rule: "!(self.type in ['inline', 'schema_registry']) || !has(self.descriptor)"
                                  message: descriptor is only for type file
                                  reason: FieldValueForbidden
                                  fieldPath: .descriptor
                                - rule: self.type != 'schema_registry' || !has(self.protoMessageType)
                                  message: protoMessageType is only for type file, inline
                                  reason: FieldValueForbidden
                                  fieldPath: .protoMessageType
                                - rule: self.type != 'inline' || has(self.descriptorString)
                                  message: descriptorString is required for type inline
                                  reason: FieldValueRequired
                                  fieldPath: .descriptorString
                                - rule: "!(self.type in ['file', 'schema_registry']) || !has(self.descriptorString)"
                                  message: descriptorString is only for type inline
                                  reason: FieldValueForbidden
                                  fieldPath: .descriptorString
                                - rule: "!(self.type in ['file', 'inline']) || !has(self.url)"
                                  message: url is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .url
                                - rule: "!(self.type in ['file', 'inline']) || !has(self.urls)"
                                  message: urls is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .urls
                                - rule: "!(self.type in ['file', 'inline']) || !has(self.config)"
                                  message: config is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .config
                                - rule: "!(self.type in ['file', 'inline']) || !has(self.headers)"
                                  message: headers is only for type schema_registry
                                  reason: FieldValueForbidden
                                  fieldPath: .headers
                          x-kubernetes-validations:
                            - rule: "!(self.type in ['parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.encoding)"
                              message: encoding is only for type json, csv, tsv, regex
                              reason: FieldValueForbidden
                              fieldPath: .encoding
                            - rule: "!(self.type in ['csv', 'tsv', 'regex']) || !has(self.flattenSpec)"
                              message: flattenSpec is only for type json, parquet, avro_ocf, avro_stream, protobuf
                              reason: FieldValueForbidden
                              fieldPath: .flattenSpec
                            - rule: "!(self.type in ['csv', 'tsv', 'regex', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.assumeNewlineDelimited)"
                              message: assumeNewlineDelimited is only for type json
                              reason: FieldValueForbidden
                              fieldPath: .assumeNewlineDelimited
                            - rule: "!(self.type in ['csv', 'tsv', 'regex', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.useJsonNodeReader)"
                              message: useJsonNodeReader is only for type json
                              reason: FieldValueForbidden
                              fieldPath: .useJsonNodeReader
                            - rule: "!(self.type in ['json', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.columns)"
                              message: columns is only for type csv, tsv, regex
                              reason: FieldValueForbidden
                              fieldPath: .columns
                            - rule: "!(self.type in ['json', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.listDelimiter)"
                              message: listDelimiter is only for type csv, tsv, regex
                              reason: FieldValueForbidden
                              fieldPath: .listDelimiter
                            - rule: "!(self.type in ['json', 'regex', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.delimiter)"
                              message: delimiter is only for type csv, tsv
                              reason: FieldValueForbidden
                              fieldPath: .delimiter
                            - rule: "!(self.type in ['json', 'regex', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.findColumnsFromHeader)"
                              message: findColumnsFromHeader is only for type csv, tsv
                              reason: FieldValueForbidden
                              fieldPath: .findColumnsFromHeader
                            - rule: "!(self.type in ['json', 'regex', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.hasHeaderRow)"
                              message: hasHeaderRow is only for type csv, tsv
                              reason: FieldValueForbidden
                              fieldPath: .hasHeaderRow
                            - rule: "!(self.type in ['json', 'regex', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.skipHeaderRows)"
                              message: skipHeaderRows is only for type csv, tsv
                              reason: FieldValueForbidden
                              fieldPath: .skipHeaderRows
                            - rule: "!(self.type in ['json', 'regex', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.tryParseNumbers)"
                              message: tryParseNumbers is only for type csv, tsv
                              reason: FieldValueForbidden
                              fieldPath: .tryParseNumbers
                            - rule: self.type != 'regex' || has(self.pattern)
                              message: pattern is required for type regex
                              reason: FieldValueRequired
                              fieldPath: .pattern
                            - rule: "!(self.type in ['json', 'csv', 'tsv', 'parquet', 'avro_ocf', 'avro_stream', 'protobuf']) || !has(self.pattern)"
                              message: pattern is only for type regex
                              reason: FieldValueForbidden
                              fieldPath: .pattern
                            - rule: "!(self.type in ['json', 'csv', 'tsv', 'regex', 'protobuf']) || !has(self.binaryAsString)"
                              message: binaryAsString is only for type parquet, avro_ocf, avro_stream
                              reason: FieldValueForbidden
                              fieldPath: .binaryAsString
                            - rule: "!(self.type in ['json', 'csv', 'tsv', 'regex', 'parquet', 'protobuf']) || !has(self.extractUnionsByType)"
                              message: extractUnionsByType is only for type avro_ocf, avro_stream
                              reason: FieldValueForbidden
                              fieldPath: .extractUnionsByType
                            - rule: self.type != 'avro_stream' || has(self.avroBytesDecoder)
                              message: avroBytesDecoder is required for type avro_stream
                              reason: FieldValueRequired
                              fieldPath: .avroBytesDecoder
                            - rule: "!(self.type in ['json', 'csv', 'tsv', 'regex', 'parquet', 'avro_ocf', 'protobuf']) || !has(self.avroBytesDecoder)"
                              message: avroBytesDecoder is only for type avro_stream
                              reason: FieldValueForbidden
                              fieldPath: .avroBytesDecoder
                            - rule: self.type != 'protobuf' || has(self.protoBytesDecoder)
                              message: protoBytesDecoder is required for type protobuf
                              reason: FieldValueRequired
                              fieldPath: .protoBytesDecoder
                            - rule: "!(self.type in ['json', 'csv', 'tsv', 'regex', 'parquet', 'avro_ocf', 'avro_stream']) || !has(self.protoBytesDecoder)"
                              message: protoBytesDecoder is only for type protobuf
                              reason: FieldValueForbidden
                              fieldPath: .protoBytesDecoder
                        keyFormat:
                          description: "`kafka`: how keys are parsed. The first value is kept. Without it, keys are left out."
                          type: object
                          required:
                            - type
                          properties:
                            type:
                              description: The format. One of `json`, `csv`, `tsv`, `regex`.
                              type: string
                              enum:
                                - json
                                - csv
                                - tsv
                                - regex
                            columns:
                              description: "Accepted and ignored: only a key's first value is taken, under keyColumnName."
                              x-kubernetes-preserve-unknown-fields: true
                            findColumnsFromHeader:
                              description: A key has no header line. Must be `false`.
                              type: boolean
                              enum:
                                - false
                            delimiter:
                              description: "`tsv`: what parts the values; a tab by default."
                              type: string
                              minLength: 1
                            pattern:
                              description: "`regex`: matches the whole key; its first group is the value. Required for `regex`."
                              type: string
                              minLength: 1
                          x-kubernetes-validations:
                            - rule: "!(self.type in ['json', 'regex']) || !has(self.findColumnsFromHeader)"
                              message: findColumnsFromHeader is only for type csv, tsv
                              reason: FieldValueForbidden
                              fieldPath: .findColumnsFromHeader
                            - rule: "!(self.type in ['json', 'csv', 'regex']) || !has(self.delimiter)"
                              message: delimiter is only for type tsv
                              reason: FieldValueForbidden
                              fieldPath: .delimiter
                            - rule: self.type != 'regex' || has(self.pattern)
                              message: pattern is required for type regex
                              reason: FieldValueRequired
                              fieldPath: .pattern
                            - rule: "!(self.type in ['json', 'csv', 'tsv']) || !has(self.pattern)"
                              message: pattern is only for type regex
                              reason: FieldValueForbidden
                              fieldPath: .pattern
                        headerFormat:
                          description: "`kafka`: how headers are parsed. Without it, headers are left out."
                          type: object
                          required:
                            - type
                          properties:
                            type:
                              description: The format. Must be `string`.
                              type: string
                              enum:
                                - string
                            encoding:
                              description: "The character set of the headers' values. One of `UTF-8`, `ISO-8859-1`, `US-ASCII`, `UTF-16`, `UTF-16BE`, `UTF-16LE`. Default: `UTF-8`."
                              type: string
                              enum:
                                - UTF-8
                                - ISO-8859-1
                                - US-ASCII
                                - UTF-16
                                - UTF-16BE
                                - UTF-16LE
                        headerColumnPrefix:
                          description: "`kafka`: what precedes each header's name. Default: `kafka.header.`."
                          type: string
                        keyColumnName:
                          description: "`kafka`: the field for the key. Default: `kafka.key`."
                          type: string
                          minLength: 1
                        timestampColumnName:
                          description: "`kafka`: the field for the record's timestamp, in milliseconds. Default: `kafka.timestamp`."
                          type: string
                          minLength: 1
                        topicColumnName:
                          description: "`kafka`: the field for the topic's name. Default: `kafka.topic`."
                          type: string
                          minLength: 1
                      x-kubernetes-validations:
                        - rule: self.type != 'regex' || has(self.pattern)
                          message: pattern is required for type regex
                          reason: FieldValueRequired
                          fieldPath: .pattern
                        - rule: self.type != 'avro_stream' || has(self.avroBytesDecoder)
                          message: avroBytesDecoder is required for type avro_stream
                          reason: FieldValueRequired
                          fieldPath: .avroBytesDecoder
                        - rule: self.type != 'protobuf' || has(self.protoBytesDecoder)
                          message: protoBytesDecoder is required for type protobuf
                          reason: FieldValueRequired
                          fieldPath: .protoBytesDecoder
                    taskCount:
                      description: "How many groups share the partitions. `kubectl scale` sets it. Default: `1`."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 1000
                    replicas:
                      description: "How many peons read each group. One of them gets to publish. Default: `1`."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 10
                    taskDuration:
                      description: "How long a peon reads before a fresh one takes over. Default: `PT1H`."
                      type: string
                    completionTimeout:
                      description: "How long a peon may take to publish once it has stopped reading. Default: `PT30M`."
                      type: string
                    stopTaskCount:
                      description: The most groups that roll over at one time.
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    autoScalerConfig:
                      description: Chooses the task count from the load. The count is kept in `status.scaling`; the spec is not changed.
                      type: object
                      properties:
                        autoScalerStrategy:
                          description: "How the count is chosen. One of `lagBased`, `costBased`, `throughput`. Required for `costBased`, `throughput`. Default: `lagBased` for `lagBased`."
                          type: string
                          enum:
                            - lagBased
                            - costBased
                            - throughput
                        enableTaskAutoScaler:
                          description: "Lets the autoscaler choose the task count. Default: `false`."
                          type: boolean
                        taskCountMin:
                          description: The fewest tasks. Required when enabled.
                          type: integer
                          format: int64
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        taskCountMax:
                          description: The most tasks; never more than partitions. Required when enabled.
                          type: integer
                          format: int64
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        taskCountStart:
                          description: The count to begin with, in place of `taskCount`.
                          type: integer
                          format: int64
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        stopTaskCountRatio:
                          description: Replaces `stopTaskCount` with this share of the tasks.
                          type: number
                          minimum: 0
                          maximum: 1
                        minScaleUpDelay:
                          description: The least time from any rescale to one that adds tasks.
                          type: string
                        minScaleDownDelay:
                          description: The least time from any rescale to one that removes tasks.
                          type: string
                        minTriggerScaleActionFrequencyMillis:
                          description: Druid's older cooldown. It stands in for an absent delay, except `costBased`'s `minScaleDownDelay`.
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        scaleActionPeriodMillis:
                          description: "The time between decisions. Default: `60000` for `lagBased`; `600000` for `costBased`; `30000` for `throughput`."
                          type: integer
                          format: int64
                          minimum: 100
                          maximum: 9007199254740991
                        scaleActionStartDelayMillis:
                          description: "`lagBased`: the wait before the first sample. Default: `300000`."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        lagCollectionIntervalMillis:
                          description: "`lagBased`: the time between samples of the lag. Default: `30000`."
                          type: integer
                          format: int64
                          minimum: 100
                          maximum: 9007199254740991
                        lagCollectionRangeMillis:
                          description: "`lagBased`: how far back the samples go. Default: `600000`."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        lagAggregate:
                          description: "`lagBased`: how partitions make one sample. Times do not add up, so for Kinesis `SUM` means `MAX`. One of `SUM`, `MAX`, `AVERAGE`. Default: `SUM`."
                          type: string
                          enum:
                            - SUM
                            - MAX
                            - AVERAGE
                        scaleOutThreshold:
                          description: "`lagBased`: a sample at or above this is high. Default: `6000000`."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        triggerScaleOutFractionThreshold:
                          description: "`lagBased`: the share of high samples that adds. Default: `0.3`."
                          type: number
                          minimum: 0
                          maximum: 1
                        scaleOutStep:
                          description: "`lagBased`: how many tasks are added. Default: `2`."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        scaleInThreshold:
                          description: "`lagBased`: a sample at or below this is low. Default: `1000000`."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        triggerScaleInFractionThreshold:
                          description: "`lagBased`: the share of low samples that removes. Default: `0.9`."
                          type: number
                          minimum: 0
                          maximum: 1
                        scaleInStep:
                          description: "`lagBased`: how many tasks are removed. Default: `1`."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        lagWeight:
                          description: "`costBased`: the weight of the time to work off the lag. Default: `0.4`."
                          type: number
                          minimum: 0
                        idleWeight:
                          description: "`costBased`: the weight of tasks that are too idle or busy. Default: `0.6`."
                          type: number
                          minimum: 0
                        useTaskCountBoundariesOnScaleUp:
                          description: "`costBased`: goes up by two candidates at most. Default: `false`."
                          type: boolean
                        useTaskCountBoundariesOnScaleDown:
                          description: "`costBased`: goes down by two candidates at most. Default: `true`."
                          type: boolean
                        scaleDownDuringTaskRolloverOnly:
                          description: "`costBased`: removes tasks only when they roll over anyway. Default: `false`."
                          type: boolean
                        targetCatchUp:
                          description: "`throughput`: the time in which a backlog is to be worked off. Default: `PT5M`."
                          type: string
                        targetUtilization:
                          description: "`throughput`: how busy new records may keep the busiest task after a rescale. Default: `0.8`."
                          type: number
                          minimum: 0
                          maximum: 1
                        rescalePause:
                          description: "`throughput`: how long a rescale is expected to stop the reading. Default: `PT30S`."
                          type: string
                        scaleDownWindow:
                          description: "`throughput`: how long fewer tasks must have been enough. Default: `PT5M`."
                          type: string
                      x-kubernetes-validations:
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || has(self.autoScalerStrategy)"
                          message: autoScalerStrategy is required for autoScalerStrategy costBased, throughput
                          reason: FieldValueRequired
                          fieldPath: .autoScalerStrategy
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.scaleActionStartDelayMillis)"
                          message: scaleActionStartDelayMillis is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .scaleActionStartDelayMillis
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.lagCollectionIntervalMillis)"
                          message: lagCollectionIntervalMillis is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .lagCollectionIntervalMillis
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.lagCollectionRangeMillis)"
                          message: lagCollectionRangeMillis is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .lagCollectionRangeMillis
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.lagAggregate)"
                          message: lagAggregate is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .lagAggregate
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.scaleOutThreshold)"
                          message: scaleOutThreshold is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .scaleOutThreshold
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.triggerScaleOutFractionThreshold)"
                          message: triggerScaleOutFractionThreshold is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .triggerScaleOutFractionThreshold
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.scaleOutStep)"
                          message: scaleOutStep is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .scaleOutStep
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.scaleInThreshold)"
                          message: scaleInThreshold is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .scaleInThreshold
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.triggerScaleInFractionThreshold)"
                          message: triggerScaleInFractionThreshold is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .triggerScaleInFractionThreshold
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['costBased', 'throughput']) || !has(self.scaleInStep)"
                          message: scaleInStep is only for autoScalerStrategy lagBased
                          reason: FieldValueForbidden
                          fieldPath: .scaleInStep
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'throughput']) || !has(self.lagWeight)"
                          message: lagWeight is only for autoScalerStrategy costBased
                          reason: FieldValueForbidden
                          fieldPath: .lagWeight
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'throughput']) || !has(self.idleWeight)"
                          message: idleWeight is only for autoScalerStrategy costBased
                          reason: FieldValueForbidden
                          fieldPath: .idleWeight
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'throughput']) || !has(self.useTaskCountBoundariesOnScaleUp)"
                          message: useTaskCountBoundariesOnScaleUp is only for autoScalerStrategy costBased
                          reason: FieldValueForbidden
                          fieldPath: .useTaskCountBoundariesOnScaleUp
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'throughput']) || !has(self.useTaskCountBoundariesOnScaleDown)"
                          message: useTaskCountBoundariesOnScaleDown is only for autoScalerStrategy costBased
                          reason: FieldValueForbidden
                          fieldPath: .useTaskCountBoundariesOnScaleDown
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'throughput']) || !has(self.scaleDownDuringTaskRolloverOnly)"
                          message: scaleDownDuringTaskRolloverOnly is only for autoScalerStrategy costBased
                          reason: FieldValueForbidden
                          fieldPath: .scaleDownDuringTaskRolloverOnly
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'costBased']) || !has(self.targetCatchUp)"
                          message: targetCatchUp is only for autoScalerStrategy throughput
                          reason: FieldValueForbidden
                          fieldPath: .targetCatchUp
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'costBased']) || !has(self.targetUtilization)"
                          message: targetUtilization is only for autoScalerStrategy throughput
                          reason: FieldValueForbidden
                          fieldPath: .targetUtilization
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'costBased']) || !has(self.rescalePause)"
                          message: rescalePause is only for autoScalerStrategy throughput
                          reason: FieldValueForbidden
                          fieldPath: .rescalePause
                        - rule: "!has(self.autoScalerStrategy) || !(self.autoScalerStrategy in ['lagBased', 'costBased']) || !has(self.scaleDownWindow)"
                          message: scaleDownWindow is only for autoScalerStrategy throughput
                          reason: FieldValueForbidden
                          fieldPath: .scaleDownWindow
                        - rule: "!has(self.enableTaskAutoScaler) || !self.enableTaskAutoScaler || (has(self.taskCountMin) && has(self.taskCountMax))"
                          message: an enabled autoscaler needs taskCountMin and taskCountMax
                        - rule: "!has(self.enableTaskAutoScaler) || !self.enableTaskAutoScaler || !has(self.taskCountMin) || !has(self.taskCountMax) || (1 <= self.taskCountMin && self.taskCountMin <= self.taskCountMax && self.taskCountMax <= 1000)"
                          message: the bounds must satisfy 1 <= taskCountMin <= taskCountMax <= 1000
                        - rule: "!has(self.enableTaskAutoScaler) || !self.enableTaskAutoScaler || !has(self.taskCountMin) || !has(self.taskCountMax) || !has(self.taskCountStart) || (self.taskCountMin <= self.taskCountStart && self.taskCountStart <= self.taskCountMax)"
                          message: taskCountStart must be from taskCountMin to taskCountMax
                    lateMessageRejectionPeriod:
                      description: Throws away rows older than this, counted from the peon's start.
                      type: string
                    lateMessageRejectionStartDateTime:
                      description: Throws away rows before this time.
                      type: string
                    earlyMessageRejectionPeriod:
                      description: Throws away rows more than this beyond the end of `taskDuration`.
                      type: string
                    boundedStreamConfig:
                      description: Reads only this range, then ends in the state COMPLETED.
                      type: object
                      properties:
                        startSequenceNumbers:
                          description: The first offset to read, by partition.
                          type: object
                          additionalProperties:
                            x-kubernetes-int-or-string: true
                            minimum: 0
                            maximum: 9007199254740991
                        endSequenceNumbers:
                          description: "Where to stop, by partition: before this offset, or for Kinesis after this sequence number."
                          type: object
                          additionalProperties:
                            x-kubernetes-int-or-string: true
                            minimum: 0
                            maximum: 9007199254740991
                        startTime:
                          description: "In place of offsets: starts at the first record appended at or after this time."
                          type: string
                        endTime:
                          description: "In place of offsets: stops before the first record appended at or after this time."
                          type: string
                      x-kubernetes-validations:
                        - rule: has(self.startSequenceNumbers) == has(self.endSequenceNumbers) && has(self.startTime) == has(self.endTime) && has(self.startTime) != has(self.startSequenceNumbers)
                          message: a bounded run needs either startSequenceNumbers and endSequenceNumbers, or startTime and endTime
                        - rule: "!has(self.startSequenceNumbers) || !has(self.endSequenceNumbers) || (size(self.startSequenceNumbers) == size(self.endSequenceNumbers) && self.startSequenceNumbers.all(partition, partition in self.endSequenceNumbers))"
                          message: startSequenceNumbers and endSequenceNumbers must name the same partitions
                        - rule: "!has(self.startSequenceNumbers) || !has(self.endSequenceNumbers) || (size(self.startSequenceNumbers) > 0)"
                          message: the range must name a partition
                        - rule: "!has(self.startSequenceNumbers) || !has(self.endSequenceNumbers) || (self.startSequenceNumbers.all(partition, !(partition in self.endSequenceNumbers) || double(self.startSequenceNumbers[partition]) <= double(self.endSequenceNumbers[partition])))"
                          message: a partition's start is after its end
                        - rule: "!has(self.startTime) || !has(self.endTime) || size(self.startTime) != size(self.endTime) || !self.startTime.endsWith('Z') || !self.endTime.endsWith('Z') || self.startTime <= self.endTime"
                          message: startTime is after endTime
                    period:
                      description: "Accepted and ignored: supervisors act on each change instead of on a timer."
                      x-kubernetes-preserve-unknown-fields: true
                    startDelay:
                      description: "Accepted and ignored: supervisors start at once."
                      x-kubernetes-preserve-unknown-fields: true
                    topic:
                      description: "`kafka`: the topic."
                      type: string
                      minLength: 1
                      maxLength: 249
                      x-kubernetes-validations:
                        - rule: self == oldSelf
                          message: cannot change, because the stored offsets belong to it; create another Supervisor
                    topicPattern:
                      description: "`kafka`: reads every topic whose whole name matches. Partitions are then named `TOPIC:NUMBER`."
                      type: string
                      minLength: 1
                      x-kubernetes-validations:
                        - rule: self == oldSelf
                          message: cannot change, because the stored offsets belong to it; create another Supervisor
                    consumerProperties:
                      description: "`kafka`: connection settings by their Java names; `bootstrap.servers` is required. Required for `kafka`."
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    useEarliestOffset:
                      description: "Where to start when nothing is stored yet: at the oldest record, or after the newest. Default: `false` for `kafka`; `true` for `file`."
                      type: boolean
                    idleConfig:
                      description: Saves the peons' cost on a stream that is often quiet.
                      type: object
                      properties:
                        enabled:
                          description: "Ends the peons while the stream is quiet. Default: `false`."
                          type: boolean
                        inactiveAfterMillis:
                          description: "How long there must have been no lag and no new record. Default: `600000`."
                          type: integer
                          format: int64
                          minimum: 0
                          maximum: 9007199254740991
                        probePeriod:
                          description: "How often a peon is started to look for new records while idle. Default: `PT1M`."
                          type: string
                    pollTimeout:
                      description: "Accepted and ignored: a fetch returns as soon as there are records."
                      x-kubernetes-preserve-unknown-fields: true
                    stream:
                      description: "`kinesis`: the stream's name or ARN. Required for `kinesis`."
                      type: string
                      minLength: 1
                      maxLength: 2048
                      x-kubernetes-validations:
                        - rule: self == oldSelf
                          message: cannot change, because the stored offsets belong to it; create another Supervisor
                    endpoint:
                      description: "`kinesis`: a host such as `kinesis.eu-west-1.amazonaws.com`, or a URL."
                      type: string
                    region:
                      description: "`kinesis`: the region, where `endpoint` does not name one; us-east-1 by default."
                      type: string
                      minLength: 1
                    useEarliestSequenceNumber:
                      description: "Where to start when nothing is stored yet: at the oldest record, or after the newest. Default: `false`."
                      type: boolean
                    awsAssumedRoleArn:
                      description: "`kinesis`: a role that the peon assumes."
                      type: string
                      minLength: 1
                    awsExternalId:
                      description: "`kinesis`: the external id for that role."
                      type: string
                      minLength: 1
                    fetchDelayMillis:
                      description: "`kinesis`: the least time between two reads of a shard. Default: `0`."
                      type: integer
                      format: int64
                      minimum: 0
                      maximum: 9007199254740991
                    recordsPerFetch:
                      description: "Accepted and ignored: reads are limited in bytes, by recordBufferSizeBytes."
                      x-kubernetes-preserve-unknown-fields: true
                    deaggregate:
                      description: "Accepted and ignored: aggregated records are always taken apart."
                      x-kubernetes-preserve-unknown-fields: true
                    directory:
                      description: "`file`: the directory of append-only files, one record a line. Required for `file`."
                      type: string
                      minLength: 1
                      x-kubernetes-validations:
                        - rule: self == oldSelf
                          message: cannot change, because the stored offsets belong to it; create another Supervisor
                    filter:
                      description: "`file`: a wildcard for the names of the files to follow. Default: `*`."
                      type: string
                      minLength: 1
                  x-kubernetes-validations:
                    - rule: "!has(self.lateMessageRejectionPeriod) || !has(self.lateMessageRejectionStartDateTime)"
                      message: ioConfig takes lateMessageRejectionPeriod or lateMessageRejectionStartDateTime, not both
                id:
                  description: The id in Druid's API; the resource's name by default.
                  type: string
                  minLength: 1
                  maxLength: 255
                suspended:
                  description: "Publishes what was read and stops reading. Default: `false`."
                  type: boolean
                reset:
                  description: "Resets the stored offsets: all of them, unless it names some. Published rows stay."
                  type: object
                  required:
                    - id
                  properties:
                    offsets:
                      description: Sets these partitions to these offsets, and leaves the others.
                      type: object
                      additionalProperties:
                        x-kubernetes-int-or-string: true
                        minimum: 0
                        maximum: 9007199254740991
                    partitions:
                      description: Forgets the offsets of only these partitions.
                      type: array
                      minItems: 1
                      items:
                        type: string
                    to:
                      description: Where forgotten partitions start again; by default where a new supervisor would. One of `earliest`, `latest`.
                      type: string
                      enum:
                        - earliest
                        - latest
                    id:
                      description: Any text. The reset happens once for each new value.
                      type: string
                      minLength: 1
                pool:
                  description: The WorkerPool for its tasks; else the one named `default`, or the only one.
                  type: string
                  minLength: 1
                dataSchema:
                  description: The table and its columns.
                  type: object
                  required:
                    - dataSource
                  properties:
                    dataSource:
                      description: The table that receives the rows.
                      type: string
                      minLength: 1
                      maxLength: 255
                    timestampSpec:
                      description: Where each row's time comes from.
                      type: object
                      properties:
                        column:
                          description: "The input field that holds a row's time. Default: `timestamp`."
                          type: string
                          minLength: 1
                        format:
                          description: "`iso`, `millis`, `posix`, `micro`, `nano`, `ruby`, `auto` for either of the first two, or a Joda pattern. Default: `auto`."
                          type: string
                        missingValue:
                          description: The time of rows that have none. Without it they are rejected.
                          type: string
                    dimensionsSpec:
                      description: The columns that are stored as they are.
                      type: object
                      properties:
                        dimensions:
                          description: Each a name (a string column) or `{type, name}`. When empty, every other field is a string column.
                          type: array
                          items:
                            x-kubernetes-preserve-unknown-fields: true
                        dimensionExclusions:
                          description: Fields that discovery leaves out.
                          type: array
                          items:
                            type: string
                        includeAllDimensions:
                          description: "Adds the fields that are not listed, as strings. Default: `false`."
                          type: boolean
                        useSchemaDiscovery:
                          description: "Adds the fields that are not listed, with their types. Default: `false`."
                          type: boolean
                    metricsSpec:
                      description: The columns that are aggregated when rows are rolled up.
                      type: array
                      maxItems: 1000
                      items:
                        type: object
                        required:
                          - type
                        properties:
                          type:
                            description: The aggregator. One of `count`, `longSum`, `longMin`, `longMax`, `doubleSum`, `doubleMin`, `doubleMax`, `floatSum`, `floatMin`, `floatMax`, `filtered`.
                            type: string
                            enum:
                              - count
                              - longSum
                              - longMin
                              - longMax
                              - doubleSum
                              - doubleMin
                              - doubleMax
                              - floatSum
                              - floatMin
                              - floatMax
                              - filtered
                          name:
                            description: The column that holds the result. Required for `count`, `longSum`, `longMin`, `longMax`, `doubleSum`, `doubleMin`, `doubleMax`, `floatSum`, `floatMin`, `floatMax`.
                            type: string
                            minLength: 1
                          fieldName:
                            description: The input field to aggregate.
                            type: string
                            minLength: 1
                          expression:
                            description: What to aggregate, in place of `fieldName`.
                            type: string
                          filter:
                            description: "`filtered`: the rows that the aggregator sees. Required for `filtered`."
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          aggregator:
                            description: "`filtered`: any other aggregator. Its name serves if there is none here. Required for `filtered`."
                            type: object
                            required:
                              - type
                              - name
                            properties:
                              type:
                                description: The aggregator. One of `count`, `longSum`, `longMin`, `longMax`, `doubleSum`, `doubleMin`, `doubleMax`, `floatSum`, `floatMin`, `floatMax`.
                                type: string
                                enum:
                                  - count
                                  - longSum
                                  - longMin
                                  - longMax
                                  - doubleSum
                                  - doubleMin
                                  - doubleMax
                                  - floatSum
                                  - floatMin
                                  - floatMax
                              name:
                                description: The column that holds the result.
                                type: string
                                minLength: 1
                              fieldName:
                                description: The input field to aggregate.
                                type: string
                                minLength: 1
                              expression:
                                description: What to aggregate, in place of `fieldName`.
                                type: string
                            x-kubernetes-validations:
                              - rule: self.type != 'count' || !has(self.fieldName)
                                message: fieldName is only for type longSum, longMin, longMax, doubleSum, doubleMin, doubleMax, floatSum, floatMin, floatMax
                                reason: FieldValueForbidden
                                fieldPath: .fieldName
                              - rule: self.type != 'count' || !has(self.expression)
                                message: expression is only for type longSum, longMin, longMax, doubleSum, doubleMin, doubleMax, floatSum, floatMin, floatMax
                                reason: FieldValueForbidden
                                fieldPath: .expression
                              - rule: "!(self.type in ['longSum', 'longMin', 'longMax', 'doubleSum', 'doubleMin', 'doubleMax', 'floatSum', 'floatMin', 'floatMax']) || (has(self.fieldName) || has(self.expression))"
                                message: needs fieldName or expression
                                reason: FieldValueRequired
                                fieldPath: .fieldName
                        x-kubernetes-validations:
                          - rule: "!(self.type in ['count', 'longSum', 'longMin', 'longMax', 'doubleSum', 'doubleMin', 'doubleMax', 'floatSum', 'floatMin', 'floatMax']) || has(self.name)"
                            message: name is required for type count, longSum, longMin, longMax, doubleSum, doubleMin, doubleMax, floatSum, floatMin, floatMax
                            reason: FieldValueRequired
                            fieldPath: .name
                          - rule: "!(self.type in ['count', 'filtered']) || !has(self.fieldName)"
                            message: fieldName is only for type longSum, longMin, longMax, doubleSum, doubleMin, doubleMax, floatSum, floatMin, floatMax
                            reason: FieldValueForbidden
                            fieldPath: .fieldName
                          - rule: "!(self.type in ['count', 'filtered']) || !has(self.expression)"
                            message: expression is only for type longSum, longMin, longMax, doubleSum, doubleMin, doubleMax, floatSum, floatMin, floatMax
                            reason: FieldValueForbidden
                            fieldPath: .expression
                          - rule: self.type != 'filtered' || has(self.filter)
                            message: filter is required for type filtered
                            reason: FieldValueRequired
                            fieldPath: .filter
                          - rule: "!(self.type in ['count', 'longSum', 'longMin', 'longMax', 'doubleSum', 'doubleMin', 'doubleMax', 'floatSum', 'floatMin', 'floatMax']) || !has(self.filter)"
                            message: filter is only for type filtered
                            reason: FieldValueForbidden
                            fieldPath: .filter
                          - rule: self.type != 'filtered' || has(self.aggregator)
                            message: aggregator is required for type filtered
                            reason: FieldValueRequired
                            fieldPath: .aggregator
                          - rule: "!(self.type in ['count', 'longSum', 'longMin', 'longMax', 'doubleSum', 'doubleMin', 'doubleMax', 'floatSum', 'floatMin', 'floatMax']) || !has(self.aggregator)"
                            message: aggregator is only for type filtered
                            reason: FieldValueForbidden
                            fieldPath: .aggregator
                          - rule: "!(self.type in ['longSum', 'longMin', 'longMax', 'doubleSum', 'doubleMin', 'doubleMax', 'floatSum', 'floatMin', 'floatMax']) || (has(self.fieldName) || has(self.expression))"
                            message: needs fieldName or expression
                            reason: FieldValueRequired
                            fieldPath: .fieldName
                    granularitySpec:
                      description: How time is cut into segments, and rollup.
                      type: object
                      properties:
                        type:
                          description: Always `uniform`.
                          type: string
                          enum:
                            - uniform
                        segmentGranularity:
                          description: "The span of time that one segment covers: `none`, `second`, `minute`, `five_minute`, `ten_minute`, `fifteen_minute`, `thirty_minute`, `hour`, `six_hour`, `eight_hour`, `day`, `week`, `month`, `quarter`, `year`, `all`, or `{type: period, period, timeZone}`. Default: `day`."
                          x-kubernetes-preserve-unknown-fields: true
                        queryGranularity:
                          description: "Timestamps are truncated to this, such as `minute`. Default: `none`."
                          x-kubernetes-preserve-unknown-fields: true
                        rollup:
                          description: "Merges rows that are equal in truncated time and every dimension. Default: `true`."
                          type: boolean
                        intervals:
                          description: "Batch tasks only: rows outside these intervals, widened to whole segments, are thrown away."
                          type: array
                          items:
                            type: string
                    transformSpec:
                      description: Computes fields and filters rows before they are stored.
                      type: object
                      properties:
                        transforms:
                          description: Fields that are computed from others.
                          type: array
                          maxItems: 1000
                          items:
                            type: object
                            required:
                              - name
                              - expression
                            properties:
                              type:
                                description: "The kind of transform. Must be `expression`. Default: `expression`."
                                type: string
                                enum:
                                  - expression
                              name:
                                description: The field that receives the result. It may hide an input field, or be `__time`.
                                type: string
                                minLength: 1
                              expression:
                                description: In Druid's expression language. It sees input fields, not other transforms.
                                type: string
                        filter:
                          description: Rows that it does not match are thrown away. It sees the transforms' results.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                tuningConfig:
                  description: When peons publish, and limits on files and errors.
                  type: object
                  properties:
                    type:
                      description: Druid repeats the spec's type here; it is not needed.
                      type: string
                    maxRowsPerSegment:
                      description: "The most rows in one Parquet file. Default: `5000000`."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    maxParseExceptions:
                      description: The task fails after more bad records than this.
                      type: integer
                      format: int64
                      minimum: 0
                      maximum: 9007199254740991
                    maxSavedParseExceptions:
                      description: "How many examples of bad records the status shows: 5 by default, and never more than 100."
                      type: integer
                      format: int64
                      minimum: 0
                      maximum: 9007199254740991
                    reportParseExceptions:
                      description: If true, the first bad record fails the task.
                      type: boolean
                    logParseExceptions:
                      description: If false, the peon's log leaves out bad records.
                      type: boolean
                    maxRowsInMemory:
                      description: "Accepted and ignored: the peon's memory limit sizes every buffer."
                      x-kubernetes-preserve-unknown-fields: true
                    appendableIndexSpec:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    indexSpec:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    indexSpecForIntermediatePersists:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    maxBytesInMemory:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    maxColumnsToMerge:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    maxPendingPersists:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    numPersistThreads:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    segmentWriteOutMediumFactory:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    skipBytesInMemoryOverheadCheck:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    maxTotalRows:
                      description: "A peon publishes once it holds this many rows. Default: `20000000`."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    maxTotalBytes:
                      description: "A peon publishes once its unpublished rows take this much of its disk. Default: `268435456`."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    intermediateHandoffPeriod:
                      description: "A peon publishes once its oldest unpublished record has waited this long. Default: `PT10S`."
                      type: string
                    resetOffsetAutomatically:
                      description: "Moves a partition whose offset is no longer in the stream to its oldest record, and records the gap. Default: `false`."
                      type: boolean
                    skipSequenceNumberAvailabilityCheck:
                      description: "Accepted and ignored: lost records are always reported."
                      x-kubernetes-preserve-unknown-fields: true
                    offsetFetchPeriod:
                      description: "Accepted and ignored: peons report lag every second."
                      x-kubernetes-preserve-unknown-fields: true
                    handoffConditionTimeout:
                      description: "Accepted and ignored: segments can be queried as soon as they are published."
                      x-kubernetes-preserve-unknown-fields: true
                    repartitionTransitionDuration:
                      description: "Accepted and ignored: new partitions are read at once."
                      x-kubernetes-preserve-unknown-fields: true
                    shutdownTimeout:
                      description: "Accepted and ignored: a peon has its pod's grace period to publish."
                      x-kubernetes-preserve-unknown-fields: true
                    chatRetries:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    chatThreads:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    httpTimeout:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    intermediatePersistPeriod:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    workerThreads:
                      description: "Accepted and ignored: it tunes Druid's JVM or segment format."
                      x-kubernetes-preserve-unknown-fields: true
                    recordBufferSizeBytes:
                      description: "`kinesis`: no read starts while this many bytes wait to be taken in."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    maxBytesPerPoll:
                      description: "`kinesis`: the most bytes taken from that buffer at once; always at least one record. Default: `1000000`."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    fetchThreads:
                      description: "`kinesis`: the most reads in flight. The memory limit caps it."
                      type: integer
                      format: int64
                      minimum: 1
                      maximum: 9007199254740991
                    recordBufferSize:
                      description: "Accepted and ignored: it is deprecated; use recordBufferSizeBytes."
                      x-kubernetes-preserve-unknown-fields: true
                    maxRecordsPerPoll:
                      description: "Accepted and ignored: it is deprecated; use maxBytesPerPoll."
                      x-kubernetes-preserve-unknown-fields: true
                    recordBufferOfferTimeout:
                      description: "Accepted and ignored: a full buffer waits, and never drops a record."
                      x-kubernetes-preserve-unknown-fields: true
                    recordBufferFullWait:
                      description: "Accepted and ignored: a full buffer waits, and never drops a record."
                      x-kubernetes-preserve-unknown-fields: true
                    useListShards:
                      description: "Accepted and ignored: shards are always listed."
                      x-kubernetes-preserve-unknown-fields: true
                context:
                  description: Druid's task context. Its `priority` orders the queue, highest first.
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                peon:
                  description: The peon's pod.
                  type: object
                  properties:
                    image:
                      description: The peon's image; the overlord's by default.
                      type: string
                      minLength: 1
                    template:
                      description: One of the chart's `peon.templates`, in place of the one that its selectors pick.
                      type: string
                      minLength: 1
                    labels:
                      description: Labels of the Job and its pod, such as a Kueue queue's name.
                      type: object
                      additionalProperties:
                        type: string
                    annotations:
                      description: Annotations of the Job and its pod.
                      type: object
                      additionalProperties:
                        type: string
                    nodeSelector:
                      description: Narrows the nodes that the pod may run on.
                      type: object
                      additionalProperties:
                        type: string
                    resources:
                      description: CPU and memory of the peon's container.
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
                          description: As in a pod. The memory limit sizes the peon's buffers.
                          type: object
                          additionalProperties:
                            x-kubernetes-int-or-string: true
                            minimum: -9007199254740991
                            maximum: 9007199254740991
                    env:
                      description: Variables of the peon's container.
                      type: array
                      items:
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            description: The variable's name.
                            type: string
                            minLength: 1
                          value:
                            description: Its value.
                            type: string
                          valueFrom:
                            description: Where its value is kept.
                            type: object
                            properties:
                              secretKeyRef:
                                description: A key of a Secret.
                                type: object
                                required:
                                  - name
                                  - key
                                properties:
                                  name:
                                    description: The object's name.
                                    type: string
                                    minLength: 1
                                  key:
                                    description: The key within it.
                                    type: string
                                    minLength: 1
                                  optional:
                                    description: Whether the pod may start without it.
                                    type: boolean
                              configMapKeyRef:
                                description: A key of a ConfigMap.
                                type: object
                                required:
                                  - name
                                  - key
                                properties:
                                  name:
                                    description: The object's name.
                                    type: string
                                    minLength: 1
                                  key:
                                    description: The key within it.
                                    type: string
                                    minLength: 1
                                  optional:
                                    description: Whether the pod may start without it.
                                    type: boolean
                    volumes:
                      description: Volumes of the peon's pod.
                      type: array
                      items:
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            description: The name that `volumeMounts` refers to.
                            type: string
                            minLength: 1
                          persistentVolumeClaim:
                            description: A PersistentVolumeClaim.
                            type: object
                            required:
                              - claimName
                            properties:
                              claimName:
                                description: The claim's name.
                                type: string
                                minLength: 1
                              readOnly:
                                description: Mounts it read-only.
                                type: boolean
                          configMap:
                            description: A ConfigMap.
                            type: object
                            required:
                              - name
                            properties:
                              name:
                                description: Its name.
                                type: string
                                minLength: 1
                          secret:
                            description: A Secret.
                            type: object
                            required:
                              - secretName
                            properties:
                              secretName:
                                description: Its name.
                                type: string
                                minLength: 1
                          emptyDir:
                            description: Scratch space.
                            type: object
                            properties:
                              sizeLimit:
                                description: The most that it may hold.
                                type: string
                    volumeMounts:
                      description: Where the volumes appear in the peon's container.
                      type: array
                      items:
                        type: object
                        required:
                          - name
                          - mountPath
                        properties:
                          name:
                            description: The volume.
                            type: string
                            minLength: 1
                          mountPath:
                            description: Where it appears.
                            type: string
                            minLength: 1
                          subPath:
                            description: Mounts only this part of the volume.
                            type: string
                          readOnly:
                            description: Mounts it read-only.
                            type: boolean
              x-kubernetes-validations:
                - rule: "!(self.type in ['kinesis', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.topic)"
                  message: ioConfig.topic is only for type kafka
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.topic
                - rule: "!(self.type in ['kinesis', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.topicPattern)"
                  message: ioConfig.topicPattern is only for type kafka
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.topicPattern
                - rule: self.type != 'kafka' || !has(self.ioConfig) || has(self.ioConfig.consumerProperties)
                  message: ioConfig.consumerProperties is required for type kafka
                  reason: FieldValueRequired
                  fieldPath: .ioConfig.consumerProperties
                - rule: "!(self.type in ['kinesis', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.consumerProperties)"
                  message: ioConfig.consumerProperties is only for type kafka
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.consumerProperties
                - rule: self.type != 'kinesis' || !has(self.ioConfig) || !has(self.ioConfig.useEarliestOffset)
                  message: ioConfig.useEarliestOffset is only for type kafka, file
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.useEarliestOffset
                - rule: self.type != 'kinesis' || !has(self.ioConfig) || !has(self.ioConfig.idleConfig)
                  message: ioConfig.idleConfig is only for type kafka, file
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.idleConfig
                - rule: self.type != 'kinesis' || !has(self.ioConfig) || has(self.ioConfig.stream)
                  message: ioConfig.stream is required for type kinesis
                  reason: FieldValueRequired
                  fieldPath: .ioConfig.stream
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.stream)"
                  message: ioConfig.stream is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.stream
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.endpoint)"
                  message: ioConfig.endpoint is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.endpoint
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.region)"
                  message: ioConfig.region is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.region
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.useEarliestSequenceNumber)"
                  message: ioConfig.useEarliestSequenceNumber is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.useEarliestSequenceNumber
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.awsAssumedRoleArn)"
                  message: ioConfig.awsAssumedRoleArn is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.awsAssumedRoleArn
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.awsExternalId)"
                  message: ioConfig.awsExternalId is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.awsExternalId
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.ioConfig) || !has(self.ioConfig.fetchDelayMillis)"
                  message: ioConfig.fetchDelayMillis is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.fetchDelayMillis
                - rule: self.type != 'file' || !has(self.ioConfig) || has(self.ioConfig.directory)
                  message: ioConfig.directory is required for type file
                  reason: FieldValueRequired
                  fieldPath: .ioConfig.directory
                - rule: "!(self.type in ['kafka', 'kinesis']) || !has(self.ioConfig) || !has(self.ioConfig.directory)"
                  message: ioConfig.directory is only for type file
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.directory
                - rule: "!(self.type in ['kafka', 'kinesis']) || !has(self.ioConfig) || !has(self.ioConfig.filter)"
                  message: ioConfig.filter is only for type file
                  reason: FieldValueForbidden
                  fieldPath: .ioConfig.filter
                - rule: self.type != 'kafka' || !has(self.ioConfig) || (has(self.ioConfig.topic) != has(self.ioConfig.topicPattern))
                  message: Kafka needs either topic or topicPattern
                  fieldPath: .ioConfig
                - rule: self.type != 'kinesis' || !has(self.ioConfig) || (!has(self.ioConfig.boundedStreamConfig) || !has(self.ioConfig.boundedStreamConfig.startTime))
                  message: startTime and endTime cannot bound a Kinesis stream, whose arrival times are approximate; give sequence numbers
                  fieldPath: .ioConfig
                - rule: self.type != 'kinesis' || !has(self.ioConfig) || (!has(self.ioConfig.awsExternalId) || has(self.ioConfig.awsAssumedRoleArn))
                  message: awsExternalId needs awsAssumedRoleArn
                  fieldPath: .ioConfig
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.tuningConfig) || !has(self.tuningConfig.recordBufferSizeBytes)"
                  message: tuningConfig.recordBufferSizeBytes is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .tuningConfig.recordBufferSizeBytes
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.tuningConfig) || !has(self.tuningConfig.maxBytesPerPoll)"
                  message: tuningConfig.maxBytesPerPoll is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .tuningConfig.maxBytesPerPoll
                - rule: "!(self.type in ['kafka', 'file']) || !has(self.tuningConfig) || !has(self.tuningConfig.fetchThreads)"
                  message: tuningConfig.fetchThreads is only for type kinesis
                  reason: FieldValueForbidden
                  fieldPath: .tuningConfig.fetchThreads
                - rule: self.type == oldSelf.type
                  message: type cannot change; create another Supervisor
                  fieldPath: .type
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
                state:
                  description: Druid's supervisor state. One of `PENDING`, `RUNNING`, `IDLE`, `SUSPENDED`, `STOPPING`, `COMPLETED`, `UNHEALTHY_SUPERVISOR`, `UNHEALTHY_TASKS`.
                  type: string
                  enum:
                    - PENDING
                    - RUNNING
                    - IDLE
                    - SUSPENDED
                    - STOPPING
                    - COMPLETED
                    - UNHEALTHY_SUPERVISOR
                    - UNHEALTHY_TASKS
                detailedState:
                  description: Druid's detailed state, such as `UNABLE_TO_CONNECT_TO_STREAM`.
                  type: string
                taskCount:
                  description: How many groups of partitions are read.
                  type: integer
                  format: int64
                  minimum: -9007199254740991
                  maximum: 9007199254740991
                scaling:
                  description: Present while the autoscaler is enabled.
                  type: object
                  required:
                    - taskCount
                    - chosenAgainst
                  properties:
                    taskCount:
                      description: The count that the autoscaler chose.
                      type: integer
                      format: int64
                      minimum: -9007199254740991
                      maximum: 9007199254740991
                    chosenAgainst:
                      description: What the spec said then. Applying the same values again keeps the chosen count.
                      type: object
                      properties:
                        taskCount:
                          description: The spec's `taskCount`.
                          type: integer
                          format: int64
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        taskCountStart:
                          description: The spec's `taskCountStart`.
                          type: integer
                          format: int64
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                    lastScaleTime:
                      description: When the count last changed. Cooldowns run from here.
                      type: string
                      format: date-time
                    lastDecision:
                      description: The latest decision or refusal.
                      type: object
                      required:
                        - time
                        - outcome
                        - from
                        - to
                        - reason
                        - message
                        - inputs
                      properties:
                        time:
                          description: When it was made.
                          type: string
                          format: date-time
                        outcome:
                          description: The count changed, a change was not allowed, or none was wanted. One of `Scaled`, `Refused`, `Held`.
                          type: string
                          enum:
                            - Scaled
                            - Refused
                            - Held
                        from:
                          description: The count before.
                          type: integer
                          format: int64
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        to:
                          description: The count that was wanted. It applies only if the outcome is `Scaled`.
                          type: integer
                          format: int64
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        reason:
                          description: The cause, in a word. One of `LagHigh`, `LagLow`, `LowerCost`, `FallingBehind`, `SpareCapacity`, `OutOfBounds`, `Steady`, `AtBound`, `Confirming`, `AwaitingRollover`, `InvalidMetrics`, `Suspended`, `Idle`, `Handover`, `Cooldown`.
                          type: string
                          enum:
                            - LagHigh
                            - LagLow
                            - LowerCost
                            - FallingBehind
                            - SpareCapacity
                            - OutOfBounds
                            - Steady
                            - AtBound
                            - Confirming
                            - AwaitingRollover
                            - InvalidMetrics
                            - Suspended
                            - Idle
                            - Handover
                            - Cooldown
                        message:
                          description: The cause, for people.
                          type: string
                        inputs:
                          description: The measurements that it rests on.
                          type: object
                          additionalProperties:
                            type: number
                        candidates:
                          description: The counts that were weighed.
                          type: array
                          items:
                            type: object
                            required:
                              - taskCount
                              - cost
                            properties:
                              taskCount:
                                description: A count.
                                type: integer
                                format: int64
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                              cost:
                                description: "`costBased`: its cost. `throughput`: the load of its busiest task; up to 1 fits."
                                type: number
                              lagCost:
                                description: "`costBased`: the weighted part for lag."
                                type: number
                              idleCost:
                                description: "`costBased`: the weighted part for idleness."
                                type: number
                tasks:
                  description: The Tasks that have not ended.
                  type: array
                  items:
                    type: string
                lag:
                  description: Records (for files, bytes) that are in the stream and not yet read.
                  type: integer
                  format: int64
                  minimum: -9007199254740991
                  maximum: 9007199254740991
                lagMillis:
                  description: How long ago the oldest unread record arrived, in the worst partition.
                  type: integer
                  format: int64
                  minimum: -9007199254740991
                  maximum: 9007199254740991
                progress:
                  description: "Bounded runs: how much of the range is published, such as `40%`."
                  type: string
                range:
                  description: "Bounded runs: the offsets that `startTime` and `endTime` stand for."
                  type: array
                  items:
                    type: object
                    required:
                      - partition
                      - from
                      - to
                    properties:
                      partition:
                        description: The partition.
                        type: string
                      from:
                        description: The first offset.
                        type: string
                      to:
                        description: The offset after the last.
                        type: string
                lost:
                  description: The latest ranges that left the stream unread.
                  type: array
                  items:
                    type: object
                    required:
                      - partition
                      - from
                      - cause
                    properties:
                      partition:
                        description: The partition.
                        type: string
                      from:
                        description: The first offset.
                        type: string
                      to:
                        description: The offset after the last. A recreated partition does not tell how far the old one went.
                        type: string
                      cause:
                        description: Retention deleted the records, or the partition was made anew. One of `Expired`, `Recreated`.
                        type: string
                        enum:
                          - Expired
                          - Recreated
                      time:
                        description: When reading went on without them. Absent while it has not.
                        type: string
                        format: date-time
                badRecords:
                  description: Recent examples of bad records, as many as `maxSavedParseExceptions`.
                  type: array
                  maxItems: 100
                  items:
                    type: object
                    required:
                      - where
                      - message
                      - stored
                      - time
                    properties:
                      where:
                        description: A file and a line, or a partition and an offset.
                        type: string
                      message:
                        description: What is wrong with the record.
                        type: string
                      stored:
                        description: Whether its row was stored all the same, with a null for the bad value.
                        type: boolean
                      time:
                        description: When it was read.
                        type: string
                        format: date-time
                idle:
                  description: Present while the supervisor is idle.
                  type: object
                  required:
                    - since
                    - lastProbeTime
                  properties:
                    since:
                      description: When the peons were ended.
                      type: string
                      format: date-time
                    lastProbeTime:
                      description: When a peon last saw that there is nothing new.
                      type: string
                      format: date-time
                offsets:
                  description: By partition, the offset after the last published record.
                  type: object
                  additionalProperties:
                    type: string
