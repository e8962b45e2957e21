openapi: 3.1.0
info:
  title: warrantywatch
  description: 'Predicted against actual warranty claims and cost, with early warning.


    Send events to `POST /v1/events` or files to `POST /v1/imports`, define products
    with

    `PUT /v1/products/{product}`, and read results under `/v1/products/{product}`.

    Once an API key exists, every call needs one with the scope that its `security`
    names, or `admin`.

    Errors are RFC 9457 problem documents.'
  version: 0.1.0
paths:
  /v1/events:
    post:
      tags:
      - events
      summary: Post Events
      description: Takes one event, an array, NDJSON, CloudEvents or Debezium's changes,
        and answers after the commit.
      operationId: post_events
      parameters:
      - name: mapping
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: Reads each record through this named mapping.
          title: Mapping
        description: Reads each record through this named mapping.
      - name: type
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - sale
            - claim
            - retirement
            - usage
            type: string
          - type: 'null'
          description: For events that name no type.
          title: Type
        description: For events that name no type.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Gives the receipt and stores nothing.
          default: false
          title: Dry Run
        description: Gives the receipt and stores nothing.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
        '207':
          description: Some events were rejected, and are kept as dead letters.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
        '422':
          description: All events were rejected, and are kept as dead letters.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: -1000000000
                      type: integer
                    - type: 'null'
                    description: 1 when absent; negative for a return.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: sale
                    title: Type
                    type: string
                  sold_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required, unless `shipped_on` or `produced_on` is
                      given.
                    title: Sold On
                  shipped_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Shipped On
                  produced_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Produced On
                  batch:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Batch
                  price:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Price
                required:
                - id
                - type
                title: Sale
                type: object
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: 1
                      type: integer
                    - type: 'null'
                    description: 1 when absent.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: claim
                    title: Type
                    type: string
                  claimed_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required.
                    title: Claimed On
                  reported_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: '`claimed_on` when absent.'
                    title: Reported On
                  sold_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Sold On
                  produced_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Produced On
                  restored_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Restored On
                  batch:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Batch
                  part:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Part
                  cause:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Cause
                  provider:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Provider
                  parts_cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Parts Cost
                  labour_cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Labour Cost
                  other_cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Other Cost
                  cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    description: A total with no breakdown.
                    title: Cost
                  currency:
                    anyOf:
                    - pattern: ^\s*[A-Za-z]{3}\s*$
                      type: string
                    - type: 'null'
                    title: Currency
                  status:
                    anyOf:
                    - enum:
                      - open
                      - approved
                      - paid
                      - rejected
                      type: string
                    - type: 'null'
                    description: '`approved` when absent.'
                    title: Status
                  usage:
                    anyOf:
                    - maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    - type: 'null'
                    title: Usage
                  failure_class:
                    anyOf:
                    - enum:
                      - primary
                      - undetermined
                      - pending
                      - secondary
                      - misuse
                      - maintenance_error
                      - systematic
                      - wear
                      - no_fault_found
                      type: string
                    - type: 'null'
                    title: Failure Class
                  severity:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Severity
                  repair_hours:
                    anyOf:
                    - maximum: 1000000.0
                      minimum: 0
                      type: number
                    - type: 'null'
                    title: Repair Hours
                  description:
                    anyOf:
                    - maxLength: 32767
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Description
                  sale_id:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The `id` of its sale, for a claim with no serial.
                    title: Sale Id
                required:
                - id
                - type
                title: Claim
                type: object
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: 1
                      type: integer
                    - type: 'null'
                    description: 1 when absent.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: retirement
                    title: Type
                    type: string
                  retired_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required.
                    title: Retired On
                  sold_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required where there is no `serial`.
                    title: Sold On
                required:
                - id
                - type
                title: Retirement
                type: object
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: 1
                      type: integer
                    - type: 'null'
                    description: 1 when absent.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: usage
                    title: Type
                    type: string
                  read_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required, as are `serial` and `usage`.
                    title: Read On
                  usage:
                    anyOf:
                    - maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    - type: 'null'
                    description: The meter's total, in the product's usage unit.
                    title: Usage
                required:
                - id
                - type
                title: UsageReading
                type: object
              - type: array
                items:
                  oneOf:
                  - additionalProperties: true
                    properties:
                      id:
                        maxLength: 200
                        minLength: 1
                        pattern: ^[^\x00]*$
                        title: Id
                        type: string
                      product:
                        anyOf:
                        - maxLength: 200
                          minLength: 1
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: Required, unless the event is voided.
                        title: Product
                      source:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: The sending system; part of the record's identity.
                        title: Source
                      revision:
                        anyOf:
                        - exclusiveMaximum: 9223372036854775808
                          minimum: 0
                          type: integer
                        - type: 'null'
                        description: The highest revision wins.
                        title: Revision
                      voided:
                        anyOf:
                        - type: boolean
                        - type: 'null'
                        description: Withdraws the record; needs only `type` and `id`.
                        title: Voided
                      quantity:
                        anyOf:
                        - maximum: 1000000000
                          minimum: -1000000000
                          type: integer
                        - type: 'null'
                        description: 1 when absent; negative for a return.
                        title: Quantity
                      serial:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Serial
                      attributes:
                        anyOf:
                        - additionalProperties: true
                          type: object
                        - type: 'null'
                        title: Attributes
                      type:
                        const: sale
                        title: Type
                        type: string
                      sold_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        description: Required, unless `shipped_on` or `produced_on`
                          is given.
                        title: Sold On
                      shipped_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        title: Shipped On
                      produced_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        title: Produced On
                      batch:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Batch
                      price:
                        anyOf:
                        - type: number
                        - type: 'null'
                        title: Price
                    required:
                    - id
                    - type
                    title: Sale
                    type: object
                  - additionalProperties: true
                    properties:
                      id:
                        maxLength: 200
                        minLength: 1
                        pattern: ^[^\x00]*$
                        title: Id
                        type: string
                      product:
                        anyOf:
                        - maxLength: 200
                          minLength: 1
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: Required, unless the event is voided.
                        title: Product
                      source:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: The sending system; part of the record's identity.
                        title: Source
                      revision:
                        anyOf:
                        - exclusiveMaximum: 9223372036854775808
                          minimum: 0
                          type: integer
                        - type: 'null'
                        description: The highest revision wins.
                        title: Revision
                      voided:
                        anyOf:
                        - type: boolean
                        - type: 'null'
                        description: Withdraws the record; needs only `type` and `id`.
                        title: Voided
                      quantity:
                        anyOf:
                        - maximum: 1000000000
                          minimum: 1
                          type: integer
                        - type: 'null'
                        description: 1 when absent.
                        title: Quantity
                      serial:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Serial
                      attributes:
                        anyOf:
                        - additionalProperties: true
                          type: object
                        - type: 'null'
                        title: Attributes
                      type:
                        const: claim
                        title: Type
                        type: string
                      claimed_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        description: Required.
                        title: Claimed On
                      reported_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        description: '`claimed_on` when absent.'
                        title: Reported On
                      sold_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        title: Sold On
                      produced_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        title: Produced On
                      restored_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        title: Restored On
                      batch:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Batch
                      part:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Part
                      cause:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Cause
                      provider:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Provider
                      parts_cost:
                        anyOf:
                        - type: number
                        - type: 'null'
                        title: Parts Cost
                      labour_cost:
                        anyOf:
                        - type: number
                        - type: 'null'
                        title: Labour Cost
                      other_cost:
                        anyOf:
                        - type: number
                        - type: 'null'
                        title: Other Cost
                      cost:
                        anyOf:
                        - type: number
                        - type: 'null'
                        description: A total with no breakdown.
                        title: Cost
                      currency:
                        anyOf:
                        - pattern: ^\s*[A-Za-z]{3}\s*$
                          type: string
                        - type: 'null'
                        title: Currency
                      status:
                        anyOf:
                        - enum:
                          - open
                          - approved
                          - paid
                          - rejected
                          type: string
                        - type: 'null'
                        description: '`approved` when absent.'
                        title: Status
                      usage:
                        anyOf:
                        - maximum: 1000000000000000.0
                          minimum: 0
                          type: number
                        - type: 'null'
                        title: Usage
                      failure_class:
                        anyOf:
                        - enum:
                          - primary
                          - undetermined
                          - pending
                          - secondary
                          - misuse
                          - maintenance_error
                          - systematic
                          - wear
                          - no_fault_found
                          type: string
                        - type: 'null'
                        title: Failure Class
                      severity:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Severity
                      repair_hours:
                        anyOf:
                        - maximum: 1000000.0
                          minimum: 0
                          type: number
                        - type: 'null'
                        title: Repair Hours
                      description:
                        anyOf:
                        - maxLength: 32767
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Description
                      sale_id:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: The `id` of its sale, for a claim with no serial.
                        title: Sale Id
                    required:
                    - id
                    - type
                    title: Claim
                    type: object
                  - additionalProperties: true
                    properties:
                      id:
                        maxLength: 200
                        minLength: 1
                        pattern: ^[^\x00]*$
                        title: Id
                        type: string
                      product:
                        anyOf:
                        - maxLength: 200
                          minLength: 1
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: Required, unless the event is voided.
                        title: Product
                      source:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: The sending system; part of the record's identity.
                        title: Source
                      revision:
                        anyOf:
                        - exclusiveMaximum: 9223372036854775808
                          minimum: 0
                          type: integer
                        - type: 'null'
                        description: The highest revision wins.
                        title: Revision
                      voided:
                        anyOf:
                        - type: boolean
                        - type: 'null'
                        description: Withdraws the record; needs only `type` and `id`.
                        title: Voided
                      quantity:
                        anyOf:
                        - maximum: 1000000000
                          minimum: 1
                          type: integer
                        - type: 'null'
                        description: 1 when absent.
                        title: Quantity
                      serial:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Serial
                      attributes:
                        anyOf:
                        - additionalProperties: true
                          type: object
                        - type: 'null'
                        title: Attributes
                      type:
                        const: retirement
                        title: Type
                        type: string
                      retired_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        description: Required.
                        title: Retired On
                      sold_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        description: Required where there is no `serial`.
                        title: Sold On
                    required:
                    - id
                    - type
                    title: Retirement
                    type: object
                  - additionalProperties: true
                    properties:
                      id:
                        maxLength: 200
                        minLength: 1
                        pattern: ^[^\x00]*$
                        title: Id
                        type: string
                      product:
                        anyOf:
                        - maxLength: 200
                          minLength: 1
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: Required, unless the event is voided.
                        title: Product
                      source:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        description: The sending system; part of the record's identity.
                        title: Source
                      revision:
                        anyOf:
                        - exclusiveMaximum: 9223372036854775808
                          minimum: 0
                          type: integer
                        - type: 'null'
                        description: The highest revision wins.
                        title: Revision
                      voided:
                        anyOf:
                        - type: boolean
                        - type: 'null'
                        description: Withdraws the record; needs only `type` and `id`.
                        title: Voided
                      quantity:
                        anyOf:
                        - maximum: 1000000000
                          minimum: 1
                          type: integer
                        - type: 'null'
                        description: 1 when absent.
                        title: Quantity
                      serial:
                        anyOf:
                        - maxLength: 200
                          pattern: ^[^\x00]*$
                          type: string
                        - type: 'null'
                        title: Serial
                      attributes:
                        anyOf:
                        - additionalProperties: true
                          type: object
                        - type: 'null'
                        title: Attributes
                      type:
                        const: usage
                        title: Type
                        type: string
                      read_on:
                        anyOf:
                        - description: An ISO date or timestamp.
                          examples:
                          - '2025-03-04'
                          type: string
                        - type: 'null'
                        description: Required, as are `serial` and `usage`.
                        title: Read On
                      usage:
                        anyOf:
                        - maximum: 1000000000000000.0
                          minimum: 0
                          type: number
                        - type: 'null'
                        description: The meter's total, in the product's usage unit.
                        title: Usage
                    required:
                    - id
                    - type
                    title: UsageReading
                    type: object
            example:
              type: sale
              id: INV-1
              product: heat-pump
              sold_on: '2025-03-04'
              serial: '0042'
          application/x-ndjson:
            schema:
              type: string
              description: An event a line.
          application/cloudevents+json:
            schema:
              type: object
              required:
              - specversion
              - data
              properties:
                specversion:
                  type: string
                id:
                  type: string
                source:
                  type: string
                type:
                  type: string
                data:
                  type: object
                  description: An event.
          application/cloudevents-batch+json:
            schema:
              type: array
              items:
                type: object
                required:
                - specversion
                - data
                properties:
                  specversion:
                    type: string
                  id:
                    type: string
                  source:
                    type: string
                  type:
                    type: string
                  data:
                    type: object
                    description: An event.
      security:
      - key:
        - ingest
      - keyHeader:
        - ingest
      - {}
  /v1/imports:
    post:
      tags:
      - imports
      summary: Import Table
      description: 'Loads a table, sent as the body or as a form''s file, and answers
        after the commit.


        422 carries the receipt when every row was rejected, and a problem when the
        whole file was refused.

        A dry run''s problem also lists the file''s `columns`.'
      operationId: import_table
      parameters:
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: Such as utf-8, cp1250 or cp1252.
          title: Encoding
        description: Such as utf-8, cp1250 or cp1252.
      - name: date_order
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - dmy
            - mdy
            - ymd
            type: string
          - type: 'null'
          description: How to read 03/04/2025.
          title: Date Order
        description: How to read 03/04/2025.
      - name: date_format
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 64
          - type: 'null'
          description: A strptime pattern such as %d.%m.%Y, or `epoch_days`.
          title: Date Format
        description: A strptime pattern such as %d.%m.%Y, or `epoch_days`.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - point
            - comma
            type: string
          - type: 'null'
          description: 'The decimal mark: how to read 1,234.'
          title: Decimal
        description: 'The decimal mark: how to read 1,234.'
      - name: delimiter
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: One character, or `tab`.
          title: Delimiter
        description: One character, or `tab`.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of a workbook's sheet.
          title: Sheet
        description: The name of a workbook's sheet.
      - name: header_row
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            minimum: 1
          - type: 'null'
          description: The header's row, as a spreadsheet shows it.
          title: Header Row
        description: The header's row, as a spreadsheet shows it.
      - name: type
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - sale
            - claim
            - retirement
            - usage
            type: string
          - enum:
            - nevada
            - unit
            type: string
          - type: 'null'
          description: Required, unless the mapping has it or each row names its own.
          title: Type
        description: Required, unless the mapping has it or each row names its own.
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: For rows that name no product.
          title: Product
        description: For rows that name no product.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Gives the receipt and stores nothing.
          default: false
          title: Dry Run
        description: Gives the receipt and stores nothing.
      - name: forget
        in: query
        required: false
        schema:
          type: boolean
          description: Ignores the choices of earlier imports with this header.
          default: false
          title: Forget
        description: Ignores the choices of earlier imports with this header.
      - name: as_before
        in: query
        required: false
        schema:
          type: boolean
          description: Also takes the product and source of the last import with this
            header.
          default: false
          title: As Before
        description: Also takes the product and source of the last import with this
          header.
      - name: mapping
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: The name of a mapping.
          title: Mapping
        description: The name of a mapping.
      - name: column
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
          description: FIELD=HEADER. A field given twice is added up or joined.
          title: Column
        description: FIELD=HEADER. A field given twice is added up or joined.
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
          description: A column that is an attribute, whatever it looks like.
          title: Attribute
        description: A column that is an attribute, whatever it looks like.
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
          description: 'WORD=STATUS: what one of the file''s status words means. A
            unit''s is failed or running.'
          title: Status
        description: 'WORD=STATUS: what one of the file''s status words means. A unit''s
          is failed or running.'
      - name: source
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: For rows that name none; keeps two systems' ids apart.
          title: Source
        description: For rows that name none; keeps two systems' ids apart.
      - name: currency
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^\s*[A-Za-z]{3}\s*$
          - type: 'null'
          description: For costs that name none.
          title: Currency
        description: For costs that name none.
      - name: repeated_ids
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - last
            - sum
            type: string
          - type: 'null'
          description: Of rows that share an id, the `last` counts, or their costs
            are a claim's `sum`.
          title: Repeated Ids
        description: Of rows that share an id, the `last` counts, or their costs are
          a claim's `sum`.
      - name: start
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: The first sale period of a Nevada chart that has no dates.
          title: Start
        description: The first sale period of a Nevada chart that has no dates.
      - name: period
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - day
            - week
            - month
            - quarter
            - year
            type: string
          - type: 'null'
          description: What `2025-03`, or a Nevada chart's `3`, counts, where the
            file does not show it.
          title: Period
        description: What `2025-03`, or a Nevada chart's `3`, counts, where the file
          does not show it.
      - name: fill_down
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether an empty cell in the first columns stands for the value
            above it.
          title: Fill Down
        description: Whether an empty cell in the first columns stands for the value
          above it.
      - name: cumulative
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether a Nevada chart's cells are running totals.
          title: Cumulative
        description: Whether a Nevada chart's cells are running totals.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: '`csv` or `xlsx` answers with the rejected rows, in place of
            the receipt.'
          title: Format
        description: '`csv` or `xlsx` answers with the rejected rows, in place of
          the receipt.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReceipt'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '207':
          description: Some rows were rejected.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReceipt'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          text/csv:
            schema:
              type: string
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      security:
      - key:
        - ingest
      - keyHeader:
        - ingest
      - {}
    get:
      tags:
      - imports
      summary: List Imports
      description: The imports, newest first. A download has them all.
      operationId: list_imports
      parameters:
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only those that were given this product.
          title: Product
        description: Only those that were given this product.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          default: 100
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportList'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/mappings:
    get:
      tags:
      - imports
      summary: List Mappings
      description: The shipped mappings and the operator's own, each with its rules
        or its file's fault.
      operationId: list_mappings
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MappingList'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/nevada/export:
    get:
      tags:
      - imports
      summary: Export Nevada
      description: Units and actual claims as a Nevada chart for Weibull++ or Minitab.
        `type=nevada` imports it back.
      operationId: export_nevada
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: layout
        in: query
        required: false
        schema:
          enum:
          - weibull
          - minitab
          type: string
          default: weibull
          title: Layout
      - name: period
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - day
            - week
            - month
            type: string
          - type: 'null'
          description: The product's own when absent.
          title: Period
        description: The product's own when absent.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: CSV when absent.
          title: Format
        description: CSV when absent.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      responses:
        '200':
          description: Successful Response
          content:
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/imports/{import_id}:
    get:
      tags:
      - imports
      summary: Get Import
      description: One entry of the history.
      operationId: get_import
      parameters:
      - name: import_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Import Id
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportEntry'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/imports/{import_id}/undo:
    post:
      tags:
      - imports
      summary: Undo Import
      description: Takes an import back, all or nothing. It restores what the import
        replaced, and keeps later changes.
      operationId: undo_import
      parameters:
      - name: import_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Import Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Says what it would do, and changes nothing.
          default: false
          title: Dry Run
        description: Says what it would do, and changes nothing.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Undone'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/products/{product}:
    delete:
      tags:
      - products
      summary: Delete Product
      description: Deletes a product with its events, alerts and cases, for good.
      operationId: delete_product
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Says what it would do, and changes nothing.
          default: false
          title: Dry Run
        description: Says what it would do, and changes nothing.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductChange'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    put:
      tags:
      - products
      summary: Put Product
      description: Defines a product, in JSON or YAML. A changed definition becomes
        a new version.
      operationId: put_product
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProductDefinition'
          application/yaml:
            schema:
              $ref: '#/components/schemas/ProductDefinition'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    patch:
      tags:
      - products
      summary: Patch Product
      description: 'Changes the fields that are sent, and keeps the others. Null removes
        a field; a list is replaced whole.


        An assumed product has no fields to keep, so it needs `warranty`.'
      operationId: patch_product
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema:
              type: object
          application/json:
            schema:
              type: object
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    get:
      tags:
      - products
      summary: Get Product
      description: The present definition, as it was given.
      operationId: get_product
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/merge:
    post:
      tags:
      - products
      summary: Merge Product
      description: Moves all that a product has into another, and removes it. Later
        events under its name go there too.
      operationId: merge_product
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Says what it would do, and changes nothing.
          default: false
          title: Dry Run
        description: Says what it would do, and changes nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Merge'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductChange'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/products/{product}/rename:
    post:
      tags:
      - products
      summary: Rename Product
      description: Gives a product a name that no other has. Later events under its
        old name still reach it.
      operationId: rename_product
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Says what it would do, and changes nothing.
          default: false
          title: Dry Run
        description: Says what it would do, and changes nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rename'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductChange'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/erasures:
    post:
      tags:
      - personal data
      summary: Erase Value
      description: 'Replaces a serial, or an attribute''s value, by a pseudonym, for
        good and in later events too.


        The events that carry it lose their free text. The figures stand.'
      operationId: erase_value
      parameters:
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Says what it would do, and changes nothing.
          default: false
          title: Dry Run
        description: Says what it would do, and changes nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ErasureRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Erasure'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/products/{product}/doubtful:
    get:
      tags:
      - results
      summary: Get Doubtful
      description: Costs and quantities so far beyond all others that they steer no
        estimate until they are confirmed.
      operationId: get_doubtful
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DoubtfulRows'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/confirmations:
    post:
      tags:
      - results
      summary: Confirm Value
      description: Vouches for a doubtful value. It is added to `confirmed`, in a
        new version of the definition.
      operationId: confirm_value
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Confirmation'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/dead-letters:
    get:
      tags:
      - dead letters
      summary: Get Dead Letters
      description: Rejected input with its field, reason and origin, the latest first.
      operationId: get_dead_letters
      parameters:
      - name: state
        in: query
        required: false
        schema:
          enum:
          - open
          - replayed
          - superseded
          - dismissed
          - all
          type: string
          default: open
          title: State
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
      - name: type
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Type
      - name: channel
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - http
            - kafka
            - file
            type: string
          - type: 'null'
          title: Channel
      - name: field
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: The field at fault.
          title: Field
        description: The field at fault.
      - name: origin
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: 'Part of the origin: a topic, a file or a caller.'
          title: Origin
        description: 'Part of the origin: a topic, a file or a caller.'
      - name: since
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Last received on or after this day, in UTC.
          title: Since
        description: Last received on or after this day, in UTC.
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 10000
            minimum: 1
          - type: 'null'
          description: 100 by default; a download has all rows.
          title: Limit
        description: 100 by default; a download has all rows.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeadLetterList'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/dead-letters/replay:
    post:
      tags:
      - dead letters
      summary: Replay Dead Letters
      description: 'Replays the letters that the filters select, oldest first: with
        no filter, all that are open.'
      operationId: replay_dead_letters
      parameters:
      - name: mapping
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: In place of each letter's own mapping.
          title: Mapping
        description: In place of each letter's own mapping.
      - name: force
        in: query
        required: false
        schema:
          type: boolean
          description: Stores an event even over a version that came later.
          default: false
          title: Force
        description: Stores an event even over a version that came later.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Gives the receipt and changes nothing.
          default: false
          title: Dry Run
        description: Gives the receipt and changes nothing.
      - name: state
        in: query
        required: false
        schema:
          enum:
          - open
          - replayed
          - superseded
          - dismissed
          - all
          type: string
          default: open
          title: State
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
      - name: type
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Type
      - name: channel
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - http
            - kafka
            - file
            type: string
          - type: 'null'
          title: Channel
      - name: field
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: The field at fault.
          title: Field
        description: The field at fault.
      - name: origin
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: 'Part of the origin: a topic, a file or a caller.'
          title: Origin
        description: 'Part of the origin: a topic, a file or a caller.'
      - name: since
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Last received on or after this day, in UTC.
          title: Since
        description: Last received on or after this day, in UTC.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayReceipt'
        '207':
          description: Some letters were rejected again.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayReceipt'
        '422':
          description: All letters were rejected again.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayReceipt'
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/dead-letters/dismiss:
    post:
      tags:
      - dead letters
      summary: Dismiss Dead Letters
      description: Closes the open letters that the filters select. They are kept,
        and can still be replayed.
      operationId: dismiss_dead_letters
      parameters:
      - name: state
        in: query
        required: false
        schema:
          enum:
          - open
          - replayed
          - superseded
          - dismissed
          - all
          type: string
          default: open
          title: State
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
      - name: type
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Type
      - name: channel
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - http
            - kafka
            - file
            type: string
          - type: 'null'
          title: Channel
      - name: field
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: The field at fault.
          title: Field
        description: The field at fault.
      - name: origin
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: 'Part of the origin: a topic, a file or a caller.'
          title: Origin
        description: 'Part of the origin: a topic, a file or a caller.'
      - name: since
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Last received on or after this day, in UTC.
          title: Since
        description: Last received on or after this day, in UTC.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dismissal'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/dead-letters/{letter_id}:
    get:
      tags:
      - dead letters
      summary: Get Dead Letter
      description: One letter, with up to 1 MiB of its input.
      operationId: get_dead_letter
      parameters:
      - name: letter_id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
          exclusiveMaximum: 9223372036854775808
          title: Letter Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeadLetter'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/dead-letters/{letter_id}/payload:
    get:
      tags:
      - dead letters
      summary: Get Dead Letter Payload
      description: The whole of a letter's input, as bytes.
      operationId: get_dead_letter_payload
      parameters:
      - name: letter_id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
          exclusiveMaximum: 9223372036854775808
          title: Letter Id
      responses:
        '200':
          description: Successful Response
          content:
            application/octet-stream:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/dead-letters/{letter_id}/replay:
    post:
      tags:
      - dead letters
      summary: Replay Dead Letter
      description: Replays one letter. A body is the corrected event, which is stored
        in its place.
      operationId: replay_dead_letter
      parameters:
      - name: letter_id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
          exclusiveMaximum: 9223372036854775808
          title: Letter Id
      - name: mapping
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: In place of each letter's own mapping.
          title: Mapping
        description: In place of each letter's own mapping.
      - name: force
        in: query
        required: false
        schema:
          type: boolean
          description: Stores an event even over a version that came later.
          default: false
          title: Force
        description: Stores an event even over a version that came later.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Gives the receipt and changes nothing.
          default: false
          title: Dry Run
        description: Gives the receipt and changes nothing.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayReceipt'
        '207':
          description: Some letters were rejected again.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayReceipt'
        '422':
          description: All letters were rejected again.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayReceipt'
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: -1000000000
                      type: integer
                    - type: 'null'
                    description: 1 when absent; negative for a return.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: sale
                    title: Type
                    type: string
                  sold_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required, unless `shipped_on` or `produced_on` is
                      given.
                    title: Sold On
                  shipped_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Shipped On
                  produced_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Produced On
                  batch:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Batch
                  price:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Price
                required:
                - id
                - type
                title: Sale
                type: object
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: 1
                      type: integer
                    - type: 'null'
                    description: 1 when absent.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: claim
                    title: Type
                    type: string
                  claimed_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required.
                    title: Claimed On
                  reported_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: '`claimed_on` when absent.'
                    title: Reported On
                  sold_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Sold On
                  produced_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Produced On
                  restored_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    title: Restored On
                  batch:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Batch
                  part:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Part
                  cause:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Cause
                  provider:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Provider
                  parts_cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Parts Cost
                  labour_cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Labour Cost
                  other_cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    title: Other Cost
                  cost:
                    anyOf:
                    - type: number
                    - type: 'null'
                    description: A total with no breakdown.
                    title: Cost
                  currency:
                    anyOf:
                    - pattern: ^\s*[A-Za-z]{3}\s*$
                      type: string
                    - type: 'null'
                    title: Currency
                  status:
                    anyOf:
                    - enum:
                      - open
                      - approved
                      - paid
                      - rejected
                      type: string
                    - type: 'null'
                    description: '`approved` when absent.'
                    title: Status
                  usage:
                    anyOf:
                    - maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    - type: 'null'
                    title: Usage
                  failure_class:
                    anyOf:
                    - enum:
                      - primary
                      - undetermined
                      - pending
                      - secondary
                      - misuse
                      - maintenance_error
                      - systematic
                      - wear
                      - no_fault_found
                      type: string
                    - type: 'null'
                    title: Failure Class
                  severity:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Severity
                  repair_hours:
                    anyOf:
                    - maximum: 1000000.0
                      minimum: 0
                      type: number
                    - type: 'null'
                    title: Repair Hours
                  description:
                    anyOf:
                    - maxLength: 32767
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Description
                  sale_id:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The `id` of its sale, for a claim with no serial.
                    title: Sale Id
                required:
                - id
                - type
                title: Claim
                type: object
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: 1
                      type: integer
                    - type: 'null'
                    description: 1 when absent.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: retirement
                    title: Type
                    type: string
                  retired_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required.
                    title: Retired On
                  sold_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required where there is no `serial`.
                    title: Sold On
                required:
                - id
                - type
                title: Retirement
                type: object
              - additionalProperties: true
                properties:
                  id:
                    maxLength: 200
                    minLength: 1
                    pattern: ^[^\x00]*$
                    title: Id
                    type: string
                  product:
                    anyOf:
                    - maxLength: 200
                      minLength: 1
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: Required, unless the event is voided.
                    title: Product
                  source:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    description: The sending system; part of the record's identity.
                    title: Source
                  revision:
                    anyOf:
                    - exclusiveMaximum: 9223372036854775808
                      minimum: 0
                      type: integer
                    - type: 'null'
                    description: The highest revision wins.
                    title: Revision
                  voided:
                    anyOf:
                    - type: boolean
                    - type: 'null'
                    description: Withdraws the record; needs only `type` and `id`.
                    title: Voided
                  quantity:
                    anyOf:
                    - maximum: 1000000000
                      minimum: 1
                      type: integer
                    - type: 'null'
                    description: 1 when absent.
                    title: Quantity
                  serial:
                    anyOf:
                    - maxLength: 200
                      pattern: ^[^\x00]*$
                      type: string
                    - type: 'null'
                    title: Serial
                  attributes:
                    anyOf:
                    - additionalProperties: true
                      type: object
                    - type: 'null'
                    title: Attributes
                  type:
                    const: usage
                    title: Type
                    type: string
                  read_on:
                    anyOf:
                    - description: An ISO date or timestamp.
                      examples:
                      - '2025-03-04'
                      type: string
                    - type: 'null'
                    description: Required, as are `serial` and `usage`.
                    title: Read On
                  usage:
                    anyOf:
                    - maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    - type: 'null'
                    description: The meter's total, in the product's usage unit.
                    title: Usage
                required:
                - id
                - type
                title: UsageReading
                type: object
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/dead-letters/{letter_id}/dismiss:
    post:
      tags:
      - dead letters
      summary: Dismiss Dead Letter
      description: Closes one letter. It is kept, and can still be replayed.
      operationId: dismiss_dead_letter
      parameters:
      - name: letter_id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
          exclusiveMaximum: 9223372036854775808
          title: Letter Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeadLetter'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/products:
    get:
      tags:
      - products
      summary: List Products
      description: Products by name, with their latest cumulative figures.
      operationId: list_products
      parameters:
      - name: search
        in: query
        required: false
        schema:
          type: string
          description: Part of the name, in any letter case.
          default: ''
          title: Search
        description: Part of the name, in any letter case.
      - name: assumed
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Assumed
      - name: firing
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Has an open alert.
          title: Firing
        description: Has an open alert.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          default: 100
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductList'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/versions:
    get:
      tags:
      - products
      summary: List Versions
      description: Every version of the definition, with who made it.
      operationId: list_versions
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DefinitionVersions'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/periods:
    get:
      tags:
      - results
      summary: Get Periods
      description: Predicted against actual for each period, with the state of the
        limits and of the data.
      operationId: get_periods
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: level
        in: query
        required: false
        schema:
          type: number
          maximum: 0.999
          minimum: 0.5
          description: Of the prediction bands.
          default: 0.9
          title: Level
        description: Of the prediction bands.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Periods'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/nevada:
    get:
      tags:
      - results
      summary: Get Nevada
      description: Sale period by claim period, actual and predicted. A download has
        one row for each cell.
      operationId: get_nevada
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: measure
        in: query
        required: false
        schema:
          enum:
          - claims
          - cost
          - cost_per_claim
          type: string
          default: claims
          title: Measure
      - name: period
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - day
            - week
            - month
            type: string
          - type: 'null'
          title: Period
      - name: against
        in: query
        required: false
        schema:
          enum:
          - prediction
          - weibull
          type: string
          description: '`weibull` fits one life to the whole chart, as Weibull++ does.'
          default: prediction
          title: Against
        description: '`weibull` fits one life to the whole chart, as Weibull++ does.'
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Nevada'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/findings:
    get:
      tags:
      - results
      summary: Get Findings
      description: What would have an alert open on that day. It notifies nobody.
      operationId: get_findings
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Findings'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/claims:
    get:
      tags:
      - results
      summary: Get Claims
      description: Claims that are not voided, each with its cohort and how it counts.
      operationId: get_claims
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 10000
            minimum: 1
          - type: 'null'
          description: 100 by default; a download has all rows.
          title: Limit
        description: 100 by default; a download has all rows.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ClaimList'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/claims/{id}/history:
    get:
      tags:
      - results
      summary: Get Claim History
      description: Every version of a claim.
      operationId: get_claim_history
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: source
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Source
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/History'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/events/{type}/{id}/history:
    get:
      tags:
      - results
      - events
      summary: Get Event History
      description: Every version of any record.
      operationId: get_event_history
      parameters:
      - name: type
        in: path
        required: true
        schema:
          enum:
          - sale
          - claim
          - retirement
          - usage
          type: string
          title: Type
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: source
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Source
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/History'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/forecast:
    get:
      tags:
      - forecast
      summary: Get Forecast
      description: Claims and cost in each period ahead, their total and the reserve,
        with prediction intervals.
      operationId: get_forecast
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: periods
        in: query
        required: false
        schema:
          type: integer
          maximum: 3660
          minimum: 1
          description: How many periods a forecast covers.
          default: 13
          title: Periods
        description: How many periods a forecast covers.
      - name: level
        in: query
        required: false
        schema:
          type: number
          maximum: 0.9999
          minimum: 0.01
          description: Of the prediction intervals.
          default: 0.9
          title: Level
        description: Of the prediction intervals.
      - name: with_sales_plan
        in: query
        required: false
        schema:
          type: boolean
          description: Adds planned sales, but not to the reserve.
          default: false
          title: With Sales Plan
        description: Adds planned sales, but not to the reserve.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Forecast'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/published:
    get:
      tags:
      - forecast
      summary: Get Published
      description: Closed periods as first published and as restated, and how good
        past forecasts were.
      operationId: get_published
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 400
          minimum: 1
          default: 52
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: hindcasts
        in: query
        required: false
        schema:
          type: integer
          maximum: 100
          minimum: 0
          description: Forecasts to make now for earlier days.
          default: 8
          title: Hindcasts
        description: Forecasts to make now for earlier days.
      - name: periods
        in: query
        required: false
        schema:
          type: integer
          maximum: 3660
          minimum: 1
          description: How many periods a forecast covers.
          default: 13
          title: Periods
        description: How many periods a forecast covers.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Published'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/variance:
    get:
      tags:
      - forecast
      summary: Get Variance
      description: The gap between actual and planned cost, split into sales volume,
        claim rate and cost per claim.
      operationId: get_variance
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: A day of the first period.
          title: From
        description: A day of the first period.
      - name: to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: A day of the last period.
          title: To
        description: A day of the last period.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Variance'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/life-fit:
    post:
      tags:
      - forecast
      summary: Fit Life Distribution
      description: Weibull, lognormal, gamma and exponential lives by maximum likelihood,
        with bounds and AIC.
      operationId: fit_life_distribution
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LifeFitAnswer'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                distribution:
                  anyOf:
                  - enum:
                    - weibull
                    - lognormal
                    - gamma
                    - exponential
                    type: string
                  - const: best
                    type: string
                  default: best
                  description: '`best` takes the lowest AIC. Where under 0.1% have
                    failed, the Weibull wins a near tie.'
                  title: Distribution
                observations:
                  items:
                    additionalProperties: false
                    description: '`low` = `high` is a failure at that age, no `high`
                      a survivor, and else a failure between the two.'
                    properties:
                      low:
                        maximum: 1000000000000000.0
                        minimum: 0
                        title: Low
                        type: number
                      high:
                        anyOf:
                        - maximum: 1000000000000000.0
                          minimum: 0
                          type: number
                        - type: 'null'
                        title: High
                      count:
                        default: 1
                        maximum: 1000000000000.0
                        minimum: 0
                        title: Count
                        type: number
                    required:
                    - low
                    title: Observation
                    type: object
                  maxItems: 100000
                  title: Observations
                  type: array
                confidence:
                  default: 0.9
                  description: Of the two-sided bounds.
                  maximum: 0.9999
                  minimum: 0.5
                  title: Confidence
                  type: number
                horizon:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: Asks how many survivors fail as each ages by this much.
                  title: Horizon
              required:
              - observations
              title: LifeFitRequest
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/provision:
    get:
      tags:
      - provision
      summary: Get Provision
      description: The roll-forward of the warranty provision, by product, family
        and currency.
      operationId: get_provision
      parameters:
      - name: from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: The first day; by default, of the month of `to`.
          title: From
        description: The first day; by default, of the month of `to`.
      - name: to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: The last day; by default, today.
          title: To
        description: The last day; by default, today.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: by
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - month
            - quarter
            - year
            type: string
          - type: 'null'
          description: Also gives the totals in such steps.
          title: By
        description: Also gives the totals in such steps.
      - name: discount_rate
        in: query
        required: false
        schema:
          type: number
          maximum: 0.5
          minimum: 0
          description: Yearly, such as 0.04. Gives present values, and `unwinding`.
          default: 0.0
          title: Discount Rate
        description: Yearly, such as 0.04. Gives present values, and `unwinding`.
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this product.
          title: Product
        description: Only this product.
      - name: family
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this family's products.
          title: Family
        description: Only this family's products.
      - name: currency
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^\s*[A-Za-z]{3}\s*$
          - type: 'null'
          description: Also gives one total in this currency.
          title: Currency
        description: Also gives one total in this currency.
      - name: rate
        in: query
        required: false
        schema:
          anyOf:
          - type: array
            items:
              type: string
          - type: 'null'
          description: What one unit of another currency is worth in it, as `USD:0.92`.
            Repeat it.
          title: Rate
        description: What one unit of another currency is worth in it, as `USD:0.92`.
          Repeat it.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Provision'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/run-off:
    get:
      tags:
      - provision
      summary: Get Run Off
      description: Earlier reserves against what their units have cost since, and
        are still expected to.
      operationId: get_run_off
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: every
        in: query
        required: false
        schema:
          enum:
          - month
          - quarter
          - year
          type: string
          description: Takes the reserves at the ends of these.
          default: quarter
          title: Every
        description: Takes the reserves at the ends of these.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 120
          minimum: 1
          description: How many of the latest.
          default: 12
          title: Limit
        description: How many of the latest.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunOff'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/provision/closes:
    get:
      tags:
      - provision
      summary: List Closes
      description: Each product's last closed month, and the record of who closed
        and reopened which.
      operationId: list_closes
      parameters:
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this product.
          title: Product
        description: Only this product.
      - name: family
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this family's products.
          title: Family
        description: Only this family's products.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Closes'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/provision/close:
    post:
      tags:
      - provision
      summary: Close Month
      description: Keeps the figures of a month, and of all before it. Later corrections
        show in the next open month.
      operationId: close_month
      parameters:
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Says what it would do, and changes nothing.
          default: false
          title: Dry Run
        description: Says what it would do, and changes nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MonthChange'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CloseOutcome'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/provision/reopen:
    post:
      tags:
      - provision
      summary: Reopen Month
      description: Reopens a month and all after it, and records who did and why.
      operationId: reopen_month
      parameters:
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Says what it would do, and changes nothing.
          default: false
          title: Dry Run
        description: Says what it would do, and changes nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MonthChange'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CloseOutcome'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/families:
    get:
      tags:
      - families
      summary: List Families
      description: The families with their products, and their definitions and the
        company's.
      operationId: list_families
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyList'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/families/{family}:
    put:
      tags:
      - families
      summary: Put Family
      description: Sets a family's currency, exchange rates and limits. `{}` removes
        them.
      operationId: put_family
      parameters:
      - name: family
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Family
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyDefinition'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FamilyDefinition'
          application/yaml:
            schema:
              $ref: '#/components/schemas/FamilyDefinition'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/company:
    put:
      tags:
      - families
      summary: Put Company
      description: Sets the same for all products together.
      operationId: put_company
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FamilyDefinition'
          application/yaml:
            schema:
              $ref: '#/components/schemas/FamilyDefinition'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyDefinition'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/totals:
    get:
      tags:
      - families
      summary: Get Totals
      description: Actuals, predictions, the forecast, the reserve and the limits
        of a family or of the whole company.
      operationId: get_totals
      parameters:
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: months
        in: query
        required: false
        schema:
          type: integer
          maximum: 120
          minimum: 1
          description: How many the forecast covers.
          default: 12
          title: Months
        description: How many the forecast covers.
      - name: with_sales_plan
        in: query
        required: false
        schema:
          type: boolean
          description: Adds planned sales, but not to the reserve.
          default: false
          title: With Sales Plan
        description: Adds planned sales, but not to the reserve.
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this product.
          title: Product
        description: Only this product.
      - name: family
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this family's products.
          title: Family
        description: Only this family's products.
      - name: currency
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^\s*[A-Za-z]{3}\s*$
          - type: 'null'
          description: Also gives one total in this currency.
          title: Currency
        description: Also gives one total in this currency.
      - name: rate
        in: query
        required: false
        schema:
          anyOf:
          - type: array
            items:
              type: string
          - type: 'null'
          description: What one unit of another currency is worth in it, as `USD:0.92`.
            Repeat it.
          title: Rate
        description: What one unit of another currency is worth in it, as `USD:0.92`.
          Repeat it.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GroupTotals'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/monthly-report:
    get:
      tags:
      - provision
      summary: Get Monthly Report
      description: What changed, predicted against actual, the provision, top parts,
        alerts, cases and caveats.
      operationId: get_monthly_report
      parameters:
      - name: month
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: As 2025-03; by default, the last that is over.
          title: Month
        description: As 2025-03; by default, the last that is over.
      - name: discount_rate
        in: query
        required: false
        schema:
          type: number
          maximum: 0.5
          minimum: 0
          description: Yearly, such as 0.04. Gives present values, and `unwinding`.
          default: 0.0
          title: Discount Rate
        description: Yearly, such as 0.04. Gives present values, and `unwinding`.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - html
          - xlsx
          type: string
          description: '`html` is one self-contained file, fit to print.'
          default: json
          title: Format
        description: '`html` is one self-contained file, fit to print.'
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this product.
          title: Product
        description: Only this product.
      - name: family
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this family's products.
          title: Family
        description: Only this family's products.
      - name: currency
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^\s*[A-Za-z]{3}\s*$
          - type: 'null'
          description: Also gives one total in this currency.
          title: Currency
        description: Also gives one total in this currency.
      - name: rate
        in: query
        required: false
        schema:
          anyOf:
          - type: array
            items:
              type: string
          - type: 'null'
          description: What one unit of another currency is worth in it, as `USD:0.92`.
            Repeat it.
          title: Rate
        description: What one unit of another currency is worth in it, as `USD:0.92`.
          Repeat it.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MonthlyReport'
            text/html:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/backtest:
    get:
      tags:
      - results
      summary: Get Backtest
      description: The live rules, run at the last day of each period on what was
        known then. It notifies nobody.
      operationId: get_backtest
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: By default, the product's first period.
          title: From
        description: By default, the product's first period.
      - name: to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: By default, today.
          title: To
        description: By default, today.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
    post:
      tags:
      - results
      summary: Try Backtest
      description: The same with trial limits, a trial budget or other watched attributes.
        It stores nothing.
      operationId: try_backtest
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: By default, the product's first period.
          title: From
        description: By default, the product's first period.
      - name: to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: By default, today.
          title: To
        description: By default, today.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Trial'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/shared-parts:
    get:
      tags:
      - results
      summary: Get Shared Parts
      description: The parts that are watched across products, as the scheduler last
        saw them; the worst first.
      operationId: get_shared_parts
      parameters:
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SharedParts'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/sensitivity:
    get:
      tags:
      - results
      summary: Get Sensitivity
      description: How long the early warning would take to notice a lasting rise,
        in all claims and in each part's.
      operationId: get_sensitivity
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: factor
        in: query
        required: false
        schema:
          type: number
          maximum: 1000.0
          exclusiveMinimum: 1
          description: 2 is a doubling.
          default: 2.0
          title: Factor
        description: 2 is a doubling.
      - name: part
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Part
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 2000
          minimum: 1
          description: Of parts.
          default: 100
          title: Limit
        description: Of parts.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Sensitivity'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/reliability:
    get:
      tags:
      - Reliability
      summary: Get Reliability
      description: Operating time, MTBF and failure rate with bounds, the trend, and
        availability.
      operationId: get_reliability
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          exclusiveMaximum: 1
          exclusiveMinimum: 0
          description: Of the two-sided bounds and of the one-sided one.
          default: 0.9
          title: Confidence
        description: Of the two-sided bounds and of the one-sided one.
      - name: part
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: A part or subsystem; the whole product when absent.
          title: Part
        description: A part or subsystem; the whole product when absent.
      - name: mission
        in: query
        required: false
        schema:
          type: array
          items:
            type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          maxItems: 1000
          description: Times for R(t).
          default: []
          title: Mission
        description: Times for R(t).
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          - rolling
          type: string
          description: '`rolling` is `warranty` over the last `days`.'
          default: warranty
          title: Window
        description: '`rolling` is `warranty` over the last `days`.'
      - name: days
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 36525
            minimum: 1
          - type: 'null'
          description: Only the last so many days; 365 for `rolling`.
          title: Days
        description: Only the last so many days; 365 for `rolling`.
      - name: run_in_days
        in: query
        required: false
        schema:
          type: integer
          maximum: 36525
          minimum: 0
          description: Leaves out each unit's first days.
          default: 0
          title: Run In Days
        description: Leaves out each unit's first days.
      - name: time_base
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - usage
            - calendar
            type: string
          - type: 'null'
          description: '`usage` where a rate of use is known.'
          title: Time Base
        description: '`usage` where a rate of use is known.'
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only these severities.
          default: []
          title: Severity
        description: Only these severities.
      - name: less_downtime
        in: query
        required: false
        schema:
          type: boolean
          description: Takes down time off the operating time.
          default: false
          title: Less Downtime
        description: Takes down time off the operating time.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reliability'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/reliability/parts:
    get:
      tags:
      - Reliability
      summary: Get Part Rates
      description: The failure rate of each node of the part tree, and of each other
        part that claims name.
      operationId: get_part_rates
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          exclusiveMaximum: 1
          exclusiveMinimum: 0
          description: Of the two-sided bounds and of the one-sided one.
          default: 0.9
          title: Confidence
        description: Of the two-sided bounds and of the one-sided one.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          - rolling
          type: string
          description: '`rolling` is `warranty` over the last `days`.'
          default: warranty
          title: Window
        description: '`rolling` is `warranty` over the last `days`.'
      - name: days
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 36525
            minimum: 1
          - type: 'null'
          description: Only the last so many days; 365 for `rolling`.
          title: Days
        description: Only the last so many days; 365 for `rolling`.
      - name: run_in_days
        in: query
        required: false
        schema:
          type: integer
          maximum: 36525
          minimum: 0
          description: Leaves out each unit's first days.
          default: 0
          title: Run In Days
        description: Leaves out each unit's first days.
      - name: time_base
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - usage
            - calendar
            type: string
          - type: 'null'
          description: '`usage` where a rate of use is known.'
          title: Time Base
        description: '`usage` where a rate of use is known.'
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only these severities.
          default: []
          title: Severity
        description: Only these severities.
      - name: less_downtime
        in: query
        required: false
        schema:
          type: boolean
          description: Takes down time off the operating time.
          default: false
          title: Less Downtime
        description: Takes down time off the operating time.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PartRates'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/reliability/mcf:
    get:
      tags:
      - Reliability
      summary: Get Mean Cumulative Function
      description: Failures per unit by age.
      operationId: get_mean_cumulative_function
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          type: string
          default: warranty
          title: Window
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          exclusiveMaximum: 1
          exclusiveMinimum: 0
          description: Of the two-sided bounds and of the one-sided one.
          default: 0.9
          title: Confidence
        description: Of the two-sided bounds and of the one-sided one.
      - name: part
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: A part or subsystem; the whole product when absent.
          title: Part
        description: A part or subsystem; the whole product when absent.
      - name: counting
        in: query
        required: false
        schema:
          enum:
          - optimistic
          - pessimistic
          - all
          type: string
          default: optimistic
          title: Counting
      - name: age
        in: query
        required: false
        schema:
          type: array
          items:
            type: integer
            maximum: 36525
            minimum: 0
          maxItems: 1000
          description: In days; by default, each age with a failure.
          default: []
          title: Age
        description: In days; by default, each age with a failure.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Mcf'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/reliability/spares:
    get:
      tags:
      - Reliability
      summary: Get Spares
      description: The spare parts that last over a horizon with a given chance.
      operationId: get_spares
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: horizon_days
        in: query
        required: false
        schema:
          type: integer
          maximum: 36525
          minimum: 1
          default: 365
          title: Horizon Days
      - name: service_level
        in: query
        required: false
        schema:
          type: number
          maximum: 0.99999
          minimum: 0.5
          default: 0.95
          title: Service Level
      - name: part
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: A part or subsystem; the whole product when absent.
          title: Part
        description: A part or subsystem; the whole product when absent.
      - name: with_sales_plan
        in: query
        required: false
        schema:
          type: boolean
          default: false
          title: With Sales Plan
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          - rolling
          type: string
          description: '`rolling` is `warranty` over the last `days`.'
          default: warranty
          title: Window
        description: '`rolling` is `warranty` over the last `days`.'
      - name: days
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 36525
            minimum: 1
          - type: 'null'
          description: Only the last so many days; 365 for `rolling`.
          title: Days
        description: Only the last so many days; 365 for `rolling`.
      - name: run_in_days
        in: query
        required: false
        schema:
          type: integer
          maximum: 36525
          minimum: 0
          description: Leaves out each unit's first days.
          default: 0
          title: Run In Days
        description: Leaves out each unit's first days.
      - name: time_base
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - usage
            - calendar
            type: string
          - type: 'null'
          description: '`usage` where a rate of use is known.'
          title: Time Base
        description: '`usage` where a rate of use is known.'
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only these severities.
          default: []
          title: Severity
        description: Only these severities.
      - name: less_downtime
        in: query
        required: false
        schema:
          type: boolean
          description: Takes down time off the operating time.
          default: false
          title: Less Downtime
        description: Takes down time off the operating time.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Spares'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/reliability/targets:
    get:
      tags:
      - Reliability
      summary: Get Targets
      description: 'Each contractual MTBF target: shown, not yet shown or missed.'
      operationId: get_targets
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Targets'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/reliability/successor:
    get:
      tags:
      - Reliability
      summary: Get Successor
      description: A product definition whose failure modes are this product's field
        rates.
      operationId: get_successor
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: counting
        in: query
        required: false
        schema:
          enum:
          - optimistic
          - pessimistic
          - all
          type: string
          default: optimistic
          title: Counting
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          - rolling
          type: string
          description: '`rolling` is `warranty` over the last `days`.'
          default: warranty
          title: Window
        description: '`rolling` is `warranty` over the last `days`.'
      - name: days
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 36525
            minimum: 1
          - type: 'null'
          description: Only the last so many days; 365 for `rolling`.
          title: Days
        description: Only the last so many days; 365 for `rolling`.
      - name: run_in_days
        in: query
        required: false
        schema:
          type: integer
          maximum: 36525
          minimum: 0
          description: Leaves out each unit's first days.
          default: 0
          title: Run In Days
        description: Leaves out each unit's first days.
      - name: time_base
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - usage
            - calendar
            type: string
          - type: 'null'
          description: '`usage` where a rate of use is known.'
          title: Time Base
        description: '`usage` where a rate of use is known.'
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only these severities.
          default: []
          title: Severity
        description: Only these severities.
      - name: less_downtime
        in: query
        required: false
        schema:
          type: boolean
          description: Takes down time off the operating time.
          default: false
          title: Less Downtime
        description: Takes down time off the operating time.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductDefinition'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/reliability/report:
    get:
      tags:
      - Reliability
      summary: Get Ram Report
      description: Reliability, availability and maintainability across products,
        with their targets and part rates.
      operationId: get_ram_report
      parameters:
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          exclusiveMaximum: 1
          exclusiveMinimum: 0
          description: Of the two-sided bounds and of the one-sided one.
          default: 0.9
          title: Confidence
        description: Of the two-sided bounds and of the one-sided one.
      - name: product
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: All products when absent.
          default: []
          title: Product
        description: All products when absent.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          - rolling
          type: string
          description: '`rolling` is `warranty` over the last `days`.'
          default: warranty
          title: Window
        description: '`rolling` is `warranty` over the last `days`.'
      - name: days
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 36525
            minimum: 1
          - type: 'null'
          description: Only the last so many days; 365 for `rolling`.
          title: Days
        description: Only the last so many days; 365 for `rolling`.
      - name: run_in_days
        in: query
        required: false
        schema:
          type: integer
          maximum: 36525
          minimum: 0
          description: Leaves out each unit's first days.
          default: 0
          title: Run In Days
        description: Leaves out each unit's first days.
      - name: time_base
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - usage
            - calendar
            type: string
          - type: 'null'
          description: '`usage` where a rate of use is known.'
          title: Time Base
        description: '`usage` where a rate of use is known.'
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only these severities.
          default: []
          title: Severity
        description: Only these severities.
      - name: less_downtime
        in: query
        required: false
        schema:
          type: boolean
          description: Takes down time off the operating time.
          default: false
          title: Less Downtime
        description: Takes down time off the operating time.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RamReport'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/pareto:
    get:
      tags:
      - Reliability
      summary: Get Pareto
      description: Claims, cost or repair hours by part, cause, provider or any attribute,
        largest first.
      operationId: get_pareto
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: by
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00]*$
          description: A claim field such as `cause` or `provider`, or any attribute.
          default: part
          title: By
        description: A claim field such as `cause` or `provider`, or any attribute.
      - name: measure
        in: query
        required: false
        schema:
          enum:
          - claims
          - cost
          - repair_hours
          type: string
          default: claims
          title: Measure
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 10000
            minimum: 1
          - type: 'null'
          description: 100 by default; a download has all rows.
          title: Limit
        description: 100 by default; a download has all rows.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Pareto'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/providers:
    get:
      tags:
      - Reliability
      summary: Get Providers
      description: What each provider charges against what the others charge for the
        same parts.
      operationId: get_providers
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          maximum: 0.9999
          minimum: 0.5
          default: 0.95
          title: Confidence
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Providers'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/repeat-repairs:
    get:
      tags:
      - Reliability
      summary: Get Repeat Repairs
      description: Units that came back soon after a repair, and whose repairs those
        were.
      operationId: get_repeat_repairs
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: within_days
        in: query
        required: false
        schema:
          type: integer
          maximum: 36525
          minimum: 1
          default: 90
          title: Within Days
      - name: same_part
        in: query
        required: false
        schema:
          type: boolean
          default: true
          title: Same Part
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most units to list.
          default: 100
          title: Limit
        description: The most units to list.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Repeats'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/cohorts:
    get:
      tags:
      - Root cause
      summary: Get Cohorts
      description: Claims per 1,000 and cost per unit by months in service. A download
        has one row for each point.
      operationId: get_cohorts
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          maximum: 0.9999
          minimum: 0.5
          description: Of the two-sided intervals.
          default: 0.9
          title: Confidence
        description: Of the two-sided intervals.
      - name: by
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - produced
            - sold
            type: string
          - type: 'null'
          description: '`produced` by default, where most units have that date.'
          title: By
        description: '`produced` by default, where most units have that date.'
      - name: months
        in: query
        required: false
        schema:
          type: array
          items:
            type: integer
            maximum: 600
            minimum: 1
          maxItems: 120
          description: In service, as `1,3,6,12`. By default, up to the warranty's
            end.
          default: []
          title: Months
        description: In service, as `1,3,6,12`. By default, up to the warranty's end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cohorts'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/rates:
    get:
      tags:
      - Root cause
      summary: Get Rates
      description: Observed against expected claims at the same ages, for each value
        of a field or attribute.
      operationId: get_rates
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          maximum: 0.9999
          minimum: 0.5
          description: Of the two-sided intervals.
          default: 0.9
          title: Confidence
        description: Of the two-sided intervals.
      - name: by
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00]*$
          description: An attribute, `batch`, `provider`, or the month `produced`
            or `sold`.
          default: batch
          title: By
        description: An attribute, `batch`, `provider`, or the month `produced` or
          `sold`.
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 10000
            minimum: 1
          - type: 'null'
          description: 1,000 by default; a download has all rows.
          title: Limit
        description: 1,000 by default; a download has all rows.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FairRates'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/causes:
    get:
      tags:
      - Root cause
      summary: Get Causes
      description: Every attribute, ranked by how well it separates the units that
        have these claims from the others.
      operationId: get_causes
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Causes'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/words:
    get:
      tags:
      - Root cause
      summary: Get Words
      description: The phrases that set the descriptions of the filter's claims apart
        from the rest.
      operationId: get_words
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TellingWords'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/alerts/{alert_id}/causes:
    get:
      tags:
      - Root cause
      summary: Get Alert Causes
      description: Every attribute, ranked by how well it accounts for the alert's
        excess.
      operationId: get_alert_causes
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: For a shared part, which of the alert's products.
          title: Product
        description: For a shared part, which of the alert's products.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Causes'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/alerts/{alert_id}/words:
    get:
      tags:
      - Root cause
      summary: Get Alert Words
      description: The phrases that set the alert's claims apart from the rest, with
        counts and examples.
      operationId: get_alert_words
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: For a shared part, which of the alert's products.
          title: Product
        description: For a shared part, which of the alert's products.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TellingWords'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/life-fit:
    get:
      tags:
      - Root cause
      summary: Get Life Fit
      description: A part's life in days, from the stored events, with the points
        of its probability and hazard plots.
      operationId: get_life_fit
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          maximum: 0.9999
          minimum: 0.5
          description: Of the two-sided intervals.
          default: 0.9
          title: Confidence
        description: Of the two-sided intervals.
      - name: distribution
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - weibull
            - lognormal
            - gamma
            - exponential
            type: string
          - const: best
            type: string
          default: best
          title: Distribution
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          type: string
          description: '`all` where failures are recorded after it too.'
          default: warranty
          title: Window
        description: '`all` where failures are recorded after it too.'
      - name: horizon
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 18263
            minimum: 0
          - type: 'null'
          description: Asks how many survivors fail as each ages by so many days.
          title: Horizon
        description: Asks how many survivors fail as each ages by so many days.
      - name: compare
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: '`rest` for the filter''s units against the others, or an attribute
            of the sales.'
          title: Compare
        description: '`rest` for the filter''s units against the others, or an attribute
          of the sales.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PartLife'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/units:
    get:
      tags:
      - Root cause
      summary: Get Units
      description: The serials and lots in the field that meet the filters on batch,
        dates and attributes.
      operationId: get_units
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: cover
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          type: string
          description: '`all` adds the units whose warranty has run out.'
          default: warranty
          title: Cover
        description: '`all` adds the units whose warranty has run out.'
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
          - type: 'null'
          description: 10,000 by default; a download has all rows.
          title: Limit
        description: 10,000 by default; a download has all rows.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UnitsAtRisk'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/alerts/{alert_id}/units:
    get:
      tags:
      - Root cause
      summary: Get Alert Units
      description: The serials and lots that an alert puts at risk, in every product
        that it is about.
      operationId: get_alert_units
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: cover
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          type: string
          description: '`all` adds the units whose warranty has run out.'
          default: warranty
          title: Cover
        description: '`all` adds the units whose warranty has run out.'
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
          - type: 'null'
          description: 10,000 by default; a download has all rows.
          title: Limit
        description: 10,000 by default; a download has all rows.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UnitsAtRisk'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/units/{serial}:
    get:
      tags:
      - Root cause
      summary: Get Unit
      description: A serial's sale, cover, readings and claims, in any product.
      operationId: get_unit
      parameters:
      - name: serial
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Serial
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UnitRecords'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/parts:
    get:
      tags:
      - Root cause
      summary: List Parts
      description: The parts that claims or definitions name, with the products that
        have each.
      operationId: list_parts
      parameters:
      - name: search
        in: query
        required: false
        schema:
          type: string
          maxLength: 200
          description: Part of the name.
          default: ''
          title: Search
        description: Part of the name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          default: 100
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PartList'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/parts/{part}:
    get:
      tags:
      - Root cause
      summary: Get Part
      description: One part's claims, cost and age-adjusted rate in each product that
        has it, and its open alerts.
      operationId: get_part
      parameters:
      - name: part
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Part
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          maximum: 0.9999
          minimum: 0.5
          default: 0.9
          title: Confidence
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PartAcrossProducts'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/classification-queue:
    get:
      tags:
      - Corrective action
      summary: Get Classification Queue
      description: Failures that await classification, oldest first.
      operationId: get_classification_queue
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: part
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Part
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Batch
      - name: provider
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Provider
      - name: cause
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Cause
      - name: serial
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Serial
      - name: status
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - open
            - approved
            - paid
            - rejected
            type: string
          default: []
          title: Status
      - name: failure_class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Failure Class
      - name: severity
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          default: []
          title: Severity
      - name: attribute
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          description: As `name:value`.
          default: []
          title: Attribute
        description: As `name:value`.
      - name: claimed_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
      - name: claimed_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
      - name: reported_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
      - name: reported_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
      - name: sold_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
      - name: sold_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
      - name: produced_from
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
      - name: produced_to
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
      - name: age_from
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          description: In days from the sale to the claim.
          title: Age From
        description: In days from the sale to the claim.
      - name: age_to
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 0
          - type: 'null'
          title: Age To
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
          title: Q
        description: Words that the description holds, in any case or accent. `leak*`
          finds `leaking`.
      - name: missing
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: Fields or attributes that the claim does not give.
          default: []
          title: Missing
        description: Fields or attributes that the claim does not give.
      - name: counted
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Part of the actual claims.
          title: Counted
        description: Part of the actual claims.
      - name: goodwill
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
      - name: unmatched
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
      - name: held_out
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
      - name: before_sale
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
      - name: after_retirement
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      - name: campaign
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The name of a campaign in the definition.
          default: []
          title: Campaign
        description: The name of a campaign in the definition.
      - name: doubtful
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Its cost or quantity awaits confirmation.
          title: Doubtful
        description: Its cost or quantity awaits confirmation.
      - name: in_campaign
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: It belongs to any campaign in the definition.
          title: In Campaign
        description: It belongs to any campaign in the definition.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      - name: awaiting
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - pending
            - unclassified
            - undetermined
            type: string
          description: '`unclassified` claims have no `failure_class`.'
          default:
          - pending
          - unclassified
          title: Awaiting
        description: '`unclassified` claims have no `failure_class`.'
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 10000
            minimum: 1
          - type: 'null'
          description: 100 by default; 10,000 for a download.
          title: Limit
        description: 100 by default; 10,000 for a download.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Queue'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/classifications:
    post:
      tags:
      - Corrective action
      summary: Classify Claims
      description: Classifies several claims at once. Later updates from the ERP do
        not undo it.
      operationId: classify_claims
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulkClassification'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Classified'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/products/{product}/claims/{id}/classification:
    get:
      tags:
      - Corrective action
      summary: Get Classification
      description: A claim's classification, what the ERP says, and the history.
      operationId: get_classification
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: source
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Source
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ClaimClassification'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
    put:
      tags:
      - Corrective action
      summary: Put Classification
      description: Replaces a claim's classification. A field that is left out goes
        back to the ERP's value.
      operationId: put_classification
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: source
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Source
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NotedClassification'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ClaimClassification'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    delete:
      tags:
      - Corrective action
      summary: Delete Classification
      description: Goes back to what the ERP says. The history stays.
      operationId: delete_classification
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: source
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Source
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ClaimClassification'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/products/{product}/fix-verdict:
    get:
      tags:
      - Corrective action
      summary: Get Fix Verdict
      description: Compares units before and after a change at equal age, with no
        case.
      operationId: get_fix_verdict
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: effective_on
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Effective On
      - name: applies_to
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - produced
            - sold
            - in_service
            type: string
          - type: 'null'
          title: Applies To
      - name: batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: The batches that have the fix.
          default: []
          title: Batch
        description: The batches that have the fix.
      - name: from_batch
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: From Batch
      - name: part
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Part
      - name: before_batch
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          description: All other batches when absent.
          default: []
          title: Before Batch
        description: All other batches when absent.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          maximum: 0.999
          minimum: 0.5
          description: Of the two-sided interval.
          default: 0.9
          title: Confidence
        description: Of the two-sided interval.
      - name: sequential
        in: query
        required: false
        schema:
          type: boolean
          description: False is for one look, planned ahead.
          default: true
          title: Sequential
        description: False is for one look, planned ahead.
      - name: least_reduction
        in: query
        required: false
        schema:
          type: number
          exclusiveMaximum: 1
          exclusiveMinimum: 0
          description: What is worth calling an effect.
          default: 0.2
          title: Least Reduction
        description: What is worth calling an effect.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          type: string
          default: warranty
          title: Window
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Verdict'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/cases:
    post:
      tags:
      - Corrective action
      summary: Open Case
      description: Opens a case from an alert, from claims, or from neither.
      operationId: open_case
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewCase'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    get:
      tags:
      - Corrective action
      summary: List Cases
      description: Cases that are not closed first, then the newest.
      operationId: list_cases
      parameters:
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
      - name: state
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - open
            - verifying
            - closed
            type: string
          - type: 'null'
          title: State
      - name: owner
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Owner
      - name: alert_id
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Alert Id
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          default: 100
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseList'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/cases/{case_id}:
    get:
      tags:
      - Corrective action
      summary: Get Case
      description: One case with its history.
      operationId: get_case
      parameters:
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Case Id
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
    patch:
      tags:
      - Corrective action
      summary: Update Case
      description: Changes the fields that are given, or only adds a note.
      operationId: update_case
      parameters:
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Case Id
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CaseUpdate'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/cases/{case_id}/verdict:
    get:
      tags:
      - Corrective action
      summary: Get Case Verdict
      description: Whether the case's fix works.
      operationId: get_case_verdict
      parameters:
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Case Id
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: confidence
        in: query
        required: false
        schema:
          type: number
          maximum: 0.999
          minimum: 0.5
          description: Of the two-sided interval.
          default: 0.9
          title: Confidence
        description: Of the two-sided interval.
      - name: sequential
        in: query
        required: false
        schema:
          type: boolean
          description: False is for one look, planned ahead.
          default: true
          title: Sequential
        description: False is for one look, planned ahead.
      - name: least_reduction
        in: query
        required: false
        schema:
          type: number
          exclusiveMaximum: 1
          exclusiveMinimum: 0
          description: What is worth calling an effect.
          default: 0.2
          title: Least Reduction
        description: What is worth calling an effect.
      - name: window
        in: query
        required: false
        schema:
          enum:
          - warranty
          - all
          type: string
          default: warranty
          title: Window
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Verdict'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/cases/{case_id}/close:
    post:
      tags:
      - Corrective action
      summary: Close Case
      description: Closes a case as verified, which takes an effective fix, or for
        another reason, which takes a note.
      operationId: close_case
      parameters:
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Case Id
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Closing'
              - type: 'null'
              title: Body
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/cases/{case_id}/reopen:
    post:
      tags:
      - Corrective action
      summary: Reopen Case
      description: Takes up a closed case again.
      operationId: reopen_case
      parameters:
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Case Id
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Remark'
              - type: 'null'
              title: Body
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/alerts:
    get:
      tags:
      - alerts
      summary: List Alerts
      description: Open alerts first, then the newest.
      operationId: list_alerts
      parameters:
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
      - name: state
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - open
            - firing
            - acknowledged
            - resolved
            type: string
          - type: 'null'
          description: '`open` is firing or acknowledged.'
          title: State
        description: '`open` is firing or acknowledged.'
      - name: kind
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - limit
            - claim_rate
            - claim_cost
            - reliability
            - data_quality
            type: string
          - type: 'null'
          title: Kind
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          default: 100
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertList'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/alerts/{alert_id}:
    get:
      tags:
      - alerts
      summary: Get Alert
      description: One alert with its evidence and history.
      operationId: get_alert
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/alerts/{alert_id}/acknowledge:
    post:
      tags:
      - alerts
      summary: Acknowledge Alert
      description: Records that someone is on it. The alert stays open.
      operationId: acknowledge_alert
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Remark'
              - type: 'null'
              title: Remark
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/alerts/{alert_id}/accept:
    post:
      tags:
      - alerts
      summary: Accept Level
      description: Resolves a claim-rate or claim-cost alert, and makes its level
        the baseline of its scope.
      operationId: accept_level
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Remark'
              - type: 'null'
              title: Remark
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    delete:
      tags:
      - alerts
      summary: Withdraw Acceptance
      description: Restores the baseline that held before the level was accepted.
      operationId: withdraw_acceptance
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertDetail'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/alerts/{alert_id}/silence:
    post:
      tags:
      - alerts
      summary: Silence Alert
      description: Silences this one alert.
      operationId: silence_alert
      parameters:
      - name: alert_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Alert Id
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Expiry'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Silence'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/silences:
    post:
      tags:
      - alerts
      summary: Create Silence
      description: Holds back the notifications of matching alerts, present and future,
        until it expires.
      operationId: create_silence
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewSilence'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Silence'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    get:
      tags:
      - alerts
      summary: List Silences
      description: Silences, newest first.
      operationId: list_silences
      parameters:
      - name: state
        in: query
        required: false
        schema:
          enum:
          - active
          - expired
          type: string
          default: active
          title: State
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          default: 100
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SilenceList'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/silences/{silence_id}:
    delete:
      tags:
      - alerts
      summary: End Silence
      description: Ends a silence now. Alerts that it held back and that are still
        open are sent.
      operationId: end_silence
      parameters:
      - name: silence_id
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Silence Id
        description: Percent-encoded, with `/` as `%2F`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Silence'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /v1/destinations:
    get:
      tags:
      - alerts
      summary: List Destinations
      description: How far delivery has come at each destination in the operator's
        settings.
      operationId: list_destinations
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DestinationList'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/warranty-cost:
    post:
      tags:
      - planning
      summary: Price Warranty
      description: The expected claims and cost of one unit, for a product definition
        in JSON or YAML.
      operationId: price_warranty
      parameters:
      - name: sold_on
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Prices the terms in force on this day, not the first.
          title: Sold On
        description: Prices the terms in force on this day, not the first.
      - name: level
        in: query
        required: false
        schema:
          type: number
          maximum: 0.999
          minimum: 0.5
          description: Of the cost interval.
          default: 0.9
          title: Level
        description: Of the cost interval.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WarrantyCost'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProductDefinition'
          application/yaml:
            schema:
              $ref: '#/components/schemas/ProductDefinition'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/usage-survey:
    post:
      tags:
      - planning
      summary: Fit Usage Survey
      description: 'Fits usage rates to a table of `in_service, surveyed, usage`,
        or of `usage_per_year`.


        With a warranty''s length and usage limit, it also tells how that warranty
        ends.'
      operationId: fit_usage_survey
      parameters:
      - name: months
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
          - type: 'null'
          title: Months
      - name: days
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
          - type: 'null'
          title: Days
      - name: usage_limit
        in: query
        required: false
        schema:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage Limit
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: Such as utf-8, cp1250 or cp1252.
          title: Encoding
        description: Such as utf-8, cp1250 or cp1252.
      - name: delimiter
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: One character, or `tab`.
          title: Delimiter
        description: One character, or `tab`.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of a workbook's sheet.
          title: Sheet
        description: The name of a workbook's sheet.
      - name: header_row
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
          - type: 'null'
          description: The header's row, as a spreadsheet shows it.
          title: Header Row
        description: The header's row, as a spreadsheet shows it.
      - name: date_order
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - dmy
            - mdy
            - ymd
            type: string
          - type: 'null'
          description: How to read 03/04/2025.
          title: Date Order
        description: How to read 03/04/2025.
      - name: date_format
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: A strptime pattern such as %d.%m.%Y, or `epoch_days`.
          title: Date Format
        description: A strptime pattern such as %d.%m.%Y, or `epoch_days`.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: 'The decimal mark: `point` or `comma`.'
          title: Decimal
        description: 'The decimal mark: `point` or `comma`.'
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SurveyFit'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          text/csv:
            schema:
              type: string
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/fmea:
    post:
      tags:
      - planning
      summary: Price Worksheet
      description: 'Prices an FMEA worksheet, whose rows take the place of the definition''s
        `failure_modes`.


        As CSV or XLSX, the answer is the worksheet with each mode''s expected claims
        and cost.'
      operationId: price_worksheet
      parameters:
      - name: definition
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The warranty and usage, in YAML or JSON; or a form field of
            this name.
          title: Definition
        description: The warranty and usage, in YAML or JSON; or a form field of this
          name.
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Takes them from this product instead.
          title: Product
        description: Takes them from this product instead.
      - name: sold_on
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Prices the terms in force on this day, not the first.
          title: Sold On
        description: Prices the terms in force on this day, not the first.
      - name: level
        in: query
        required: false
        schema:
          type: number
          maximum: 0.999
          minimum: 0.5
          description: Of the cost interval.
          default: 0.9
          title: Level
        description: Of the cost interval.
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: Such as utf-8, cp1250 or cp1252.
          title: Encoding
        description: Such as utf-8, cp1250 or cp1252.
      - name: delimiter
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: One character, or `tab`.
          title: Delimiter
        description: One character, or `tab`.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of a workbook's sheet.
          title: Sheet
        description: The name of a workbook's sheet.
      - name: header_row
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
          - type: 'null'
          description: The header's row, as a spreadsheet shows it.
          title: Header Row
        description: The header's row, as a spreadsheet shows it.
      - name: date_order
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - dmy
            - mdy
            - ymd
            type: string
          - type: 'null'
          description: How to read 03/04/2025.
          title: Date Order
        description: How to read 03/04/2025.
      - name: date_format
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: A strptime pattern such as %d.%m.%Y, or `epoch_days`.
          title: Date Format
        description: A strptime pattern such as %d.%m.%Y, or `epoch_days`.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: 'The decimal mark: `point` or `comma`.'
          title: Decimal
        description: 'The decimal mark: `point` or `comma`.'
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PricedWorksheet'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          text/csv:
            schema:
              type: string
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/what-if:
    post:
      tags:
      - planning
      summary: Price Grid
      description: The cost per unit over a grid of lengths and usage limits.
      operationId: price_grid
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Grid'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                definition:
                  $ref: '#/components/schemas/ProductDefinition'
                sold_on:
                  anyOf:
                  - format: date
                    type: string
                  - type: 'null'
                  description: Starts from the terms in force on this day.
                  title: Sold On
                months:
                  default: []
                  description: By default, around the present length.
                  items:
                    maximum: 600
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Months
                  type: array
                years:
                  default: []
                  items:
                    exclusiveMinimum: 0
                    maximum: 50.0
                    type: number
                  maxItems: 60
                  title: Years
                  type: array
                days:
                  default: []
                  items:
                    maximum: 18263
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Days
                  type: array
                usage_limits:
                  default: []
                  description: Null is no limit. By default, around the present one.
                  items:
                    anyOf:
                    - maximum: 1.0e+18
                      minimum: 1.0e-09
                      type: number
                    - type: 'null'
                  maxItems: 60
                  title: Usage Limits
                  type: array
              required:
              - definition
              title: GridQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                definition:
                  $ref: '#/components/schemas/ProductDefinition'
                sold_on:
                  anyOf:
                  - format: date
                    type: string
                  - type: 'null'
                  description: Starts from the terms in force on this day.
                  title: Sold On
                months:
                  default: []
                  description: By default, around the present length.
                  items:
                    maximum: 600
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Months
                  type: array
                years:
                  default: []
                  items:
                    exclusiveMinimum: 0
                    maximum: 50.0
                    type: number
                  maxItems: 60
                  title: Years
                  type: array
                days:
                  default: []
                  items:
                    maximum: 18263
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Days
                  type: array
                usage_limits:
                  default: []
                  description: Null is no limit. By default, around the present one.
                  items:
                    anyOf:
                    - maximum: 1.0e+18
                      minimum: 1.0e-09
                      type: number
                    - type: 'null'
                  maxItems: 60
                  title: Usage Limits
                  type: array
              required:
              - definition
              title: GridQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/budget:
    post:
      tags:
      - planning
      summary: Design To Budget
      description: For each length, the highest usage limit that a budget per unit
        affords.
      operationId: design_to_budget
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BudgetCurve'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                definition:
                  $ref: '#/components/schemas/ProductDefinition'
                sold_on:
                  anyOf:
                  - format: date
                    type: string
                  - type: 'null'
                  description: Starts from the terms in force on this day.
                  title: Sold On
                months:
                  default: []
                  description: By default, around the present length.
                  items:
                    maximum: 600
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Months
                  type: array
                years:
                  default: []
                  items:
                    exclusiveMinimum: 0
                    maximum: 50.0
                    type: number
                  maxItems: 60
                  title: Years
                  type: array
                days:
                  default: []
                  items:
                    maximum: 18263
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Days
                  type: array
                budget:
                  description: Per unit.
                  maximum: 1000000000000
                  minimum: 1.0e-09
                  title: Budget
                  type: number
              required:
              - definition
              - budget
              title: BudgetQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                definition:
                  $ref: '#/components/schemas/ProductDefinition'
                sold_on:
                  anyOf:
                  - format: date
                    type: string
                  - type: 'null'
                  description: Starts from the terms in force on this day.
                  title: Sold On
                months:
                  default: []
                  description: By default, around the present length.
                  items:
                    maximum: 600
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Months
                  type: array
                years:
                  default: []
                  items:
                    exclusiveMinimum: 0
                    maximum: 50.0
                    type: number
                  maxItems: 60
                  title: Years
                  type: array
                days:
                  default: []
                  items:
                    maximum: 18263
                    minimum: 1
                    type: integer
                  maxItems: 60
                  title: Days
                  type: array
                budget:
                  description: Per unit.
                  maximum: 1000000000000
                  minimum: 1.0e-09
                  title: Budget
                  type: number
              required:
              - definition
              - budget
              title: BudgetQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/plan:
    get:
      tags:
      - planning
      summary: Get Plan
      description: 'The priced plan, and its cost in each period until the last warranty
        ends.


        Real sales count up to `as_of`, and the sales plan after it.'
      operationId: get_plan
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: level
        in: query
        required: false
        schema:
          type: number
          maximum: 0.999
          minimum: 0.5
          description: Of the cost interval.
          default: 0.9
          title: Level
        description: Of the cost interval.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductPlan'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/campaign:
    post:
      tags:
      - decisions
      summary: Run a field campaign, or pay the claims?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_campaign
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CampaignAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                notify_cost:
                  default: 0
                  description: Of telling one unit's owner.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Notify Cost
                  type: number
                fixed_cost:
                  default: 0
                  description: Of running a campaign at all.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Fixed Cost
                  type: number
                claim_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: Of one claim; a stored scope's own mean when absent.
                  title: Claim Cost
                claims_fit_new_part:
                  default: false
                  description: From today a claim brings the new part anyway.
                  title: Claims Fit New Part
                  type: boolean
                all_cohorts:
                  default: false
                  description: Includes the cohorts that do not pay, too.
                  title: All Cohorts
                  type: boolean
                level:
                  default: 0.9
                  description: Of the intervals.
                  maximum: 0.99
                  minimum: 0.5
                  title: Level
                  type: number
                warranty:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: Its length, in the unit of the ages and delays.
                  title: Warranty
                cohorts:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/TypedCohort'
                    maxItems: 400
                    minItems: 1
                    type: array
                  - type: 'null'
                  title: Cohorts
                claims:
                  anyOf:
                  - maximum: 1000000000.0
                    minimum: 0.1
                    type: number
                  - type: 'null'
                  description: Seen on the old part.
                  title: Claims
                exposure:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: "The units \xD7 time in which they were seen."
                  title: Exposure
                now:
                  anyOf:
                  - $ref: '#/components/schemas/Offer'
                  - type: 'null'
                  description: Replace after a lead time.
                next_service:
                  anyOf:
                  - $ref: '#/components/schemas/Offer'
                  - type: 'null'
                  description: Replace when the unit comes in anyway.
                scope:
                  anyOf:
                  - $ref: '#/components/schemas/CampaignScope'
                  - type: 'null'
                  description: Stored units, in place of typed cohorts and claims.
                life:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: Of the old part, in place of `claims` and `exposure`.
                new_life:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: Of the new part. For a stored scope in days, and as
                    the healthy units' when absent.
              title: CampaignQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                notify_cost:
                  default: 0
                  description: Of telling one unit's owner.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Notify Cost
                  type: number
                fixed_cost:
                  default: 0
                  description: Of running a campaign at all.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Fixed Cost
                  type: number
                claim_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: Of one claim; a stored scope's own mean when absent.
                  title: Claim Cost
                claims_fit_new_part:
                  default: false
                  description: From today a claim brings the new part anyway.
                  title: Claims Fit New Part
                  type: boolean
                all_cohorts:
                  default: false
                  description: Includes the cohorts that do not pay, too.
                  title: All Cohorts
                  type: boolean
                level:
                  default: 0.9
                  description: Of the intervals.
                  maximum: 0.99
                  minimum: 0.5
                  title: Level
                  type: number
                warranty:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: Its length, in the unit of the ages and delays.
                  title: Warranty
                cohorts:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/TypedCohort'
                    maxItems: 400
                    minItems: 1
                    type: array
                  - type: 'null'
                  title: Cohorts
                claims:
                  anyOf:
                  - maximum: 1000000000.0
                    minimum: 0.1
                    type: number
                  - type: 'null'
                  description: Seen on the old part.
                  title: Claims
                exposure:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: "The units \xD7 time in which they were seen."
                  title: Exposure
                now:
                  anyOf:
                  - $ref: '#/components/schemas/Offer'
                  - type: 'null'
                  description: Replace after a lead time.
                next_service:
                  anyOf:
                  - $ref: '#/components/schemas/Offer'
                  - type: 'null'
                  description: Replace when the unit comes in anyway.
                scope:
                  anyOf:
                  - $ref: '#/components/schemas/CampaignScope'
                  - type: 'null'
                  description: Stored units, in place of typed cohorts and claims.
                life:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: Of the old part, in place of `claims` and `exposure`.
                new_life:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: Of the new part. For a stored scope in days, and as
                    the healthy units' when absent.
              title: CampaignQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/replacement:
    post:
      tags:
      - decisions
      summary: When should a part be replaced before it fails?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_replacement
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplacementAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                policy:
                  default: age
                  description: By `age`; `periodic`, with minimal repairs between;
                    or by a diagnostic `signal`.
                  enum:
                  - age
                  - periodic
                  - signal
                  title: Policy
                  type: string
                planned_cost:
                  description: Of a planned replacement.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Planned Cost
                  type: number
                failure_cost:
                  description: Of a replacement after failure; if periodic, of a minimal
                    repair.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Failure Cost
                  type: number
                wear_cost:
                  default: 0
                  description: The running cost per unit of time rises by this with
                    each one.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Wear Cost
                  type: number
                renewal_chance:
                  default: 1
                  description: 'Periodic: that a service makes it as new.'
                  maximum: 1
                  minimum: 0.05
                  title: Renewal Chance
                  type: number
                monitoring_cost_rate:
                  default: 0
                  description: 'By signal: what monitoring costs per unit of time.'
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Monitoring Cost Rate
                  type: number
                life:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: In any one unit of time.
                lives:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/CountedValue'
                    maxItems: 20000
                    minItems: 1
                    type: array
                  - type: 'null'
                  description: 'Instead of `life`: complete lives, used with no fit.'
                  title: Lives
                readings:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/SignalReading'
                    maxItems: 20000
                    minItems: 2
                    type: array
                  - type: 'null'
                  description: 'By signal: the signal at some ages.'
                  title: Readings
                failure_signal:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: 'By signal: the signal''s value at failure.'
              required:
              - planned_cost
              - failure_cost
              title: ReplacementQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                policy:
                  default: age
                  description: By `age`; `periodic`, with minimal repairs between;
                    or by a diagnostic `signal`.
                  enum:
                  - age
                  - periodic
                  - signal
                  title: Policy
                  type: string
                planned_cost:
                  description: Of a planned replacement.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Planned Cost
                  type: number
                failure_cost:
                  description: Of a replacement after failure; if periodic, of a minimal
                    repair.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Failure Cost
                  type: number
                wear_cost:
                  default: 0
                  description: The running cost per unit of time rises by this with
                    each one.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Wear Cost
                  type: number
                renewal_chance:
                  default: 1
                  description: 'Periodic: that a service makes it as new.'
                  maximum: 1
                  minimum: 0.05
                  title: Renewal Chance
                  type: number
                monitoring_cost_rate:
                  default: 0
                  description: 'By signal: what monitoring costs per unit of time.'
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Monitoring Cost Rate
                  type: number
                life:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: In any one unit of time.
                lives:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/CountedValue'
                    maxItems: 20000
                    minItems: 1
                    type: array
                  - type: 'null'
                  description: 'Instead of `life`: complete lives, used with no fit.'
                  title: Lives
                readings:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/SignalReading'
                    maxItems: 20000
                    minItems: 2
                    type: array
                  - type: 'null'
                  description: 'By signal: the signal at some ages.'
                  title: Readings
                failure_signal:
                  anyOf:
                  - $ref: '#/components/schemas/GivenLife'
                  - type: 'null'
                  description: 'By signal: the signal''s value at failure.'
              required:
              - planned_cost
              - failure_cost
              title: ReplacementQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/residual-life:
    post:
      tags:
      - decisions
      summary: How long until a wear signal reaches its limit?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_residual_life
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResidualLifeAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                limit:
                  description: The reading at which to act.
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                  title: Limit
                  type: number
                model:
                  default: best
                  description: '`best` of the three curves, or `wiener`, which suits
                    one machine''s readings.'
                  enum:
                  - best
                  - wiener
                  - line
                  - parabola
                  - root
                  title: Model
                  type: string
                hours_now:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: For a curve; those of the last reading when absent.
                  title: Hours Now
                within:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: 'Wiener: asks for the chance of the limit in so many
                    hours.'
                  title: Within
                level:
                  default: 0.9
                  description: Of the interval.
                  maximum: 0.999
                  minimum: 0.5
                  title: Level
                  type: number
                sugeno_rules:
                  default: 2
                  description: Of the fuzzy system that shows the readings' shape.
                  maximum: 20
                  minimum: 2
                  title: Sugeno Rules
                  type: integer
                drift_error:
                  default: true
                  description: 'Wiener: allows for the error of the estimated drift.'
                  title: Drift Error
                  type: boolean
                falling:
                  default: false
                  description: The signal falls toward its limit, as a thickness does.
                  title: Falling
                  type: boolean
                readings:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/WearReading'
                    maxItems: 20000
                    type: array
                  - type: 'null'
                  description: At least four, by hours since the oil change.
                  title: Readings
                unit:
                  anyOf:
                  - $ref: '#/components/schemas/StoredUnit'
                  - type: 'null'
                  description: 'Instead of `readings`: a stored unit''s.'
              required:
              - limit
              title: ResidualLifeQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                limit:
                  description: The reading at which to act.
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                  title: Limit
                  type: number
                model:
                  default: best
                  description: '`best` of the three curves, or `wiener`, which suits
                    one machine''s readings.'
                  enum:
                  - best
                  - wiener
                  - line
                  - parabola
                  - root
                  title: Model
                  type: string
                hours_now:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: For a curve; those of the last reading when absent.
                  title: Hours Now
                within:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: 'Wiener: asks for the chance of the limit in so many
                    hours.'
                  title: Within
                level:
                  default: 0.9
                  description: Of the interval.
                  maximum: 0.999
                  minimum: 0.5
                  title: Level
                  type: number
                sugeno_rules:
                  default: 2
                  description: Of the fuzzy system that shows the readings' shape.
                  maximum: 20
                  minimum: 2
                  title: Sugeno Rules
                  type: integer
                drift_error:
                  default: true
                  description: 'Wiener: allows for the error of the estimated drift.'
                  title: Drift Error
                  type: boolean
                falling:
                  default: false
                  description: The signal falls toward its limit, as a thickness does.
                  title: Falling
                  type: boolean
                readings:
                  anyOf:
                  - items:
                      $ref: '#/components/schemas/WearReading'
                    maxItems: 20000
                    type: array
                  - type: 'null'
                  description: At least four, by hours since the oil change.
                  title: Readings
                unit:
                  anyOf:
                  - $ref: '#/components/schemas/StoredUnit'
                  - type: 'null'
                  description: 'Instead of `readings`: a stored unit''s.'
              required:
              - limit
              title: ResidualLifeQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/inspection:
    post:
      tags:
      - decisions
      summary: How often should we inspect?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_inspection
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InspectionAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                model:
                  default: delay_time
                  description: A defect shows before it fails; or a failure stays
                    `hidden` until found.
                  enum:
                  - delay_time
                  - hidden
                  title: Model
                  type: string
                rate:
                  description: Of defects, or of hidden failures, per unit of time.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Rate
                  type: number
                inspection_cost:
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Inspection Cost
                  type: number
                mean_delay:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: 'Delay time: from a defect to its failure.'
                  title: Mean Delay
                defect_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'Delay time: of mending a defect that was found.'
                  title: Defect Cost
                failure_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'Delay time: of a failure.'
                  title: Failure Cost
                downtime_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'Hidden: per unit of time until it is found.'
                  title: Downtime Cost
              required:
              - rate
              - inspection_cost
              title: InspectionQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                model:
                  default: delay_time
                  description: A defect shows before it fails; or a failure stays
                    `hidden` until found.
                  enum:
                  - delay_time
                  - hidden
                  title: Model
                  type: string
                rate:
                  description: Of defects, or of hidden failures, per unit of time.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Rate
                  type: number
                inspection_cost:
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Inspection Cost
                  type: number
                mean_delay:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: 'Delay time: from a defect to its failure.'
                  title: Mean Delay
                defect_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'Delay time: of mending a defect that was found.'
                  title: Defect Cost
                failure_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'Delay time: of a failure.'
                  title: Failure Cost
                downtime_cost:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'Hidden: per unit of time until it is found.'
                  title: Downtime Cost
              required:
              - rate
              - inspection_cost
              title: InspectionQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/inspection-calendar:
    post:
      tags:
      - decisions
      summary: When do inspections fall due, and how should the machines run?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_inspection_calendar
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalendarAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                hours:
                  default: 8760
                  description: To plan for.
                  maximum: 175320
                  minimum: 1
                  title: Hours
                  type: integer
                start:
                  anyOf:
                  - format: date
                    type: string
                  - type: 'null'
                  description: Needed where prices or settings vary.
                  title: Start
                setting:
                  description: The output asked of each machine an hour. At 0 they
                    stand.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Setting
                  type: number
                price:
                  description: Of a unit of output.
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                  title: Price
                  type: number
                running_cost:
                  default: 0
                  description: Of one machine for an hour.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Running Cost
                  type: number
                output_cost:
                  default: 0
                  description: Of a unit of output, such as fuel.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Output Cost
                  type: number
                restart_cost:
                  default: 0
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Restart Cost
                  type: number
                machines:
                  items:
                    $ref: '#/components/schemas/Machine'
                  maxItems: 100
                  minItems: 1
                  title: Machines
                  type: array
                inspections:
                  description: The longest one due is done.
                  items:
                    $ref: '#/components/schemas/PlannedInspection'
                  maxItems: 20
                  title: Inspections
                  type: array
                prices:
                  default: []
                  description: Other prices by `months`, `weekdays` and `hours`.
                  items:
                    $ref: '#/components/schemas/TimeOfYear'
                  maxItems: 50
                  title: Prices
                  type: array
                settings:
                  default: []
                  description: Other settings, likewise.
                  items:
                    $ref: '#/components/schemas/TimeOfYear'
                  maxItems: 50
                  title: Settings
                  type: array
                alternatives:
                  default: []
                  description: Each a `name`, `setting` and `settings`.
                  items:
                    $ref: '#/components/schemas/Strategy'
                  maxItems: 9
                  title: Alternatives
                  type: array
              required:
              - setting
              - price
              - machines
              - inspections
              title: CalendarQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                hours:
                  default: 8760
                  description: To plan for.
                  maximum: 175320
                  minimum: 1
                  title: Hours
                  type: integer
                start:
                  anyOf:
                  - format: date
                    type: string
                  - type: 'null'
                  description: Needed where prices or settings vary.
                  title: Start
                setting:
                  description: The output asked of each machine an hour. At 0 they
                    stand.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Setting
                  type: number
                price:
                  description: Of a unit of output.
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                  title: Price
                  type: number
                running_cost:
                  default: 0
                  description: Of one machine for an hour.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Running Cost
                  type: number
                output_cost:
                  default: 0
                  description: Of a unit of output, such as fuel.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Output Cost
                  type: number
                restart_cost:
                  default: 0
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Restart Cost
                  type: number
                machines:
                  items:
                    $ref: '#/components/schemas/Machine'
                  maxItems: 100
                  minItems: 1
                  title: Machines
                  type: array
                inspections:
                  description: The longest one due is done.
                  items:
                    $ref: '#/components/schemas/PlannedInspection'
                  maxItems: 20
                  title: Inspections
                  type: array
                prices:
                  default: []
                  description: Other prices by `months`, `weekdays` and `hours`.
                  items:
                    $ref: '#/components/schemas/TimeOfYear'
                  maxItems: 50
                  title: Prices
                  type: array
                settings:
                  default: []
                  description: Other settings, likewise.
                  items:
                    $ref: '#/components/schemas/TimeOfYear'
                  maxItems: 50
                  title: Settings
                  type: array
                alternatives:
                  default: []
                  description: Each a `name`, `setting` and `settings`.
                  items:
                    $ref: '#/components/schemas/Strategy'
                  maxItems: 9
                  title: Alternatives
                  type: array
              required:
              - setting
              - price
              - machines
              - inspections
              title: CalendarQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/outage:
    post:
      tags:
      - decisions
      summary: What does an outage cost?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_outage
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OutageAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                hours:
                  description: The outage's length.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Hours
                  type: number
                period_hours:
                  description: The planning period, within which output can be made
                    up.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Period Hours
                  type: number
                rate:
                  description: The planned output an hour.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Rate
                  type: number
                margin:
                  description: What a unit of output earns.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Margin
                  type: number
                capacity:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: The most output an hour; the planned rate when absent.
                  title: Capacity
                storage:
                  default: 0
                  description: How much output can wait to be made up.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Storage
                  type: number
                standby_rate:
                  default: 0
                  description: The output an hour that a standby can take over.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Standby Rate
                  type: number
                standby_cost:
                  default: 0
                  description: Its extra cost for a unit of output.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Standby Cost
                  type: number
                penalties:
                  default: 0
                  description: And damages, for this outage.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Penalties
                  type: number
              required:
              - hours
              - period_hours
              - rate
              - margin
              title: OutageQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                hours:
                  description: The outage's length.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Hours
                  type: number
                period_hours:
                  description: The planning period, within which output can be made
                    up.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Period Hours
                  type: number
                rate:
                  description: The planned output an hour.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Rate
                  type: number
                margin:
                  description: What a unit of output earns.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Margin
                  type: number
                capacity:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: The most output an hour; the planned rate when absent.
                  title: Capacity
                storage:
                  default: 0
                  description: How much output can wait to be made up.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Storage
                  type: number
                standby_rate:
                  default: 0
                  description: The output an hour that a standby can take over.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Standby Rate
                  type: number
                standby_cost:
                  default: 0
                  description: Its extra cost for a unit of output.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Standby Cost
                  type: number
                penalties:
                  default: 0
                  description: And damages, for this outage.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Penalties
                  type: number
              required:
              - hours
              - period_hours
              - rate
              - margin
              title: OutageQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/maintenance-task:
    post:
      tags:
      - decisions
      summary: Does a maintenance task pay?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_maintenance_task
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TaskAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                consequence:
                  description: What one failure costs, such as an outage's loss.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Consequence
                  type: number
                mttf_without:
                  description: The mean years to failure without the task.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Mttf Without
                  type: number
                mttf_with:
                  description: And with it.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Mttf With
                  type: number
                yearly_cost:
                  description: Of the task.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Yearly Cost
                  type: number
              required:
              - consequence
              - mttf_without
              - mttf_with
              - yearly_cost
              title: TaskQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                consequence:
                  description: What one failure costs, such as an outage's loss.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Consequence
                  type: number
                mttf_without:
                  description: The mean years to failure without the task.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Mttf Without
                  type: number
                mttf_with:
                  description: And with it.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Mttf With
                  type: number
                yearly_cost:
                  description: Of the task.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Yearly Cost
                  type: number
              required:
              - consequence
              - mttf_without
              - mttf_with
              - yearly_cost
              title: TaskQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/redundancy:
    post:
      tags:
      - decisions
      summary: 'One of several units has failed: repair now, or at the next stop?'
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_redundancy
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RedundancyAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              description: Asks for the reliability, or for the time to repair, or
                for both.
              properties:
                units:
                  anyOf:
                  - maximum: 100000
                    minimum: 1
                    type: integer
                  - type: 'null'
                  title: Units
                needed:
                  anyOf:
                  - maximum: 100000
                    minimum: 1
                    type: integer
                  - type: 'null'
                  description: How many of them must work.
                  title: Needed
                unit_reliability:
                  anyOf:
                  - maximum: 1
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: One unit's chance of surviving.
                  title: Unit Reliability
                failure_rate:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: One unit's, if constant; gives the system's MTTF.
                  title: Failure Rate
                full_output:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: Per unit of time, with all units working.
                  title: Full Output
                reduced_output:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: As it is after the failure.
                  title: Reduced Output
                repair_time:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: A repair stops everything for this long.
                  title: Repair Time
                margin:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: What a unit of output earns.
                  title: Margin
                extra_cost:
                  default: 0
                  description: Of an unplanned repair, over a planned one.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Extra Cost
                  type: number
                time_to_stop:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: Until the next planned stop.
                  title: Time To Stop
              title: RedundancyQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              description: Asks for the reliability, or for the time to repair, or
                for both.
              properties:
                units:
                  anyOf:
                  - maximum: 100000
                    minimum: 1
                    type: integer
                  - type: 'null'
                  title: Units
                needed:
                  anyOf:
                  - maximum: 100000
                    minimum: 1
                    type: integer
                  - type: 'null'
                  description: How many of them must work.
                  title: Needed
                unit_reliability:
                  anyOf:
                  - maximum: 1
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: One unit's chance of surviving.
                  title: Unit Reliability
                failure_rate:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: One unit's, if constant; gives the system's MTTF.
                  title: Failure Rate
                full_output:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: Per unit of time, with all units working.
                  title: Full Output
                reduced_output:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: As it is after the failure.
                  title: Reduced Output
                repair_time:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: A repair stops everything for this long.
                  title: Repair Time
                margin:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: What a unit of output earns.
                  title: Margin
                extra_cost:
                  default: 0
                  description: Of an unplanned repair, over a planned one.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Extra Cost
                  type: number
                time_to_stop:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: Until the next planned stop.
                  title: Time To Stop
              title: RedundancyQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/group-replacement:
    post:
      tags:
      - decisions
      summary: When should a group of units be renewed together?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_group_replacement
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GroupAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                units:
                  maximum: 100000
                  minimum: 1
                  title: Units
                  type: integer
                failures:
                  description: All units are renewed when so many have been left failed.
                  maximum: 100000
                  minimum: 1
                  title: Failures
                  type: integer
                repair_cost:
                  description: Of one minimal repair.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Repair Cost
                  type: number
                planned_cost:
                  description: Of renewing all units as planned.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Planned Cost
                  type: number
                failure_cost:
                  description: Of renewing them all because of failures.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Failure Cost
                  type: number
                repair_until:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'With `renew_at`: a policy of your own, to price.'
                  title: Repair Until
                renew_at:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  title: Renew At
                life:
                  $ref: '#/components/schemas/GivenLife'
                  description: Of one unit, in any one unit of time.
              required:
              - units
              - failures
              - repair_cost
              - planned_cost
              - failure_cost
              - life
              title: GroupQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                units:
                  maximum: 100000
                  minimum: 1
                  title: Units
                  type: integer
                failures:
                  description: All units are renewed when so many have been left failed.
                  maximum: 100000
                  minimum: 1
                  title: Failures
                  type: integer
                repair_cost:
                  description: Of one minimal repair.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Repair Cost
                  type: number
                planned_cost:
                  description: Of renewing all units as planned.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Planned Cost
                  type: number
                failure_cost:
                  description: Of renewing them all because of failures.
                  maximum: 1000000000000000.0
                  minimum: 1.0e-09
                  title: Failure Cost
                  type: number
                repair_until:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: 'With `renew_at`: a policy of your own, to price.'
                  title: Repair Until
                renew_at:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  title: Renew At
                life:
                  $ref: '#/components/schemas/GivenLife'
                  description: Of one unit, in any one unit of time.
              required:
              - units
              - failures
              - repair_cost
              - planned_cost
              - failure_cost
              - life
              title: GroupQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/economic-life:
    post:
      tags:
      - decisions
      summary: How many years should an asset be kept?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_economic_life
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EconomicLifeAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                price:
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Price
                  type: number
                interest:
                  default: 0
                  description: 'A year''s, as a share: 0.05 for 5%.'
                  maximum: 1
                  minimum: -0.5
                  title: Interest
                  type: number
                inflation:
                  default: 0
                  description: Likewise. All amounts are then at today's prices.
                  maximum: 1
                  minimum: -0.5
                  title: Inflation
                  type: number
                tax:
                  default: 0
                  description: The rate on profit, as a share.
                  exclusiveMaximum: 1
                  minimum: 0
                  title: Tax
                  type: number
                depreciation_years:
                  anyOf:
                  - maximum: 200
                    minimum: 1
                    type: integer
                  - type: 'null'
                  description: With `tax`; straight-line.
                  title: Depreciation Years
                upkeep:
                  description: By year, paid at its start.
                  items:
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                    type: number
                  maxItems: 200
                  minItems: 1
                  title: Upkeep
                  type: array
                resale:
                  default: []
                  description: What it sells for at the end of each year.
                  items:
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                    type: number
                  maxItems: 200
                  title: Resale
                  type: array
                revenue:
                  default: []
                  description: By year. With it, the life is the most profitable one.
                  items:
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                    type: number
                  maxItems: 200
                  title: Revenue
                  type: array
              required:
              - price
              - upkeep
              title: EconomicLifeQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                price:
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Price
                  type: number
                interest:
                  default: 0
                  description: 'A year''s, as a share: 0.05 for 5%.'
                  maximum: 1
                  minimum: -0.5
                  title: Interest
                  type: number
                inflation:
                  default: 0
                  description: Likewise. All amounts are then at today's prices.
                  maximum: 1
                  minimum: -0.5
                  title: Inflation
                  type: number
                tax:
                  default: 0
                  description: The rate on profit, as a share.
                  exclusiveMaximum: 1
                  minimum: 0
                  title: Tax
                  type: number
                depreciation_years:
                  anyOf:
                  - maximum: 200
                    minimum: 1
                    type: integer
                  - type: 'null'
                  description: With `tax`; straight-line.
                  title: Depreciation Years
                upkeep:
                  description: By year, paid at its start.
                  items:
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                    type: number
                  maxItems: 200
                  minItems: 1
                  title: Upkeep
                  type: array
                resale:
                  default: []
                  description: What it sells for at the end of each year.
                  items:
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                    type: number
                  maxItems: 200
                  title: Resale
                  type: array
                revenue:
                  default: []
                  description: By year. With it, the life is the most profitable one.
                  items:
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                    type: number
                  maxItems: 200
                  title: Revenue
                  type: array
              required:
              - price
              - upkeep
              title: EconomicLifeQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/life-cycle-cost:
    post:
      tags:
      - decisions
      summary: What does a product cost its owner and its maker?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_life_cycle_cost
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LifeCycleAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              description: Each yearly figure is one number for all years, or a list
                by year.
              properties:
                price:
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Price
                  type: number
                years:
                  maximum: 200
                  minimum: 1
                  title: Years
                  type: integer
                interest:
                  default: 0
                  description: 'A year''s, as a share: 0.05 for 5%.'
                  maximum: 1
                  minimum: -0.5
                  title: Interest
                  type: number
                inflation:
                  default: 0
                  description: Likewise. All amounts are then at today's prices.
                  maximum: 1
                  minimum: -0.5
                  title: Inflation
                  type: number
                warranty_years:
                  default: 0
                  description: Repairs within these are the maker's.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Warranty Years
                  type: number
                disposal:
                  default: 0
                  description: At the end. Negative for a resale.
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                  title: Disposal
                  type: number
                running:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: A year's cost; one number, or one for each year.
                  title: Running
                servicing:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Likewise.
                  title: Servicing
                liability:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Likewise.
                  title: Liability
                failures:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Expected in a year.
                  title: Failures
                repair_cost:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Of one failure.
                  title: Repair Cost
                outage_cost:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Of one failure. The owner bears it, in warranty too.
                  title: Outage Cost
              required:
              - price
              - years
              title: LifeCycleQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              description: Each yearly figure is one number for all years, or a list
                by year.
              properties:
                price:
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Price
                  type: number
                years:
                  maximum: 200
                  minimum: 1
                  title: Years
                  type: integer
                interest:
                  default: 0
                  description: 'A year''s, as a share: 0.05 for 5%.'
                  maximum: 1
                  minimum: -0.5
                  title: Interest
                  type: number
                inflation:
                  default: 0
                  description: Likewise. All amounts are then at today's prices.
                  maximum: 1
                  minimum: -0.5
                  title: Inflation
                  type: number
                warranty_years:
                  default: 0
                  description: Repairs within these are the maker's.
                  maximum: 1000000000000000.0
                  minimum: 0
                  title: Warranty Years
                  type: number
                disposal:
                  default: 0
                  description: At the end. Negative for a resale.
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                  title: Disposal
                  type: number
                running:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: A year's cost; one number, or one for each year.
                  title: Running
                servicing:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Likewise.
                  title: Servicing
                liability:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Likewise.
                  title: Liability
                failures:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Expected in a year.
                  title: Failures
                repair_cost:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Of one failure.
                  title: Repair Cost
                outage_cost:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 0
                      type: number
                    maxItems: 200
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  default:
                  - 0
                  description: Of one failure. The owner bears it, in warranty too.
                  title: Outage Cost
              required:
              - price
              - years
              title: LifeCycleQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/warranty-extension:
    post:
      tags:
      - decisions
      summary: How long will a warranty run on until its MTBF target is met?
      description: The question may be JSON or YAML. As CSV, the answer is its curve.
      operationId: decide_warranty_extension
      parameters:
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExtensionAdvice'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              additionalProperties: false
              properties:
                target:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: The MTBF; a stored product's own target when absent.
                  title: Target
                window_months:
                  default: 12
                  description: The MTBF is that of so many latest months.
                  maximum: 600
                  minimum: 1
                  title: Window Months
                  type: integer
                longest:
                  default: 60
                  description: The most months that can be added.
                  maximum: 120
                  minimum: 1
                  title: Longest
                  type: integer
                cost_per_failure:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: A stored product's mean cost when absent.
                  title: Cost Per Failure
                warranty_months:
                  anyOf:
                  - maximum: 600
                    minimum: 1
                    type: integer
                  - type: 'null'
                  description: The warranty's own length.
                  title: Warranty Months
                first_month:
                  default: 1
                  description: The month with which `failures` begin.
                  maximum: 600
                  minimum: 1
                  title: First Month
                  type: integer
                monthly_time:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 1.0e-09
                      type: number
                    maxItems: 600
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: 'The operating time: one number, or one for each month.'
                  title: Monthly Time
                failures:
                  anyOf:
                  - items:
                      maximum: 1000000000.0
                      minimum: 0
                      type: number
                    maxItems: 600
                    minItems: 1
                    type: array
                  - type: 'null'
                  description: In each month so far.
                  title: Failures
                fleet:
                  anyOf:
                  - $ref: '#/components/schemas/StoredFleet'
                  - type: 'null'
                  description: 'Instead of the last four: a stored product.'
              title: ExtensionQuestion
              type: object
          application/yaml:
            schema:
              additionalProperties: false
              properties:
                target:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: The MTBF; a stored product's own target when absent.
                  title: Target
                window_months:
                  default: 12
                  description: The MTBF is that of so many latest months.
                  maximum: 600
                  minimum: 1
                  title: Window Months
                  type: integer
                longest:
                  default: 60
                  description: The most months that can be added.
                  maximum: 120
                  minimum: 1
                  title: Longest
                  type: integer
                cost_per_failure:
                  anyOf:
                  - maximum: 1000000000000000.0
                    minimum: 0
                    type: number
                  - type: 'null'
                  description: A stored product's mean cost when absent.
                  title: Cost Per Failure
                warranty_months:
                  anyOf:
                  - maximum: 600
                    minimum: 1
                    type: integer
                  - type: 'null'
                  description: The warranty's own length.
                  title: Warranty Months
                first_month:
                  default: 1
                  description: The month with which `failures` begin.
                  maximum: 600
                  minimum: 1
                  title: First Month
                  type: integer
                monthly_time:
                  anyOf:
                  - items:
                      maximum: 1000000000000000.0
                      minimum: 1.0e-09
                      type: number
                    maxItems: 600
                    minItems: 1
                    type: array
                  - maximum: 1000000000000000.0
                    minimum: 1.0e-09
                    type: number
                  - type: 'null'
                  description: 'The operating time: one number, or one for each month.'
                  title: Monthly Time
                failures:
                  anyOf:
                  - items:
                      maximum: 1000000000.0
                      minimum: 0
                      type: number
                    maxItems: 600
                    minItems: 1
                    type: array
                  - type: 'null'
                  description: In each month so far.
                  title: Failures
                fleet:
                  anyOf:
                  - $ref: '#/components/schemas/StoredFleet'
                  - type: 'null'
                  description: 'Instead of the last four: a stored product.'
              title: ExtensionQuestion
              type: object
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/planning/campaign/units:
    post:
      tags:
      - decisions
      summary: List Campaign Units
      description: The serials and lots in the cohorts that an option includes. Nothing
        is stored.
      operationId: list_campaign_units
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
          - type: 'null'
          title: Limit
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CampaignChoice'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UnitsAtRisk'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/products/{product}/campaigns:
    post:
      tags:
      - decisions
      summary: Add Campaign
      description: Turns an option into a declared campaign with a plan, in a new
        version of the definition.
      operationId: add_campaign
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CampaignDeclaration'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
    get:
      tags:
      - decisions
      summary: Get Campaigns
      description: Each declared campaign's progress and cost against its plan.
      operationId: get_campaigns
      parameters:
      - name: product
        in: path
        required: true
        schema:
          type: string
          description: Percent-encoded, with `/` as `%2F`.
          title: Product
        description: Percent-encoded, with `/` as `%2F`.
      - name: as_of
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: Computes the result as it was known at the end of this day.
          title: As Of
        description: Computes the result as it was known at the end of this day.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CampaignProgress'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
  /v1/audit:
    get:
      tags:
      - audit
      summary: List Audit Entries
      description: Who changed, imported or exported what, and who signed in; newest
        first. It needs `admin`.
      operationId: list_audit_entries
      parameters:
      - name: actor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Actor
      - name: action
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Such as `key.revoke`, or `key` for all of that kind.
          title: Action
        description: Such as `key.revoke`, or `key` for all of that kind.
      - name: product
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
      - name: q
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Text in any field, in any letter case.
          title: Q
        description: Text in any field, in any letter case.
      - name: since
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: The first day, in UTC.
          title: Since
        description: The first day, in UTC.
      - name: until
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: The last day, in UTC.
          title: Until
        description: The last day, in UTC.
      - name: limit
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
          - type: 'null'
          description: 100 by default; a download has all rows.
          title: Limit
        description: 100 by default; a download has all rows.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          default: 0
          title: Offset
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - json
            - csv
            - xlsx
            type: string
          - type: 'null'
          description: Overrides the Accept header.
          title: Format
        description: Overrides the Accept header.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditList'
            text/csv:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - admin
      - keyHeader:
        - admin
      - {}
  /healthz:
    get:
      tags:
      - service
      summary: Healthz
      description: The process is alive.
      operationId: healthz
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alive'
      security: []
  /readyz:
    get:
      tags:
      - service
      summary: Readyz
      description: Every part of this process can work. If not, the answer is 503
        and says why.
      operationId: readyz
      parameters:
      - name: exclude
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
          description: Parts to leave out, such as `kafka`.
          default: []
          title: Exclude
        description: Parts to leave out, such as `kafka`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Ready'
        '503':
          $ref: '#/components/responses/503'
      security: []
  /metrics:
    get:
      tags:
      - service
      summary: Metrics
      description: Metrics in Prometheus's text format.
      operationId: metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '503':
          $ref: '#/components/responses/503'
      security:
      - key:
        - read
      - keyHeader:
        - read
      - {}
components:
  schemas:
    Accuracy:
      properties:
        forecasts:
          type: integer
          title: Forecasts
          description: The complete ones, which alone are scored.
        claims:
          $ref: '#/components/schemas/Score'
        cost:
          $ref: '#/components/schemas/Score'
      type: object
      required:
      - forecasts
      - claims
      - cost
      title: Accuracy
    Affected:
      properties:
        part:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Part
          description: A part or subsystem; any when absent.
        causes:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          maxItems: 5000
          title: Causes
          default: []
        attributes:
          patternProperties:
            ^[^\x00]*$:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00]*$
          propertyNames:
            maxLength: 200
            minLength: 1
          type: object
          maxProperties: 10
          title: Attributes
          description: Narrows both sides, before and after.
        batches:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          maxItems: 5000
          title: Batches
          description: This and the next four narrow the units before the fix.
          default: []
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
        sold_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
        produced_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
        produced_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
        claimed_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
          description: When the problem began; earlier days are left out.
      additionalProperties: false
      type: object
      title: Affected
      description: The failures that a fix is meant to stop, and the units that it
        is compared with.
    AgainstPrediction:
      properties:
        actual_claims:
          type: integer
          title: Actual Claims
        expected_claims:
          type: number
          title: Expected Claims
        claims_gap:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Gap
          description: "Actual \xF7 expected \u2212 1."
        actual_cost:
          type: number
          title: Actual Cost
        expected_cost:
          type: number
          title: Expected Cost
        cost_gap:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Gap
      type: object
      required:
      - actual_claims
      - expected_claims
      - claims_gap
      - actual_cost
      - expected_cost
      - cost_gap
      title: AgainstPrediction
      description: 'Over the periods that have a prediction, and against the part
        of it that the record should hold by now.


        `total` will not do: its prediction holds claims that are yet to occur or
        be reported, and its actuals

        hold campaigns, and periods for which nothing was predicted.'
    AgeRate:
      properties:
        age_days:
          type: integer
          title: Age Days
          description: Days since the sale, the day of sale being 0.
        claims_per_unit:
          type: number
          title: Claims Per Unit
          description: Expected by the end of that day.
        cost_per_unit:
          type: number
          title: Cost Per Unit
        seen:
          type: boolean
          title: Seen
          description: Enough units have reached this age.
      type: object
      required:
      - age_days
      - claims_per_unit
      - cost_per_unit
      - seen
      title: AgeRate
    Alert:
      properties:
        id:
          type: string
          title: Id
        product:
          type: string
          title: Product
        products:
          items:
            type: string
          type: array
          title: Products
          description: For a shared part, all that it is about; else empty.
        kind:
          type: string
          enum:
          - limit
          - claim_rate
          - claim_cost
          - reliability
          - data_quality
          title: Kind
        scope:
          additionalProperties:
            type: string
          type: object
          title: Scope
          description: Empty for the whole product.
        state:
          type: string
          enum:
          - firing
          - acknowledged
          - resolved
          title: State
        summary:
          type: string
          title: Summary
        rule:
          type: string
          title: Rule
          description: The limit's name, or the check that found it.
        since:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: When the trouble began, by the events' own dates.
        observed:
          anyOf:
          - type: number
          - type: 'null'
          title: Observed
        expected:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected
        unit:
          type: string
          title: Unit
          description: The unit of `observed` and `expected`.
        currency:
          type: string
          title: Currency
        excess_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost
        excess_cost_to_end:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost To End
        units_at_risk:
          anyOf:
          - type: number
          - type: 'null'
          title: Units At Risk
        fired_at:
          type: string
          format: date-time
          title: Fired At
        updated_at:
          type: string
          format: date-time
          title: Updated At
          description: When its state or its figures last changed.
        resolved_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Resolved At
        acknowledged_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Acknowledged At
        acknowledged_by:
          anyOf:
          - type: string
          - type: 'null'
          title: Acknowledged By
        accepted_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Accepted On
          description: The day on which its level became the baseline.
        silenced_until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Silenced Until
        times_reopened:
          type: integer
          title: Times Reopened
        times_worsened:
          type: integer
          title: Times Worsened
          description: How often it has got so much worse that it fired afresh.
          default: 0
        links:
          $ref: '#/components/schemas/Links'
      type: object
      required:
      - id
      - product
      - kind
      - scope
      - state
      - summary
      - rule
      - since
      - observed
      - expected
      - unit
      - currency
      - excess_cost
      - excess_cost_to_end
      - units_at_risk
      - fired_at
      - updated_at
      - resolved_at
      - acknowledged_at
      - acknowledged_by
      - accepted_on
      - silenced_until
      - times_reopened
      - links
      title: Alert
    AlertDetail:
      properties:
        id:
          type: string
          title: Id
        product:
          type: string
          title: Product
        products:
          items:
            type: string
          type: array
          title: Products
          description: For a shared part, all that it is about; else empty.
        kind:
          type: string
          enum:
          - limit
          - claim_rate
          - claim_cost
          - reliability
          - data_quality
          title: Kind
        scope:
          additionalProperties:
            type: string
          type: object
          title: Scope
          description: Empty for the whole product.
        state:
          type: string
          enum:
          - firing
          - acknowledged
          - resolved
          title: State
        summary:
          type: string
          title: Summary
        rule:
          type: string
          title: Rule
          description: The limit's name, or the check that found it.
        since:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: When the trouble began, by the events' own dates.
        observed:
          anyOf:
          - type: number
          - type: 'null'
          title: Observed
        expected:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected
        unit:
          type: string
          title: Unit
          description: The unit of `observed` and `expected`.
        currency:
          type: string
          title: Currency
        excess_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost
        excess_cost_to_end:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost To End
        units_at_risk:
          anyOf:
          - type: number
          - type: 'null'
          title: Units At Risk
        fired_at:
          type: string
          format: date-time
          title: Fired At
        updated_at:
          type: string
          format: date-time
          title: Updated At
          description: When its state or its figures last changed.
        resolved_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Resolved At
        acknowledged_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Acknowledged At
        acknowledged_by:
          anyOf:
          - type: string
          - type: 'null'
          title: Acknowledged By
        accepted_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Accepted On
          description: The day on which its level became the baseline.
        silenced_until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Silenced Until
        times_reopened:
          type: integer
          title: Times Reopened
        times_worsened:
          type: integer
          title: Times Worsened
          description: How often it has got so much worse that it fired afresh.
          default: 0
        links:
          $ref: '#/components/schemas/Links'
        claims_filter:
          anyOf:
          - additionalProperties:
              anyOf:
              - type: string
              - items:
                  type: string
                type: array
            type: object
          - type: 'null'
          title: Claims Filter
          description: The query of `links.claims`.
        evidence:
          items:
            $ref: '#/components/schemas/EvidencePoint'
          type: array
          title: Evidence
        details:
          additionalProperties:
            $ref: '#/components/schemas/JsonValue'
          type: object
          title: Details
        history:
          items:
            $ref: '#/components/schemas/Change'
          type: array
          title: History
      type: object
      required:
      - id
      - product
      - kind
      - scope
      - state
      - summary
      - rule
      - since
      - observed
      - expected
      - unit
      - currency
      - excess_cost
      - excess_cost_to_end
      - units_at_risk
      - fired_at
      - updated_at
      - resolved_at
      - acknowledged_at
      - acknowledged_by
      - accepted_on
      - silenced_until
      - times_reopened
      - links
      - claims_filter
      - evidence
      - details
      - history
      title: AlertDetail
    AlertEffect:
      properties:
        kind:
          type: string
          title: Kind
        scope:
          additionalProperties:
            type: string
          type: object
          title: Scope
        summary:
          type: string
          title: Summary
        amount:
          type: number
          title: Amount
      type: object
      required:
      - kind
      - scope
      - summary
      - amount
      title: AlertEffect
    AlertList:
      properties:
        alerts:
          items:
            $ref: '#/components/schemas/Alert'
          type: array
          title: Alerts
        total:
          type: integer
          title: Total
          description: How many match, on all pages.
      type: object
      required:
      - alerts
      - total
      title: AlertList
    Alive:
      properties:
        status:
          type: string
          const: ok
          title: Status
          default: ok
        version:
          type: string
          title: Version
          default: 0.1.0
      type: object
      title: Alive
    AuditEntry:
      properties:
        id:
          type: integer
          title: Id
        at:
          type: string
          format: date-time
          title: At
        actor:
          type: string
          title: Actor
        action:
          type: string
          title: Action
          examples:
          - product.define
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
          description: As it was called then.
        target:
          anyOf:
          - type: string
          - type: 'null'
          title: Target
          description: An id, a key's or a family's name, or a route.
        before:
          additionalProperties:
            $ref: '#/components/schemas/JsonValue'
          type: object
          title: Before
          description: The fields that changed, by dotted path.
        after:
          additionalProperties:
            $ref: '#/components/schemas/JsonValue'
          type: object
          title: After
      type: object
      required:
      - id
      - at
      - actor
      - action
      - product
      - target
      - before
      - after
      title: AuditEntry
    AuditList:
      properties:
        total:
          type: integer
          title: Total
          description: How many match, on all pages.
        entries:
          items:
            $ref: '#/components/schemas/AuditEntry'
          type: array
          title: Entries
      type: object
      required:
      - total
      - entries
      title: AuditList
    Backtest:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        from:
          type: string
          format: date
          title: From
        to:
          type: string
          format: date
          title: To
        periods_checked:
          type: integer
          title: Periods Checked
        false_alarms_per_year:
          type: number
          title: False Alarms Per Year
        limits:
          items:
            $ref: '#/components/schemas/Limit'
          type: array
          title: Limits
        alerts_per_year:
          anyOf:
          - type: number
          - type: 'null'
          title: Alerts Per Year
          description: Of all kinds, true or false.
        alerts:
          items:
            $ref: '#/components/schemas/BacktestAlert'
          type: array
          title: Alerts
          description: Those that fired between `from` and `to`, oldest first.
        already_firing:
          items:
            $ref: '#/components/schemas/BacktestAlert'
          type: array
          title: Already Firing
          description: Those that were open before `from`; `fired_on` is the last
            period end before it.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - from
      - to
      - periods_checked
      - false_alarms_per_year
      - limits
      - alerts_per_year
      - alerts
      - already_firing
      title: Backtest
    BacktestAlert:
      properties:
        fired_on:
          type: string
          format: date
          title: Fired On
        kind:
          type: string
          enum:
          - limit
          - claim_rate
          - claim_cost
          - reliability
          - data_quality
          title: Kind
        scope:
          additionalProperties:
            type: string
          type: object
          title: Scope
        rule:
          type: string
          title: Rule
        summary:
          type: string
          title: Summary
        since:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Since
        observed:
          anyOf:
          - type: number
          - type: 'null'
          title: Observed
        expected:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected
        unit:
          type: string
          title: Unit
        excess_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost
        excess_cost_to_end:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost To End
        units_at_risk:
          anyOf:
          - type: number
          - type: 'null'
          title: Units At Risk
        claims_filter:
          anyOf:
          - additionalProperties:
              anyOf:
              - type: string
              - items:
                  type: string
                type: array
            type: object
          - type: 'null'
          title: Claims Filter
        resolved_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Resolved On
          description: Null if it is still firing at `to`.
        last_scope:
          additionalProperties:
            type: string
          type: object
          title: Last Scope
          description: The scope as last refined.
      type: object
      required:
      - fired_on
      - kind
      - scope
      - rule
      - summary
      - since
      - observed
      - expected
      - unit
      - excess_cost
      - excess_cost_to_end
      - units_at_risk
      - claims_filter
      - last_scope
      title: BacktestAlert
      description: All but `resolved_on` and `last_scope` is as it stood on the day
        it fired.
    Bounded:
      properties:
        value:
          type: number
          title: Value
        low:
          type: number
          title: Low
        high:
          type: number
          title: High
      type: object
      required:
      - value
      - low
      - high
      title: Bounded
    BudgetCurve:
      properties:
        currency:
          type: string
          title: Currency
        usage_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Usage Unit
        budget:
          type: number
          title: Budget
        present:
          $ref: '#/components/schemas/PricedTerms'
        longest_days_without_usage_limit:
          type: integer
          title: Longest Days Without Usage Limit
        points:
          items:
            $ref: '#/components/schemas/BudgetPoint'
          type: array
          title: Points
      type: object
      required:
      - currency
      - usage_unit
      - budget
      - present
      - longest_days_without_usage_limit
      - points
      title: BudgetCurve
    BudgetPoint:
      properties:
        months:
          anyOf:
          - type: integer
          - type: 'null'
          title: Months
        days:
          anyOf:
          - type: integer
          - type: 'null'
          title: Days
        years:
          type: number
          title: Years
        usage_limit:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage Limit
          description: Null is no limit.
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
        cost_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Unit
        usage_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage In Warranty
        p_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Usage
        problem:
          anyOf:
          - type: string
          - type: 'null'
          title: Problem
          description: Why these terms cannot be priced.
        verdict:
          type: string
          enum:
          - usage_limit
          - no_usage_limit_needed
          - over_budget
          title: Verdict
          description: With `over_budget`, the figures are those of no usage limit.
      type: object
      required:
      - months
      - days
      - years
      - usage_limit
      - usage_in_warranty
      - p_ends_by_usage
      - verdict
      title: BudgetPoint
    BulkClassification:
      properties:
        failure_class:
          anyOf:
          - type: string
            enum:
            - primary
            - undetermined
            - pending
            - secondary
            - misuse
            - maintenance_error
            - systematic
            - wear
            - no_fault_found
          - type: 'null'
          title: Failure Class
        severity:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Severity
        cause:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Cause
        note:
          type: string
          maxLength: 32767
          pattern: ^[^\x00]*$
          title: Note
          default: ''
        claims:
          items:
            anyOf:
            - $ref: '#/components/schemas/ClaimKey'
            - type: string
          type: array
          maxItems: 10000
          title: Claims
          description: Each an id, or an object with `id` and `source`.
      additionalProperties: false
      type: object
      required:
      - claims
      title: BulkClassification
      description: A field that is left out stays as it is; null goes back to the
        ERP's value.
    CalendarAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        strategy:
          type: string
          title: Strategy
        output:
          type: number
          title: Output
        restarts:
          type: integer
          title: Restarts
        net:
          type: number
          title: Revenue less costs
        strategies:
          items:
            $ref: '#/components/schemas/StrategyOutcome'
          type: array
          title: Strategies
        calendar:
          items:
            $ref: '#/components/schemas/DueInspection'
          type: array
          title: Inspections
      type: object
      required:
      - summary
      - curve
      - strategy
      - output
      - restarts
      - net
      - strategies
      - calendar
      title: CalendarAdvice
      description: The figures and the calendar are those of the strategy that earns
        most.
    Campaign:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Name
        match:
          $ref: '#/components/schemas/CampaignMatch'
        plan:
          anyOf:
          - $ref: '#/components/schemas/CampaignPlan'
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - name
      - match
      title: Campaign
      description: A recall or service action. Its claims are shown and reserved apart,
        and teach no baseline.
    CampaignAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        advice:
          type: string
          enum:
          - now
          - next_service
          - nothing
          title: Advice
        units_in_warranty:
          type: number
          title: Units in warranty
        claims_cost:
          type: number
          title: Claims to come
          description: Their cost, if nothing is done.
        claim_cost:
          type: number
          title: Cost of a claim
        saving:
          type: number
          title: Saving
          description: Of what is advised.
        level:
          type: number
          title: Level
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
          description: For a stored scope, as are the next two.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
        options:
          items:
            $ref: '#/components/schemas/OptionOutcome'
          type: array
          title: The options
        cohorts:
          items:
            $ref: '#/components/schemas/CohortGain'
          type: array
          title: Cohorts
      type: object
      required:
      - summary
      - curve
      - advice
      - units_in_warranty
      - claims_cost
      - claim_cost
      - saving
      - level
      - product
      - as_of
      - currency
      - options
      - cohorts
      title: CampaignAdvice
    CampaignChoice:
      properties:
        question:
          $ref: '#/components/schemas/CampaignQuestion'
          description: With a stored `scope`.
        option:
          anyOf:
          - type: string
            enum:
            - now
            - next_service
          - type: 'null'
          title: Option
          description: The one that saves more when absent.
      additionalProperties: false
      type: object
      required:
      - question
      title: CampaignChoice
    CampaignDeclaration:
      properties:
        question:
          $ref: '#/components/schemas/CampaignQuestion'
          description: With a stored `scope`.
        option:
          anyOf:
          - type: string
            enum:
            - now
            - next_service
          - type: 'null'
          title: Option
          description: The one that saves more when absent.
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Name
        match:
          anyOf:
          - $ref: '#/components/schemas/CampaignMatch'
          - type: 'null'
          description: How its claims are known; by a `cause` equal to its name when
            absent.
      additionalProperties: false
      type: object
      required:
      - question
      - name
      title: CampaignDeclaration
    CampaignMatch:
      properties:
        part:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Part
          default: []
        batch:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Batch
          default: []
        provider:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Provider
          default: []
        cause:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Cause
          default: []
        serial:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Serial
          default: []
        status:
          items:
            type: string
            enum:
            - open
            - approved
            - paid
            - rejected
          type: array
          title: Status
          default: []
        failure_class:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Failure Class
          default: []
        severity:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Severity
          default: []
        attribute:
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          type: array
          title: Attribute
          description: As `name:value`.
          default: []
        claimed_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
        claimed_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
        reported_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
        reported_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
        sold_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
        produced_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
        produced_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
        age_from:
          anyOf:
          - type: integer
            maximum: 100000.0
            minimum: 0.0
          - type: 'null'
          title: Age From
          description: In days from the sale to the claim.
        age_to:
          anyOf:
          - type: integer
            maximum: 100000.0
            minimum: 0.0
          - type: 'null'
          title: Age To
        q:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Q
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
        missing:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Missing
          description: Fields or attributes that the claim does not give.
          default: []
        counted:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Counted
          description: Part of the actual claims.
        goodwill:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
        unmatched:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
        held_out:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
        before_sale:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
        after_retirement:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      additionalProperties: false
      type: object
      title: CampaignMatch
      description: The claims of a campaign, by at least one filter of `/claims`.
    CampaignPlan:
      properties:
        decided_on:
          type: string
          format: date
          title: Decided On
        units:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Units
          description: Called in.
        replacements:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Replacements
          description: Expected in the end.
        replacement_cost:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Replacement Cost
          description: Of one.
        overhead:
          type: number
          maximum: 1.0e+30
          minimum: 0.0
          title: Overhead
          description: Notices and the fixed cost, which no claim shows.
          default: 0
        saving:
          anyOf:
          - type: number
          - type: 'null'
          title: Saving
          description: Expected, against paying the claims.
        scope:
          $ref: '#/components/schemas/MatchFilters'
          description: The filters that picked the units.
          default:
            part: []
            batch: []
            provider: []
            cause: []
            serial: []
            status: []
            failure_class: []
            severity: []
            attribute: []
            missing: []
        sale_months:
          items:
            type: string
            pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
          type: array
          maxItems: 1500
          title: Sale Months
          description: Only those sold in these months, as YYYY-MM; all when empty.
          default: []
      additionalProperties: false
      type: object
      required:
      - decided_on
      - units
      - replacements
      - replacement_cost
      title: CampaignPlan
      description: What was expected of a campaign when it was decided.
    CampaignProgress:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        campaigns:
          items:
            $ref: '#/components/schemas/CampaignStanding'
          type: array
          title: Campaigns
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - campaigns
      title: CampaignProgress
    CampaignQuestion:
      properties:
        notify_cost:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Notify Cost
          description: Of telling one unit's owner.
          default: 0
        fixed_cost:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Fixed Cost
          description: Of running a campaign at all.
          default: 0
        claim_cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Claim Cost
          description: Of one claim; a stored scope's own mean when absent.
        claims_fit_new_part:
          type: boolean
          title: Claims Fit New Part
          description: From today a claim brings the new part anyway.
          default: false
        all_cohorts:
          type: boolean
          title: All Cohorts
          description: Includes the cohorts that do not pay, too.
          default: false
        level:
          type: number
          maximum: 0.99
          minimum: 0.5
          title: Level
          description: Of the intervals.
          default: 0.9
        warranty:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Warranty
          description: Its length, in the unit of the ages and delays.
        cohorts:
          anyOf:
          - items:
              $ref: '#/components/schemas/TypedCohort'
            type: array
            maxItems: 400
            minItems: 1
          - type: 'null'
          title: Cohorts
        claims:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.1
          - type: 'null'
          title: Claims
          description: Seen on the old part.
        exposure:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Exposure
          description: "The units \xD7 time in which they were seen."
        now:
          anyOf:
          - $ref: '#/components/schemas/Offer'
          - type: 'null'
          description: Replace after a lead time.
        next_service:
          anyOf:
          - $ref: '#/components/schemas/Offer'
          - type: 'null'
          description: Replace when the unit comes in anyway.
        scope:
          anyOf:
          - $ref: '#/components/schemas/CampaignScope'
          - type: 'null'
          description: Stored units, in place of typed cohorts and claims.
        life:
          anyOf:
          - $ref: '#/components/schemas/GivenLife'
          - type: 'null'
          description: Of the old part, in place of `claims` and `exposure`.
        new_life:
          anyOf:
          - $ref: '#/components/schemas/GivenLife'
          - type: 'null'
          description: Of the new part. For a stored scope in days, and as the healthy
            units' when absent.
      additionalProperties: false
      type: object
      title: CampaignQuestion
    CampaignReserve:
      properties:
        claims:
          type: number
          title: Claims
        claims_low:
          type: number
          title: Claims Low
        claims_high:
          type: number
          title: Claims High
        cost:
          type: number
          title: Cost
        cost_low:
          type: number
          title: Cost Low
        cost_high:
          type: number
          title: Cost High
        name:
          type: string
          title: Name
        booked_claims:
          type: integer
          title: Booked Claims
        booked_cost:
          type: number
          title: Booked Cost
      type: object
      required:
      - claims
      - claims_low
      - claims_high
      - cost
      - cost_low
      - cost_high
      - name
      - booked_claims
      - booked_cost
      title: CampaignReserve
      description: A declared campaign's open, unreported and future claims.
    CampaignScope:
      properties:
        part:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Part
          default: []
        batch:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Batch
          default: []
        provider:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Provider
          default: []
        cause:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Cause
          default: []
        serial:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Serial
          default: []
        status:
          items:
            type: string
            enum:
            - open
            - approved
            - paid
            - rejected
          type: array
          title: Status
          default: []
        failure_class:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Failure Class
          default: []
        severity:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Severity
          default: []
        attribute:
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          type: array
          title: Attribute
          description: As `name:value`.
          default: []
        claimed_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
        claimed_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
        reported_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
        reported_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
        sold_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
        produced_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
        produced_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
        age_from:
          anyOf:
          - type: integer
            maximum: 100000.0
            minimum: 0.0
          - type: 'null'
          title: Age From
          description: In days from the sale to the claim.
        age_to:
          anyOf:
          - type: integer
            maximum: 100000.0
            minimum: 0.0
          - type: 'null'
          title: Age To
        q:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Q
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
        missing:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Missing
          description: Fields or attributes that the claim does not give.
          default: []
        counted:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Counted
          description: Part of the actual claims.
        goodwill:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
        unmatched:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
        held_out:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
        before_sale:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
        after_retirement:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
        product:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
        alert:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Alert
          description: An alert's id.
        case:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Case
          description: A case's id.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
          description: As it was known at the end of this day.
      additionalProperties: false
      type: object
      title: CampaignScope
      description: The units and claims of an alert, a case or a product. Any filters
        of `/claims` narrow them.
    CampaignStanding:
      properties:
        name:
          type: string
          title: Name
        claims:
          type: integer
          title: Claims
        cost:
          type: number
          title: Cost
        first_claim_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: First Claim On
        last_claim_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last Claim On
        units_done:
          type: integer
          title: Units Done
          description: With a claim of the campaign. A claim with no serial counts
            as a unit.
        units_called:
          anyOf:
          - type: number
          - type: 'null'
          title: Units Called
        planned_replacements:
          anyOf:
          - type: number
          - type: 'null'
          title: Planned Replacements
        share_done:
          anyOf:
          - type: number
          - type: 'null'
          title: Share Done
          description: Of the planned replacements.
        cost_each:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Each
        planned_cost_each:
          anyOf:
          - type: number
          - type: 'null'
          title: Planned Cost Each
        planned_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Planned Cost
          description: Of the replacements. Notices and fixed costs are no claims.
        cost_against_plan:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Against Plan
          description: The cost so far, less the plan's for as many units.
        planned_saving:
          anyOf:
          - type: number
          - type: 'null'
          title: Planned Saving
        decided_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Decided On
      type: object
      required:
      - name
      - claims
      - cost
      - first_claim_on
      - last_claim_on
      - units_done
      - units_called
      - planned_replacements
      - share_done
      - cost_each
      - planned_cost_each
      - planned_cost
      - cost_against_plan
      - planned_saving
      - decided_on
      title: CampaignStanding
      description: The planned figures are null for a campaign that was declared with
        no plan.
    CampaignTotal:
      properties:
        name:
          type: string
          title: Name
        claims:
          type: integer
          title: Claims
        cost:
          type: number
          title: Cost
        first_claim_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: First Claim On
        last_claim_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last Claim On
      type: object
      required:
      - name
      - claims
      - cost
      - first_claim_on
      - last_claim_on
      title: CampaignTotal
      description: All that a declared campaign has booked, outside the warranty too.
    Case:
      properties:
        title:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Title
        description:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Description
        owner:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Owner
        root_cause:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Root Cause
        action:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Action
        due_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Due On
        affected:
          $ref: '#/components/schemas/Affected'
          default:
            causes: []
            attributes: {}
            batches: []
        fix:
          anyOf:
          - $ref: '#/components/schemas/Fix'
          - type: 'null'
        claims:
          items:
            $ref: '#/components/schemas/ClaimKey'
          type: array
          maxItems: 10000
          title: Claims
          description: Each an id, or an object with `id` and `source`.
          default: []
        id:
          type: string
          title: Id
        product:
          type: string
          title: Product
        alert_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Alert Id
        state:
          type: string
          enum:
          - open
          - verifying
          - closed
          title: State
          description: '`verifying` once it has a fix.'
        resolution:
          anyOf:
          - type: string
            enum:
            - verified
            - unverified
            - no_action
            - duplicate
          - type: 'null'
          title: Resolution
        opened_at:
          type: string
          format: date-time
          title: Opened At
        opened_by:
          type: string
          title: Opened By
        updated_at:
          type: string
          format: date-time
          title: Updated At
        closed_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Closed At
      additionalProperties: false
      type: object
      required:
      - title
      - id
      - product
      - state
      - opened_at
      - opened_by
      - updated_at
      title: Case
    CaseChange:
      properties:
        at:
          type: string
          format: date-time
          title: At
        actor:
          type: string
          title: Actor
        action:
          type: string
          enum:
          - opened
          - updated
          - noted
          - closed
          - reopened
          title: Action
        note:
          type: string
          title: Note
        changes:
          additionalProperties:
            $ref: '#/components/schemas/FieldChange'
          type: object
          title: Changes
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          title: Verdict
          description: What the data said of the fix when the case was closed.
      type: object
      required:
      - at
      - actor
      - action
      - note
      - changes
      title: CaseChange
      description: One step of a case's history.
    CaseDetail:
      properties:
        title:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Title
        description:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Description
        owner:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Owner
        root_cause:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Root Cause
        action:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Action
        due_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Due On
        affected:
          $ref: '#/components/schemas/Affected'
          default:
            causes: []
            attributes: {}
            batches: []
        fix:
          anyOf:
          - $ref: '#/components/schemas/Fix'
          - type: 'null'
        claims:
          items:
            $ref: '#/components/schemas/ClaimKey'
          type: array
          maxItems: 10000
          title: Claims
          description: Each an id, or an object with `id` and `source`.
          default: []
        id:
          type: string
          title: Id
        product:
          type: string
          title: Product
        alert_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Alert Id
        state:
          type: string
          enum:
          - open
          - verifying
          - closed
          title: State
          description: '`verifying` once it has a fix.'
        resolution:
          anyOf:
          - type: string
            enum:
            - verified
            - unverified
            - no_action
            - duplicate
          - type: 'null'
          title: Resolution
        opened_at:
          type: string
          format: date-time
          title: Opened At
        opened_by:
          type: string
          title: Opened By
        updated_at:
          type: string
          format: date-time
          title: Updated At
        closed_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Closed At
        history:
          items:
            $ref: '#/components/schemas/CaseChange'
          type: array
          title: History
          description: Oldest first.
      additionalProperties: false
      type: object
      required:
      - title
      - id
      - product
      - state
      - opened_at
      - opened_by
      - updated_at
      - history
      title: CaseDetail
    CaseList:
      properties:
        cases:
          items:
            $ref: '#/components/schemas/Case'
          type: array
          title: Cases
        total:
          type: integer
          title: Total
          description: How many match, on all pages.
      type: object
      required:
      - cases
      - total
      title: CaseList
    CaseUpdate:
      properties:
        title:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Title
        description:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Description
        owner:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Owner
        root_cause:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Root Cause
        action:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Action
        due_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Due On
        affected:
          $ref: '#/components/schemas/Affected'
          default:
            causes: []
            attributes: {}
            batches: []
        fix:
          anyOf:
          - $ref: '#/components/schemas/Fix'
          - type: 'null'
        claims:
          items:
            anyOf:
            - $ref: '#/components/schemas/ClaimKey'
            - type: string
          type: array
          maxItems: 10000
          title: Claims
          description: Each an id, or an object with `id` and `source`.
          default: []
        note:
          type: string
          maxLength: 32767
          pattern: ^[^\x00]*$
          title: Note
          default: ''
      additionalProperties: false
      type: object
      title: CaseUpdate
      description: Each field that is given replaces the case's; null clears a text,
        a date or the fix.
    Causes:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        claims:
          type: integer
          title: Claims
          description: That meet the filter.
        excess_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Claims
          description: The alert's; else over other units, or over other days.
        tried:
          items:
            type: string
          type: array
          title: Tried
        rows:
          items:
            $ref: '#/components/schemas/RankedCause'
          type: array
          title: Rows
          description: Attributes of the units, the strongest evidence first.
        symptoms:
          items:
            $ref: '#/components/schemas/RankedCause'
          type: array
          title: Symptoms
          description: What only claims carry, against comparable claims; likewise.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - claims
      - excess_claims
      - tried
      - rows
      - symptoms
      - notes
      title: Causes
    Caveat:
      properties:
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
        text:
          type: string
          title: Text
      type: object
      required:
      - product
      - text
      title: Caveat
    Change:
      properties:
        id:
          type: string
          title: Id
          description: Also the `change_id` of the notification, where the step caused
            one.
        at:
          type: string
          format: date-time
          title: At
        action:
          type: string
          enum:
          - fired
          - reopened
          - rescoped
          - worsened
          - acknowledged
          - silenced
          - resolved
          - accepted
          - acceptance_withdrawn
          title: Action
        state:
          type: string
          enum:
          - firing
          - acknowledged
          - resolved
          title: State
          description: The alert's state after this step.
        actor:
          anyOf:
          - type: string
          - type: 'null'
          title: Actor
          description: Who did it; null for the monitor itself.
        note:
          type: string
          title: Note
        summary:
          type: string
          title: Summary
          description: What the alert said at the time.
      type: object
      required:
      - id
      - at
      - action
      - state
      - actor
      - note
      - summary
      title: Change
      description: One step of an alert's history.
    ClaimClassification:
      properties:
        failure_class:
          anyOf:
          - type: string
            enum:
            - primary
            - undetermined
            - pending
            - secondary
            - misuse
            - maintenance_error
            - systematic
            - wear
            - no_fault_found
          - type: 'null'
          title: Failure Class
        severity:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Severity
        cause:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Cause
        id:
          type: string
          title: Id
        source:
          anyOf:
          - type: string
          - type: 'null'
          title: Source
        classification:
          $ref: '#/components/schemas/Classification'
        sent:
          $ref: '#/components/schemas/Classification'
          description: What the ERP says.
        history:
          items:
            $ref: '#/components/schemas/ClassificationChange'
          type: array
          title: History
      additionalProperties: false
      type: object
      required:
      - id
      - source
      - classification
      - sent
      - history
      title: ClaimClassification
      description: The top-level fields are those that the figures use.
    ClaimKey:
      properties:
        id:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Id
        source:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Source
          description: Needed only where several systems have sent this id.
      additionalProperties: false
      type: object
      required:
      - id
      title: ClaimKey
      description: A claim's identity.
    ClaimList:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        total:
          type: integer
          title: Total
        limit:
          type: integer
          title: Limit
        offset:
          type: integer
          title: Offset
        claims:
          items:
            $ref: '#/components/schemas/ClaimRow'
          type: array
          title: Claims
          description: Newest first.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - total
      - limit
      - offset
      - claims
      title: ClaimList
    ClaimRow:
      properties:
        id:
          type: string
          title: Id
        source:
          anyOf:
          - type: string
          - type: 'null'
          title: Source
        revision:
          anyOf:
          - type: integer
          - type: 'null'
          title: Revision
        serial:
          anyOf:
          - type: string
          - type: 'null'
          title: Serial
        sale_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Sale Id
        claimed_on:
          type: string
          format: date
          title: Claimed On
        reported_on:
          type: string
          format: date
          title: Reported On
        sold_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold On
          description: From its sale where it has one; so are `batch` and `produced_on`.
        batch:
          anyOf:
          - type: string
          - type: 'null'
          title: Batch
        produced_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced On
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
        cause:
          anyOf:
          - type: string
          - type: 'null'
          title: Cause
        status:
          type: string
          enum:
          - open
          - approved
          - paid
          - rejected
          title: Status
        quantity:
          type: integer
          title: Quantity
        booked_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Booked Cost
          description: What it costs us, in the product's currency.
        parts_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Parts Cost
        labour_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Labour Cost
        other_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Other Cost
        cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
        counted:
          type: boolean
          title: Counted
        goodwill:
          type: boolean
          title: Goodwill
        unmatched:
          type: boolean
          title: Unmatched
        held_out:
          type: boolean
          title: Held Out
        provider:
          anyOf:
          - type: string
          - type: 'null'
          title: Provider
        usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage
        failure_class:
          anyOf:
          - type: string
          - type: 'null'
          title: Failure Class
        severity:
          anyOf:
          - type: string
          - type: 'null'
          title: Severity
        repair_hours:
          anyOf:
          - type: number
          - type: 'null'
          title: Repair Hours
        restored_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Restored On
        description:
          anyOf:
          - type: string
          - type: 'null'
          title: Description
        attributes:
          additionalProperties: true
          type: object
          title: Attributes
          default: {}
      type: object
      required:
      - id
      - claimed_on
      - reported_on
      - sold_on
      - batch
      - produced_on
      - cause
      - status
      - quantity
      - booked_cost
      - counted
      - goodwill
      - unmatched
      - held_out
      - failure_class
      - severity
      title: ClaimRow
    Classification:
      properties:
        failure_class:
          anyOf:
          - type: string
            enum:
            - primary
            - undetermined
            - pending
            - secondary
            - misuse
            - maintenance_error
            - systematic
            - wear
            - no_fault_found
          - type: 'null'
          title: Failure Class
        severity:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Severity
        cause:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Cause
      additionalProperties: false
      type: object
      title: Classification
    ClassificationChange:
      properties:
        at:
          type: string
          format: date-time
          title: At
        actor:
          type: string
          title: Actor
        note:
          type: string
          title: Note
        classification:
          $ref: '#/components/schemas/Classification'
          description: As it stood afterwards. Null leaves the ERP's value.
      type: object
      required:
      - at
      - actor
      - note
      - classification
      title: ClassificationChange
    Classified:
      properties:
        changed:
          type: integer
          title: Changed
        unchanged:
          type: integer
          title: Unchanged
      type: object
      required:
      - changed
      - unchanged
      title: Classified
    CloseEntry:
      properties:
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
          description: Null for the whole company.
        month:
          type: string
          title: Month
        action:
          type: string
          enum:
          - closed
          - reopened
          title: Action
        at:
          type: string
          format: date-time
          title: At
        actor:
          type: string
          title: Actor
        note:
          type: string
          title: Note
      type: object
      required:
      - product
      - month
      - action
      - at
      - actor
      - note
      title: CloseEntry
      description: A closing locks its month and all before it. A reopening unlocks
        its month and all after it.
    CloseOutcome:
      properties:
        month:
          type: string
          title: Month
        products:
          items:
            type: string
          type: array
          title: Products
          description: Those for which something changed.
        dry_run:
          type: boolean
          title: Dry Run
        summary:
          type: string
          title: Summary
      type: object
      required:
      - month
      - products
      - dry_run
      - summary
      title: CloseOutcome
    ClosedThrough:
      properties:
        product:
          type: string
          title: Product
        closed_through:
          anyOf:
          - type: string
          - type: 'null'
          title: Closed Through
          description: Its last closed month.
      type: object
      required:
      - product
      - closed_through
      title: ClosedThrough
    Closes:
      properties:
        products:
          items:
            $ref: '#/components/schemas/ClosedThrough'
          type: array
          title: Products
        entries:
          items:
            $ref: '#/components/schemas/CloseEntry'
          type: array
          title: Entries
          description: Every closing and reopening, newest first.
      type: object
      required:
      - products
      - entries
      title: Closes
    Closing:
      properties:
        resolution:
          type: string
          enum:
          - verified
          - unverified
          - no_action
          - duplicate
          title: Resolution
          description: '`verified` takes an effective fix; the others take a note.'
          default: verified
        note:
          type: string
          maxLength: 32767
          pattern: ^[^\x00]*$
          title: Note
          default: ''
      additionalProperties: false
      type: object
      title: Closing
    ClosingSplit:
      properties:
        unsettled:
          type: number
          title: Unsettled
          description: What open claims will add to what is booked for them.
        unreported:
          type: number
          title: Unreported
        future:
          type: number
          title: Future
        within_a_year:
          type: number
          title: Within A Year
        later:
          type: number
          title: Later
      type: object
      required:
      - unsettled
      - unreported
      - future
      - within_a_year
      - later
      title: ClosingSplit
      description: The first three add up to the closing, and so do the next two.
    CohortGain:
      properties:
        cohort:
          type: string
          title: Cohort
          description: The month of sale, or a typed cohort's number.
        units:
          type: number
          title: Units
        age:
          type: number
          title: Age
        warranty_left:
          type: number
          title: Warranty Left
        gain_now:
          anyOf:
          - type: number
          - type: 'null'
          title: Gain Now
          description: For each unit that comes in.
        gain_next_service:
          anyOf:
          - type: number
          - type: 'null'
          title: Gain Next Service
        in_now:
          type: boolean
          title: In Now
        in_next_service:
          type: boolean
          title: In Next Service
      type: object
      required:
      - cohort
      - units
      - age
      - warranty_left
      - gain_now
      - gain_next_service
      - in_now
      - in_next_service
      title: CohortGain
    CohortPoint:
      properties:
        months:
          type: integer
          title: Months
          description: In service.
        claims_per_1000:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per 1000
          description: Cumulative; null until the cohort is that old.
        low:
          anyOf:
          - type: number
          - type: 'null'
          title: Low
        high:
          anyOf:
          - type: number
          - type: 'null'
          title: High
        cost_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Unit
        claims:
          type: integer
          title: Claims
          description: Reported so far, up to that age.
        share_reached:
          type: number
          title: Share Reached
          description: Of the cohort's units, those that are that old.
        early_per_1000:
          anyOf:
          - type: number
          - type: 'null'
          title: Early Per 1000
          description: Until then, from its oldest units. It may change much.
      type: object
      required:
      - months
      - claims_per_1000
      - low
      - high
      - cost_per_unit
      - claims
      - share_reached
      - early_per_1000
      title: CohortPoint
    CohortRow:
      properties:
        cohort:
          type: string
          title: Cohort
          description: YYYY-MM.
        units:
          anyOf:
          - type: integer
          - type: number
          title: Units
        points:
          items:
            $ref: '#/components/schemas/CohortPoint'
          type: array
          title: Points
      type: object
      required:
      - cohort
      - units
      - points
      title: CohortRow
    Cohorts:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        by:
          type: string
          enum:
          - produced
          - sold
          title: By
        months:
          items:
            type: integer
          type: array
          title: Months
        confidence:
          type: number
          title: Confidence
        left_out_claims:
          type: integer
          title: Left Out Claims
          description: Those that belong to no cohort, or whose age is unknown.
        rows:
          items:
            $ref: '#/components/schemas/CohortRow'
          type: array
          title: Rows
          description: Oldest first.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - by
      - months
      - confidence
      - left_out_claims
      - rows
      - notes
      title: Cohorts
    ColumnReading:
      properties:
        name:
          type: string
          title: Name
        field:
          anyOf:
          - type: string
          - type: 'null'
          title: Field
          description: Null for a column that is an attribute or is ignored.
        read_as:
          type: string
          title: Read As
        example:
          anyOf:
          - type: string
          - type: 'null'
          title: Example
          description: Its first value, as the file has it.
      type: object
      required:
      - name
      - field
      - read_as
      title: ColumnReading
    ColumnRule:
      properties:
        first:
          items:
            type: string
          type: array
          title: First
          description: The first of these columns that is there.
          default: []
        sum:
          items:
            type: string
          type: array
          title: Sum
          description: These columns added up.
          default: []
        join:
          items:
            type: string
          type: array
          title: Join
          description: These columns as one text, with `/` between them.
          default: []
      additionalProperties: false
      type: object
      title: ColumnRule
    Comebacks:
      properties:
        value:
          anyOf:
          - type: string
          - type: 'null'
          title: Value
        repairs:
          type: integer
          title: Repairs
        came_back:
          type: integer
          title: Came Back
          description: Its repairs that had to be repeated, by whomever.
        share:
          anyOf:
          - type: number
          - type: 'null'
          title: Share
      type: object
      required:
      - value
      - repairs
      - came_back
      - share
      title: Comebacks
    Comparisons:
      properties:
        mean_rate:
          anyOf:
          - $ref: '#/components/schemas/Shortcut'
          - type: 'null'
        worst_case:
          anyOf:
          - $ref: '#/components/schemas/Shortcut'
          - type: 'null'
      type: object
      title: Comparisons
      description: Common shortcuts, which are not the expected cost.
    Confirmation:
      properties:
        field:
          type: string
          enum:
          - claim_cost
          - claim_quantity
          - sale_quantity
          title: Field
        day:
          type: string
          format: date
          title: Day
          description: The claim's `claimed_on`, or the day of the sale.
        value:
          type: number
          maximum: 1.0e+19
          exclusiveMinimum: 0.0
          title: Value
          description: As `data_quality` gives it.
      additionalProperties: false
      type: object
      required:
      - field
      - day
      - value
      title: Confirmation
      description: A doubtful value that someone has checked. It lapses if the row
        is revised to a much larger one.
    CostShare:
      properties:
        item:
          type: string
          title: Item
        present_cost:
          type: number
          title: Present Cost
      type: object
      required:
      - item
      - present_cost
      title: CostShare
    Costs:
      properties:
        parts:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Parts
          default: 0
        labour:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Labour
          default: 0
        other:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Other
          default: 0
      additionalProperties: false
      type: object
      title: Costs
      description: What one claim costs.
    CountedValue:
      properties:
        value:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-09
          title: Value
        count:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-09
          title: Count
          default: 1
      additionalProperties: false
      type: object
      required:
      - value
      title: CountedValue
      description: A bare number is counted once.
    CurrencyTotal:
      properties:
        currency:
          type: string
          title: Currency
        units_sold:
          type: number
          title: Units Sold
          description: Net of returns.
          default: 0.0
        actual_claims:
          type: integer
          title: Actual Claims
          default: 0
        actual_cost:
          type: number
          title: Actual Cost
          default: 0.0
        compared_claims:
          type: integer
          title: Compared Claims
          description: The actuals that have a prediction to be held against.
          default: 0
        compared_cost:
          type: number
          title: Compared Cost
          default: 0.0
        expected_claims:
          type: number
          title: Expected Claims
          description: The part of the prediction that should be reported by now.
          default: 0.0
        expected_cost:
          type: number
          title: Expected Cost
          default: 0.0
        claims_gap:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Gap
          description: "Compared \xF7 expected \u2212 1."
        cost_gap:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Gap
        units_in_warranty:
          type: number
          title: Units In Warranty
        reserve:
          anyOf:
          - $ref: '#/components/schemas/warrantywatch__monitor__forecast__Estimate'
          - type: 'null'
          description: With its 90% interval; null if none can be estimated.
        forecast:
          anyOf:
          - $ref: '#/components/schemas/warrantywatch__monitor__forecast__Estimate'
          - type: 'null'
          description: Of the whole months ahead, together.
        products:
          type: integer
          title: Products
        left_out:
          type: integer
          title: Left Out
          description: Products that are in the actuals, but not in `reserve` or `forecast`.
        months:
          items:
            $ref: '#/components/schemas/MonthTotal'
          type: array
          title: Months
        ahead:
          items:
            $ref: '#/components/schemas/MonthAhead'
          type: array
          title: Ahead
          description: The whole months after `as_of`.
      type: object
      required:
      - currency
      - claims_gap
      - cost_gap
      - units_in_warranty
      - reserve
      - forecast
      - products
      - left_out
      - months
      - ahead
      title: CurrencyTotal
    CurveLine:
      properties:
        name:
          type: string
          title: Name
        x:
          items:
            type: number
          type: array
          title: X
        y:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Y
        points:
          type: boolean
          title: Points
          description: Single observations, which no line should join.
          default: false
      type: object
      required:
      - name
      - x
      - y
      title: CurveLine
    CurvePoint:
      properties:
        age_days:
          type: integer
          title: Age Days
        before:
          anyOf:
          - type: number
          - type: 'null'
          title: Before
        after:
          anyOf:
          - type: number
          - type: 'null'
          title: After
      type: object
      required:
      - age_days
      - before
      - after
      title: CurvePoint
      description: Failures per unit up to an age, over the ages that both sides have
        reached.
    DeadLetter:
      properties:
        id:
          type: integer
          title: Id
        state:
          type: string
          enum:
          - open
          - replayed
          - superseded
          - dismissed
          title: State
        received_at:
          type: string
          format: date-time
          title: Received At
        last_received_at:
          type: string
          format: date-time
          title: Last Received At
        times:
          type: integer
          title: Times
          description: How often the same input was rejected.
        channel:
          type: string
          title: Channel
          description: http, kafka or file.
        origin:
          type: string
          title: Origin
          description: The caller and index, the file and row, or topic/partition/offset.
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
        type:
          anyOf:
          - type: string
          - type: 'null'
          title: Type
        field:
          anyOf:
          - type: string
          - type: 'null'
          title: Field
        message:
          type: string
          title: Message
        mapping:
          anyOf:
          - type: string
          - type: 'null'
          title: Mapping
        payload:
          type: string
          title: Payload
          description: The input, or its start, as text; bytes that are none show
            as \xff.
        payload_bytes:
          type: integer
          title: Payload Bytes
        payload_truncated:
          type: boolean
          title: Payload Truncated
      type: object
      required:
      - id
      - state
      - received_at
      - last_received_at
      - times
      - channel
      - origin
      - product
      - type
      - field
      - message
      - mapping
      - payload
      - payload_bytes
      - payload_truncated
      title: DeadLetter
    DeadLetterList:
      properties:
        total:
          type: integer
          title: Total
        limit:
          type: integer
          title: Limit
        offset:
          type: integer
          title: Offset
        dead_letters:
          items:
            $ref: '#/components/schemas/DeadLetter'
          type: array
          title: Dead Letters
      type: object
      required:
      - total
      - limit
      - offset
      - dead_letters
      title: DeadLetterList
    DecisionCurve:
      properties:
        title:
          type: string
          title: Title
        x_name:
          type: string
          title: X Name
        y_name:
          type: string
          title: Y Name
        lines:
          items:
            $ref: '#/components/schemas/CurveLine'
          type: array
          title: Lines
        mark:
          anyOf:
          - prefixItems:
            - type: number
            - type: number
            type: array
            maxItems: 2
            minItems: 2
          - type: 'null'
          title: Mark
          description: Where the answer lies.
      type: object
      required:
      - title
      - x_name
      - y_name
      - lines
      title: DecisionCurve
    DefinitionVersion:
      properties:
        version:
          type: integer
          title: Version
        created_at:
          type: string
          format: date-time
          title: Created At
        created_by:
          type: string
          title: Created By
        definition:
          $ref: '#/components/schemas/ProductDefinition'
      type: object
      required:
      - version
      - created_at
      - created_by
      - definition
      title: DefinitionVersion
    DefinitionVersions:
      properties:
        product:
          type: string
          title: Product
        versions:
          items:
            $ref: '#/components/schemas/DefinitionVersion'
          type: array
          title: Versions
      type: object
      required:
      - product
      - versions
      title: DefinitionVersions
    DensityPoint:
      properties:
        usage_per_year:
          type: number
          title: Usage Per Year
        density:
          additionalProperties:
            type: number
          type: object
          title: Density
          description: By distribution.
      type: object
      required:
      - usage_per_year
      - density
      title: DensityPoint
    DestinationList:
      properties:
        destinations:
          items:
            $ref: '#/components/schemas/Progress'
          type: array
          title: Destinations
      type: object
      required:
      - destinations
      title: DestinationList
    Detectable:
      properties:
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
          description: Null for all of the product's claims.
        failures_per_week:
          type: number
          title: Failures Per Week
          description: Expected now. A visit counts once, and the warranty's last
            weeks do not.
        weeks:
          anyOf:
          - type: integer
          - type: 'null'
          title: Weeks
          description: From the start of a rise by `factor` to its alert, half the
            time. Null if over a year.
        factor_in_13_weeks:
          anyOf:
          - type: number
          - type: 'null'
          title: Factor In 13 Weeks
          description: The least rise that is found so soon, half the time.
        summary:
          type: string
          title: Summary
      type: object
      required:
      - part
      - failures_per_week
      - weeks
      - factor_in_13_weeks
      - summary
      title: Detectable
    Dismissal:
      properties:
        dismissed:
          type: integer
          title: Dismissed
      type: object
      required:
      - dismissed
      title: Dismissal
    DoubtfulRow:
      properties:
        field:
          type: string
          enum:
          - claim_cost
          - claim_quantity
          - sale_quantity
          title: Field
        day:
          type: string
          format: date
          title: Day
        value:
          type: number
          title: Value
        usual:
          type: number
          title: Usual
          description: The median of the others.
        id:
          anyOf:
          - type: string
          - type: 'null'
          title: Id
          description: Of the claim, or of that day's largest sale.
        source:
          anyOf:
          - type: string
          - type: 'null'
          title: Source
        serial:
          anyOf:
          - type: string
          - type: 'null'
          title: Serial
        message:
          type: string
          title: Message
      type: object
      required:
      - field
      - day
      - value
      - usual
      - id
      - source
      - serial
      - message
      title: DoubtfulRow
      description: '`field`, `day` and `value` are the body that confirms it.'
    DoubtfulRows:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        rows:
          items:
            $ref: '#/components/schemas/DoubtfulRow'
          type: array
          title: Rows
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - rows
      title: DoubtfulRows
    DueInspection:
      properties:
        machine:
          type: integer
          title: Machine
          description: From 1.
        hour:
          type: integer
          title: Hour
          description: Since the start.
        begins:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Begins
        meter:
          type: integer
          title: Meter
        hours:
          type: integer
          title: Hours
      type: object
      required:
      - machine
      - hour
      - begins
      - meter
      - hours
      title: DueInspection
    EconomicLifeAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        years:
          type: integer
          title: Economic life, years
        annual_cost:
          type: number
          title: Equivalent annual cost
          description: After tax, at today's prices.
        endless_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Present cost, for ever
          description: Null unless interest exceeds inflation.
        at_least:
          type: boolean
          title: At Least
          description: The minimum lies in the last year given, so the life may be
            longer.
        by_years:
          items:
            $ref: '#/components/schemas/KeptFor'
          type: array
          title: By years kept
      type: object
      required:
      - summary
      - curve
      - years
      - annual_cost
      - endless_cost
      - at_least
      - by_years
      title: EconomicLifeAdvice
    Erasure:
      properties:
        dry_run:
          type: boolean
          title: Dry Run
        field:
          type: string
          title: Field
          description: '`serial`, or the attribute''s name.'
        events:
          type: integer
          title: Events
          description: Records that carry the value. They lose their free text too.
        mentions:
          type: integer
          title: Mentions
          description: Other records that name it in an id or a text.
        changed:
          additionalProperties:
            type: integer
          type: object
          title: Changed
          description: 'By table: the events, letters or other texts rewritten.'
        products:
          items:
            type: string
          type: array
          title: Products
        remaining:
          items:
            type: string
          type: array
          title: Remaining
          description: Columns where it stays, as part of another value or of a product's
            or source's name.
        warnings:
          items:
            type: string
          type: array
          title: Warnings
        summary:
          type: string
          title: Summary
      type: object
      required:
      - dry_run
      - field
      - events
      - mentions
      - changed
      - products
      - remaining
      - warnings
      - summary
      title: Erasure
      description: What an erasure changed. It does not repeat the value.
    ErasureRequest:
      properties:
        serial:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Serial
          description: In any case, and with any leading zeros.
        attribute:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Attribute
          description: Its name; or one of batch, provider, part, cause.
        value:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Value
          description: The attribute's whole value, in any case.
      additionalProperties: false
      type: object
      title: ErasureRequest
      description: Either `serial`, or `attribute` and `value`.
    EventVersion:
      properties:
        current:
          type: boolean
          title: Current
        revision:
          anyOf:
          - type: integer
          - type: 'null'
          title: Revision
        received_at:
          type: string
          format: date-time
          title: Received At
        origin:
          type: string
          title: Origin
        event:
          additionalProperties: true
          type: object
          title: Event
      type: object
      required:
      - current
      - revision
      - received_at
      - origin
      - event
      title: EventVersion
    EvidencePoint:
      properties:
        start:
          type: string
          format: date
          title: Start
        observed:
          type: number
          title: Observed
        expected:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected
      type: object
      required:
      - start
      - observed
      - expected
      title: EvidencePoint
    Expiry:
      properties:
        note:
          type: string
          maxLength: 2000
          pattern: ^[^\x00]*$
          title: Note
          default: ''
        hours:
          anyOf:
          - type: number
            maximum: 8784.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Hours
          examples:
          - 24
        ends_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Ends At
      additionalProperties: false
      type: object
      title: Expiry
      description: 'How long a silence lasts: give `hours` or `ends_at`.'
    Explanation:
      properties:
        claim_rate:
          type: number
          title: Claim Rate
          description: More or fewer claims than expected, so far and to come.
        cost_per_claim:
          type: number
          title: Cost Per Claim
          description: Dearer or cheaper claims than expected, so far and to come.
        open_alerts:
          type: number
          title: Open Alerts
          description: What open alerts account for; it is in neither line above.
        campaigns:
          type: number
          title: Campaigns
          description: Used for declared campaigns, which the reserve does not hold.
        expiry:
          type: number
          title: Expiry
          description: Of units whose warranty ended, or that were returned or retired.
        corrections:
          type: number
          title: Corrections
          description: Changes to the data or the definition behind closed months.
        discounting:
          type: number
          title: Discounting
          description: What discounting takes off the lines above.
      type: object
      required:
      - claim_rate
      - cost_per_claim
      - open_alerts
      - campaigns
      - expiry
      - corrections
      - discounting
      title: Explanation
      description: The causes of the change in estimate, which add up to it.
    ExtensionAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        state:
          type: string
          enum:
          - in_warranty
          - extended
          - ended
          title: State
        target:
          type: number
          title: Target MTBF
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Latest MTBF
          description: Null with no failures.
        ends_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Ends On
          description: The warranty's own end, for a stored product.
        months_added:
          type: number
          title: Months added
          description: The expected number, until it has ended.
        months_added_low:
          type: integer
          title: Months Added Low
          description: Of a 90% interval, as are the other bounds.
        months_added_high:
          type: integer
          title: Months Added High
        chance_of_extension:
          type: number
          title: Chance Of Extension
        cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Their cost
          description: So far and to come; null with no price.
        cost_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Low
        cost_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost High
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
        looks:
          items:
            $ref: '#/components/schemas/MonthlyLook'
          type: array
          title: At the warranty's end and after
      type: object
      required:
      - summary
      - curve
      - state
      - target
      - mtbf
      - ends_on
      - months_added
      - months_added_low
      - months_added_high
      - chance_of_extension
      - cost
      - cost_low
      - cost_high
      - currency
      - looks
      title: ExtensionAdvice
    FailedShare:
      properties:
        age_days:
          type: number
          title: Age Days
        at_risk:
          type: number
          title: At Risk
        failures:
          type: number
          title: Failures
          description: Up to this age.
        failed:
          type: number
          title: Failed
          description: The share, by Kaplan and Meier.
        failed_low:
          type: number
          title: Failed Low
        failed_high:
          type: number
          title: Failed High
      type: object
      required:
      - age_days
      - at_risk
      - failures
      - failed
      - failed_low
      - failed_high
      title: FailedShare
    FailureMode:
      properties:
        part:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Part
          description: As claims name it. Required, unless listed under its part.
        subsystem:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Subsystem
          description: What the part belongs to.
        mode:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Mode
          description: How it fails, such as `leak`.
        quantity:
          type: integer
          maximum: 1000000.0
          minimum: 1.0
          title: Quantity
          default: 1
        driver:
          type: string
          enum:
          - calendar
          - usage
          - joint
          title: Driver
          default: calendar
        life:
          $ref: '#/components/schemas/Life'
        usage_life:
          anyOf:
          - $ref: '#/components/schemas/Life'
          - type: 'null'
          description: A joint mode's life in usage; `life` is that in days.
        correlation:
          anyOf:
          - type: number
            exclusiveMaximum: 1.0
            exclusiveMinimum: -1.0
          - type: 'null'
          title: Correlation
          description: Between the normal scores of a joint mode's two lives.
        repair:
          anyOf:
          - type: string
            enum:
            - minimal
            - adjust
            - replace
            - replace_part
            - replace_subsystem
            - replace_unit
          - type: 'null'
          title: Repair
          description: The first of `repairs` when absent, else `replace`.
        costs:
          anyOf:
          - $ref: '#/components/schemas/Costs'
          - type: 'null'
        repairs:
          items:
            $ref: '#/components/schemas/RepairOption'
          type: array
          maxItems: 8
          title: Repairs
          description: Repairs to compare.
          default: []
        uncertainty:
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        notes:
          patternProperties:
            ^[^\x00]*$:
              type: string
              maxLength: 32767
              pattern: ^[^\x00]*$
          propertyNames:
            maxLength: 200
            minLength: 1
          type: object
          maxProperties: 100
          title: Notes
      additionalProperties: false
      type: object
      required:
      - life
      title: FailureMode
    FairRates:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        by:
          type: string
          title: By
        basis:
          type: string
          enum:
          - units
          - claims
          title: Basis
          description: '`claims` where no sale carries `by`: expected is then its
            share of comparable claims.'
        confidence:
          type: number
          title: Confidence
        overall_ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Overall Ratio
          description: Of all the rows together. It is 1 with no filter.
        comparable:
          type: boolean
          title: Comparable
          description: False where `basis` is `claims` and all the claims are chosen.
        left_out_claims:
          type: integer
          title: Left Out Claims
          description: Those of unknown age, or whose value no unit has.
        total:
          type: integer
          title: Total
          description: Values, of which `rows` holds at most `limit`.
        rows:
          items:
            $ref: '#/components/schemas/RateRow'
          type: array
          title: Rows
          description: The highest `low` first.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - by
      - basis
      - confidence
      - overall_ratio
      - comparable
      - left_out_claims
      - total
      - rows
      - notes
      title: FairRates
    FamilyDefinition:
      properties:
        description:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Description
        currency:
          anyOf:
          - type: string
            pattern: ^\s*[A-Za-z]{3}\s*$
          - type: 'null'
          title: Currency
          description: The currency in which totals are also given.
        exchange_rates:
          patternProperties:
            ^\s*[A-Za-z]{3}\s*$:
              type: number
          type: object
          title: Exchange Rates
          description: What one unit of each other currency is worth in `currency`.
        limits:
          items:
            $ref: '#/components/schemas/FamilyLimit'
          type: array
          maxItems: 100
          title: Limits
          default: []
      additionalProperties: false
      type: object
      title: FamilyDefinition
      description: 'Optional: a family exists as soon as a product''s definition names
        it.'
    FamilyLimit:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Name
        measure:
          type: string
          enum:
          - cost
          - claims
          - reserve
          title: Measure
        window:
          type: string
          enum:
          - month
          - rolling
          - year
          - cumulative
          title: Window
          description: '`year` is the calendar year to date. The reserve has no window.'
          default: month
        months:
          anyOf:
          - type: integer
            maximum: 600.0
            minimum: 1.0
          - type: 'null'
          title: Months
          description: The length of a rolling window.
        max:
          anyOf:
          - type: number
            minimum: 0.0
          - type: 'null'
          title: Max
          description: The highest value allowed.
        max_ratio:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Max Ratio
          description: The highest ratio to the prediction allowed.
      additionalProperties: false
      type: object
      required:
      - name
      - measure
      title: FamilyLimit
    FamilyLimitStatus:
      properties:
        name:
          type: string
          title: Name
        measure:
          type: string
          title: Measure
        window:
          type: string
          title: Window
        max:
          anyOf:
          - type: number
          - type: 'null'
          title: Max
        max_ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Max Ratio
        unit:
          type: string
          title: Unit
        breached:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Breached
          description: Null where it cannot be told; `problem` says why.
        start:
          type: string
          format: date
          title: Start
          description: 'The window shown: the one in breach, or else the latest that
            is judged.'
        end:
          type: string
          format: date
          title: End
        value:
          anyOf:
          - type: number
          - type: 'null'
          title: Value
        expected:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected
        ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Ratio
          description: To the prediction; only whole months are judged by it.
        problem:
          anyOf:
          - type: string
          - type: 'null'
          title: Problem
      type: object
      required:
      - name
      - measure
      - window
      - max
      - max_ratio
      - unit
      - breached
      - start
      - end
      title: FamilyLimitStatus
    FamilyList:
      properties:
        families:
          items:
            $ref: '#/components/schemas/ProductFamily'
          type: array
          title: Families
          description: Those that a product names, or that have a definition.
        company:
          $ref: '#/components/schemas/FamilyDefinition'
      type: object
      required:
      - families
      - company
      title: FamilyList
    FamilyProvision:
      properties:
        family:
          type: string
          title: Family
        currency:
          type: string
          title: Currency
        opening:
          type: number
          title: Opening
        additions:
          type: number
          title: Additions
          description: The units sold, at the cost per unit expected when the month
            began.
        used:
          type: number
          title: Used
          description: The cost reported in the span, net of credits and without goodwill.
        unwinding:
          type: number
          title: Unwinding
          description: Of the discount; 0 without `discount_rate`.
        change_in_estimate:
          type: number
          title: Change In Estimate
        closing:
          type: number
          title: Closing
          description: The forecast's reserve as known at the span's end.
        closing_low:
          type: number
          title: Closing Low
          description: The 90% interval. A total's is not the sum of its products'.
        closing_high:
          type: number
          title: Closing High
        closing_split:
          $ref: '#/components/schemas/ClosingSplit'
        explanation:
          $ref: '#/components/schemas/Explanation'
        campaigns_to_come:
          type: number
          title: Campaigns To Come
          description: What declared campaigns will still cost; not in `closing`.
        late_additions:
          type: number
          title: Late Additions
          description: The part of `additions` that is dated in closed months.
        late_used:
          type: number
          title: Late Used
          description: The part of `used` that is dated in closed months.
        units_sold:
          type: number
          title: Units Sold
          description: 'Returned units included: a return is released under `expiry`.'
        revenue:
          anyOf:
          - type: number
          - type: 'null'
          title: Revenue
          description: Of the sales that state a price, net of returns.
        claims_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Rate
          description: "Used \xF7 revenue, for the products that have revenue."
        accrual_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Accrual Rate
          description: "Additions \xF7 revenue, likewise."
        closed:
          type: boolean
          title: Closed
          description: The whole span lies in closed months.
        products:
          type: integer
          title: Products
        left_out:
          type: integer
          title: Left Out
          description: Products of `not_estimated` that would belong to it.
      type: object
      required:
      - family
      - currency
      - opening
      - additions
      - used
      - unwinding
      - change_in_estimate
      - closing
      - closing_low
      - closing_high
      - closing_split
      - explanation
      - campaigns_to_come
      - late_additions
      - late_used
      - units_sold
      - revenue
      - claims_rate
      - accrual_rate
      - closed
      - products
      - left_out
      title: FamilyProvision
    FieldChange:
      properties:
        before:
          $ref: '#/components/schemas/JsonValue'
        after:
          $ref: '#/components/schemas/JsonValue'
      type: object
      required:
      - before
      - after
      title: FieldChange
    FieldError:
      properties:
        field:
          anyOf:
          - type: string
          - type: 'null'
          title: Field
        message:
          title: Message
          type: string
      required:
      - field
      - message
      title: FieldError
      type: object
    Figures:
      properties:
        units_sold:
          anyOf:
          - type: integer
          - type: number
          title: Units Sold
          description: Net of returns; fractional where sale dates are estimated.
        actual_claims:
          type: integer
          title: Actual Claims
        actual_cost:
          type: number
          title: Actual Cost
        predicted_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Claims
          description: The eventual total, however late it is reported.
        predicted_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Cost
        unreported_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Unreported Claims
          description: Estimated to have occurred, but not yet reported.
        unreported_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Unreported Cost
        goodwill_claims:
          type: integer
          title: Goodwill Claims
          description: Outside the warranty, and not part of the actuals.
        goodwill_cost:
          type: number
          title: Goodwill Cost
        rejected_claims:
          type: integer
          title: Rejected Claims
        unmatched_claims:
          type: integer
          title: Unmatched Claims
          description: Part of the actuals, but with no sale yet.
        held_out_claims:
          type: integer
          title: Held Out Claims
          description: Their cost is left out for want of an exchange rate.
        units_returned:
          anyOf:
          - type: integer
          - type: number
          title: Units Returned
        units_in_warranty:
          anyOf:
          - type: integer
          - type: number
          title: Units In Warranty
          description: At the end of the period, or at `as_of`.
      type: object
      required:
      - units_sold
      - actual_claims
      - actual_cost
      - predicted_claims
      - predicted_cost
      - unreported_claims
      - unreported_cost
      - goodwill_claims
      - goodwill_cost
      - rejected_claims
      - unmatched_claims
      - held_out_claims
      - units_returned
      - units_in_warranty
      title: Figures
    Finding:
      properties:
        kind:
          type: string
          enum:
          - limit
          - claim_rate
          - claim_cost
          - reliability
          - data_quality
          title: Kind
        scope:
          additionalProperties:
            type: string
          type: object
          title: Scope
          description: Empty for the whole product.
        rule:
          type: string
          title: Rule
          description: The limit's name, or the check that found it.
          default: ''
        summary:
          type: string
          title: Summary
        since:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Since
        observed:
          anyOf:
          - type: number
          - type: 'null'
          title: Observed
        expected:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected
        unit:
          type: string
          title: Unit
          description: The unit of `observed`, `expected` and the evidence.
          default: claims
        excess_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost
        excess_cost_to_end:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost To End
        units_at_risk:
          anyOf:
          - type: number
          - type: 'null'
          title: Units At Risk
        claims_filter:
          anyOf:
          - additionalProperties:
              anyOf:
              - type: string
              - items:
                  type: string
                type: array
            type: object
          - type: 'null'
          title: Claims Filter
          description: The query of the product's `/claims` route that lists the claims
            behind it.
        evidence:
          items:
            $ref: '#/components/schemas/EvidencePoint'
          type: array
          title: Evidence
        details:
          additionalProperties:
            $ref: '#/components/schemas/JsonValue'
          type: object
          title: Details
        episode:
          anyOf:
          - type: string
          - type: 'null'
          title: Episode
          description: Names the cause where its scope may be refined later.
      type: object
      required:
      - kind
      - summary
      title: Finding
      description: One thing that is wrong on the day of an evaluation.
    Findings:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        findings:
          items:
            $ref: '#/components/schemas/Finding'
          type: array
          title: Findings
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - findings
      title: Findings
    Fit:
      properties:
        distribution:
          anyOf:
          - type: string
            enum:
            - weibull
            - lognormal
            - gamma
            - exponential
          - type: 'null'
          title: Distribution
        fitted:
          type: boolean
          title: Fitted
        message:
          anyOf:
          - type: string
          - type: 'null'
          title: Message
          description: Why there is no fit, or what to bear in mind about it.
        shape:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape
        shape_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape Low
        shape_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape High
        scale:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale
          description: For an exponential life, its mean.
        scale_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale Low
        scale_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale High
        mu:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu
        mu_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu Low
        mu_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu High
        sigma:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma
        sigma_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma Low
        sigma_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma High
        rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate
        rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate Low
        rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate High
        log_likelihood:
          anyOf:
          - type: number
          - type: 'null'
          title: Log Likelihood
        aic:
          anyOf:
          - type: number
          - type: 'null'
          title: Aic
        b10:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: The age by which a tenth has failed.
        median:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
        expected_failures:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: Within `horizon`; the bounds are of the mean.
      type: object
      required:
      - distribution
      - fitted
      title: Fit
      description: Only the distribution's own parameters are set, and none where
        `fitted` is false.
    FittedCurve:
      properties:
        model:
          type: string
          enum:
          - line
          - parabola
          - root
          title: Model
        coefficients:
          items:
            type: number
          type: array
          title: Coefficients
          description: "Of a + bx, a + bx + cx\xB2, or a + b\u221Ax."
        r_squared:
          type: number
          title: R Squared
        left_out_error:
          type: number
          title: Left Out Error
          description: The root mean square of leave-one-out errors.
        limit_at:
          anyOf:
          - type: number
          - type: 'null'
          title: Limit At
      type: object
      required:
      - model
      - coefficients
      - r_squared
      - left_out_error
      - limit_at
      title: FittedCurve
    FittedPoint:
      properties:
        age_days:
          type: number
          title: Age Days
        failed:
          type: number
          title: Failed
        failed_low:
          type: number
          title: Failed Low
        failed_high:
          type: number
          title: Failed High
        hazard:
          type: number
          title: Hazard
      type: object
      required:
      - age_days
      - failed
      - failed_low
      - failed_high
      - hazard
      title: FittedPoint
    Fix:
      properties:
        effective_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Effective On
        applies_to:
          anyOf:
          - type: string
            enum:
            - produced
            - sold
            - in_service
          - type: 'null'
          title: Applies To
          description: Units produced or sold from that day, or all units in service,
            as with a software update. By default `produced` where most sales have
            a production date, else `sold`.
        batches:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          maxItems: 5000
          title: Batches
          description: The batches that have the fix.
          default: []
        from_batch:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: From Batch
          description: This batch and all whose names sort after it.
      additionalProperties: false
      type: object
      title: Fix
      description: Which units have the fix. Give one of `effective_on`, `batches`
        and `from_batch`.
    FleetUsage:
      properties:
        unit:
          type: string
          title: Unit
        basis:
          type: string
          enum:
          - assumed
          - updated
          - metered
          - unknown
          title: Basis
          description: Where the rate of the units with no reading comes from.
        per_day:
          anyOf:
          - type: number
          - type: 'null'
          title: Per Day
          description: Their mean rate.
        per_year:
          anyOf:
          - additionalProperties:
              anyOf:
              - type: string
              - type: number
            type: object
          - type: 'null'
          title: Per Year
          description: Its distribution, as a definition states it.
        assumed_per_day:
          anyOf:
          - type: number
          - type: 'null'
          title: Assumed Per Day
        metered_units:
          type: integer
          title: Metered Units
        metered_per_day:
          anyOf:
          - type: number
          - type: 'null'
          title: Metered Per Day
        ignored_readings:
          type: integer
          title: Ignored Readings
          description: Impossible, or out of order on their unit.
        claims_per_day:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Day
          description: The rate by the odometers on claims. It is not used, as heavy
            users fail more.
        imbalance:
          anyOf:
          - type: number
          - type: 'null'
          title: Imbalance
          description: "The usage of the busier half \xF7 that of the other half."
        imbalance_basis:
          anyOf:
          - type: string
            enum:
            - meters
            - distribution
          - type: 'null'
          title: Imbalance Basis
      type: object
      required:
      - unit
      - basis
      - per_day
      - per_year
      - assumed_per_day
      - metered_units
      - metered_per_day
      - ignored_readings
      - claims_per_day
      - imbalance
      - imbalance_basis
      title: FleetUsage
    Forecast:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        level:
          type: number
          title: Level
          description: Of the prediction intervals.
        with_sales_plan:
          type: boolean
          title: With Sales Plan
        periods:
          items:
            $ref: '#/components/schemas/ForecastSpan'
          type: array
          title: Periods
          description: Whole periods that begin after `as_of`.
        total:
          $ref: '#/components/schemas/ForecastSpan'
          description: Of `periods`. Its interval is not the sum of theirs.
        rest_of_period:
          anyOf:
          - $ref: '#/components/schemas/ForecastSpan'
          - type: 'null'
          description: 'The days between `as_of` and the first of `periods`: in the
            reserve, but not in `total`.'
        unreported:
          $ref: '#/components/schemas/warrantywatch__monitor__forecast__Estimate'
          description: Occurred by `as_of` and not yet reported; part of the reserve.
        reserve:
          $ref: '#/components/schemas/warrantywatch__monitor__forecast__Estimate'
          description: Open, unreported and future claims of the units sold by `as_of`,
            campaigns aside.
        by_part:
          items:
            $ref: '#/components/schemas/PartForecast'
          type: array
          title: By Part
        age_curve:
          items:
            $ref: '#/components/schemas/AgeRate'
          type: array
          title: Age Curve
          description: The learned curve of one unit under the latest terms.
        rests_on:
          $ref: '#/components/schemas/Grounds'
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What a reader should know before trusting the figures.
        reserve_parts:
          anyOf:
          - $ref: '#/components/schemas/ReserveParts'
          - type: 'null'
        campaigns:
          items:
            $ref: '#/components/schemas/CampaignReserve'
          type: array
          title: Campaigns
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - level
      - with_sales_plan
      - periods
      - total
      - rest_of_period
      - unreported
      - reserve
      - by_part
      - age_curve
      - rests_on
      - notes
      title: Forecast
    ForecastSpan:
      properties:
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
          description: The last day.
        claims:
          type: number
          title: Claims
        claims_low:
          type: number
          title: Claims Low
        claims_high:
          type: number
          title: Claims High
        cost:
          type: number
          title: Cost
        cost_low:
          type: number
          title: Cost Low
        cost_high:
          type: number
          title: Cost High
        units_planned:
          anyOf:
          - type: integer
          - type: number
          title: Units Planned
          description: Planned sales that are included.
      type: object
      required:
      - start
      - end
      - claims
      - claims_low
      - claims_high
      - cost
      - cost_low
      - cost_high
      - units_planned
      title: ForecastSpan
    Gap:
      properties:
        planned_claims:
          type: number
          title: Planned Claims
          description: For the planned sales, and due to be reported by `as_of`.
        planned_cost:
          type: number
          title: Planned Cost
        predicted_claims:
          type: number
          title: Predicted Claims
          description: The same for the real sales.
        predicted_cost:
          type: number
          title: Predicted Cost
        actual_claims:
          type: integer
          title: Actual Claims
        actual_cost:
          type: number
          title: Actual Cost
        gap:
          type: number
          title: Gap
          description: "`actual_cost` \u2212 `planned_cost`."
        sales_volume:
          type: number
          title: Sales Volume
          description: From more or fewer units in service than planned.
        claim_rate:
          type: number
          title: Claim Rate
          description: From more or fewer claims on those units, at the planned cost
            of one.
        cost_per_claim:
          type: number
          title: Cost Per Claim
          description: From those claims being dearer or cheaper than planned.
      type: object
      required:
      - planned_claims
      - planned_cost
      - predicted_claims
      - predicted_cost
      - actual_claims
      - actual_cost
      - gap
      - sales_volume
      - claim_rate
      - cost_per_claim
      title: Gap
      description: '`sales_volume` + `claim_rate` + `cost_per_claim` = `gap`, exactly.
        Above 0 is dearer than planned.'
    GivenLife:
      properties:
        distribution:
          type: string
          enum:
          - exponential
          - weibull
          - lognormal
          - gamma
          title: Distribution
          default: exponential
        shape:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Shape
        scale:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Scale
        mu:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: -60.0
          - type: 'null'
          title: Mu
          description: The mean of the logarithm.
        sigma:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Sigma
          description: The standard deviation of the logarithm.
        median:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Median
        mean:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Mean
        rate:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Rate
        base_rate:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Base Rate
          description: The same as `rate`, for use with `factors`.
        mtbf:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Mtbf
          description: In days or in the usage unit, like every life.
        mtbf_hours:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Mtbf Hours
        fit:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Fit
          description: "Failures per 10\u2079 hours."
        per_million_hours:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Per Million Hours
        factors:
          anyOf:
          - patternProperties:
              ^[^\x00]*$:
                type: number
                maximum: 1000000.0
                minimum: 1.0e-06
            propertyNames:
              maxLength: 200
              minLength: 1
            type: object
            maxProperties: 20
          - type: 'null'
          title: Factors
          description: Named multipliers of a constant rate.
        terms:
          anyOf:
          - patternProperties:
              ^[^\x00]*$:
                anyOf:
                - type: number
                  maximum: 1000000.0
                  minimum: 1.0e-06
                - items:
                    type: number
                    maximum: 1000000.0
                    minimum: 1.0e-06
                  type: array
                  maxItems: 10
                  minItems: 1
            propertyNames:
              maxLength: 200
              minLength: 1
            type: object
            maxProperties: 20
            minProperties: 1
          - type: 'null'
          title: Terms
          description: Named shares of a constant rate, each a number or a list of
            numbers to multiply. Their sum multiplies the rate, as `factors` do.
        start:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Start
          description: Nothing fails before this; it is added to the distribution.
          default: 0
        observed:
          anyOf:
          - items:
              $ref: '#/components/schemas/CountedValue'
            type: array
            maxItems: 20000
            minItems: 1
          - type: 'null'
          title: Observed
          description: Values to fit; a Weibull unless `distribution` is set.
        product:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
          description: Fits the life, in days, to this product's stored events.
        part:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Part
          description: With `product`; its first failure of any part when absent.
      additionalProperties: false
      type: object
      title: GivenLife
      description: As in a definition, in any one unit of time; or fitted to `observed`
        values or a stored `product`.
    Grid:
      properties:
        currency:
          type: string
          title: Currency
        usage_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Usage Unit
        present:
          $ref: '#/components/schemas/PricedTerms'
        years:
          items:
            type: number
          type: array
          title: Years
        usage_limits:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Usage Limits
        cost_per_unit:
          items:
            items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          type: array
          title: Cost Per Unit
          description: A row for each length, a column for each limit.
        cells:
          items:
            $ref: '#/components/schemas/PricedTerms'
          type: array
          title: Cells
          description: The same, row by row, with more figures.
      type: object
      required:
      - currency
      - usage_unit
      - present
      - years
      - usage_limits
      - cost_per_unit
      - cells
      title: Grid
    Grounds:
      properties:
        source:
          type: string
          enum:
          - nothing
          - plan
          - field
          - plan_and_field
          title: Source
        claims:
          type: integer
          title: Claims
          description: Reported by `as_of`, without rejected, goodwill and campaign
            claims.
        claims_of_unknown_age:
          type: integer
          title: Claims Of Unknown Age
          description: They set the level of the curve, but not its shape.
        claims_without_cost:
          type: integer
          title: Claims Without Cost
        units:
          anyOf:
          - type: integer
          - type: number
          title: Units
          description: Sold by `as_of`, net of returns.
        units_with_estimated_sale:
          anyOf:
          - type: integer
          - type: number
          title: Units With Estimated Sale
          description: Those of `units` placed by the sales lag.
        failed_share:
          anyOf:
          - type: number
          - type: 'null'
          title: Failed Share
          description: "Units with at least one claim \xF7 `units`."
        ages_seen_days:
          type: integer
          title: Ages Seen Days
          description: The curve rests on data up to this age.
        reserve_share_at_unseen_ages:
          type: number
          title: Reserve Share At Unseen Ages
          description: Of the reserve's claims.
        field_weight:
          anyOf:
          - type: number
          - type: 'null'
          title: Field Weight
          description: 'With a plan: from 0, the plan alone, to 1, the field alone.'
        ratio_to_plan:
          anyOf:
          - type: number
          - type: 'null'
          title: Ratio To Plan
          description: "Learned claims per unit \xF7 planned, over a whole warranty."
        mean_delay_days:
          type: number
          title: Mean Delay Days
          description: From `claimed_on` to `reported_on`.
        extra_variation:
          type: number
          title: Extra Variation
          description: Of a week's (or month's) claim rate, as a share of its mean.
        seasonality:
          type: number
          title: Seasonality
          description: Half the gap between the year's highest and lowest factor;
            0 if none.
        recent_level:
          type: number
          title: Recent Level
          description: "The claim rate now \xF7 what age and season alone would give."
        claims_observed_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claims Observed From
          description: Set where earlier claims seem to be missing.
        inflation:
          type: number
          title: Inflation
          description: The yearly rise of a claim's cost that the figures hold.
          default: 0.0
        cohort_trend:
          type: number
          title: Cohort Trend
          description: By how much more units claim that were sold a year later.
          default: 0.0
        approval_share:
          type: number
          title: Approval Share
          description: Of open claims, those expected to be approved.
          default: 1.0
        registered_share:
          type: number
          title: Registered Share
          description: Of sales, those sent before any claim.
          default: 1.0
      type: object
      required:
      - source
      - claims
      - claims_of_unknown_age
      - claims_without_cost
      - units
      - units_with_estimated_sale
      - failed_share
      - ages_seen_days
      - reserve_share_at_unseen_ages
      - field_weight
      - ratio_to_plan
      - mean_delay_days
      - extra_variation
      - seasonality
      - recent_level
      - claims_observed_from
      title: Grounds
    GroupAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        repair_until:
          anyOf:
          - type: number
          - type: 'null'
          title: Repair until
          description: Null where repairs should never end.
        renew_at:
          anyOf:
          - type: number
          - type: 'null'
          title: Renew all at
          description: Null where no planned renewal pays.
        cost_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost rate
        given_cost_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost rate of your policy
      type: object
      required:
      - summary
      - curve
      - repair_until
      - renew_at
      - cost_rate
      - given_cost_rate
      title: GroupAdvice
    GroupTotals:
      properties:
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
        family:
          anyOf:
          - type: string
          - type: 'null'
          title: Family
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        products:
          items:
            $ref: '#/components/schemas/Member'
          type: array
          title: Products
        totals:
          items:
            $ref: '#/components/schemas/CurrencyTotal'
          type: array
          title: Totals
          description: By currency.
        converted:
          anyOf:
          - $ref: '#/components/schemas/CurrencyTotal'
          - type: 'null'
          description: All currencies in one, where each has a rate.
        limits:
          items:
            $ref: '#/components/schemas/FamilyLimitStatus'
          type: array
          title: Limits
        not_estimated:
          items:
            $ref: '#/components/schemas/NotEstimated'
          type: array
          title: Not Estimated
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - family
      - as_of
      - computed_at
      - products
      - totals
      - converted
      - limits
      - not_estimated
      - notes
      title: GroupTotals
    HazardBand:
      properties:
        age_from_days:
          type: integer
          title: Age From Days
        age_to_days:
          type: integer
          title: Age To Days
        at_risk:
          type: number
          title: At Risk
          description: On average.
        failures:
          type: number
          title: Failures
        hazard:
          type: number
          title: Hazard
          description: Failures per item and day.
        hazard_low:
          type: number
          title: Hazard Low
        hazard_high:
          type: number
          title: Hazard High
      type: object
      required:
      - age_from_days
      - age_to_days
      - at_risk
      - failures
      - hazard
      - hazard_low
      - hazard_high
      title: HazardBand
    HistogramBar:
      properties:
        low:
          type: number
          title: Low
        high:
          type: number
          title: High
        count:
          type: integer
          title: Count
        density:
          type: number
          title: Density
        fitted_count:
          type: number
          title: Fitted Count
      type: object
      required:
      - low
      - high
      - count
      - density
      - fitted_count
      title: HistogramBar
    History:
      properties:
        type:
          type: string
          enum:
          - sale
          - claim
          - retirement
          - usage
          title: Type
        source:
          anyOf:
          - type: string
          - type: 'null'
          title: Source
        id:
          type: string
          title: Id
        versions:
          items:
            $ref: '#/components/schemas/EventVersion'
          type: array
          title: Versions
          description: By revision, then arrival; the winning one is last.
      type: object
      required:
      - type
      - source
      - id
      - versions
      title: History
    ImportEntry:
      properties:
        import_id:
          type: string
          title: Import Id
        state:
          type: string
          enum:
          - unfinished
          - done
          - undone
          title: State
          description: '`unfinished` runs, or was cut off.'
        file:
          type: string
          title: File
        type:
          anyOf:
          - type: string
          - type: 'null'
          title: Type
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
          description: For rows that named none.
        source:
          anyOf:
          - type: string
          - type: 'null'
          title: Source
        started_at:
          type: string
          format: date-time
          title: Started At
        started_by:
          type: string
          title: Started By
        rows:
          anyOf:
          - type: integer
          - type: 'null'
          title: Rows
        accepted:
          anyOf:
          - type: integer
          - type: 'null'
          title: Accepted
        duplicates:
          anyOf:
          - type: integer
          - type: 'null'
          title: Duplicates
        rejected_count:
          anyOf:
          - type: integer
          - type: 'null'
          title: Rejected Count
        totals:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          title: Totals
        undone_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Undone At
        undone_by:
          anyOf:
          - type: string
          - type: 'null'
          title: Undone By
        options:
          additionalProperties: true
          type: object
          title: Options
          description: The other options, given or remembered.
      type: object
      required:
      - import_id
      - state
      - file
      - type
      - product
      - source
      - started_at
      - started_by
      - undone_at
      - undone_by
      - options
      title: ImportEntry
      description: One import. The counts are its receipt's, and are null while it
        is unfinished.
    ImportList:
      properties:
        total:
          type: integer
          title: Total
        limit:
          type: integer
          title: Limit
        offset:
          type: integer
          title: Offset
        imports:
          items:
            $ref: '#/components/schemas/ImportEntry'
          type: array
          title: Imports
      type: object
      required:
      - total
      - limit
      - offset
      - imports
      title: ImportList
    ImportReceipt:
      properties:
        accepted:
          type: integer
          title: Accepted
          default: 0
        duplicates:
          type: integer
          title: Duplicates
          default: 0
        rejected:
          items:
            $ref: '#/components/schemas/Rejection'
          type: array
          title: Rejected
        warnings:
          items:
            type: string
          type: array
          title: Warnings
        import_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Import Id
          description: Names the import to its undo. Null for a dry run.
        remembered:
          additionalProperties: true
          type: object
          title: Remembered
          description: The options taken from the last import with this source and
            header.
        rejected_count:
          type: integer
          title: Rejected Count
          default: 0
        dry_run:
          type: boolean
          title: Dry Run
        type:
          type: string
          title: Type
        format:
          type: string
          title: Format
        sheet:
          anyOf:
          - type: string
          - type: 'null'
          title: Sheet
        header_row:
          anyOf:
          - type: integer
          - type: 'null'
          title: Header Row
        rows:
          type: integer
          title: Rows
          description: The rows of data.
        columns:
          items:
            $ref: '#/components/schemas/ColumnReading'
          type: array
          title: Columns
          description: The first 200.
        skipped:
          items:
            $ref: '#/components/schemas/SkippedRow'
          type: array
          title: Skipped
          description: The first 20 rows that are not data.
        skipped_count:
          type: integer
          title: Skipped Count
        sample:
          items:
            additionalProperties: true
            type: object
          type: array
          title: Sample
          description: The first events, as read.
        totals:
          $ref: '#/components/schemas/ImportTotals'
        unknown_statuses:
          items:
            type: string
          type: array
          title: Unknown Statuses
          description: The status words that the option `status` has to settle.
      type: object
      required:
      - dry_run
      - type
      - format
      - sheet
      - header_row
      - rows
      - skipped
      - skipped_count
      title: ImportReceipt
      description: '`rejected` lists the first 1,000 rejections; `rejected_count`
        counts them all.'
    ImportTotals:
      properties:
        units:
          type: integer
          title: Units
          description: Units sold, less those returned.
          default: 0
        claims:
          type: integer
          title: Claims
          description: The claims' quantities, whatever their status.
          default: 0
        cost:
          type: number
          title: Cost
          description: In `currency`. Other currencies count where they have a rate.
          default: 0.0
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
          description: The file's only currency, else its first product's.
        costs:
          additionalProperties:
            type: number
          type: object
          title: Costs
          description: By currency, as the file has them.
        first_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: First On
        last_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last On
        matched_claims:
          type: integer
          title: Matched Claims
          description: Those of `claims` that found a sale.
          default: 0
      type: object
      title: ImportTotals
      description: Of the rows that are neither rejected nor voided, whether they
        are new or already stored.
    InspectionAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        interval:
          anyOf:
          - type: number
          - type: 'null'
          title: Interval
          description: Null where no inspection pays.
        cost_rate:
          type: number
          title: Cost rate
        uninspected_rate:
          type: number
          title: Cost rate, never inspected
        rule_of_thumb:
          anyOf:
          - type: number
          - type: 'null'
          title: Rule Of Thumb
          description: "Hidden: \u221A(2 \xD7 inspection \xF7 (rate \xD7 downtime)).\
            \ It runs short."
      type: object
      required:
      - summary
      - curve
      - interval
      - cost_rate
      - uninspected_rate
      - rule_of_thumb
      title: InspectionAdvice
    JsonValue: {}
    KeptFor:
      properties:
        years:
          type: integer
          title: Years
        annual_cost:
          type: number
          title: Annual Cost
        endless_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Endless Cost
          description: The present cost of replacing at this age for ever.
      type: object
      required:
      - years
      - annual_cost
      - endless_cost
      title: KeptFor
    Life:
      properties:
        distribution:
          type: string
          enum:
          - exponential
          - weibull
          - lognormal
          - gamma
          title: Distribution
          default: exponential
        shape:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Shape
        scale:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Scale
        mu:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: -60.0
          - type: 'null'
          title: Mu
          description: The mean of the logarithm.
        sigma:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Sigma
          description: The standard deviation of the logarithm.
        median:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Median
        mean:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Mean
        rate:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Rate
        base_rate:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Base Rate
          description: The same as `rate`, for use with `factors`.
        mtbf:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Mtbf
          description: In days or in the usage unit, like every life.
        mtbf_hours:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Mtbf Hours
        fit:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Fit
          description: "Failures per 10\u2079 hours."
        per_million_hours:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Per Million Hours
        factors:
          anyOf:
          - patternProperties:
              ^[^\x00]*$:
                type: number
                maximum: 1000000.0
                minimum: 1.0e-06
            propertyNames:
              maxLength: 200
              minLength: 1
            type: object
            maxProperties: 20
          - type: 'null'
          title: Factors
          description: Named multipliers of a constant rate.
        terms:
          anyOf:
          - patternProperties:
              ^[^\x00]*$:
                anyOf:
                - type: number
                  maximum: 1000000.0
                  minimum: 1.0e-06
                - items:
                    type: number
                    maximum: 1000000.0
                    minimum: 1.0e-06
                  type: array
                  maxItems: 10
                  minItems: 1
            propertyNames:
              maxLength: 200
              minLength: 1
            type: object
            maxProperties: 20
            minProperties: 1
          - type: 'null'
          title: Terms
          description: Named shares of a constant rate, each a number or a list of
            numbers to multiply. Their sum multiplies the rate, as `factors` do.
      additionalProperties: false
      type: object
      title: Life
      description: Time to failure, in days for a calendar mode and in the usage unit
        for a usage mode.
    LifeCycleAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        owner_cost:
          type: number
          title: Owner's cost
          description: Discounted to the day of purchase.
        annual_cost:
          type: number
          title: A year
        maker_cost:
          type: number
          title: Maker's warranty cost
          description: It is already in the price.
        items:
          items:
            $ref: '#/components/schemas/CostShare'
          type: array
          title: The owner's cost by item
      type: object
      required:
      - summary
      - curve
      - owner_cost
      - annual_cost
      - maker_cost
      - items
      title: LifeCycleAdvice
    LifeFitAnswer:
      properties:
        distribution:
          anyOf:
          - type: string
            enum:
            - weibull
            - lognormal
            - gamma
            - exponential
          - type: 'null'
          title: Distribution
        fitted:
          type: boolean
          title: Fitted
        message:
          anyOf:
          - type: string
          - type: 'null'
          title: Message
          description: Why there is no fit, or what to bear in mind about it.
        shape:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape
        shape_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape Low
        shape_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape High
        scale:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale
          description: For an exponential life, its mean.
        scale_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale Low
        scale_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale High
        mu:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu
        mu_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu Low
        mu_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu High
        sigma:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma
        sigma_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma Low
        sigma_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma High
        rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate
        rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate Low
        rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate High
        log_likelihood:
          anyOf:
          - type: number
          - type: 'null'
          title: Log Likelihood
        aic:
          anyOf:
          - type: number
          - type: 'null'
          title: Aic
        b10:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: The age by which a tenth has failed.
        median:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
        expected_failures:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: Within `horizon`; the bounds are of the mean.
        confidence:
          type: number
          title: Confidence
        failures:
          type: number
          title: Failures
        survivors:
          type: number
          title: Survivors
        candidates:
          items:
            $ref: '#/components/schemas/Fit'
          type: array
          title: Candidates
          description: All four distributions, the lowest AIC first.
      type: object
      required:
      - distribution
      - fitted
      - confidence
      - failures
      - survivors
      - candidates
      title: LifeFitAnswer
    LifeGroup:
      properties:
        distribution:
          anyOf:
          - type: string
            enum:
            - weibull
            - lognormal
            - gamma
            - exponential
          - type: 'null'
          title: Distribution
        fitted:
          type: boolean
          title: Fitted
        message:
          anyOf:
          - type: string
          - type: 'null'
          title: Message
          description: Why there is no fit, or what to bear in mind about it.
        shape:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape
        shape_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape Low
        shape_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape High
        scale:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale
          description: For an exponential life, its mean.
        scale_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale Low
        scale_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale High
        mu:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu
        mu_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu Low
        mu_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu High
        sigma:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma
        sigma_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma Low
        sigma_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma High
        rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate
        rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate Low
        rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate High
        log_likelihood:
          anyOf:
          - type: number
          - type: 'null'
          title: Log Likelihood
        aic:
          anyOf:
          - type: number
          - type: 'null'
          title: Aic
        b10:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: The age by which a tenth has failed.
        median:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
        expected_failures:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: Within `horizon`; the bounds are of the mean.
        points:
          items:
            $ref: '#/components/schemas/FailedShare'
          type: array
          title: Points
        hazard:
          items:
            $ref: '#/components/schemas/HazardBand'
          type: array
          title: Hazard
        curve:
          items:
            $ref: '#/components/schemas/FittedPoint'
          type: array
          title: Curve
          description: The fitted life over the ages observed.
        group:
          type: string
          title: Group
        failures:
          type: number
          title: Failures
        survivors:
          type: number
          title: Survivors
      type: object
      required:
      - distribution
      - fitted
      - points
      - hazard
      - curve
      - group
      - failures
      - survivors
      title: LifeGroup
    Limit:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Name
        measure:
          type: string
          enum:
          - cost
          - claims
          - cost_per_claim
          - cost_per_unit
          title: Measure
        window:
          type: string
          enum:
          - period
          - rolling
          - cumulative
          - lifetime
          title: Window
          default: period
        periods:
          anyOf:
          - type: integer
            maximum: 5000.0
            minimum: 1.0
          - type: 'null'
          title: Periods
          description: The length of a rolling window.
        max:
          anyOf:
          - type: number
            minimum: 0.0
          - type: 'null'
          title: Max
          description: The highest value allowed.
        max_ratio:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Max Ratio
          description: The highest ratio to the prediction allowed.
      additionalProperties: false
      type: object
      required:
      - name
      - measure
      title: Limit
    LimitStatus:
      properties:
        name:
          type: string
          title: Name
        measure:
          type: string
          enum:
          - cost
          - claims
          - cost_per_claim
          - cost_per_unit
          title: Measure
        window:
          type: string
          enum:
          - period
          - rolling
          - cumulative
          - lifetime
          title: Window
        max:
          anyOf:
          - type: number
          - type: 'null'
          title: Max
        max_ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Max Ratio
        breached:
          type: boolean
          title: Breached
        start:
          type: string
          format: date
          title: Start
          description: 'The window shown: the newest in breach, or else the present
            one.'
        end:
          type: string
          format: date
          title: End
        value:
          anyOf:
          - type: number
          - type: 'null'
          title: Value
        predicted:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted
        ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Ratio
          description: To the prediction, over the periods that have one.
      type: object
      required:
      - name
      - measure
      - window
      - max
      - max_ratio
      - breached
      - start
      - end
      - value
      - predicted
      - ratio
      title: LimitStatus
    Links:
      properties:
        page:
          type: string
          title: Page
        claims:
          anyOf:
          - type: string
          - type: 'null'
          title: Claims
          description: The claims behind the alert, where it has any.
        runbook:
          type: string
          title: Runbook
      type: object
      required:
      - page
      - claims
      - runbook
      title: Links
    Machine:
      additionalProperties: false
      properties:
        rating:
          description: The most output an hour.
          maximum: 1000000000000000.0
          minimum: 1.0e-09
          title: Rating
          type: number
        meter:
          default: 0
          description: Running hours at the start.
          maximum: 10000000
          minimum: 0
          title: Meter
          type: integer
      required:
      - rating
      title: Machine
      type: object
    Maintainability:
      properties:
        repairs:
          type: integer
          title: Repairs
          description: The counted failures that state `repair_hours`.
        repair_hours:
          type: number
          title: Repair Hours
        mttr_hours:
          anyOf:
          - type: number
          - type: 'null'
          title: Mttr Hours
        inherent_availability:
          anyOf:
          - type: number
          - type: 'null'
          title: Inherent Availability
          description: MTBF/(MTBF + MTTR), with the MTBF in operating hours, else
            in calendar hours.
        down_days:
          anyOf:
          - type: number
          - type: 'null'
          title: Down Days
          description: From `claimed_on` to `restored_on`, for all classes.
        operational_availability:
          anyOf:
          - type: number
          - type: 'null'
          title: Operational Availability
          description: "1 \u2212 down time \xF7 calendar time in service."
      type: object
      required:
      - repairs
      - repair_hours
      - mttr_hours
      - inherent_availability
      - down_days
      - operational_availability
      title: Maintainability
    MappingEntry:
      properties:
        name:
          type: string
          title: Name
        shipped:
          type: boolean
          title: Shipped
        rules:
          anyOf:
          - $ref: '#/components/schemas/MappingRules'
          - type: 'null'
        problem:
          anyOf:
          - type: string
          - type: 'null'
          title: Problem
          description: Why the mapping cannot be used.
      type: object
      required:
      - name
      - shipped
      - rules
      title: MappingEntry
    MappingList:
      properties:
        mappings:
          items:
            $ref: '#/components/schemas/MappingEntry'
          type: array
          title: Mappings
      type: object
      required:
      - mappings
      title: MappingList
    MappingRules:
      properties:
        encoding:
          anyOf:
          - type: string
          - type: 'null'
          title: Encoding
          description: Such as utf-8, cp1250 or cp1252.
        date_order:
          anyOf:
          - type: string
            enum:
            - dmy
            - mdy
            - ymd
          - type: 'null'
          title: Date Order
          description: How to read 03/04/2025.
        date_format:
          anyOf:
          - type: string
            maxLength: 64
          - type: 'null'
          title: Date Format
          description: A strptime pattern such as %d.%m.%Y, or `epoch_days`.
        decimal:
          anyOf:
          - type: string
            enum:
            - point
            - comma
          - type: 'null'
          title: Decimal
          description: 'The decimal mark: how to read 1,234.'
        description:
          type: string
          title: Description
          default: ''
        type:
          anyOf:
          - type: string
            enum:
            - sale
            - claim
            - retirement
            - usage
          - type: 'null'
          title: Type
        columns:
          additionalProperties:
            $ref: '#/components/schemas/ColumnRule'
          type: object
          title: Columns
          description: Where each field comes from.
        values:
          additionalProperties:
            additionalProperties:
              type: string
            type: object
          type: object
          title: Values
          description: For each field, the sender's words and ours.
        constants:
          additionalProperties:
            type: string
          type: object
          title: Constants
          description: For fields that a record lacks.
        only:
          additionalProperties:
            items:
              type: string
            type: array
          type: object
          title: Only
          description: A record with another value in one of these columns is voided.
        void_if:
          additionalProperties:
            items:
              type: string
            type: array
          type: object
          title: Void If
          description: A record with one of these values in one of these columns is
            voided; `*` is any value.
        period:
          anyOf:
          - type: string
            enum:
            - day
            - week
            - month
            - quarter
            - year
          - type: 'null'
          title: Period
          description: What a date such as 2025-03 is.
        attributes:
          items:
            type: string
          type: array
          title: Attributes
          description: Columns that are attributes, whatever they look like.
          default: []
        ignore:
          items:
            type: string
          type: array
          title: Ignore
          description: Columns that are not stored.
          default: []
        repeated_ids:
          anyOf:
          - type: string
            enum:
            - last
            - sum
          - type: 'null'
          title: Repeated Ids
          description: What rows of a file that share an id are.
      additionalProperties: false
      type: object
      title: MappingRules
    MatchFilters:
      properties:
        part:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Part
          default: []
        batch:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Batch
          default: []
        provider:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Provider
          default: []
        cause:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Cause
          default: []
        serial:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Serial
          default: []
        status:
          items:
            type: string
            enum:
            - open
            - approved
            - paid
            - rejected
          type: array
          title: Status
          default: []
        failure_class:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Failure Class
          default: []
        severity:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Severity
          default: []
        attribute:
          items:
            type: string
            maxLength: 500
            pattern: ^[^:\x00]+:[^\x00]*$
          type: array
          title: Attribute
          description: As `name:value`.
          default: []
        claimed_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed From
        claimed_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Claimed To
        reported_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported From
        reported_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Reported To
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
        sold_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold To
        produced_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced From
        produced_to:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced To
        age_from:
          anyOf:
          - type: integer
            maximum: 100000.0
            minimum: 0.0
          - type: 'null'
          title: Age From
          description: In days from the sale to the claim.
        age_to:
          anyOf:
          - type: integer
            maximum: 100000.0
            minimum: 0.0
          - type: 'null'
          title: Age To
        q:
          anyOf:
          - type: string
            maxLength: 200
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Q
          description: Words that the description holds, in any case or accent. `leak*`
            finds `leaking`.
        missing:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          title: Missing
          description: Fields or attributes that the claim does not give.
          default: []
        counted:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Counted
          description: Part of the actual claims.
        goodwill:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Goodwill
        unmatched:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Unmatched
        held_out:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Held Out
        before_sale:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Before Sale
        after_retirement:
          anyOf:
          - type: boolean
          - type: 'null'
          title: After Retirement
      additionalProperties: false
      type: object
      title: MatchFilters
      description: Any filters of `/claims`. One value may stand for a list, and `attribute`
        may be a mapping.
    Mcf:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
        window:
          type: string
          enum:
          - warranty
          - all
          title: Window
        counting:
          type: string
          enum:
          - optimistic
          - pessimistic
          - all
          title: Counting
        confidence:
          type: number
          title: Confidence
          description: Of the two-sided bounds at each age on its own.
        left_out_failures:
          type: integer
          title: Left Out Failures
          description: With no known sale, or after their unit's retirement.
        points:
          items:
            $ref: '#/components/schemas/McfPoint'
          type: array
          title: Points
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - part
      - window
      - counting
      - confidence
      - left_out_failures
      - points
      title: Mcf
    McfPoint:
      properties:
        age_days:
          type: integer
          title: Age Days
        at_risk:
          anyOf:
          - type: integer
          - type: number
          title: At Risk
          description: Units observed at this age.
        failures:
          type: integer
          title: Failures
          description: At this age.
        mcf:
          type: number
          title: Mcf
          description: Failures per unit of the product up to this age.
        mcf_low:
          type: number
          title: Mcf Low
        mcf_high:
          type: number
          title: Mcf High
        standard_error:
          type: number
          title: Standard Error
          description: By Lawless and Nadeau.
      type: object
      required:
      - age_days
      - at_risk
      - failures
      - mcf
      - mcf_low
      - mcf_high
      - standard_error
      title: McfPoint
    Member:
      properties:
        product:
          type: string
          title: Product
        family:
          anyOf:
          - type: string
          - type: 'null'
          title: Family
        assumed:
          type: boolean
          title: Assumed
        currency:
          type: string
          title: Currency
        units_sold:
          type: number
          title: Units Sold
          description: Net of returns.
          default: 0.0
        actual_claims:
          type: integer
          title: Actual Claims
          default: 0
        actual_cost:
          type: number
          title: Actual Cost
          default: 0.0
        compared_claims:
          type: integer
          title: Compared Claims
          description: The actuals that have a prediction to be held against.
          default: 0
        compared_cost:
          type: number
          title: Compared Cost
          default: 0.0
        expected_claims:
          type: number
          title: Expected Claims
          description: The part of the prediction that should be reported by now.
          default: 0.0
        expected_cost:
          type: number
          title: Expected Cost
          default: 0.0
        claims_gap:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Gap
          description: "Compared \xF7 expected \u2212 1."
        cost_gap:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Gap
        units_in_warranty:
          type: number
          title: Units In Warranty
        reserve:
          anyOf:
          - $ref: '#/components/schemas/warrantywatch__monitor__forecast__Estimate'
          - type: 'null'
          description: With its 90% interval; null if none can be estimated.
        forecast:
          anyOf:
          - $ref: '#/components/schemas/warrantywatch__monitor__forecast__Estimate'
          - type: 'null'
          description: Of the whole months ahead, together.
      type: object
      required:
      - product
      - family
      - assumed
      - currency
      - claims_gap
      - cost_gap
      - units_in_warranty
      - reserve
      - forecast
      title: Member
    Merge:
      properties:
        into:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Into
          description: If there is no such product, this is a rename.
      additionalProperties: false
      type: object
      required:
      - into
      title: Merge
    MeterReading:
      properties:
        read_on:
          type: string
          format: date
          title: Read On
        usage:
          type: number
          title: Usage
      type: object
      required:
      - read_on
      - usage
      title: MeterReading
    Mission:
      properties:
        time:
          type: number
          title: Time
        reliability:
          anyOf:
          - type: number
          - type: 'null'
          title: Reliability
          description: "R(t) = exp(\u2212t/MTBF): the chance of no failure."
        reliability_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Reliability Lower One Sided
      type: object
      required:
      - time
      - reliability
      - reliability_lower_one_sided
      title: Mission
    ModeCost:
      properties:
        subsystem:
          anyOf:
          - type: string
          - type: 'null'
          title: Subsystem
        part:
          type: string
          title: Part
        mode:
          anyOf:
          - type: string
          - type: 'null'
          title: Mode
        driver:
          type: string
          title: Driver
        repair:
          type: string
          title: Repair
        quantity:
          type: integer
          title: Quantity
          description: In one unit of the product.
        claims_per_unit:
          type: number
          title: Claims Per Unit
        cost_per_claim:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Claim
        cost_per_unit:
          type: number
          title: Cost Per Unit
        cost_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Low
        cost_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost High
        share_of_cost:
          type: number
          title: Share Of Cost
        rank:
          type: integer
          title: Rank
          description: 1 for the costliest.
        claims_standard_error:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Standard Error
          description: Where the mode is simulated.
        cheapest_repair:
          anyOf:
          - type: string
          - type: 'null'
          title: Cheapest Repair
          description: Where the mode lists several.
        saving_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Saving Per Unit
          description: Of the cheapest repair against the planned one.
        repairs:
          items:
            $ref: '#/components/schemas/RepairCost'
          type: array
          title: Repairs
        notes:
          additionalProperties:
            type: string
          type: object
          title: Notes
      type: object
      required:
      - subsystem
      - part
      - mode
      - driver
      - repair
      - quantity
      - claims_per_unit
      - cost_per_claim
      - cost_per_unit
      - cost_low
      - cost_high
      - share_of_cost
      - rank
      - claims_standard_error
      - cheapest_repair
      - saving_per_unit
      - repairs
      - notes
      title: ModeCost
    MonthAhead:
      properties:
        month:
          type: string
          title: Month
        currency:
          type: string
          title: Currency
        claims:
          type: number
          title: Claims
        claims_low:
          type: number
          title: Claims Low
        claims_high:
          type: number
          title: Claims High
        cost:
          type: number
          title: Cost
        cost_low:
          type: number
          title: Cost Low
        cost_high:
          type: number
          title: Cost High
      type: object
      required:
      - month
      - currency
      - claims
      - claims_low
      - claims_high
      - cost
      - cost_low
      - cost_high
      title: MonthAhead
    MonthChange:
      properties:
        month:
          type: string
          title: Month
          examples:
          - 2025-03
        product:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
        family:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Family
        note:
          type: string
          maxLength: 32767
          pattern: ^[^\x00]*$
          title: Note
          description: Required to reopen.
          default: ''
      additionalProperties: false
      type: object
      required:
      - month
      title: MonthChange
      description: For one product, one family, or with neither for the whole company.
    MonthTotal:
      properties:
        month:
          type: string
          title: Month
        currency:
          type: string
          title: Currency
        units_sold:
          type: number
          title: Units Sold
          description: Net of returns.
          default: 0.0
        actual_claims:
          type: integer
          title: Actual Claims
          default: 0
        actual_cost:
          type: number
          title: Actual Cost
          default: 0.0
        compared_claims:
          type: integer
          title: Compared Claims
          description: The actuals that have a prediction to be held against.
          default: 0
        compared_cost:
          type: number
          title: Compared Cost
          default: 0.0
        expected_claims:
          type: number
          title: Expected Claims
          description: The part of the prediction that should be reported by now.
          default: 0.0
        expected_cost:
          type: number
          title: Expected Cost
          default: 0.0
      type: object
      required:
      - month
      - currency
      title: MonthTotal
    MonthlyLook:
      properties:
        month:
          type: integer
          title: Month
        time:
          type: number
          title: Time
          description: In the window that ends with this month, as are the failures.
        failures:
          type: number
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
        met:
          type: boolean
          title: Met
      type: object
      required:
      - month
      - time
      - failures
      - mtbf
      - met
      title: MonthlyLook
    MonthlyReport:
      properties:
        title:
          type: string
          title: Title
        month:
          type: string
          title: Month
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
          description: The last day; today, while the month is not over.
        computed_at:
          type: string
          format: date-time
          title: Computed At
        closed:
          type: boolean
          title: Closed
          description: The month is closed for all its products.
        headlines:
          items:
            type: string
          type: array
          title: Headlines
          description: What changed.
        top_parts:
          items:
            $ref: '#/components/schemas/TopPart'
          type: array
          title: Top Parts
        provision:
          $ref: '#/components/schemas/Provision'
          description: As `/v1/provision` gives it for the month.
        totals:
          $ref: '#/components/schemas/GroupTotals'
          description: As `/v1/totals` gives them with `as_of` at `end`.
        alerts:
          items:
            $ref: '#/components/schemas/ReportedAlert'
          type: array
          title: Alerts
        cases:
          items:
            $ref: '#/components/schemas/ReportedCase'
          type: array
          title: Cases
        caveats:
          items:
            $ref: '#/components/schemas/Caveat'
          type: array
          title: Caveats
      type: object
      required:
      - title
      - month
      - start
      - end
      - computed_at
      - closed
      - headlines
      - top_parts
      - provision
      - totals
      - alerts
      - cases
      - caveats
      title: MonthlyReport
    Nevada:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        measure:
          type: string
          enum:
          - claims
          - cost
          - cost_per_claim
          title: Measure
        basis:
          type: string
          enum:
          - plan
          - learned
          title: Basis
        against:
          type: string
          enum:
          - prediction
          - weibull
          title: Against
          description: What `predicted` holds, and `signal` tests.
          default: prediction
        sale_periods:
          items:
            type: string
            format: date
          type: array
          title: Sale Periods
          description: The periods that have sales.
        claim_periods:
          items:
            type: string
            format: date
          type: array
          title: Claim Periods
        units:
          items:
            anyOf:
            - type: integer
            - type: number
          type: array
          title: Units
          description: Sold in each sale period, net of returns.
        actual:
          items:
            items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          type: array
          title: Actual
          description: Null before the sale period.
        predicted:
          items:
            items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          type: array
          title: Predicted
        unmatched:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Unmatched
          description: Actuals with no sale yet, by claim period.
        signal:
          items:
            items:
              anyOf:
              - type: string
                enum:
                - normal
                - caution
                - critical
              - type: 'null'
            type: array
          type: array
          title: Signal
          description: The chi-square test of each cell.
        sale_period_signal:
          items:
            anyOf:
            - type: string
              enum:
              - normal
              - caution
              - critical
            - type: 'null'
          type: array
          title: Sale Period Signal
        claim_period_signal:
          items:
            anyOf:
            - type: string
              enum:
              - normal
              - caution
              - critical
            - type: 'null'
          type: array
          title: Claim Period Signal
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - measure
      - basis
      - sale_periods
      - claim_periods
      - units
      - actual
      - predicted
      - unmatched
      - signal
      - sale_period_signal
      - claim_period_signal
      title: Nevada
      description: Matrices have a row for each of `sale_periods` and a column for
        each of `claim_periods`.
    NewCase:
      properties:
        title:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Title
        description:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Description
        owner:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Owner
        root_cause:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Root Cause
        action:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Action
        due_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Due On
        affected:
          $ref: '#/components/schemas/Affected'
          default:
            causes: []
            attributes: {}
            batches: []
        fix:
          anyOf:
          - $ref: '#/components/schemas/Fix'
          - type: 'null'
        claims:
          items:
            anyOf:
            - $ref: '#/components/schemas/ClaimKey'
            - type: string
          type: array
          maxItems: 10000
          title: Claims
          description: Each an id, or an object with `id` and `source`.
          default: []
        product:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
          description: Required, unless `alert_id` is given.
        alert_id:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Alert Id
        note:
          type: string
          maxLength: 32767
          pattern: ^[^\x00]*$
          title: Note
          default: ''
      additionalProperties: false
      type: object
      title: NewCase
      description: What is left out is filled in from the alert or the claims.
    NewSilence:
      properties:
        alert_id:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Alert Id
        product:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
        kind:
          anyOf:
          - type: string
            enum:
            - limit
            - claim_rate
            - claim_cost
            - reliability
            - data_quality
          - type: 'null'
          title: Kind
        rule:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Rule
          description: A limit's name, or a check's.
        scope:
          patternProperties:
            ^[^\x00]*$:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00]*$
          propertyNames:
            maxLength: 200
            minLength: 1
          type: object
          maxProperties: 20
          title: Scope
          examples:
          - part: pump
        note:
          type: string
          maxLength: 2000
          pattern: ^[^\x00]*$
          title: Note
          default: ''
        hours:
          anyOf:
          - type: number
            maximum: 8784.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Hours
          examples:
          - 24
        ends_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Ends At
      additionalProperties: false
      type: object
      title: NewSilence
    NotEstimated:
      properties:
        product:
          type: string
          title: Product
        currency:
          type: string
          title: Currency
        reason:
          type: string
          title: Reason
      type: object
      required:
      - product
      - currency
      - reason
      title: NotEstimated
      description: A product that is in no total, since its reserve cannot be estimated.
    NotProvided:
      properties:
        product:
          type: string
          title: Product
        currency:
          type: string
          title: Currency
        reason:
          type: string
          title: Reason
        opening:
          anyOf:
          - type: number
          - type: 'null'
          title: Opening
          description: Null if that could not be estimated either.
        used:
          anyOf:
          - type: number
          - type: 'null'
          title: Used
      type: object
      required:
      - product
      - currency
      - reason
      - opening
      - used
      title: NotProvided
    NotedClassification:
      properties:
        failure_class:
          anyOf:
          - type: string
            enum:
            - primary
            - undetermined
            - pending
            - secondary
            - misuse
            - maintenance_error
            - systematic
            - wear
            - no_fault_found
          - type: 'null'
          title: Failure Class
        severity:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Severity
        cause:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Cause
        note:
          type: string
          maxLength: 32767
          pattern: ^[^\x00]*$
          title: Note
          default: ''
      additionalProperties: false
      type: object
      title: NotedClassification
    Observation:
      properties:
        window:
          type: string
          enum:
          - warranty
          - all
          - rolling
          title: Window
          description: '`rolling` is `warranty` over the last `days`.'
          default: warranty
        days:
          anyOf:
          - type: integer
            maximum: 36525.0
            minimum: 1.0
          - type: 'null'
          title: Days
          description: Only the last so many days; 365 for a rolling window.
        run_in_days:
          type: integer
          maximum: 36525.0
          minimum: 0.0
          title: Run In Days
          description: Leaves out each unit's first days.
          default: 0
        time_base:
          anyOf:
          - type: string
            enum:
            - usage
            - calendar
          - type: 'null'
          title: Time Base
          description: The product's usage unit, or days. `usage` by default, where
            it is defined.
        severity:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          maxItems: 100
          title: Severity
          description: Only failures of these severities.
          default: []
        less_downtime:
          type: boolean
          title: Less Downtime
          description: Takes the time that units were down off the operating time.
          default: false
      additionalProperties: false
      type: object
      title: Observation
      description: The operating time and the failures that are looked at.
    ObservedDates:
      properties:
        from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: From
          description: The first claim date that the record covers.
        until:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: The last one; a day in the future says that it goes on.
        gaps:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObservedGap'
            type: array
            maxItems: 200
          - type: 'null'
          title: Gaps
          description: '`[]` says that there are none.'
      additionalProperties: false
      type: object
      title: ObservedDates
      description: When claims were recorded. Each field that is given replaces what
        would be found in the data.
    ObservedGap:
      properties:
        from:
          type: string
          format: date
          title: From
        to:
          type: string
          format: date
          title: To
      additionalProperties: false
      type: object
      required:
      - from
      - to
      title: ObservedGap
      description: Claim dates for which the record is not complete, both ends included.
    Offer:
      properties:
        take_up:
          type: number
          maximum: 1.0
          exclusiveMinimum: 0.0
          title: Take Up
          description: The share of units that come in.
        cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Cost
          description: Of one replacement; as much as a claim when absent.
        delay:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Delay
          description: Until the visit; in days for a stored scope.
          default: 0
      additionalProperties: false
      type: object
      required:
      - take_up
      title: Offer
    OptionOutcome:
      properties:
        option:
          type: string
          enum:
          - now
          - next_service
          title: Option
        units:
          type: number
          title: Units
          description: In the cohorts worth including.
        replacements:
          type: number
          title: Replacements
          description: Expected.
        cost:
          type: number
          title: Cost
          description: Of the campaign, with its notices and fixed cost.
        saving:
          type: number
          title: Saving
          description: Against doing nothing.
        saving_low:
          type: number
          title: Saving Low
          description: Of the expected saving.
        saving_high:
          type: number
          title: Saving High
        outcome_low:
          type: number
          title: Outcome Low
          description: Of the saving that will come about, with the luck of the claims.
        outcome_high:
          type: number
          title: Outcome High
        chance_it_pays:
          type: number
          title: Chance It Pays
          description: That the expected saving is above zero.
        break_even_take_up:
          anyOf:
          - type: number
          - type: 'null'
          title: Break Even Take Up
          description: Null where none would pay.
        break_even_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Break Even Cost
          description: Of one replacement.
      type: object
      required:
      - option
      - units
      - replacements
      - cost
      - saving
      - saving_low
      - saving_high
      - outcome_low
      - outcome_high
      - chance_it_pays
      - break_even_take_up
      - break_even_cost
      title: OptionOutcome
    OutageAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        loss:
          type: number
          title: Loss
          description: With the penalties.
        free_hours:
          type: number
          title: Free up to, hours
          description: All such an outage's output is made up.
        made_up:
          type: number
          title: Output made up
        from_standby:
          type: number
          title: From the standby
        lost:
          type: number
          title: Output lost
      type: object
      required:
      - summary
      - curve
      - loss
      - free_hours
      - made_up
      - from_standby
      - lost
      title: OutageAdvice
    Pareto:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        by:
          type: string
          title: By
        measure:
          type: string
          enum:
          - claims
          - cost
          - repair_hours
          title: Measure
        total:
          $ref: '#/components/schemas/Totals'
        units:
          anyOf:
          - type: integer
          - type: number
          title: Units
          description: Sold, of those that meet the filter.
          default: 0
        rows:
          items:
            $ref: '#/components/schemas/ParetoRow'
          type: array
          title: Rows
          description: Largest first.
        other_values:
          type: integer
          title: Other Values
          description: Values beyond `limit`.
        other:
          $ref: '#/components/schemas/Totals'
          description: What those add up to.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - by
      - measure
      - total
      - rows
      - other_values
      - other
      title: Pareto
    ParetoRow:
      properties:
        value:
          anyOf:
          - type: string
          - type: 'null'
          title: Value
          description: Null for the claims that give none.
        claims:
          type: integer
          title: Claims
        cost:
          type: number
          title: Cost
        repair_hours:
          type: number
          title: Repair Hours
        share:
          anyOf:
          - type: number
          - type: 'null'
          title: Share
          description: Of the measure.
        cumulative_share:
          anyOf:
          - type: number
          - type: 'null'
          title: Cumulative Share
        units:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
          title: Units
          description: The filter's units sold with this value, where sales carry
            it.
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
          description: Not adjusted for the units' ages.
      type: object
      required:
      - value
      - claims
      - cost
      - repair_hours
      - share
      - cumulative_share
      - units
      - claims_per_unit
      title: ParetoRow
    Part:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Name
        quantity:
          type: integer
          maximum: 1000000.0
          minimum: 1.0
          title: Quantity
          description: In each one of what it belongs to.
          default: 1
        warranty:
          anyOf:
          - $ref: '#/components/schemas/Warranty'
          - type: 'null'
          description: Terms of its own, which its parts inherit.
        parts:
          items:
            $ref: '#/components/schemas/Part'
          type: array
          maxItems: 20000
          title: Parts
          default: []
        failure_modes:
          items:
            $ref: '#/components/schemas/FailureMode'
          type: array
          maxItems: 20000
          title: Failure Modes
          default: []
      additionalProperties: false
      type: object
      required:
      - name
      title: Part
      description: A part, or a subsystem if it has parts.
    PartAcrossProducts:
      properties:
        part:
          type: string
          title: Part
        as_of:
          type: string
          format: date
          title: As Of
        confidence:
          type: number
          title: Confidence
        claims:
          type: integer
          title: Claims
        cost:
          additionalProperties:
            type: number
          type: object
          title: Cost
          description: By currency.
        rows:
          items:
            $ref: '#/components/schemas/PartInProduct'
          type: array
          title: Rows
          description: The highest `low` first.
        months:
          items:
            $ref: '#/components/schemas/PartMonth'
          type: array
          title: Months
          description: By the month of the claim.
        alerts:
          items:
            $ref: '#/components/schemas/Alert'
          type: array
          title: Alerts
          description: The open ones that name the part. None with `as_of`.
      type: object
      required:
      - part
      - as_of
      - confidence
      - claims
      - cost
      - rows
      - months
      - alerts
      title: PartAcrossProducts
    PartCost:
      properties:
        part:
          type: string
          title: Part
        subsystem:
          anyOf:
          - type: string
          - type: 'null'
          title: Subsystem
        quantity:
          type: integer
          title: Quantity
        claims_per_unit:
          type: number
          title: Claims Per Unit
        cost_per_unit:
          type: number
          title: Cost Per Unit
      type: object
      required:
      - part
      - subsystem
      - quantity
      - claims_per_unit
      - cost_per_unit
      title: PartCost
      description: A subsystem's figures include those of its parts.
    PartEntry:
      properties:
        part:
          type: string
          title: Part
        claims:
          type: integer
          title: Claims
          description: Records that name it, whatever their status.
        products:
          items:
            type: string
          type: array
          title: Products
          description: Those whose claims or definition name it.
      type: object
      required:
      - part
      - claims
      - products
      title: PartEntry
    PartForecast:
      properties:
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
          description: Null for claims with no part, and parts with too few claims.
        claims:
          type: number
          title: Claims
          description: Its share of `total`.
        cost:
          type: number
          title: Cost
        reserve_claims:
          type: number
          title: Reserve Claims
        reserve_cost:
          type: number
          title: Reserve Cost
        claims_per_unit:
          type: number
          title: Claims Per Unit
          description: Over a whole warranty.
        cost_per_claim:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Claim
      type: object
      required:
      - part
      - claims
      - cost
      - reserve_claims
      - reserve_cost
      - claims_per_unit
      - cost_per_claim
      title: PartForecast
    PartGap:
      properties:
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
          description: Null for claims with no part, and for what is not split by
            part.
        planned_claims:
          type: number
          title: Planned Claims
          description: For the planned sales, and due to be reported by `as_of`.
        planned_cost:
          type: number
          title: Planned Cost
        predicted_claims:
          type: number
          title: Predicted Claims
          description: The same for the real sales.
        predicted_cost:
          type: number
          title: Predicted Cost
        actual_claims:
          type: integer
          title: Actual Claims
        actual_cost:
          type: number
          title: Actual Cost
        gap:
          type: number
          title: Gap
          description: "`actual_cost` \u2212 `planned_cost`."
        sales_volume:
          type: number
          title: Sales Volume
          description: From more or fewer units in service than planned.
        claim_rate:
          type: number
          title: Claim Rate
          description: From more or fewer claims on those units, at the planned cost
            of one.
        cost_per_claim:
          type: number
          title: Cost Per Claim
          description: From those claims being dearer or cheaper than planned.
      type: object
      required:
      - part
      - planned_claims
      - planned_cost
      - predicted_claims
      - predicted_cost
      - actual_claims
      - actual_cost
      - gap
      - sales_volume
      - claim_rate
      - cost_per_claim
      title: PartGap
    PartInProduct:
      properties:
        product:
          type: string
          title: Product
        units:
          anyOf:
          - type: integer
          - type: number
          title: Units
          description: Sold.
        units_in_warranty:
          anyOf:
          - type: integer
          - type: number
          title: Units In Warranty
          description: Under the part's own terms.
        claims:
          type: integer
          title: Claims
        cost:
          type: number
          title: Cost
        currency:
          type: string
          title: Currency
        observed:
          type: integer
          title: Observed
          description: The claims of known age.
        expected:
          type: number
          title: Expected
          description: At the part's rate per item in all the products, for the same
            ages.
        ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Ratio
        low:
          anyOf:
          - type: number
          - type: 'null'
          title: Low
        high:
          anyOf:
          - type: number
          - type: 'null'
          title: High
        last_claimed_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last Claimed On
      type: object
      required:
      - product
      - units
      - units_in_warranty
      - claims
      - cost
      - currency
      - observed
      - expected
      - ratio
      - low
      - high
      - last_claimed_on
      title: PartInProduct
    PartLife:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        distribution:
          anyOf:
          - type: string
            enum:
            - weibull
            - lognormal
            - gamma
            - exponential
          - type: 'null'
          title: Distribution
        fitted:
          type: boolean
          title: Fitted
        message:
          anyOf:
          - type: string
          - type: 'null'
          title: Message
          description: Why there is no fit, or what to bear in mind about it.
        shape:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape
        shape_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape Low
        shape_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Shape High
        scale:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale
          description: For an exponential life, its mean.
        scale_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale Low
        scale_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Scale High
        mu:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu
        mu_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu Low
        mu_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mu High
        sigma:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma
        sigma_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma Low
        sigma_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Sigma High
        rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate
        rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate Low
        rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate High
        log_likelihood:
          anyOf:
          - type: number
          - type: 'null'
          title: Log Likelihood
        aic:
          anyOf:
          - type: number
          - type: 'null'
          title: Aic
        b10:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: The age by which a tenth has failed.
        median:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
        expected_failures:
          anyOf:
          - $ref: '#/components/schemas/Bounded'
          - type: 'null'
          description: Within `horizon`; the bounds are of the mean.
        confidence:
          type: number
          title: Confidence
        failures:
          type: number
          title: Failures
        survivors:
          type: number
          title: Survivors
        candidates:
          items:
            $ref: '#/components/schemas/Fit'
          type: array
          title: Candidates
          description: All four distributions, the lowest AIC first.
        points:
          items:
            $ref: '#/components/schemas/FailedShare'
          type: array
          title: Points
        hazard:
          items:
            $ref: '#/components/schemas/HazardBand'
          type: array
          title: Hazard
        curve:
          items:
            $ref: '#/components/schemas/FittedPoint'
          type: array
          title: Curve
          description: The fitted life over the ages observed.
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
        window:
          type: string
          enum:
          - warranty
          - all
          title: Window
        oldest_age_days:
          type: integer
          title: Oldest Age Days
          description: A B10 or median beyond it is an extrapolation.
        left_out_failures:
          type: number
          title: Left Out Failures
          description: Those of unknown age.
        groups:
          items:
            $ref: '#/components/schemas/LifeGroup'
          type: array
          title: Groups
          description: Each fitted with the same distribution.
        groups_p_value:
          anyOf:
          - type: number
          - type: 'null'
          title: Groups P Value
          description: That they share one life, by the likelihood ratio.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - distribution
      - fitted
      - confidence
      - failures
      - survivors
      - candidates
      - points
      - hazard
      - curve
      - part
      - window
      - oldest_age_days
      - left_out_failures
      - groups
      - groups_p_value
      - notes
      title: PartLife
    PartList:
      properties:
        total:
          type: integer
          title: Total
        parts:
          items:
            $ref: '#/components/schemas/PartEntry'
          type: array
          title: Parts
          description: The most claims first.
      type: object
      required:
      - total
      - parts
      title: PartList
    PartMonth:
      properties:
        month:
          type: string
          title: Month
        product:
          type: string
          title: Product
        claims:
          type: integer
          title: Claims
      type: object
      required:
      - month
      - product
      - claims
      title: PartMonth
    PartRate:
      properties:
        part:
          type: string
          title: Part
        parent:
          anyOf:
          - type: string
          - type: 'null'
          title: Parent
        quantity:
          type: integer
          title: Quantity
          description: In one unit. Rates are those of one item.
        in_definition:
          type: boolean
          title: In Definition
        unit:
          type: string
          title: Unit
        operating_time:
          type: number
          title: Operating Time
        failures:
          type: integer
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
          description: Null at zero failures.
        mtbf_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Low
          description: Two-sided at `confidence`, with `mtbf_high`.
        mtbf_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf High
          description: Null at zero failures.
        mtbf_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Lower One Sided
        mtbf_if_one_more_failure:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf If One More Failure
          description: T/(r + 1), below ten failures.
        failure_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate
          description: Per unit of operating time.
        failure_rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Low
        failure_rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate High
        failure_rate_upper_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Upper One Sided
        failures_per_million:
          anyOf:
          - type: number
          - type: 'null'
          title: Failures Per Million
          description: "Per 10\u2076 units of operating time."
        own_failures:
          type: integer
          title: Own Failures
          description: Those that name this very part.
        failures_pessimistic:
          type: integer
          title: Failures Pessimistic
        mtbf_pessimistic:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Pessimistic
        mtbf_adjusted:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Adjusted
          description: Allows for claims not yet reported.
        mttr_hours:
          anyOf:
          - type: number
          - type: 'null'
          title: Mttr Hours
        cost_per_failure:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Failure
      type: object
      required:
      - part
      - parent
      - quantity
      - in_definition
      - unit
      - operating_time
      - failures
      - failures_per_million
      - own_failures
      - failures_pessimistic
      - mtbf_pessimistic
      - mtbf_adjusted
      - mttr_hours
      - cost_per_failure
      title: PartRate
      description: A subsystem's figures include the failures of its parts.
    PartRates:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        window:
          type: string
          enum:
          - warranty
          - all
          - rolling
          title: Window
        days:
          anyOf:
          - type: integer
          - type: 'null'
          title: Days
        run_in_days:
          type: integer
          title: Run In Days
        less_downtime:
          type: boolean
          title: Less Downtime
          default: false
        severity:
          items:
            type: string
          type: array
          title: Severity
        time_base:
          type: string
          enum:
          - usage
          - calendar
          title: Time Base
        unit:
          type: string
          title: Unit
          description: 'Of operating time and MTBF: the usage unit, or `days`.'
        confidence:
          type: number
          title: Confidence
        failures_without_part:
          type: integer
          title: Failures Without Part
          description: They count for the product only.
        parts:
          items:
            $ref: '#/components/schemas/PartRate'
          type: array
          title: Parts
          description: Each after its parent.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - window
      - days
      - run_in_days
      - severity
      - time_base
      - unit
      - confidence
      - failures_without_part
      - parts
      title: PartRates
    PastForecast:
      properties:
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
          description: The last day.
        claims:
          type: number
          title: Claims
        claims_low:
          type: number
          title: Claims Low
        claims_high:
          type: number
          title: Claims High
        cost:
          type: number
          title: Cost
        cost_low:
          type: number
          title: Cost Low
        cost_high:
          type: number
          title: Cost High
        kind:
          type: string
          enum:
          - published
          - hindcast
          title: Kind
          description: A hindcast is made now, from what was known then. Nobody saw
            it at the time.
        as_of:
          type: string
          format: date
          title: As Of
        level:
          type: number
          title: Level
        actual_claims:
          type: integer
          title: Actual Claims
          description: Reported so far, for the units sold by `as_of`.
        actual_cost:
          type: number
          title: Actual Cost
        complete:
          type: boolean
          title: Complete
          description: Its periods are over and nearly all their claims should be
            in.
      type: object
      required:
      - start
      - end
      - claims
      - claims_low
      - claims_high
      - cost
      - cost_low
      - cost_high
      - kind
      - as_of
      - level
      - actual_claims
      - actual_cost
      - complete
      title: PastForecast
    PeriodFigures:
      properties:
        actual_claims:
          type: integer
          title: Actual Claims
        actual_cost:
          type: number
          title: Actual Cost
        predicted_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Claims
        predicted_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Cost
        reserve_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Reserve Claims
          description: On the day of publication; null if that was late.
        reserve_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Reserve Cost
      type: object
      required:
      - actual_claims
      - actual_cost
      - predicted_claims
      - predicted_cost
      - reserve_claims
      - reserve_cost
      title: PeriodFigures
    PeriodRow:
      properties:
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
          description: The last day.
        units_sold:
          anyOf:
          - type: integer
          - type: number
          title: Units Sold
          description: Net of returns; fractional where sale dates are estimated.
        actual_claims:
          type: integer
          title: Actual Claims
        actual_cost:
          type: number
          title: Actual Cost
        predicted_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Claims
          description: The eventual total, however late it is reported.
        predicted_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Cost
        unreported_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Unreported Claims
          description: Estimated to have occurred, but not yet reported.
        unreported_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Unreported Cost
        goodwill_claims:
          type: integer
          title: Goodwill Claims
          description: Outside the warranty, and not part of the actuals.
        goodwill_cost:
          type: number
          title: Goodwill Cost
        rejected_claims:
          type: integer
          title: Rejected Claims
        unmatched_claims:
          type: integer
          title: Unmatched Claims
          description: Part of the actuals, but with no sale yet.
        held_out_claims:
          type: integer
          title: Held Out Claims
          description: Their cost is left out for want of an exchange rate.
        units_returned:
          anyOf:
          - type: integer
          - type: number
          title: Units Returned
        units_in_warranty:
          anyOf:
          - type: integer
          - type: number
          title: Units In Warranty
          description: At the end of the period, or at `as_of`.
        basis:
          type: string
          enum:
          - plan
          - learned
          title: Basis
        closed:
          type: boolean
          title: Closed
        claims_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Low
          description: The prediction band.
        claims_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims High
        cost_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Low
        cost_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost High
        expected_reported_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected Reported Claims
          description: The share of the prediction that the record should hold by
            `as_of`.
        expected_reported_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected Reported Cost
        observed_share:
          type: number
          title: Observed Share
          description: Of the period's claims, what the record covers.
          default: 1.0
        campaign_claims:
          type: integer
          title: Campaign Claims
          description: Part of the actuals, from declared campaigns.
          default: 0
        campaign_cost:
          type: number
          title: Campaign Cost
          default: 0.0
        set_aside_claims:
          type: integer
          title: Set Aside Claims
          description: 'Part of the actuals, but held against no prediction: of campaigns
            or unobserved days.'
          default: 0
        set_aside_cost:
          type: number
          title: Set Aside Cost
          default: 0.0
      type: object
      required:
      - start
      - end
      - units_sold
      - actual_claims
      - actual_cost
      - predicted_claims
      - predicted_cost
      - unreported_claims
      - unreported_cost
      - goodwill_claims
      - goodwill_cost
      - rejected_claims
      - unmatched_claims
      - held_out_claims
      - units_returned
      - units_in_warranty
      - basis
      - closed
      - claims_low
      - claims_high
      - cost_low
      - cost_high
      - expected_reported_claims
      - expected_reported_cost
      title: PeriodRow
    Periods:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        basis:
          type: string
          enum:
          - plan
          - learned
          title: Basis
        level:
          type: number
          title: Level
          description: Of the prediction bands.
        periods:
          items:
            $ref: '#/components/schemas/PeriodRow'
          type: array
          title: Periods
        total:
          $ref: '#/components/schemas/Figures'
        limits:
          items:
            $ref: '#/components/schemas/LimitStatus'
          type: array
          title: Limits
        data_quality:
          items:
            $ref: '#/components/schemas/QualityFinding'
          type: array
          title: Data Quality
        units_awaiting_sale:
          anyOf:
          - type: integer
          - type: number
          title: Units Awaiting Sale
          description: Produced or shipped, and estimated to be unsold.
        last_sale_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last Sale On
        last_claim_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last Claim On
          description: The newest `reported_on`.
        campaigns:
          items:
            $ref: '#/components/schemas/CampaignTotal'
          type: array
          title: Campaigns
        against_prediction:
          anyOf:
          - $ref: '#/components/schemas/AgainstPrediction'
          - type: 'null'
          description: The one figure for cost against plan, which pages and reports
            show.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - basis
      - level
      - periods
      - total
      - limits
      - data_quality
      - units_awaiting_sale
      - last_sale_on
      - last_claim_on
      title: Periods
    PlanFigures:
      properties:
        units_sold:
          type: number
          title: Units Sold
          description: Real sales up to `as_of`, net of returns.
        units_planned:
          type: number
          title: Units Planned
          description: The sales plan after `as_of`.
        predicted_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Claims
          description: Of both. Null for a plan by `cost_per_usage`.
        predicted_cost:
          type: number
          title: Predicted Cost
        cost_of_units_sold:
          type: number
          title: Cost Of Units Sold
        cost_of_units_planned:
          type: number
          title: Cost Of Units Planned
        sales_plan_units:
          type: number
          title: Sales Plan Units
          description: The sales plan as written, the past included.
        sales_plan_cost:
          type: number
          title: Sales Plan Cost
          description: The cost, had sales gone to that plan.
      type: object
      required:
      - units_sold
      - units_planned
      - predicted_claims
      - predicted_cost
      - cost_of_units_sold
      - cost_of_units_planned
      - sales_plan_units
      - sales_plan_cost
      title: PlanFigures
    PlanPeriod:
      properties:
        units_sold:
          type: number
          title: Units Sold
          description: Real sales up to `as_of`, net of returns.
        units_planned:
          type: number
          title: Units Planned
          description: The sales plan after `as_of`.
        predicted_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Claims
          description: Of both. Null for a plan by `cost_per_usage`.
        predicted_cost:
          type: number
          title: Predicted Cost
        cost_of_units_sold:
          type: number
          title: Cost Of Units Sold
        cost_of_units_planned:
          type: number
          title: Cost Of Units Planned
        sales_plan_units:
          type: number
          title: Sales Plan Units
          description: The sales plan as written, the past included.
        sales_plan_cost:
          type: number
          title: Sales Plan Cost
          description: The cost, had sales gone to that plan.
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
        cumulative_cost:
          type: number
          title: Cumulative Cost
        actual_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Actual Cost
          description: Reported by `as_of`; null for later periods.
      type: object
      required:
      - units_sold
      - units_planned
      - predicted_claims
      - predicted_cost
      - cost_of_units_sold
      - cost_of_units_planned
      - sales_plan_units
      - sales_plan_cost
      - start
      - end
      - cumulative_cost
      - actual_cost
      title: PlanPeriod
    PlannedInspection:
      additionalProperties: false
      properties:
        every:
          description: Running hours.
          maximum: 10000000
          minimum: 1
          title: Every
          type: integer
        hours:
          description: How long it stops the machine.
          maximum: 10000000
          minimum: 1
          title: Hours
          type: integer
        cost:
          default: 0
          maximum: 1000000000000000.0
          minimum: 0
          title: Cost
          type: number
      required:
      - every
      - hours
      title: PlannedInspection
      type: object
    PlannedSales:
      properties:
        start:
          type: string
          format: date
          title: Start
          description: Any day of the first period.
        units:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Units
          description: In each period.
        periods:
          type: integer
          maximum: 20000.0
          minimum: 1.0
          title: Periods
          default: 1
      additionalProperties: false
      type: object
      required:
      - start
      - units
      title: PlannedSales
    PricedTerms:
      properties:
        months:
          anyOf:
          - type: integer
          - type: 'null'
          title: Months
        days:
          anyOf:
          - type: integer
          - type: 'null'
          title: Days
        years:
          type: number
          title: Years
        usage_limit:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage Limit
          description: Null is no limit.
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
        cost_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Unit
        usage_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage In Warranty
        p_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Usage
        problem:
          anyOf:
          - type: string
          - type: 'null'
          title: Problem
          description: Why these terms cannot be priced.
      type: object
      required:
      - months
      - days
      - years
      - usage_limit
      - usage_in_warranty
      - p_ends_by_usage
      title: PricedTerms
    PricedWorksheet:
      properties:
        usage_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage In Warranty
          description: The mean over all customers.
        days_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Days In Warranty
        p_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Usage
        p_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Age
        days_if_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Days If Ends By Usage
          description: The mean among those who reach the limit.
        usage_if_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage If Ends By Age
        currency:
          type: string
          title: Currency
        usage_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Usage Unit
        warranty:
          $ref: '#/components/schemas/Warranty'
          description: The product's terms that were priced.
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
          description: Since when they apply; null for the first terms.
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
          description: Null without failure modes.
        cost_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Unit
          description: Null where there is nothing to price.
        level:
          type: number
          title: Level
        cost_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Low
          description: From the rates' `uncertainty`; null without it.
        cost_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost High
        cost_standard_error:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Standard Error
          description: Of simulation, for joint lives.
        cost_per_claim:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Claim
          description: The mean, weighted by expected claims.
        cost_per_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Usage
          description: "`cost_per_unit` \xF7 `usage_in_warranty`."
        by_mode:
          items:
            $ref: '#/components/schemas/ModeCost'
          type: array
          title: By Mode
          description: In the definition's order, nested parts first.
          default: []
        by_part:
          items:
            $ref: '#/components/schemas/PartCost'
          type: array
          title: By Part
          default: []
        comparisons:
          $ref: '#/components/schemas/Comparisons'
          default: {}
        notes:
          items:
            type: string
          type: array
          title: Notes
          default: []
        definition:
          additionalProperties: true
          type: object
          title: Definition
          description: With the worksheet's modes; ready to be put as a product.
        descriptive_columns:
          items:
            type: string
          type: array
          title: Descriptive Columns
          description: Kept as notes, and not used for the price.
        warnings:
          items:
            type: string
          type: array
          title: Warnings
      type: object
      required:
      - currency
      - usage_unit
      - warranty
      - sold_from
      - level
      - definition
      - descriptive_columns
      - warnings
      title: PricedWorksheet
    Problem:
      properties:
        type:
          default: about:blank
          title: Type
          type: string
        title:
          title: Title
          type: string
        status:
          title: Status
          type: integer
        detail:
          title: Detail
          type: string
        field:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The first field at fault.
          title: Field
        errors:
          default: []
          items:
            $ref: '#/components/schemas/FieldError'
          title: Errors
          type: array
      required:
      - title
      - status
      - detail
      title: Problem
      type: object
    Product:
      properties:
        product:
          type: string
          title: Product
        assumed:
          type: boolean
          title: Assumed
          description: Events created it, and its warranty is a guess.
        definition_version:
          type: integer
          title: Definition Version
        definition:
          $ref: '#/components/schemas/ProductDefinition'
      type: object
      required:
      - product
      - assumed
      - definition_version
      - definition
      title: Product
    ProductChange:
      properties:
        product:
          type: string
          title: Product
        into:
          anyOf:
          - type: string
          - type: 'null'
          title: Into
          description: Its new name, or the product that took it in. Null for a deletion.
        dry_run:
          type: boolean
          title: Dry Run
        records:
          additionalProperties:
            type: integer
          type: object
          title: Records
          description: 'What it had: sales, claims, retirements, readings, alerts,
            cases.'
        summary:
          type: string
          title: Summary
      type: object
      required:
      - product
      - into
      - dry_run
      - records
      - summary
      title: ProductChange
    ProductDefinition:
      properties:
        warranty:
          $ref: '#/components/schemas/Warranty'
        warranty_changes:
          items:
            $ref: '#/components/schemas/WarrantyChange'
          type: array
          maxItems: 50
          title: Warranty Changes
          default: []
        price:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Price
          description: Stands in for the product's `warranty.price`.
        usage:
          anyOf:
          - $ref: '#/components/schemas/Usage'
          - type: 'null'
        parts:
          items:
            $ref: '#/components/schemas/Part'
          type: array
          maxItems: 20000
          title: Parts
          default: []
        failure_modes:
          items:
            $ref: '#/components/schemas/FailureMode'
          type: array
          maxItems: 20000
          title: Failure Modes
          default: []
        cost_per_usage:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Cost Per Usage
          description: In place of failure modes.
        uncertainty:
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
          description: Of an error that all rates share.
        description:
          anyOf:
          - type: string
            maxLength: 32767
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Description
        family:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Family
          description: A name shared by related products.
        currency:
          type: string
          pattern: ^\s*[A-Za-z]{3}\s*$
          title: Currency
          default: EUR
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
          default: week
        timezone:
          type: string
          title: Timezone
          default: UTC
        exchange_rates:
          patternProperties:
            ^\s*[A-Za-z]{3}\s*$:
              type: number
          type: object
          title: Exchange Rates
          description: What one unit of each other currency is worth in the product's.
        sales_delay_days:
          anyOf:
          - type: integer
            maximum: 3650.0
            minimum: 0.0
          - type: 'null'
          title: Sales Delay Days
          description: The usual days from shipping to sale; learned when absent.
        sales_plan:
          items:
            $ref: '#/components/schemas/PlannedSales'
          type: array
          maxItems: 20000
          title: Sales Plan
          default: []
        limits:
          items:
            $ref: '#/components/schemas/Limit'
          type: array
          title: Limits
          default: []
        false_alarms_per_year:
          type: number
          maximum: 12.0
          minimum: 0.001
          title: False Alarms Per Year
          default: 0.2
        watch:
          $ref: '#/components/schemas/Watch'
          default:
            attributes: []
        reliability_targets:
          items:
            $ref: '#/components/schemas/ReliabilityTarget'
          type: array
          title: Reliability Targets
          default: []
        observed:
          anyOf:
          - $ref: '#/components/schemas/ObservedDates'
          - type: 'null'
          description: When claims were recorded; found when absent.
        part_aliases:
          patternProperties:
            ^[^\x00]*$:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00]*$
          propertyNames:
            maxLength: 200
            minLength: 1
          type: object
          maxProperties: 10000
          title: Part Aliases
          description: Each old part name, and the one it counts as.
        campaigns:
          items:
            $ref: '#/components/schemas/Campaign'
          type: array
          maxItems: 200
          title: Campaigns
          default: []
        confirmed:
          items:
            $ref: '#/components/schemas/Confirmation'
          type: array
          maxItems: 1000
          title: Confirmed
          description: Doubtful values that have been checked, and may steer estimates.
          default: []
        reserving:
          $ref: '#/components/schemas/Reserving'
          default: {}
      additionalProperties: false
      type: object
      required:
      - warranty
      title: ProductDefinition
    ProductFamily:
      properties:
        family:
          type: string
          title: Family
        products:
          items:
            type: string
          type: array
          title: Products
        definition:
          $ref: '#/components/schemas/FamilyDefinition'
      type: object
      required:
      - family
      - products
      - definition
      title: ProductFamily
    ProductList:
      properties:
        total:
          type: integer
          title: Total
        limit:
          type: integer
          title: Limit
        offset:
          type: integer
          title: Offset
        products:
          items:
            $ref: '#/components/schemas/ProductSummary'
          type: array
          title: Products
      type: object
      required:
      - total
      - limit
      - offset
      - products
      title: ProductList
    ProductPartRate:
      properties:
        product:
          type: string
          title: Product
        currency:
          type: string
          title: Currency
        part:
          type: string
          title: Part
        parent:
          anyOf:
          - type: string
          - type: 'null'
          title: Parent
        quantity:
          type: integer
          title: Quantity
          description: In one unit. Rates are those of one item.
        in_definition:
          type: boolean
          title: In Definition
        unit:
          type: string
          title: Unit
        operating_time:
          type: number
          title: Operating Time
        failures:
          type: integer
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
          description: Null at zero failures.
        mtbf_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Low
          description: Two-sided at `confidence`, with `mtbf_high`.
        mtbf_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf High
          description: Null at zero failures.
        mtbf_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Lower One Sided
        mtbf_if_one_more_failure:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf If One More Failure
          description: T/(r + 1), below ten failures.
        failure_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate
          description: Per unit of operating time.
        failure_rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Low
        failure_rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate High
        failure_rate_upper_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Upper One Sided
        failures_per_million:
          anyOf:
          - type: number
          - type: 'null'
          title: Failures Per Million
          description: "Per 10\u2076 units of operating time."
        own_failures:
          type: integer
          title: Own Failures
          description: Those that name this very part.
        failures_pessimistic:
          type: integer
          title: Failures Pessimistic
        mtbf_pessimistic:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Pessimistic
        mtbf_adjusted:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Adjusted
          description: Allows for claims not yet reported.
        mttr_hours:
          anyOf:
          - type: number
          - type: 'null'
          title: Mttr Hours
        cost_per_failure:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Failure
      type: object
      required:
      - product
      - currency
      - part
      - parent
      - quantity
      - in_definition
      - unit
      - operating_time
      - failures
      - failures_per_million
      - own_failures
      - failures_pessimistic
      - mtbf_pessimistic
      - mtbf_adjusted
      - mttr_hours
      - cost_per_failure
      title: ProductPartRate
    ProductPlan:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        usage_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage In Warranty
          description: The mean over all customers.
        days_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Days In Warranty
        p_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Usage
        p_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Age
        days_if_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Days If Ends By Usage
          description: The mean among those who reach the limit.
        usage_if_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage If Ends By Age
        usage_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Usage Unit
        warranty:
          $ref: '#/components/schemas/Warranty'
          description: The product's terms that were priced.
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
          description: Since when they apply; null for the first terms.
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
          description: Null without failure modes.
        cost_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Unit
          description: Null where there is nothing to price.
        level:
          type: number
          title: Level
        cost_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Low
          description: From the rates' `uncertainty`; null without it.
        cost_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost High
        cost_standard_error:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Standard Error
          description: Of simulation, for joint lives.
        cost_per_claim:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Claim
          description: The mean, weighted by expected claims.
        cost_per_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Usage
          description: "`cost_per_unit` \xF7 `usage_in_warranty`."
        by_mode:
          items:
            $ref: '#/components/schemas/ModeCost'
          type: array
          title: By Mode
          description: In the definition's order, nested parts first.
          default: []
        by_part:
          items:
            $ref: '#/components/schemas/PartCost'
          type: array
          title: By Part
          default: []
        comparisons:
          $ref: '#/components/schemas/Comparisons'
          default: {}
        notes:
          items:
            type: string
          type: array
          title: Notes
          default: []
        terms:
          items:
            $ref: '#/components/schemas/TermsCost'
          type: array
          title: Terms
          description: Every set of terms, in order.
        periods:
          items:
            $ref: '#/components/schemas/PlanPeriod'
          type: array
          title: Periods
        total:
          anyOf:
          - $ref: '#/components/schemas/PlanFigures'
          - type: 'null'
          description: Null without a plan.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - usage_unit
      - warranty
      - sold_from
      - level
      - terms
      - periods
      - total
      title: ProductPlan
      description: The figures per unit are for one sold on `as_of`.
    ProductSummary:
      properties:
        product:
          type: string
          title: Product
        assumed:
          type: boolean
          title: Assumed
        definition_version:
          type: integer
          title: Definition Version
        firing_alerts:
          type: integer
          title: Firing Alerts
        pending:
          type: boolean
          title: Pending
          description: It has changed since `computed_at`.
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
          description: Why the last recompute failed.
        last_event_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Last Event At
        computed_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Computed At
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
        period:
          anyOf:
          - type: string
            enum:
            - day
            - week
            - month
          - type: 'null'
          title: Period
        basis:
          anyOf:
          - type: string
            enum:
            - plan
            - learned
          - type: 'null'
          title: Basis
        units_sold:
          anyOf:
          - type: number
          - type: 'null'
          title: Units Sold
        units_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Units In Warranty
        actual_claims:
          anyOf:
          - type: integer
          - type: 'null'
          title: Actual Claims
        actual_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Actual Cost
        predicted_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Claims
        predicted_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Predicted Cost
        unreported_claims:
          anyOf:
          - type: number
          - type: 'null'
          title: Unreported Claims
        unreported_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Unreported Cost
        reserve_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Reserve Cost
        last_sale_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last Sale On
        last_claim_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Last Claim On
      type: object
      required:
      - product
      - assumed
      - definition_version
      - firing_alerts
      - pending
      - error
      - last_event_at
      title: ProductSummary
      description: The figures are cumulative, and null until the product has been
        computed.
    Progress:
      properties:
        name:
          type: string
          title: Name
        disabled:
          type: boolean
          title: Disabled
          description: It answered 410 Gone.
        pending:
          type: integer
          title: Pending
        oldest_queued_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Oldest Queued At
        delivered_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Delivered At
          description: When it last took a notification.
        failures:
          type: integer
          title: Failures
          description: Failed attempts in a row.
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
        retry_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Retry At
      type: object
      required:
      - name
      - disabled
      - pending
      - oldest_queued_at
      - delivered_at
      - failures
      - error
      - retry_at
      title: Progress
      description: How far delivery has come at one destination.
    ProviderCharges:
      properties:
        provider:
          type: string
          title: Provider
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
          description: Null in a provider's total, and for claims that name no part.
        repairs:
          type: integer
          title: Repairs
        cost_per_repair:
          type: number
          title: Cost Per Repair
        others_cost_per_repair:
          type: number
          title: Others Cost Per Repair
          description: For the same mix of parts.
        cost_ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Ratio
        excess_cost:
          type: number
          title: Excess Cost
          description: Over the same repairs at the others' mean prices.
        p_value:
          anyOf:
          - type: number
          - type: 'null'
          title: P Value
          description: One-sided, for this row alone.
        charges_more:
          type: boolean
          title: Charges More
          description: By at least 5%, and by more than chance among so many rows.
      type: object
      required:
      - provider
      - part
      - repairs
      - cost_per_repair
      - others_cost_per_repair
      - cost_ratio
      - excess_cost
      - p_value
      - charges_more
      title: ProviderCharges
    Providers:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        confidence:
          type: number
          title: Confidence
        uncompared_repairs:
          type: integer
          title: Uncompared Repairs
          description: With no provider, no cost, or no other provider to compare.
        providers:
          items:
            $ref: '#/components/schemas/ProviderCharges'
          type: array
          title: Providers
          description: Largest excess first; so is `by_part`.
        by_part:
          items:
            $ref: '#/components/schemas/ProviderCharges'
          type: array
          title: By Part
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - confidence
      - uncompared_repairs
      - providers
      - by_part
      title: Providers
    Provision:
      properties:
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
          description: The last day.
        product:
          anyOf:
          - type: string
          - type: 'null'
          title: Product
        family:
          anyOf:
          - type: string
          - type: 'null'
          title: Family
        computed_at:
          type: string
          format: date-time
          title: Computed At
        discount_rate:
          type: number
          title: Discount Rate
        rows:
          items:
            $ref: '#/components/schemas/ProvisionRow'
          type: array
          title: Rows
          description: By product.
        totals:
          items:
            $ref: '#/components/schemas/ProvisionTotal'
          type: array
          title: Totals
          description: By currency.
        families:
          items:
            $ref: '#/components/schemas/FamilyProvision'
          type: array
          title: Families
          description: By family and currency.
        converted:
          anyOf:
          - $ref: '#/components/schemas/ProvisionTotal'
          - type: 'null'
          description: All currencies in one, where each has a rate.
        exchange_rates:
          additionalProperties:
            type: number
          type: object
          title: Exchange Rates
          description: Those behind `converted`.
        steps:
          items:
            $ref: '#/components/schemas/ProvisionStep'
          type: array
          title: Steps
          description: 'With `by`: the totals of each month, quarter or year.'
        not_estimated:
          items:
            $ref: '#/components/schemas/NotProvided'
          type: array
          title: Not Estimated
          description: In no row and no total.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - start
      - end
      - product
      - family
      - computed_at
      - discount_rate
      - rows
      - totals
      - families
      - converted
      - exchange_rates
      - steps
      - not_estimated
      - notes
      title: Provision
    ProvisionRow:
      properties:
        product:
          type: string
          title: Product
        family:
          anyOf:
          - type: string
          - type: 'null'
          title: Family
        currency:
          type: string
          title: Currency
        opening:
          type: number
          title: Opening
        additions:
          type: number
          title: Additions
          description: The units sold, at the cost per unit expected when the month
            began.
        used:
          type: number
          title: Used
          description: The cost reported in the span, net of credits and without goodwill.
        unwinding:
          type: number
          title: Unwinding
          description: Of the discount; 0 without `discount_rate`.
        change_in_estimate:
          type: number
          title: Change In Estimate
        closing:
          type: number
          title: Closing
          description: The forecast's reserve as known at the span's end.
        closing_low:
          type: number
          title: Closing Low
          description: The 90% interval. A total's is not the sum of its products'.
        closing_high:
          type: number
          title: Closing High
        closing_split:
          $ref: '#/components/schemas/ClosingSplit'
        explanation:
          $ref: '#/components/schemas/Explanation'
        campaigns_to_come:
          type: number
          title: Campaigns To Come
          description: What declared campaigns will still cost; not in `closing`.
        late_additions:
          type: number
          title: Late Additions
          description: The part of `additions` that is dated in closed months.
        late_used:
          type: number
          title: Late Used
          description: The part of `used` that is dated in closed months.
        units_sold:
          type: number
          title: Units Sold
          description: 'Returned units included: a return is released under `expiry`.'
        revenue:
          anyOf:
          - type: number
          - type: 'null'
          title: Revenue
          description: Of the sales that state a price, net of returns.
        claims_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Rate
          description: "Used \xF7 revenue, for the products that have revenue."
        accrual_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Accrual Rate
          description: "Additions \xF7 revenue, likewise."
        closed:
          type: boolean
          title: Closed
          description: The whole span lies in closed months.
        alerts:
          items:
            $ref: '#/components/schemas/AlertEffect'
          type: array
          title: Alerts
          description: What `explanation.open_alerts` is made of.
        main_cause:
          anyOf:
          - type: string
          - type: 'null'
          title: Main Cause
          description: The largest line of `explanation`.
        closed_through:
          anyOf:
          - type: string
          - type: 'null'
          title: Closed Through
          description: The product's last closed month.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - family
      - currency
      - opening
      - additions
      - used
      - unwinding
      - change_in_estimate
      - closing
      - closing_low
      - closing_high
      - closing_split
      - explanation
      - campaigns_to_come
      - late_additions
      - late_used
      - units_sold
      - revenue
      - claims_rate
      - accrual_rate
      - closed
      - alerts
      - main_cause
      - closed_through
      - notes
      title: ProvisionRow
    ProvisionStep:
      properties:
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
          description: The last day.
        currency:
          type: string
          title: Currency
        opening:
          type: number
          title: Opening
        additions:
          type: number
          title: Additions
          description: The units sold, at the cost per unit expected when the month
            began.
        used:
          type: number
          title: Used
          description: The cost reported in the span, net of credits and without goodwill.
        unwinding:
          type: number
          title: Unwinding
          description: Of the discount; 0 without `discount_rate`.
        change_in_estimate:
          type: number
          title: Change In Estimate
        closing:
          type: number
          title: Closing
          description: The forecast's reserve as known at the span's end.
        closing_low:
          type: number
          title: Closing Low
          description: The 90% interval. A total's is not the sum of its products'.
        closing_high:
          type: number
          title: Closing High
        closing_split:
          $ref: '#/components/schemas/ClosingSplit'
        explanation:
          $ref: '#/components/schemas/Explanation'
        campaigns_to_come:
          type: number
          title: Campaigns To Come
          description: What declared campaigns will still cost; not in `closing`.
        late_additions:
          type: number
          title: Late Additions
          description: The part of `additions` that is dated in closed months.
        late_used:
          type: number
          title: Late Used
          description: The part of `used` that is dated in closed months.
        units_sold:
          type: number
          title: Units Sold
          description: 'Returned units included: a return is released under `expiry`.'
        revenue:
          anyOf:
          - type: number
          - type: 'null'
          title: Revenue
          description: Of the sales that state a price, net of returns.
        claims_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Rate
          description: "Used \xF7 revenue, for the products that have revenue."
        accrual_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Accrual Rate
          description: "Additions \xF7 revenue, likewise."
        closed:
          type: boolean
          title: Closed
          description: The whole span lies in closed months.
        products:
          type: integer
          title: Products
        left_out:
          type: integer
          title: Left Out
          description: Products of `not_estimated` that would belong to it.
      type: object
      required:
      - start
      - end
      - currency
      - opening
      - additions
      - used
      - unwinding
      - change_in_estimate
      - closing
      - closing_low
      - closing_high
      - closing_split
      - explanation
      - campaigns_to_come
      - late_additions
      - late_used
      - units_sold
      - revenue
      - claims_rate
      - accrual_rate
      - closed
      - products
      - left_out
      title: ProvisionStep
    ProvisionTotal:
      properties:
        currency:
          type: string
          title: Currency
        opening:
          type: number
          title: Opening
        additions:
          type: number
          title: Additions
          description: The units sold, at the cost per unit expected when the month
            began.
        used:
          type: number
          title: Used
          description: The cost reported in the span, net of credits and without goodwill.
        unwinding:
          type: number
          title: Unwinding
          description: Of the discount; 0 without `discount_rate`.
        change_in_estimate:
          type: number
          title: Change In Estimate
        closing:
          type: number
          title: Closing
          description: The forecast's reserve as known at the span's end.
        closing_low:
          type: number
          title: Closing Low
          description: The 90% interval. A total's is not the sum of its products'.
        closing_high:
          type: number
          title: Closing High
        closing_split:
          $ref: '#/components/schemas/ClosingSplit'
        explanation:
          $ref: '#/components/schemas/Explanation'
        campaigns_to_come:
          type: number
          title: Campaigns To Come
          description: What declared campaigns will still cost; not in `closing`.
        late_additions:
          type: number
          title: Late Additions
          description: The part of `additions` that is dated in closed months.
        late_used:
          type: number
          title: Late Used
          description: The part of `used` that is dated in closed months.
        units_sold:
          type: number
          title: Units Sold
          description: 'Returned units included: a return is released under `expiry`.'
        revenue:
          anyOf:
          - type: number
          - type: 'null'
          title: Revenue
          description: Of the sales that state a price, net of returns.
        claims_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Rate
          description: "Used \xF7 revenue, for the products that have revenue."
        accrual_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Accrual Rate
          description: "Additions \xF7 revenue, likewise."
        closed:
          type: boolean
          title: Closed
          description: The whole span lies in closed months.
        products:
          type: integer
          title: Products
        left_out:
          type: integer
          title: Left Out
          description: Products of `not_estimated` that would belong to it.
      type: object
      required:
      - currency
      - opening
      - additions
      - used
      - unwinding
      - change_in_estimate
      - closing
      - closing_low
      - closing_high
      - closing_split
      - explanation
      - campaigns_to_come
      - late_additions
      - late_used
      - units_sold
      - revenue
      - claims_rate
      - accrual_rate
      - closed
      - products
      - left_out
      title: ProvisionTotal
    Published:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        total:
          type: integer
          title: Total
          description: Published periods, of which `periods` is one page.
        periods:
          items:
            $ref: '#/components/schemas/PublishedPeriod'
          type: array
          title: Periods
          description: Newest first.
        forecasts:
          items:
            $ref: '#/components/schemas/PastForecast'
          type: array
          title: Forecasts
          description: Those published with `periods`, then the hindcasts.
        published_accuracy:
          $ref: '#/components/schemas/Accuracy'
        hindcast_accuracy:
          $ref: '#/components/schemas/Accuracy'
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - total
      - periods
      - forecasts
      - published_accuracy
      - hindcast_accuracy
      title: Published
    PublishedPeriod:
      properties:
        start:
          type: string
          format: date
          title: Start
        end:
          type: string
          format: date
          title: End
          description: The last day.
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        as_of:
          type: string
          format: date
          title: As Of
          description: The day of publication.
        published_at:
          type: string
          format: date-time
          title: Published At
        release:
          type: string
          title: Release
        definition_version:
          type: integer
          title: Definition Version
        currency:
          type: string
          title: Currency
        basis:
          type: string
          enum:
          - plan
          - learned
          title: Basis
        published:
          $ref: '#/components/schemas/PeriodFigures'
        published_reserve:
          anyOf:
          - $ref: '#/components/schemas/warrantywatch__monitor__forecast__Estimate'
          - type: 'null'
          description: With its interval.
        restated:
          anyOf:
          - $ref: '#/components/schemas/PeriodFigures'
          - type: 'null'
          description: From today's data and definition; null if the length of a period
            has changed.
      type: object
      required:
      - start
      - end
      - period
      - as_of
      - published_at
      - release
      - definition_version
      - currency
      - basis
      - published
      - published_reserve
      - restated
      title: PublishedPeriod
    QualityFinding:
      properties:
        check:
          type: string
          title: Check
        count:
          type: integer
          title: Count
        message:
          type: string
          title: Message
        serials:
          items:
            type: string
          type: array
          title: Serials
          description: Up to five examples.
        claims_filter:
          anyOf:
          - additionalProperties:
              type: string
            type: object
          - type: 'null'
          title: Claims Filter
          description: The `/claims` query that lists them.
        link:
          anyOf:
          - type: string
          - type: 'null'
          title: Link
          description: The route that lists its rows, relative to `/periods`.
        setting:
          anyOf:
          - type: string
          - type: 'null'
          title: Setting
          description: The definition's field that overrides what was assumed.
        confirmation:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          title: Confirmation
          description: 'For a doubtful value: the entry of `confirmed` that vouches
            for it.'
      type: object
      required:
      - check
      - count
      - message
      title: QualityFinding
    Queue:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        total:
          type: integer
          title: Total
        limit:
          type: integer
          title: Limit
        offset:
          type: integer
          title: Offset
        claims:
          items:
            $ref: '#/components/schemas/ClaimRow'
          type: array
          title: Claims
          description: Oldest first.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - total
      - limit
      - offset
      - claims
      title: Queue
    RamReport:
      properties:
        computed_at:
          type: string
          format: date-time
          title: Computed At
        observation:
          $ref: '#/components/schemas/Observation'
        confidence:
          type: number
          title: Confidence
        products:
          items:
            $ref: '#/components/schemas/RamRow'
          type: array
          title: Products
          description: One for each product, with the target that has its terms.
        targets:
          items:
            $ref: '#/components/schemas/RamRow'
          type: array
          title: Targets
          description: One for each target, on the target's own terms.
        parts:
          items:
            $ref: '#/components/schemas/ProductPartRate'
          type: array
          title: Parts
      type: object
      required:
      - computed_at
      - observation
      - confidence
      - products
      - targets
      - parts
      title: RamReport
    RamRow:
      properties:
        product:
          type: string
          title: Product
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
        units:
          anyOf:
          - type: integer
          - type: number
          title: Units
        operating_time:
          type: number
          title: Operating Time
        unit:
          type: string
          title: Unit
        failures:
          type: integer
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
        mtbf_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Lower One Sided
        confidence:
          type: number
          title: Confidence
        target:
          anyOf:
          - type: number
          - type: 'null'
          title: Target
        verdict:
          anyOf:
          - type: string
            enum:
            - shown
            - not_yet_shown
            - missed
          - type: 'null'
          title: Verdict
        target_name:
          anyOf:
          - type: string
          - type: 'null'
          title: Target Name
        mttr_hours:
          anyOf:
          - type: number
          - type: 'null'
          title: Mttr Hours
        inherent_availability:
          anyOf:
          - type: number
          - type: 'null'
          title: Inherent Availability
        operational_availability:
          anyOf:
          - type: number
          - type: 'null'
          title: Operational Availability
        window:
          type: string
          enum:
          - warranty
          - all
          - rolling
          title: Window
        as_of:
          type: string
          format: date
          title: As Of
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
      type: object
      required:
      - product
      - units
      - operating_time
      - unit
      - failures
      - mtbf
      - mtbf_lower_one_sided
      - confidence
      - window
      - as_of
      - assumed
      title: RamRow
    RankedCause:
      properties:
        by:
          type: string
          title: By
          description: As `/rates` takes it.
        values:
          items:
            type: string
          type: array
          title: Values
          description: Those that are raised.
        values_tried:
          type: integer
          title: Values Tried
        within_filter:
          type: boolean
          title: Within Filter
          description: Compared only among the filter's units, rather than all.
        observed:
          type: integer
          title: Observed
        expected:
          type: number
          title: Expected
          description: At the rate of its other values, for the same ages.
        ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Ratio
        excess_claims:
          type: number
          title: Excess Claims
          description: The part of the difference that lies among the filter's claims.
        share_of_excess:
          anyOf:
          - type: number
          - type: 'null'
          title: Share Of Excess
        p_value:
          type: number
          title: P Value
          description: Allowing for all the attributes and sets of values that were
            tried.
        stands_out:
          type: boolean
          title: Stands Out
        claims_filter:
          additionalProperties: true
          type: object
          title: Claims Filter
          description: The `/claims` query that lists what it observed.
      type: object
      required:
      - by
      - values
      - values_tried
      - within_filter
      - observed
      - expected
      - ratio
      - excess_claims
      - share_of_excess
      - p_value
      - stands_out
      - claims_filter
      title: RankedCause
    RateRow:
      properties:
        value:
          anyOf:
          - type: string
          - type: 'null'
          title: Value
          description: Null for the records that give none.
        units:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
          title: Units
          description: Null where only claims carry the value.
        observed:
          type: integer
          title: Observed
        expected:
          type: number
          title: Expected
          description: At the whole product's rate for the same ages.
        ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Ratio
        low:
          anyOf:
          - type: number
          - type: 'null'
          title: Low
        high:
          anyOf:
          - type: number
          - type: 'null'
          title: High
        stands_out:
          type: boolean
          title: Stands Out
          description: Above `overall_ratio` by more than chance among so many rows.
      type: object
      required:
      - value
      - units
      - observed
      - expected
      - ratio
      - low
      - high
      - stands_out
      title: RateRow
    Ready:
      properties:
        status:
          type: string
          const: ready
          title: Status
          default: ready
        parts:
          items:
            type: string
          type: array
          title: Parts
      type: object
      required:
      - parts
      title: Ready
    Receipt:
      properties:
        accepted:
          type: integer
          title: Accepted
          default: 0
        duplicates:
          type: integer
          title: Duplicates
          default: 0
        rejected:
          items:
            $ref: '#/components/schemas/Rejection'
          type: array
          title: Rejected
        warnings:
          items:
            type: string
          type: array
          title: Warnings
      type: object
      title: Receipt
    RedundancyAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        reliability:
          anyOf:
          - type: number
          - type: 'null'
          title: Reliability
        mttf:
          anyOf:
          - type: number
          - type: 'null'
          title: MTTF
          description: With no repair; needs `failure_rate`.
        mttf_factor:
          anyOf:
          - type: number
          - type: 'null'
          title: "MTTF \xF7 one unit's"
        repair_now_beyond:
          anyOf:
          - type: number
          - type: 'null'
          title: Repair now beyond
          description: Repair at once if the next stop is further off than this.
        repair_now:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Repair Now
          description: For `time_to_stop`.
        output_waiting:
          anyOf:
          - type: number
          - type: 'null'
          title: Output Waiting
          description: Until that stop.
        output_repairing:
          anyOf:
          - type: number
          - type: 'null'
          title: Output Repairing
      type: object
      required:
      - summary
      - curve
      - reliability
      - mttf
      - mttf_factor
      - repair_now_beyond
      - repair_now
      - output_waiting
      - output_repairing
      title: RedundancyAdvice
    Rejection:
      properties:
        index:
          type: integer
          title: Index
        field:
          anyOf:
          - type: string
          - type: 'null'
          title: Field
        message:
          type: string
          title: Message
        row:
          anyOf:
          - type: integer
          - type: 'null'
          title: Row
      type: object
      required:
      - index
      - field
      - message
      title: Rejection
    Reliability:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        window:
          type: string
          enum:
          - warranty
          - all
          - rolling
          title: Window
        days:
          anyOf:
          - type: integer
          - type: 'null'
          title: Days
        run_in_days:
          type: integer
          title: Run In Days
        less_downtime:
          type: boolean
          title: Less Downtime
          default: false
        severity:
          items:
            type: string
          type: array
          title: Severity
        time_base:
          type: string
          enum:
          - usage
          - calendar
          title: Time Base
        unit:
          type: string
          title: Unit
          description: 'Of operating time and MTBF: the usage unit, or `days`.'
        operating_time:
          type: number
          title: Operating Time
        failures:
          type: integer
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
          description: Null at zero failures.
        mtbf_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Low
          description: Two-sided at `confidence`, with `mtbf_high`.
        mtbf_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf High
          description: Null at zero failures.
        mtbf_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Lower One Sided
        mtbf_if_one_more_failure:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf If One More Failure
          description: T/(r + 1), below ten failures.
        failure_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate
          description: Per unit of operating time.
        failure_rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Low
        failure_rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate High
        failure_rate_upper_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Upper One Sided
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
        quantity:
          type: integer
          title: Quantity
          description: Items of the part in one unit. The MTBF is that of one item.
        confidence:
          type: number
          title: Confidence
        units:
          anyOf:
          - type: integer
          - type: number
          title: Units
          description: Sold, less those returned.
        unmatched_failures:
          type: integer
          title: Unmatched Failures
          description: Among `failures`, although their sale is not known.
        pessimistic:
          $ref: '#/components/schemas/warrantywatch__monitor__reliability__estimates__Estimate'
          description: With undetermined and pending failures.
        adjusted:
          $ref: '#/components/schemas/warrantywatch__monitor__reliability__estimates__Estimate'
          description: Allows for claims not yet reported; its bounds are widened
            by `dispersion`.
        dispersion:
          type: number
          title: Dispersion
          description: How many times more the count varies than a Poisson count.
        by_class:
          additionalProperties:
            type: integer
          type: object
          title: By Class
        by_severity:
          items:
            $ref: '#/components/schemas/SeverityEstimate'
          type: array
          title: By Severity
        trend:
          anyOf:
          - $ref: '#/components/schemas/Trend'
          - type: 'null'
          description: Null below six failures.
        maintainability:
          $ref: '#/components/schemas/Maintainability'
        missions:
          items:
            $ref: '#/components/schemas/Mission'
          type: array
          title: Missions
        usage:
          anyOf:
          - $ref: '#/components/schemas/FleetUsage'
          - type: 'null'
        targets:
          items:
            $ref: '#/components/schemas/TargetStatus'
          type: array
          title: Targets
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - window
      - days
      - run_in_days
      - severity
      - time_base
      - unit
      - operating_time
      - failures
      - part
      - quantity
      - confidence
      - units
      - unmatched_failures
      - pessimistic
      - adjusted
      - dispersion
      - by_class
      - by_severity
      - trend
      - maintainability
      - missions
      - usage
      - targets
      - notes
      title: Reliability
      description: 'The top-level figures count primary failures: the optimistic view.'
    ReliabilityTarget:
      properties:
        window:
          type: string
          enum:
          - warranty
          - all
          - rolling
          title: Window
          description: '`rolling` is `warranty` over the last `days`.'
          default: warranty
        days:
          anyOf:
          - type: integer
            maximum: 36525.0
            minimum: 1.0
          - type: 'null'
          title: Days
          description: Only the last so many days; 365 for a rolling window.
        run_in_days:
          type: integer
          maximum: 36525.0
          minimum: 0.0
          title: Run In Days
          description: Leaves out each unit's first days.
          default: 0
        time_base:
          anyOf:
          - type: string
            enum:
            - usage
            - calendar
          - type: 'null'
          title: Time Base
          description: The product's usage unit, or days. `usage` by default, where
            it is defined.
        severity:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          maxItems: 100
          title: Severity
          description: Only failures of these severities.
          default: []
        less_downtime:
          type: boolean
          title: Less Downtime
          description: Takes the time that units were down off the operating time.
          default: false
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Name
          description: Tells targets for one part apart; the alert's `rule`.
        part:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Part
          description: A part or subsystem; the whole product when absent.
        mtbf:
          type: number
          maximum: 1.0e+30
          minimum: 1.0e-30
          title: Mtbf
          description: In the product's usage unit; in days where it has no `usage`.
        confidence:
          type: number
          maximum: 0.999
          minimum: 0.5
          title: Confidence
          description: Of the lower bound that shows the target.
          default: 0.9
        producer_risk:
          type: number
          maximum: 0.5
          minimum: 1.0e-06
          title: Producer Risk
          description: The chance that a product just on target is ever called missed.
          default: 0.05
        counting:
          type: string
          enum:
          - optimistic
          - pessimistic
          - all
          title: Counting
          description: Which failure classes count.
          default: optimistic
      additionalProperties: false
      type: object
      required:
      - mtbf
      title: ReliabilityTarget
    Remark:
      properties:
        note:
          type: string
          maxLength: 2000
          pattern: ^[^\x00]*$
          title: Note
          default: ''
      additionalProperties: false
      type: object
      title: Remark
    Rename:
      properties:
        to:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: To
      additionalProperties: false
      type: object
      required:
      - to
      title: Rename
    RepairCost:
      properties:
        repair:
          type: string
          title: Repair
        repair_cost:
          type: number
          title: Repair Cost
          description: Parts, labour and other of one repair.
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
        cost_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Unit
          description: With its effect on the other modes that it renews.
        planned:
          type: boolean
          title: Planned
        cheapest:
          type: boolean
          title: Cheapest
        problem:
          anyOf:
          - type: string
          - type: 'null'
          title: Problem
          description: Why it could not be priced.
      type: object
      required:
      - repair
      - repair_cost
      - claims_per_unit
      - cost_per_unit
      - planned
      - cheapest
      - problem
      title: RepairCost
    RepairOption:
      properties:
        repair:
          type: string
          enum:
          - minimal
          - adjust
          - replace
          - replace_part
          - replace_subsystem
          - replace_unit
          title: Repair
        costs:
          $ref: '#/components/schemas/Costs'
          default:
            parts: 0.0
            labour: 0.0
            other: 0.0
      additionalProperties: false
      type: object
      required:
      - repair
      title: RepairOption
    RepeatedUnit:
      properties:
        serial:
          type: string
          title: Serial
        repairs:
          type: integer
          title: Repairs
        repeat_repairs:
          type: integer
          title: Repeat Repairs
        repeat_cost:
          type: number
          title: Repeat Cost
        parts:
          items:
            type: string
          type: array
          title: Parts
          description: Those of the repeat repairs.
        first_claimed_on:
          type: string
          format: date
          title: First Claimed On
        last_claimed_on:
          type: string
          format: date
          title: Last Claimed On
      type: object
      required:
      - serial
      - repairs
      - repeat_repairs
      - repeat_cost
      - parts
      - first_claimed_on
      - last_claimed_on
      title: RepeatedUnit
    Repeats:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        within_days:
          type: integer
          title: Within Days
        same_part:
          type: boolean
          title: Same Part
        repairs:
          type: integer
          title: Repairs
          description: Claims with a serial that are not rejected, goodwill included.
        repairs_without_serial:
          type: integer
          title: Repairs Without Serial
        repeat_repairs:
          type: integer
          title: Repeat Repairs
        repeat_share:
          anyOf:
          - type: number
          - type: 'null'
          title: Repeat Share
        repeat_cost:
          type: number
          title: Repeat Cost
        by_part:
          items:
            $ref: '#/components/schemas/Comebacks'
          type: array
          title: By Part
        by_provider:
          items:
            $ref: '#/components/schemas/Comebacks'
          type: array
          title: By Provider
        total_units:
          type: integer
          title: Total Units
          description: With a repeat repair.
        units:
          items:
            $ref: '#/components/schemas/RepeatedUnit'
          type: array
          title: Units
          description: Most repeats first.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - within_days
      - same_part
      - repairs
      - repairs_without_serial
      - repeat_repairs
      - repeat_share
      - repeat_cost
      - by_part
      - by_provider
      - total_units
      - units
      title: Repeats
    ReplacementAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        policy:
          type: string
          enum:
          - age
          - periodic
          - signal
          title: Policy
        interval:
          anyOf:
          - type: number
          - type: 'null'
          title: Interval
          description: 'Null where none pays. By signal: the mean run, not an age
            to replace at.'
        signal_limit:
          anyOf:
          - type: number
          - type: 'null'
          title: Signal limit
        cost_rate:
          type: number
          title: Cost rate
          description: Per unit of time, of what is advised.
        run_to_failure_rate:
          type: number
          title: Run to failure
        failure_chance:
          anyOf:
          - type: number
          - type: 'null'
          title: Chance of failing first
        age_interval:
          anyOf:
          - type: number
          - type: 'null'
          title: Age Interval
          description: 'By signal: the best age rule, to compare.'
        age_cost_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Best age rule
        monitoring_pays_below:
          anyOf:
          - type: number
          - type: 'null'
          title: Monitoring Pays Below
          description: 'By signal: the monitoring cost rate under which it beats the
            age rule.'
        signal_initial:
          anyOf:
          - type: number
          - type: 'null'
          title: Signal Initial
          description: "S\u2080 in S(t) = S\u2080 \u2212 ln(1 \u2212 t/mean life)/B."
        signal_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Signal Rate
          description: B.
      type: object
      required:
      - summary
      - curve
      - policy
      - interval
      - cost_rate
      - run_to_failure_rate
      title: ReplacementAdvice
    ReplayReceipt:
      properties:
        accepted:
          type: integer
          title: Accepted
          default: 0
        duplicates:
          type: integer
          title: Duplicates
          default: 0
        rejected:
          items:
            $ref: '#/components/schemas/Rejection'
          type: array
          title: Rejected
        warnings:
          items:
            type: string
          type: array
          title: Warnings
        replayed:
          type: integer
          title: Replayed
          description: Letters whose events are now stored.
          default: 0
        superseded:
          type: integer
          title: Superseded
          description: Letters that were closed because a newer version is stored.
          default: 0
        still_rejected:
          type: integer
          title: Still Rejected
          default: 0
      type: object
      title: ReplayReceipt
      description: In `rejected`, which lists the first 1,000, `index` is the letter's
        id.
    ReportedAlert:
      properties:
        product:
          type: string
          title: Product
        kind:
          type: string
          title: Kind
        summary:
          type: string
          title: Summary
        since:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Since
        status:
          type: string
          title: Status
          description: '`open` at the month''s end, or `resolved` within the month.'
        excess_cost_to_end:
          anyOf:
          - type: number
          - type: 'null'
          title: Excess Cost To End
        currency:
          type: string
          title: Currency
      type: object
      required:
      - product
      - kind
      - summary
      - since
      - status
      - excess_cost_to_end
      - currency
      title: ReportedAlert
    ReportedCase:
      properties:
        product:
          type: string
          title: Product
        title:
          type: string
          title: Title
        state:
          type: string
          title: State
        owner:
          anyOf:
          - type: string
          - type: 'null'
          title: Owner
        action:
          anyOf:
          - type: string
          - type: 'null'
          title: Action
        due_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Due On
      type: object
      required:
      - product
      - title
      - state
      - owner
      - action
      - due_on
      title: ReportedCase
      description: As it stands when the report is made.
    ReserveParts:
      properties:
        unsettled:
          type: number
          title: Unsettled
          description: What open claims will add; negative where more will be rejected.
        unreported:
          type: number
          title: Unreported
        future:
          type: number
          title: Future
        campaigns:
          type: number
          title: Campaigns
          description: What is left of declared campaigns. It is not in the reserve.
        with_campaigns:
          type: number
          title: With Campaigns
          description: The reserve and `campaigns` together.
        open_claims:
          type: integer
          title: Open Claims
          description: They are in the actuals, and not among the reserve's claims.
        bad_batches:
          type: number
          title: Bad Batches
          description: 'Within the reserve: the excess of runs of bad cohorts.'
      type: object
      required:
      - unsettled
      - unreported
      - future
      - campaigns
      - with_campaigns
      - open_claims
      - bad_batches
      title: ReserveParts
      description: The reserve's cost is `unsettled` + `unreported` + `future`. Campaigns
        are reserved beside it.
    Reserving:
      properties:
        delay_days:
          anyOf:
          - type: number
            maximum: 365.0
            minimum: 0.0
          - type: 'null'
          title: Delay Days
          description: The mean days from a claim to its report; 0 says none is ever
            late.
        inflation:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -0.5
          - type: 'null'
          title: Inflation
          description: The yearly rise of a claim's cost from now on, such as 0.03.
        approval_share:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
          - type: 'null'
          title: Approval Share
          description: The share of open claims that will be approved.
        registered_share:
          anyOf:
          - type: number
            maximum: 1.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Registered Share
          description: The share of sales that is sent before any claim; 1 says all
            are.
      additionalProperties: false
      type: object
      title: Reserving
      description: Each field that is given replaces what would be learned from the
        claims.
    ResidualLifeAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        model:
          type: string
          enum:
          - wiener
          - line
          - parabola
          - root
          title: Model
        mean:
          anyOf:
          - type: number
          - type: 'null'
          title: Hours left
          description: Null where the limit is never reached.
        low:
          anyOf:
          - type: number
          - type: 'null'
          title: At least
        high:
          anyOf:
          - type: number
          - type: 'null'
          title: At most
          description: Null where the readings set no upper bound.
        level:
          type: number
          title: Level
        hours_now:
          type: number
          title: Hours Now
        limit_at:
          anyOf:
          - type: number
          - type: 'null'
          title: Limit reached at
        median:
          anyOf:
          - type: number
          - type: 'null'
          title: Median
          description: Wiener, as are the next three.
        drift:
          anyOf:
          - type: number
          - type: 'null'
          title: Drift
        variance:
          anyOf:
          - type: number
          - type: 'null'
          title: Variance
        chance_within:
          anyOf:
          - type: number
          - type: 'null'
          title: Chance within the hours asked
        extrapolated:
          type: boolean
          title: Extrapolated
        curves:
          items:
            $ref: '#/components/schemas/FittedCurve'
          type: array
          title: The three curves
        sugeno:
          items:
            $ref: '#/components/schemas/SugenoRule'
          type: array
          title: Sugeno rules
          description: Empty with under two readings a rule.
      type: object
      required:
      - summary
      - curve
      - model
      - mean
      - low
      - high
      - level
      - hours_now
      - limit_at
      - extrapolated
      - curves
      - sugeno
      title: ResidualLifeAdvice
    RunOff:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        rows:
          items:
            $ref: '#/components/schemas/RunOffRow'
          type: array
          title: Rows
          description: Oldest first. Days with no estimate are left out.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - rows
      - notes
      title: RunOff
    RunOffRow:
      properties:
        valued_on:
          type: string
          format: date
          title: Valued On
        closed:
          type: boolean
          title: Closed
          description: The reserve is the one that was kept; otherwise it is restated.
        reserve:
          type: number
          title: Reserve
        reserve_low:
          type: number
          title: Reserve Low
        reserve_high:
          type: number
          title: Reserve High
        used_since:
          type: number
          title: Used Since
          description: For the units sold by `valued_on`, without campaigns.
        still_reserved:
          type: number
          title: Still Reserved
          description: For the same units, at `as_of`.
        outcome:
          type: number
          title: Outcome
          description: '`used_since` + `still_reserved`.'
        surplus:
          type: number
          title: Surplus
          description: "`reserve` \u2212 `outcome`; below 0, the reserve fell short."
        surplus_share:
          anyOf:
          - type: number
          - type: 'null'
          title: Surplus Share
          description: Of `reserve`.
        developed_share:
          anyOf:
          - type: number
          - type: 'null'
          title: Developed Share
          description: Of `outcome`, what has been used and is no estimate.
        within_interval:
          type: boolean
          title: Within Interval
      type: object
      required:
      - valued_on
      - closed
      - reserve
      - reserve_low
      - reserve_high
      - used_since
      - still_reserved
      - outcome
      - surplus
      - surplus_share
      - developed_share
      - within_interval
      title: RunOffRow
    Score:
      properties:
        error:
          anyOf:
          - type: number
          - type: 'null'
          title: Error
          description: "\u03A3 |forecast \u2212 actual| \xF7 \u03A3 actual."
        bias:
          anyOf:
          - type: number
          - type: 'null'
          title: Bias
          description: "\u03A3 (forecast \u2212 actual) \xF7 \u03A3 actual; above\
            \ 0 is too high."
        coverage:
          anyOf:
          - type: number
          - type: 'null'
          title: Coverage
          description: The share of intervals that held the actual.
      type: object
      required:
      - error
      - bias
      - coverage
      title: Score
    Sensitivity:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        factor:
          type: number
          title: Factor
        false_alarms_per_year:
          type: number
          title: False Alarms Per Year
        rows:
          items:
            $ref: '#/components/schemas/Detectable'
          type: array
          title: Rows
          description: The whole product, then its parts, the commonest first.
        parts:
          type: integer
          title: Parts
          description: How many are watched, on all pages.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - factor
      - false_alarms_per_year
      - rows
      - parts
      - notes
      title: Sensitivity
    SeverityEstimate:
      properties:
        operating_time:
          type: number
          title: Operating Time
        failures:
          type: integer
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
          description: Null at zero failures.
        mtbf_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Low
          description: Two-sided at `confidence`, with `mtbf_high`.
        mtbf_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf High
          description: Null at zero failures.
        mtbf_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Lower One Sided
        mtbf_if_one_more_failure:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf If One More Failure
          description: T/(r + 1), below ten failures.
        failure_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate
          description: Per unit of operating time.
        failure_rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Low
        failure_rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate High
        failure_rate_upper_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Upper One Sided
        severity:
          anyOf:
          - type: string
          - type: 'null'
          title: Severity
      type: object
      required:
      - operating_time
      - failures
      - severity
      title: SeverityEstimate
    SharedPart:
      properties:
        part:
          type: string
          title: Part
        products:
          items:
            type: string
          type: array
          title: Products
        observed:
          type: number
          title: Observed
          description: Failures reported in the last 13 weeks, in all of them.
        expected:
          type: number
          title: Expected
          description: From the part's earlier share in each product, at the same
            ages.
        ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Ratio
        alert_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Alert Id
          description: Its open alert.
      type: object
      required:
      - part
      - products
      - observed
      - expected
      - ratio
      - alert_id
      title: SharedPart
    SharedParts:
      properties:
        parts:
          items:
            $ref: '#/components/schemas/SharedPart'
          type: array
          title: Parts
      type: object
      required:
      - parts
      title: SharedParts
    Shortcut:
      properties:
        label:
          type: string
          title: Label
        usage_in_warranty:
          type: number
          title: Usage In Warranty
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
        cost_per_unit:
          type: number
          title: Cost Per Unit
      type: object
      required:
      - label
      - usage_in_warranty
      - claims_per_unit
      - cost_per_unit
      title: Shortcut
    SideSummary:
      properties:
        units:
          anyOf:
          - type: integer
          - type: number
          title: Units
        failures:
          anyOf:
          - type: integer
          - type: number
          title: Failures
          description: At the ages that both sides have reached.
        unit_days:
          type: number
          title: Unit Days
          description: Observed at those ages.
      type: object
      required:
      - units
      - failures
      - unit_days
      title: SideSummary
    SignalReading:
      additionalProperties: false
      properties:
        age:
          maximum: 1000000000000000.0
          minimum: 0
          title: Age
          type: number
        value:
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          title: Value
          type: number
      required:
      - age
      - value
      title: SignalReading
      type: object
    Silence:
      properties:
        alert_id:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Alert Id
        product:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Product
        kind:
          anyOf:
          - type: string
            enum:
            - limit
            - claim_rate
            - claim_cost
            - reliability
            - data_quality
          - type: 'null'
          title: Kind
        rule:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Rule
          description: A limit's name, or a check's.
        scope:
          patternProperties:
            ^[^\x00]*$:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00]*$
          propertyNames:
            maxLength: 200
            minLength: 1
          type: object
          maxProperties: 20
          title: Scope
          examples:
          - part: pump
        id:
          type: string
          title: Id
        note:
          type: string
          title: Note
        created_at:
          type: string
          format: date-time
          title: Created At
        created_by:
          type: string
          title: Created By
        ends_at:
          type: string
          format: date-time
          title: Ends At
        ended_by:
          anyOf:
          - type: string
          - type: 'null'
          title: Ended By
          description: Who ended it early.
      additionalProperties: false
      type: object
      required:
      - id
      - note
      - created_at
      - created_by
      - ends_at
      title: Silence
    SilenceList:
      properties:
        silences:
          items:
            $ref: '#/components/schemas/Silence'
          type: array
          title: Silences
        total:
          type: integer
          title: Total
          description: How many match, on all pages.
      type: object
      required:
      - silences
      - total
      title: SilenceList
    SkippedRow:
      properties:
        row:
          type: integer
          title: Row
        reason:
          type: string
          title: Reason
          description: title, repeated header, heading, total or note.
        text:
          type: string
          title: Text
      type: object
      required:
      - row
      - reason
      - text
      title: SkippedRow
    SpareNeed:
      properties:
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
          description: Null for the claims that name no part.
        demands:
          type: integer
          title: Demands
          description: 'So far: failures of any class but `no_fault_found` that name
            the part.'
        operating_time:
          type: number
          title: Operating Time
          description: So far, less the time whose claims are still to be reported.
        operating_time_ahead:
          type: number
          title: Operating Time Ahead
        expected_demand:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected Demand
        dispersion:
          type: number
          title: Dispersion
          description: How many times more the demand varies than a Poisson count.
        spares:
          anyOf:
          - type: integer
          - type: 'null'
          title: Spares
          description: Allows for the error of the rate. Null with no experience.
      type: object
      required:
      - part
      - demands
      - operating_time
      - operating_time_ahead
      - expected_demand
      - dispersion
      - spares
      title: SpareNeed
    Spares:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        window:
          type: string
          enum:
          - warranty
          - all
          - rolling
          title: Window
        days:
          anyOf:
          - type: integer
          - type: 'null'
          title: Days
        run_in_days:
          type: integer
          title: Run In Days
        less_downtime:
          type: boolean
          title: Less Downtime
          default: false
        severity:
          items:
            type: string
          type: array
          title: Severity
        time_base:
          type: string
          enum:
          - usage
          - calendar
          title: Time Base
        unit:
          type: string
          title: Unit
          description: 'Of operating time and MTBF: the usage unit, or `days`.'
        horizon_days:
          type: integer
          title: Horizon Days
        until:
          type: string
          format: date
          title: Until
        service_level:
          type: number
          title: Service Level
          description: The chance that a part's spares last, for each on its own.
        with_sales_plan:
          type: boolean
          title: With Sales Plan
        parts:
          items:
            $ref: '#/components/schemas/SpareNeed'
          type: array
          title: Parts
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - window
      - days
      - run_in_days
      - severity
      - time_base
      - unit
      - horizon_days
      - until
      - service_level
      - with_sales_plan
      - parts
      title: Spares
    StoredFleet:
      additionalProperties: false
      properties:
        product:
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Product
          type: string
        part:
          anyOf:
          - maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
            type: string
          - type: 'null'
          description: Only this part's failures.
          title: Part
        ends_on:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          description: The warranty's own end; that of the last unit when absent.
          title: Ends On
        as_of:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          description: As it was known at the end of this day.
          title: As Of
      required:
      - product
      title: StoredFleet
      type: object
    StoredUnit:
      additionalProperties: false
      properties:
        product:
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Product
          type: string
        serial:
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Serial
          type: string
        signal:
          description: The attribute of its `usage` events that holds the reading.
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Signal
          type: string
        since:
          default: 0
          description: The meter at the last oil change. Earlier readings are left
            out.
          maximum: 1000000000000000.0
          minimum: 0
          title: Since
          type: number
      required:
      - product
      - serial
      - signal
      title: StoredUnit
      type: object
    Strategy:
      additionalProperties: false
      properties:
        name:
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Name
          type: string
        setting:
          maximum: 1000000000000000.0
          minimum: 0
          title: Setting
          type: number
        settings:
          default: []
          items:
            $ref: '#/components/schemas/TimeOfYear'
          maxItems: 50
          title: Settings
          type: array
      required:
      - name
      - setting
      title: Strategy
      type: object
    StrategyOutcome:
      properties:
        name:
          type: string
          title: Name
        output:
          type: number
          title: Output
        restarts:
          type: integer
          title: Restarts
        revenue:
          type: number
          title: Revenue
        costs:
          type: number
          title: Costs
        net:
          type: number
          title: Net
      type: object
      required:
      - name
      - output
      - restarts
      - revenue
      - costs
      - net
      title: StrategyOutcome
    SugenoRule:
      properties:
        centre:
          type: number
          title: Centre
        intercept:
          type: number
          title: Intercept
        slope:
          type: number
          title: Slope
      type: object
      required:
      - centre
      - intercept
      - slope
      title: SugenoRule
    SurveyFit:
      properties:
        n:
          type: integer
          title: N
        left_out:
          type: integer
          title: Left Out
        distribution:
          type: string
          title: Distribution
          description: The best fit; `fixed` if all rates are alike.
        mu:
          type: number
          title: Mu
          description: The lognormal's, per year, whichever distribution fits best.
        sigma:
          type: number
          title: Sigma
        per_year:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          type: object
          description: The best fit, as `usage.per_year` in a definition takes it.
        mean_per_year:
          type: number
          title: Mean Per Year
          description: Of the best fit.
        median_per_year:
          type: number
          title: Median Per Year
        observed_mean_per_year:
          type: number
          title: Observed Mean Per Year
        fits:
          items:
            $ref: '#/components/schemas/UsageFit'
          type: array
          title: Fits
          description: Those that are not rejected first, and then by AIC.
        histogram:
          items:
            $ref: '#/components/schemas/HistogramBar'
          type: array
          title: Histogram
          description: It may stop short of a few extreme rates.
        curve:
          items:
            $ref: '#/components/schemas/DensityPoint'
          type: array
          title: Curve
        warranty_end:
          anyOf:
          - $ref: '#/components/schemas/WarrantyEnd'
          - type: 'null'
          description: Where the request gives terms.
        warnings:
          items:
            type: string
          type: array
          title: Warnings
      type: object
      required:
      - n
      - left_out
      - distribution
      - mu
      - sigma
      - per_year
      - mean_per_year
      - median_per_year
      - observed_mean_per_year
      - fits
      - histogram
      - curve
      - warranty_end
      - warnings
      title: SurveyFit
    TargetStatus:
      properties:
        name:
          type: string
          title: Name
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
        verdict:
          type: string
          enum:
          - shown
          - not_yet_shown
          - missed
          title: Verdict
        target:
          type: number
          title: Target
        unit:
          type: string
          title: Unit
        operating_time:
          type: number
          title: Operating Time
        failures:
          type: integer
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
        mtbf_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Lower One Sided
          description: Allows for claims not yet reported.
        confidence:
          type: number
          title: Confidence
        operating_time_to_show:
          anyOf:
          - type: number
          - type: 'null'
          title: Operating Time To Show
          description: The further time with no failure that would show the target;
            null once it is shown.
        missed_since:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Missed Since
        summary:
          type: string
          title: Summary
        terms:
          $ref: '#/components/schemas/ReliabilityTarget'
      type: object
      required:
      - name
      - part
      - verdict
      - target
      - unit
      - operating_time
      - failures
      - mtbf
      - mtbf_lower_one_sided
      - confidence
      - operating_time_to_show
      - missed_since
      - summary
      - terms
      title: TargetStatus
    Targets:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        targets:
          items:
            $ref: '#/components/schemas/TargetStatus'
          type: array
          title: Targets
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - targets
      title: Targets
    TaskAdvice:
      properties:
        summary:
          type: string
          title: Summary
          description: The answer in a sentence. Where there is no optimum, what to
            do instead.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: What to bear in mind.
        curve:
          $ref: '#/components/schemas/DecisionCurve'
        pays:
          type: boolean
          title: Pays
        ratio:
          type: number
          title: "Saved \xF7 spent"
        yearly_saving:
          type: number
          title: Saving a year
          description: After the task's cost.
        break_even_mttf:
          anyOf:
          - type: number
          - type: 'null'
          title: Break-even MTTF, years
          description: Null where even no failures at all would not repay it.
      type: object
      required:
      - summary
      - curve
      - pays
      - ratio
      - yearly_saving
      - break_even_mttf
      title: TaskAdvice
    TellingPhrase:
      properties:
        phrase:
          type: string
          title: Phrase
        claims:
          type: integer
          title: Claims
          description: Of those that meet the filter, the ones that hold all its words.
        share:
          type: number
          title: Share
        other_claims:
          type: integer
          title: Other Claims
        other_share:
          type: number
          title: Other Share
        p_value:
          type: number
          title: P Value
          description: Allowing for all the words and pairs of words that were tried.
        examples:
          items:
            $ref: '#/components/schemas/TextExample'
          type: array
          title: Examples
      type: object
      required:
      - phrase
      - claims
      - share
      - other_claims
      - other_share
      - p_value
      - examples
      title: TellingPhrase
    TellingWords:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        claims:
          type: integer
          title: Claims
          description: That meet the filter and have a description.
        other_claims:
          type: integer
          title: Other Claims
          description: 'Compared with: the same kind on other units and days, else
            all.'
        rows:
          items:
            $ref: '#/components/schemas/TellingPhrase'
          type: array
          title: Rows
          description: The most telling first; only those beyond chance.
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - claims
      - other_claims
      - rows
      title: TellingWords
    TermsCost:
      properties:
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
        warranty:
          $ref: '#/components/schemas/Warranty'
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
        cost_per_unit:
          type: number
          title: Cost Per Unit
      type: object
      required:
      - sold_from
      - warranty
      - claims_per_unit
      - cost_per_unit
      title: TermsCost
    TextExample:
      properties:
        id:
          type: string
          title: Id
        description:
          type: string
          title: Description
      type: object
      required:
      - id
      - description
      title: TextExample
    TimeOfYear:
      additionalProperties: false
      description: A value for the hours that match all of its lists. A later entry
        overrides an earlier one.
      properties:
        value:
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          title: Value
          type: number
        months:
          default: []
          items:
            maximum: 12
            minimum: 1
            type: integer
          maxItems: 12
          title: Months
          type: array
        weekdays:
          default: []
          description: Monday is 1.
          items:
            maximum: 7
            minimum: 1
            type: integer
          maxItems: 7
          title: Weekdays
          type: array
        hours:
          default: []
          items:
            maximum: 23
            minimum: 0
            type: integer
          maxItems: 24
          title: Hours
          type: array
      required:
      - value
      title: TimeOfYear
      type: object
    TopPart:
      properties:
        product:
          type: string
          title: Product
        part:
          anyOf:
          - type: string
          - type: 'null'
          title: Part
        currency:
          type: string
          title: Currency
        claims:
          type: integer
          title: Claims
          description: Reported in the month; so is `cost`.
        cost:
          type: number
          title: Cost
        usual_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Usual Cost
          description: The monthly mean of up to six months before.
      type: object
      required:
      - product
      - part
      - currency
      - claims
      - cost
      - usual_cost
      title: TopPart
    Totals:
      properties:
        claims:
          type: integer
          title: Claims
        cost:
          type: number
          title: Cost
        repair_hours:
          type: number
          title: Repair Hours
      type: object
      required:
      - claims
      - cost
      - repair_hours
      title: Totals
    Trend:
      properties:
        direction:
          type: string
          enum:
          - improving
          - deteriorating
          - none
          title: Direction
        statistic:
          type: number
          title: Statistic
        p_value:
          type: number
          title: P Value
      type: object
      required:
      - direction
      - statistic
      - p_value
      title: Trend
      description: The Laplace test against accumulated operating time, two-sided
        at `confidence`.
    Trial:
      properties:
        limits:
          anyOf:
          - items:
              $ref: '#/components/schemas/Limit'
            type: array
            maxItems: 100
          - type: 'null'
          title: Limits
        false_alarms_per_year:
          anyOf:
          - type: number
          - type: 'null'
          title: False Alarms Per Year
        watch:
          anyOf:
          - $ref: '#/components/schemas/Watch'
          - type: 'null'
      additionalProperties: false
      type: object
      title: Trial
      description: Settings to try in place of the product's own. What is left out
        stays as it is defined.
    TypedCohort:
      properties:
        units:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-09
          title: Units
        age:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Age
      additionalProperties: false
      type: object
      required:
      - units
      - age
      title: TypedCohort
    Uncertainty:
      properties:
        error_factor:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 1.0
          - type: 'null'
          title: Error Factor
          description: "The 95th percentile \xF7 the median."
        cv:
          anyOf:
          - type: number
            maximum: 50.0
            minimum: 0.0
          - type: 'null'
          title: Cv
          description: "The standard deviation \xF7 the mean."
      additionalProperties: false
      type: object
      title: Uncertainty
      description: How well a rate is known, as a lognormal factor with mean 1 on
        the expected claims.
    Undone:
      properties:
        import_id:
          type: string
          title: Import Id
        dry_run:
          type: boolean
          title: Dry Run
        removed:
          type: integer
          title: Removed
          description: Records that only this import had sent.
        restored:
          type: integer
          title: Restored
          description: Records that are back at the version which it had replaced.
        dismissed:
          type: integer
          title: Dismissed
          description: Dead letters of its rejected rows.
        products_removed:
          items:
            type: string
          type: array
          title: Products Removed
          description: Those that nobody had defined, and that it left empty.
        summary:
          type: string
          title: Summary
      type: object
      required:
      - import_id
      - dry_run
      - removed
      - restored
      - dismissed
      - products_removed
      - summary
      title: Undone
    UnitAtRisk:
      properties:
        product:
          type: string
          title: Product
        serial:
          anyOf:
          - type: string
          - type: 'null'
          title: Serial
          description: Null for a lot that was sold without serials.
        quantity:
          type: integer
          title: Quantity
          description: The sale's units that are still in the field.
        sale_id:
          type: string
          title: Sale Id
        source:
          anyOf:
          - type: string
          - type: 'null'
          title: Source
        batch:
          anyOf:
          - type: string
          - type: 'null'
          title: Batch
        produced_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced On
        sold_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold On
        covered_until:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Covered Until
          description: By the first warranty's length; null with no sale date.
        claims:
          type: integer
          title: Claims
          description: Of this serial, among those that meet the filter.
        attributes:
          additionalProperties: true
          type: object
          title: Attributes
          description: Those of the sale.
      type: object
      required:
      - product
      - serial
      - quantity
      - sale_id
      - source
      - batch
      - produced_on
      - sold_on
      - covered_until
      - claims
      - attributes
      title: UnitAtRisk
    UnitRecord:
      properties:
        product:
          type: string
          title: Product
        serial:
          type: string
          title: Serial
        sale_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Sale Id
          description: Null where other records name the serial, but no sale does.
        sold_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold On
        shipped_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Shipped On
        produced_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Produced On
        batch:
          anyOf:
          - type: string
          - type: 'null'
          title: Batch
        covered_until:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Covered Until
          description: The last covered day, after any renewal.
        parts_covered_until:
          additionalProperties:
            type: string
            format: date
          type: object
          title: Parts Covered Until
          description: The parts that have terms of their own.
        usage_limit:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage Limit
          description: The meter reading at which the cover ends.
        usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage
          description: The highest that a reading or a claim gives.
        usage_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Usage Unit
        in_warranty:
          anyOf:
          - type: boolean
          - type: 'null'
          title: In Warranty
          description: Null where the day of sale is unknown.
        retired_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Retired On
        returned_on:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Returned On
        currency:
          type: string
          title: Currency
        attributes:
          additionalProperties: true
          type: object
          title: Attributes
        readings:
          items:
            $ref: '#/components/schemas/MeterReading'
          type: array
          title: Readings
        claims:
          items:
            $ref: '#/components/schemas/ClaimRow'
          type: array
          title: Claims
          description: Newest first.
      type: object
      required:
      - product
      - serial
      - sale_id
      - sold_on
      - shipped_on
      - produced_on
      - batch
      - covered_until
      - parts_covered_until
      - usage_limit
      - usage
      - usage_unit
      - in_warranty
      - retired_on
      - returned_on
      - currency
      - attributes
      - readings
      - claims
      title: UnitRecord
    UnitRecords:
      properties:
        serial:
          type: string
          title: Serial
        units:
          items:
            $ref: '#/components/schemas/UnitRecord'
          type: array
          title: Units
          description: One for each sale of the serial, in any product.
      type: object
      required:
      - serial
      - units
      title: UnitRecords
    UnitsAtRisk:
      properties:
        as_of:
          type: string
          format: date
          title: As Of
        cover:
          type: string
          enum:
          - warranty
          - all
          title: Cover
        total:
          type: integer
          title: Total
          description: Units, counting each lot by its quantity.
        total_rows:
          type: integer
          title: Total Rows
          description: Serials and lots, of which `units` is one page.
        limit:
          type: integer
          title: Limit
        offset:
          type: integer
          title: Offset
        units:
          items:
            $ref: '#/components/schemas/UnitAtRisk'
          type: array
          title: Units
          description: By product, then the earliest sale first.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - as_of
      - cover
      - total
      - total_rows
      - limit
      - offset
      - units
      title: UnitsAtRisk
    Usage:
      properties:
        unit:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00]*$
          title: Unit
          default: units
        per_year:
          anyOf:
          - $ref: '#/components/schemas/UsageRate'
          - type: 'null'
        per_day:
          anyOf:
          - $ref: '#/components/schemas/UsageRate'
          - type: 'null'
      additionalProperties: false
      type: object
      title: Usage
    UsageFit:
      properties:
        distribution:
          type: string
          title: Distribution
        per_year:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          type: object
          description: As `usage.per_year` in a definition takes it.
        mean_per_year:
          type: number
          title: Mean Per Year
        log_likelihood:
          type: number
          title: Log Likelihood
        aic:
          type: number
          title: Aic
        kolmogorov_smirnov:
          type: number
          title: Kolmogorov Smirnov
        anderson_darling:
          type: number
          title: Anderson Darling
        p_value:
          type: number
          title: P Value
          description: Of the Anderson-Darling statistic, by parametric bootstrap.
        rejected:
          type: boolean
          title: Rejected
          description: The p-value is below 0.05.
      type: object
      required:
      - distribution
      - per_year
      - mean_per_year
      - log_likelihood
      - aic
      - kolmogorov_smirnov
      - anderson_darling
      - p_value
      - rejected
      title: UsageFit
    UsageRate:
      properties:
        distribution:
          type: string
          enum:
          - fixed
          - lognormal
          - weibull
          - gamma
          - exponential
          title: Distribution
          default: fixed
        shape:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Shape
        scale:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Scale
        mu:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: -60.0
          - type: 'null'
          title: Mu
          description: The mean of the logarithm.
        sigma:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Sigma
          description: The standard deviation of the logarithm.
        median:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Median
        mean:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Mean
        rate:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Rate
        value:
          anyOf:
          - type: number
            maximum: 1.0e+30
            minimum: 1.0e-30
          - type: 'null'
          title: Value
      additionalProperties: false
      type: object
      title: UsageRate
      description: How the rate of use differs between customers. A bare number is
        a fixed rate.
    Variance:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        basis:
          type: string
          enum:
          - plan
          - learned
          title: Basis
        start:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Start
          description: The first day of the periods covered; null if there are none.
        end:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: End
        total:
          $ref: '#/components/schemas/Gap'
        by_part:
          items:
            $ref: '#/components/schemas/PartGap'
          type: array
          title: By Part
          description: The widest gap first. They sum to `total`.
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - basis
      - start
      - end
      - total
      - by_part
      - notes
      title: Variance
    Verdict:
      properties:
        product:
          type: string
          title: Product
        definition_version:
          type: integer
          title: Definition Version
          description: The definition that was used; 0 while it is assumed.
        assumed:
          type: boolean
          title: Assumed
          description: Nobody has defined the product, so its warranty is a guess.
        as_of:
          type: string
          format: date
          title: As Of
        computed_at:
          type: string
          format: date-time
          title: Computed At
        currency:
          type: string
          title: Currency
        period:
          type: string
          enum:
          - day
          - week
          - month
          title: Period
        verdict:
          type: string
          enum:
          - effective
          - not_yet_shown
          - ineffective
          - worse
          title: Verdict
        summary:
          type: string
          title: Summary
        rate_ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate Ratio
          description: "The failure rate after \xF7 before, at equal age."
        rate_ratio_low:
          type: number
          title: Rate Ratio Low
        rate_ratio_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Rate Ratio High
          description: Null while there is no upper bound.
        confidence:
          type: number
          title: Confidence
        error_rate:
          type: number
          title: Error Rate
          description: The most often that a useless fix is called effective.
        sequential:
          type: boolean
          title: Sequential
        applies_to:
          anyOf:
          - type: string
            enum:
            - produced
            - sold
            - in_service
          - type: 'null'
          title: Applies To
          description: What `effective_on` was compared with.
        before:
          $ref: '#/components/schemas/SideSummary'
        after:
          $ref: '#/components/schemas/SideSummary'
        expected_failures_without_fix:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected Failures Without Fix
          description: After the fix, at the earlier rates.
        compared_to_age_days:
          anyOf:
          - type: integer
          - type: 'null'
          title: Compared To Age Days
        observed_through:
          type: string
          format: date
          title: Observed Through
          description: Later days are left out until their claims are reported.
        dispersion:
          type: number
          title: Dispersion
          description: How many times more the counts vary than Poisson counts.
        unplaced_failures:
          type: integer
          title: Unplaced Failures
          description: Left out, since their sale is not known.
        curve:
          items:
            $ref: '#/components/schemas/CurvePoint'
          type: array
          title: Curve
        notes:
          items:
            type: string
          type: array
          title: Notes
      type: object
      required:
      - product
      - definition_version
      - assumed
      - as_of
      - computed_at
      - currency
      - period
      - verdict
      - summary
      - rate_ratio
      - rate_ratio_low
      - rate_ratio_high
      - confidence
      - error_rate
      - sequential
      - applies_to
      - before
      - after
      - expected_failures_without_fix
      - compared_to_age_days
      - observed_through
      - dispersion
      - unplaced_failures
      - curve
      - notes
      title: Verdict
    Warranty:
      properties:
        months:
          anyOf:
          - type: integer
            maximum: 600.0
            minimum: 1.0
          - type: 'null'
          title: Months
        days:
          anyOf:
          - type: integer
            maximum: 18263.0
            minimum: 1.0
          - type: 'null'
          title: Days
        usage_limit:
          anyOf:
          - type: number
            maximum: 1.0e+18
            minimum: 1.0e-09
          - type: 'null'
          title: Usage Limit
        renewing:
          type: boolean
          title: Renewing
          description: What is replaced gets a whole new warranty.
          default: false
        kind:
          type: string
          enum:
          - free
          - pro_rata
          - combined
          title: Kind
          default: free
        free_days:
          anyOf:
          - type: number
            minimum: 0.0
          - type: 'null'
          title: Free Days
          description: The free part of a combined warranty.
        price:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Price
          description: What a pro-rata refund is a share of; each mode's own cost
            when absent.
      additionalProperties: false
      type: object
      title: Warranty
    WarrantyChange:
      properties:
        sold_from:
          type: string
          format: date
          title: Sold From
        warranty:
          anyOf:
          - $ref: '#/components/schemas/Warranty'
          - type: 'null'
        parts:
          patternProperties:
            ^[^\x00]*$:
              anyOf:
              - $ref: '#/components/schemas/Warranty'
              - type: 'null'
          propertyNames:
            maxLength: 200
            minLength: 1
          type: object
          maxProperties: 1000
          title: Parts
          description: Parts' own terms; null ends them.
      additionalProperties: false
      type: object
      required:
      - sold_from
      title: WarrantyChange
      description: Terms for units sold from a day on. What it does not name stays
        as it was.
    WarrantyCost:
      properties:
        usage_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage In Warranty
          description: The mean over all customers.
        days_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Days In Warranty
        p_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Usage
        p_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Age
        days_if_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Days If Ends By Usage
          description: The mean among those who reach the limit.
        usage_if_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage If Ends By Age
        currency:
          type: string
          title: Currency
        usage_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Usage Unit
        warranty:
          $ref: '#/components/schemas/Warranty'
          description: The product's terms that were priced.
        sold_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Sold From
          description: Since when they apply; null for the first terms.
        claims_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Claims Per Unit
          description: Null without failure modes.
        cost_per_unit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Unit
          description: Null where there is nothing to price.
        level:
          type: number
          title: Level
        cost_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Low
          description: From the rates' `uncertainty`; null without it.
        cost_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost High
        cost_standard_error:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Standard Error
          description: Of simulation, for joint lives.
        cost_per_claim:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Claim
          description: The mean, weighted by expected claims.
        cost_per_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Per Usage
          description: "`cost_per_unit` \xF7 `usage_in_warranty`."
        by_mode:
          items:
            $ref: '#/components/schemas/ModeCost'
          type: array
          title: By Mode
          description: In the definition's order, nested parts first.
          default: []
        by_part:
          items:
            $ref: '#/components/schemas/PartCost'
          type: array
          title: By Part
          default: []
        comparisons:
          $ref: '#/components/schemas/Comparisons'
          default: {}
        notes:
          items:
            type: string
          type: array
          title: Notes
          default: []
      type: object
      required:
      - currency
      - usage_unit
      - warranty
      - sold_from
      - level
      title: WarrantyCost
    WarrantyEnd:
      properties:
        usage_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage In Warranty
          description: The mean over all customers.
        days_in_warranty:
          anyOf:
          - type: number
          - type: 'null'
          title: Days In Warranty
        p_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Usage
        p_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: P Ends By Age
        days_if_ends_by_usage:
          anyOf:
          - type: number
          - type: 'null'
          title: Days If Ends By Usage
          description: The mean among those who reach the limit.
        usage_if_ends_by_age:
          anyOf:
          - type: number
          - type: 'null'
          title: Usage If Ends By Age
      type: object
      title: WarrantyEnd
      description: How a unit's first warranty ends. Null where the definition has
        no usage rate, or nobody ends so.
    Watch:
      properties:
        attributes:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00]*$
          type: array
          maxItems: 20
          title: Attributes
          description: Attributes of sales or claims, such as `plant`; also `provider`
            and `cause`.
          default: []
      additionalProperties: false
      type: object
      title: Watch
    WearReading:
      additionalProperties: false
      properties:
        hours:
          maximum: 1000000000000000.0
          minimum: 0
          title: Hours
          type: number
        value:
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          title: Value
          type: number
      required:
      - hours
      - value
      title: WearReading
      type: object
    warrantywatch__monitor__forecast__Estimate:
      properties:
        claims:
          type: number
          title: Claims
        claims_low:
          type: number
          title: Claims Low
        claims_high:
          type: number
          title: Claims High
        cost:
          type: number
          title: Cost
        cost_low:
          type: number
          title: Cost Low
        cost_high:
          type: number
          title: Cost High
      type: object
      required:
      - claims
      - claims_low
      - claims_high
      - cost
      - cost_low
      - cost_high
      title: Estimate
      description: The best estimate, and the prediction interval for what will happen.
    warrantywatch__monitor__reliability__estimates__Estimate:
      properties:
        operating_time:
          type: number
          title: Operating Time
        failures:
          type: integer
          title: Failures
        mtbf:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf
          description: Null at zero failures.
        mtbf_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Low
          description: Two-sided at `confidence`, with `mtbf_high`.
        mtbf_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf High
          description: Null at zero failures.
        mtbf_lower_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf Lower One Sided
        mtbf_if_one_more_failure:
          anyOf:
          - type: number
          - type: 'null'
          title: Mtbf If One More Failure
          description: T/(r + 1), below ten failures.
        failure_rate:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate
          description: Per unit of operating time.
        failure_rate_low:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Low
        failure_rate_high:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate High
        failure_rate_upper_one_sided:
          anyOf:
          - type: number
          - type: 'null'
          title: Failure Rate Upper One Sided
      type: object
      required:
      - operating_time
      - failures
      title: Estimate
      description: With no operating time, all but the first two figures are null.
  responses:
    '400':
      description: The request is malformed, or its Host header is not this service's.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    '401':
      description: An API key is needed, or the one sent is unknown or revoked.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        WWW-Authenticate:
          required: true
          schema:
            type: string
    '403':
      description: The key lacks the scope, or the request came from another site
        or machine.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    '404':
      description: There is no such thing.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    '409':
      description: The request does not fit the thing's present state.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    '413':
      description: The request is beyond a stated limit.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    '422':
      description: A field is wrong. The answer names it and the cure.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    '503':
      description: The service cannot do this now. Try again after `Retry-After` seconds.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        Retry-After:
          required: true
          schema:
            type: integer
          description: In seconds.
  securitySchemes:
    key:
      type: http
      scheme: bearer
      description: From `warrantywatch keys create`.
    keyHeader:
      type: apiKey
      in: header
      name: X-API-Key
      description: The same key.
