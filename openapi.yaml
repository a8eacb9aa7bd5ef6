openapi: 3.1.0
info:
  title: allot
  description: Gives every exam candidate a center. Post a zone, poll its job, fetch the result.
  license:
    name: MIT
    identifier: MIT
  version: 0.1.0
paths:
  /zones/{zone}/solve:
    post:
      tags:
      - zones
      summary: Solve a zone
      description: |-
        The job is on disk before the answer leaves. The body is JSON, a workbook or a form of tables,
        and may be gzipped.
      operationId: solve
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      - name: wait
        in: query
        description: Seconds to hold the answer until the job ends. More than 3600 counts as 3600.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 60
      - name: name
        in: query
        description: What to call the job, such as "After the flood".
        required: false
        schema:
          type: string
          maxLength: 100
      - name: keep
        in: query
        description: The board's own columns to store with the job, with commas between them.
        required: false
        schema:
          type: string
      - name: title
        in: query
        description: The exam's title, in place of the body's.
        required: false
        schema:
          type: string
          maxLength: 200
      - name: instructions
        in: query
        description: The board's instructions, one to a line, in place of the body's.
        required: false
        schema:
          type: string
          maxLength: 3000
      - name: alpha
        in: query
        description: What one point of penalty is worth in centers.
        required: false
        schema:
          type: number
          format: double
          maximum: 1000000000000000
          exclusiveMinimum: 0
      - name: on_shortage
        in: query
        required: false
        schema:
          type: string
          description: What happens when not everyone can be seated.
          enum:
          - fail
          - leave_unallotted
          - nearest_city
      - name: max_distance_km
        in: query
        required: false
        schema:
          type: number
          format: double
          minimum: 0
      - name: time_limit_seconds
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 604800
          exclusiveMinimum: 0
      - name: seed
        in: query
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: model
        in: query
        required: false
        schema:
          type: string
          description: '`paper` is the paper''s own equations, for small zones only.'
          enum:
          - compact
          - paper
      - name: hold_back
        in: query
        description: 'The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.'
        required: false
        schema:
          type: string
          pattern: ^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$
      - name: within_city
        in: query
        required: false
        schema:
          type: string
          description: What decides a student's center within their city.
          enum:
          - rating
          - nearest
      - name: mutual_hosting
        in: query
        required: false
        schema:
          type: string
          description: Whether two schools may each host students of the other.
          enum:
          - allow
          - avoid
      - name: near_enough_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
      - name: even_loads
        in: query
        required: false
        schema:
          type: boolean
      - name: max_trip_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          exclusiveMinimum: 0
      - name: distance_from
        in: query
        required: false
        schema:
          type: string
          description: |-
            Where the way to a city outside a student's list counts from: their best-ranked city, or their
            home where that is known.
          enum:
          - city
          - home
      - name: keep_to_region
        in: query
        required: false
        schema:
          type: boolean
      - name: seed_from
        in: query
        required: false
        schema:
          type: string
          maxLength: 500
      - name: announced_hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      - name: Idempotency-Key
        in: header
        description: A retry with the same key gets the first request's job.
        required: false
        schema:
          type: string
          maxLength: 255
          minLength: 1
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Problem'
          application/octet-stream:
            schema:
              type: string
              format: binary
              description: The bytes of a file.
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ProblemForm'
          multipart/form-data; charset=utf-8:
            schema:
              $ref: '#/components/schemas/ProblemForm'
        required: true
      responses:
        '200':
          description: The job ended within `wait`.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The job is queued or running.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          description: '`malformed_body`, `invalid_request`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '413':
          description: '`too_large`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '422':
          description: '`invalid_problem`, with its faults in `errors`; `idempotency_key_reused`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: '`queue_full`, `busy`'
          headers:
            Retry-After:
              schema:
                type: integer
                format: int32
                minimum: 0
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}/check:
    post:
      tags:
      - zones
      summary: Check an allotment made elsewhere
      description: Judges it by the same rules and scores it in the same terms as ours. Nothing is stored.
      operationId: check
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      - name: alpha
        in: query
        description: What one point of penalty is worth in centers.
        required: false
        schema:
          type: number
          format: double
          maximum: 1000000000000000
          exclusiveMinimum: 0
      - name: on_shortage
        in: query
        required: false
        schema:
          type: string
          description: What happens when not everyone can be seated.
          enum:
          - fail
          - leave_unallotted
          - nearest_city
      - name: max_distance_km
        in: query
        required: false
        schema:
          type: number
          format: double
          minimum: 0
      - name: time_limit_seconds
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 604800
          exclusiveMinimum: 0
      - name: seed
        in: query
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: model
        in: query
        required: false
        schema:
          type: string
          description: '`paper` is the paper''s own equations, for small zones only.'
          enum:
          - compact
          - paper
      - name: hold_back
        in: query
        description: 'The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.'
        required: false
        schema:
          type: string
          pattern: ^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$
      - name: within_city
        in: query
        required: false
        schema:
          type: string
          description: What decides a student's center within their city.
          enum:
          - rating
          - nearest
      - name: mutual_hosting
        in: query
        required: false
        schema:
          type: string
          description: Whether two schools may each host students of the other.
          enum:
          - allow
          - avoid
      - name: near_enough_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
      - name: even_loads
        in: query
        required: false
        schema:
          type: boolean
      - name: max_trip_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          exclusiveMinimum: 0
      - name: distance_from
        in: query
        required: false
        schema:
          type: string
          description: |-
            Where the way to a city outside a student's list counts from: their best-ranked city, or their
            home where that is known.
          enum:
          - city
          - home
      - name: keep_to_region
        in: query
        required: false
        schema:
          type: boolean
      - name: seed_from
        in: query
        required: false
        schema:
          type: string
          maxLength: 500
      - name: announced_hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CheckRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CheckForm'
          multipart/form-data; charset=utf-8:
            schema:
              $ref: '#/components/schemas/CheckForm'
        required: true
      responses:
        '200':
          description: The verdict, valid or not.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Verdict'
        '400':
          description: '`malformed_body`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '422':
          description: '`invalid_problem`, with its faults in `errors`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}/check/lottery:
    post:
      tags:
      - zones
      summary: Check the lottery of an allotment
      description: Takes the body of `check`, and tests only that the lower tickets won. Nothing is stored.
      operationId: check_lottery
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      - name: alpha
        in: query
        description: What one point of penalty is worth in centers.
        required: false
        schema:
          type: number
          format: double
          maximum: 1000000000000000
          exclusiveMinimum: 0
      - name: on_shortage
        in: query
        required: false
        schema:
          type: string
          description: What happens when not everyone can be seated.
          enum:
          - fail
          - leave_unallotted
          - nearest_city
      - name: max_distance_km
        in: query
        required: false
        schema:
          type: number
          format: double
          minimum: 0
      - name: time_limit_seconds
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 604800
          exclusiveMinimum: 0
      - name: seed
        in: query
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: model
        in: query
        required: false
        schema:
          type: string
          description: '`paper` is the paper''s own equations, for small zones only.'
          enum:
          - compact
          - paper
      - name: hold_back
        in: query
        description: 'The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.'
        required: false
        schema:
          type: string
          pattern: ^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$
      - name: within_city
        in: query
        required: false
        schema:
          type: string
          description: What decides a student's center within their city.
          enum:
          - rating
          - nearest
      - name: mutual_hosting
        in: query
        required: false
        schema:
          type: string
          description: Whether two schools may each host students of the other.
          enum:
          - allow
          - avoid
      - name: near_enough_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
      - name: even_loads
        in: query
        required: false
        schema:
          type: boolean
      - name: max_trip_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          exclusiveMinimum: 0
      - name: distance_from
        in: query
        required: false
        schema:
          type: string
          description: |-
            Where the way to a city outside a student's list counts from: their best-ranked city, or their
            home where that is known.
          enum:
          - city
          - home
      - name: keep_to_region
        in: query
        required: false
        schema:
          type: boolean
      - name: seed_from
        in: query
        required: false
        schema:
          type: string
          maxLength: 500
      - name: announced_hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CheckRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CheckForm'
          multipart/form-data; charset=utf-8:
            schema:
              $ref: '#/components/schemas/CheckForm'
        required: true
      responses:
        '200':
          description: The verdict, valid or not.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LotteryVerdict'
        '400':
          description: '`malformed_body`, `invalid_request`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '422':
          description: '`invalid_problem`, with its faults in `errors`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}/hash:
    post:
      tags:
      - zones
      summary: Get a problem's hash, to announce before its seed is drawn
      description: Takes the body of `solve`. Nothing is stored.
      operationId: hash_problem
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      - name: alpha
        in: query
        description: What one point of penalty is worth in centers.
        required: false
        schema:
          type: number
          format: double
          maximum: 1000000000000000
          exclusiveMinimum: 0
      - name: on_shortage
        in: query
        required: false
        schema:
          type: string
          description: What happens when not everyone can be seated.
          enum:
          - fail
          - leave_unallotted
          - nearest_city
      - name: max_distance_km
        in: query
        required: false
        schema:
          type: number
          format: double
          minimum: 0
      - name: time_limit_seconds
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 604800
          exclusiveMinimum: 0
      - name: seed
        in: query
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: model
        in: query
        required: false
        schema:
          type: string
          description: '`paper` is the paper''s own equations, for small zones only.'
          enum:
          - compact
          - paper
      - name: hold_back
        in: query
        description: 'The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.'
        required: false
        schema:
          type: string
          pattern: ^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$
      - name: within_city
        in: query
        required: false
        schema:
          type: string
          description: What decides a student's center within their city.
          enum:
          - rating
          - nearest
      - name: mutual_hosting
        in: query
        required: false
        schema:
          type: string
          description: Whether two schools may each host students of the other.
          enum:
          - allow
          - avoid
      - name: near_enough_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
      - name: even_loads
        in: query
        required: false
        schema:
          type: boolean
      - name: max_trip_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          exclusiveMinimum: 0
      - name: distance_from
        in: query
        required: false
        schema:
          type: string
          description: |-
            Where the way to a city outside a student's list counts from: their best-ranked city, or their
            home where that is known.
          enum:
          - city
          - home
      - name: keep_to_region
        in: query
        required: false
        schema:
          type: boolean
      - name: seed_from
        in: query
        required: false
        schema:
          type: string
          maxLength: 500
      - name: announced_hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Problem'
          application/octet-stream:
            schema:
              type: string
              format: binary
              description: The bytes of a file.
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ProblemForm'
          multipart/form-data; charset=utf-8:
            schema:
              $ref: '#/components/schemas/ProblemForm'
        required: true
      responses:
        '200':
          description: The hash.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProblemHash'
        '400':
          description: '`malformed_body`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '413':
          description: '`too_large`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '422':
          description: '`invalid_problem`, with its faults in `errors`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: '`busy`'
          headers:
            Retry-After:
              schema:
                type: integer
                format: int32
                minimum: 0
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /preview:
    post:
      tags:
      - zones
      summary: See how tables would be read
      description: |-
        Reads the form of `solve` or `revise`, and makes no job. Nothing is stored. The answer's `plan`
        can be corrected, saved, and sent back as the form's part `plan`.
      operationId: preview
      parameters:
      - name: revises
        in: query
        description: The id of the job that the form would revise.
        required: false
        schema:
          type: string
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ChangesForm'
        required: true
      responses:
        '200':
          description: The reading, with or without faults.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
        '400':
          description: '`malformed_body`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: only a job that succeeded can be revised.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '413':
          description: '`too_large`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: '`busy`'
          headers:
            Retry-After:
              schema:
                type: integer
                format: int32
                minimum: 0
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
  /jobs/{id}/revise:
    post:
      tags:
      - jobs
      summary: Revise a job
      description: |-
        Makes a new job in which nobody moves who does not have to. Its result lists `moves`. In a
        revision of a draft, students keep the seats of the job in force. While that has published
        only cities, they keep their city and shifts, and the centers are dealt anew.
      operationId: revise
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: Seconds to hold the answer until the job ends. More than 3600 counts as 3600.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 60
      - name: name
        in: query
        description: What to call the job, such as "After the flood".
        required: false
        schema:
          type: string
          maxLength: 100
      - name: keep
        in: query
        description: The board's own columns to store with the job, with commas between them.
        required: false
        schema:
          type: string
      - name: title
        in: query
        description: The exam's title, in place of the body's.
        required: false
        schema:
          type: string
          maxLength: 200
      - name: instructions
        in: query
        description: The board's instructions, one to a line, in place of the body's.
        required: false
        schema:
          type: string
          maxLength: 3000
      - name: move_up
        in: query
        description: Move students up into free seats, in order of priority.
        required: false
        schema:
          type: boolean
      - name: allow_moves
        in: query
        description: 'While only cities are published: let students leave a city that can no longer hold them.'
        required: false
        schema:
          type: boolean
      - name: alpha
        in: query
        description: What one point of penalty is worth in centers.
        required: false
        schema:
          type: number
          format: double
          maximum: 1000000000000000
          exclusiveMinimum: 0
      - name: on_shortage
        in: query
        required: false
        schema:
          type: string
          description: What happens when not everyone can be seated.
          enum:
          - fail
          - leave_unallotted
          - nearest_city
      - name: max_distance_km
        in: query
        required: false
        schema:
          type: number
          format: double
          minimum: 0
      - name: time_limit_seconds
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 604800
          exclusiveMinimum: 0
      - name: seed
        in: query
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: model
        in: query
        required: false
        schema:
          type: string
          description: '`paper` is the paper''s own equations, for small zones only.'
          enum:
          - compact
          - paper
      - name: hold_back
        in: query
        description: 'The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.'
        required: false
        schema:
          type: string
          pattern: ^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$
      - name: within_city
        in: query
        required: false
        schema:
          type: string
          description: What decides a student's center within their city.
          enum:
          - rating
          - nearest
      - name: mutual_hosting
        in: query
        required: false
        schema:
          type: string
          description: Whether two schools may each host students of the other.
          enum:
          - allow
          - avoid
      - name: near_enough_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
      - name: even_loads
        in: query
        required: false
        schema:
          type: boolean
      - name: max_trip_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          exclusiveMinimum: 0
      - name: distance_from
        in: query
        required: false
        schema:
          type: string
          description: |-
            Where the way to a city outside a student's list counts from: their best-ranked city, or their
            home where that is known.
          enum:
          - city
          - home
      - name: keep_to_region
        in: query
        required: false
        schema:
          type: boolean
      - name: seed_from
        in: query
        required: false
        schema:
          type: string
          maxLength: 500
      - name: announced_hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      - name: Idempotency-Key
        in: header
        description: A retry with the same key gets the first request's job.
        required: false
        schema:
          type: string
          maxLength: 255
          minLength: 1
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Changes'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ChangesForm'
          multipart/form-data; charset=utf-8:
            schema:
              $ref: '#/components/schemas/ChangesForm'
        required: true
      responses:
        '200':
          description: The revision ended within `wait`.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The revision is queued or running.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: only a job that succeeded can be revised.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '422':
          description: '`invalid_problem`, with its faults in `errors`; `idempotency_key_reused`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: '`queue_full`, `busy`'
          headers:
            Retry-After:
              schema:
                type: integer
                format: int32
                minimum: 0
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/rerun:
    post:
      tags:
      - jobs
      summary: Solve a job's zone again, with other options
      description: |-
        Makes a new job with no upload, as after a shortage. Options that are left out stay as they
        were.
      operationId: rerun
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: Seconds to hold the answer until the job ends. More than 3600 counts as 3600.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 60
      - name: name
        in: query
        description: What to call the job, such as "After the flood".
        required: false
        schema:
          type: string
          maxLength: 100
      - name: allow_moves
        in: query
        description: 'While only cities are published: let students leave a city that can no longer hold them.'
        required: false
        schema:
          type: boolean
      - name: alpha
        in: query
        description: What one point of penalty is worth in centers.
        required: false
        schema:
          type: number
          format: double
          maximum: 1000000000000000
          exclusiveMinimum: 0
      - name: on_shortage
        in: query
        required: false
        schema:
          type: string
          description: What happens when not everyone can be seated.
          enum:
          - fail
          - leave_unallotted
          - nearest_city
      - name: max_distance_km
        in: query
        required: false
        schema:
          type: number
          format: double
          minimum: 0
      - name: time_limit_seconds
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 604800
          exclusiveMinimum: 0
      - name: seed
        in: query
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: model
        in: query
        required: false
        schema:
          type: string
          description: '`paper` is the paper''s own equations, for small zones only.'
          enum:
          - compact
          - paper
      - name: hold_back
        in: query
        description: 'The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.'
        required: false
        schema:
          type: string
          pattern: ^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$
      - name: within_city
        in: query
        required: false
        schema:
          type: string
          description: What decides a student's center within their city.
          enum:
          - rating
          - nearest
      - name: mutual_hosting
        in: query
        required: false
        schema:
          type: string
          description: Whether two schools may each host students of the other.
          enum:
          - allow
          - avoid
      - name: near_enough_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
      - name: even_loads
        in: query
        required: false
        schema:
          type: boolean
      - name: max_trip_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          exclusiveMinimum: 0
      - name: distance_from
        in: query
        required: false
        schema:
          type: string
          description: |-
            Where the way to a city outside a student's list counts from: their best-ranked city, or their
            home where that is known.
          enum:
          - city
          - home
      - name: keep_to_region
        in: query
        required: false
        schema:
          type: boolean
      - name: seed_from
        in: query
        required: false
        schema:
          type: string
          maxLength: 500
      - name: announced_hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      - name: Idempotency-Key
        in: header
        description: A retry with the same key gets the first request's job.
        required: false
        schema:
          type: string
          maxLength: 255
          minLength: 1
      responses:
        '200':
          description: The new job ended within `wait`.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The new job is queued or running.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '422':
          description: '`invalid_problem`: the zone lacks what these options need; `idempotency_key_reused`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: '`queue_full`, `busy`'
          headers:
            Retry-After:
              schema:
                type: integer
                format: int32
                minimum: 0
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/add-seats:
    post:
      tags:
      - jobs
      summary: Solve a failed job's zone with its seat plan
      description: |-
        Makes a new job with no upload. Each row of the error's `extra_seats` becomes a center, and the
        warning `seats_added` says so. Options that are left out stay as they were.
      operationId: add_seats
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: Seconds to hold the answer until the job ends. More than 3600 counts as 3600.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 60
      - name: name
        in: query
        description: What to call the job, such as "After the flood".
        required: false
        schema:
          type: string
          maxLength: 100
      - name: alpha
        in: query
        description: What one point of penalty is worth in centers.
        required: false
        schema:
          type: number
          format: double
          maximum: 1000000000000000
          exclusiveMinimum: 0
      - name: on_shortage
        in: query
        required: false
        schema:
          type: string
          description: What happens when not everyone can be seated.
          enum:
          - fail
          - leave_unallotted
          - nearest_city
      - name: max_distance_km
        in: query
        required: false
        schema:
          type: number
          format: double
          minimum: 0
      - name: time_limit_seconds
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 604800
          exclusiveMinimum: 0
      - name: seed
        in: query
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: model
        in: query
        required: false
        schema:
          type: string
          description: '`paper` is the paper''s own equations, for small zones only.'
          enum:
          - compact
          - paper
      - name: hold_back
        in: query
        description: 'The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.'
        required: false
        schema:
          type: string
          pattern: ^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$
      - name: within_city
        in: query
        required: false
        schema:
          type: string
          description: What decides a student's center within their city.
          enum:
          - rating
          - nearest
      - name: mutual_hosting
        in: query
        required: false
        schema:
          type: string
          description: Whether two schools may each host students of the other.
          enum:
          - allow
          - avoid
      - name: near_enough_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
      - name: even_loads
        in: query
        required: false
        schema:
          type: boolean
      - name: max_trip_km
        in: query
        required: false
        schema:
          type: number
          format: double
          maximum: 20000
          exclusiveMinimum: 0
      - name: distance_from
        in: query
        required: false
        schema:
          type: string
          description: |-
            Where the way to a city outside a student's list counts from: their best-ranked city, or their
            home where that is known.
          enum:
          - city
          - home
      - name: keep_to_region
        in: query
        required: false
        schema:
          type: boolean
      - name: seed_from
        in: query
        required: false
        schema:
          type: string
          maxLength: 500
      - name: announced_hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      - name: Idempotency-Key
        in: header
        description: A retry with the same key gets the first request's job.
        required: false
        schema:
          type: string
          maxLength: 255
          minLength: 1
      responses:
        '200':
          description: The new job ended within `wait`.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The new job is queued or running.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`no_seat_plan`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '422':
          description: '`invalid_problem`: the zone lacks what these options need; `idempotency_key_reused`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: '`queue_full`, `busy`'
          headers:
            Retry-After:
              schema:
                type: integer
                format: int32
                minimum: 0
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}:
    get:
      tags:
      - jobs
      summary: Get a job
      operationId: get_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: Seconds to hold the answer until the job ends. More than 3600 counts as 3600.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 60
      responses:
        '200':
          description: The job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
    delete:
      tags:
      - jobs
      summary: Erase a job and its students
      description: A job that has not ended is ended first. Its revisions stay.
      operationId: delete_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Erased.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`in_force`: replace or withdraw it first.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
    patch:
      tags:
      - jobs
      summary: Name a job
      operationId: rename_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Renaming'
        required: true
      responses:
        '200':
          description: The job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/result:
    get:
      tags:
      - results
      summary: Get the whole result, or one roll, streamed
      operationId: get_result
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        description: By default what `Accept` asks for, or else JSON.
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
          - tsv
          - xlsx
          - html
      - name: center
        in: query
        description: 'With `csv`, `tsv` or `xlsx`: only the roll of this center.'
        required: false
        schema:
          type: string
      - name: room
        in: query
        description: Likewise, of this room of `center`.
        required: false
        schema:
          type: string
      - name: city
        in: query
        description: Likewise, of this city.
        required: false
        schema:
          type: string
      - name: region
        in: query
        description: Likewise, of this region.
        required: false
        schema:
          type: string
      - name: shift
        in: query
        description: Likewise, of the shift with this id.
        required: false
        schema:
          type: string
      - name: school
        in: query
        description: Likewise, of this school.
        required: false
        schema:
          type: string
      - name: class
        in: query
        description: Likewise, of this class.
        required: false
        schema:
          type: integer
          format: int32
          minimum: 0
      - name: beyond_max_trip
        in: query
        description: Likewise, of those who sit farther from home than their `max_trip_km`.
        required: false
        schema:
          type: boolean
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AllotmentResult'
            text/html:
              schema:
                type: string
            text/csv:
              schema:
                type: string
            text/tab-separated-values:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no such job, or a filter names nothing in it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/audit:
    get:
      tags:
      - results
      summary: Get a job's audit file, streamed
      description: |-
        It holds the problem as it was solved, the result or the failure, the certificate and their
        hashes, for `allot verify`. It holds no kept column.
      operationId: get_audit
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: The ZIP.
          content:
            application/zip:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has neither succeeded nor failed.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/moves:
    get:
      tags:
      - results
      summary: List the students whose seats have changed, and why
      operationId: list_moves
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: against
        in: query
        description: |-
          The id of another job of the zone, or `in_force` for the job whose cards this one replaces.
          The withdrawn and the corrected cards are then listed too. By default, the seats that a
          revision started from.
        required: false
        schema:
          type: string
      - name: kind
        in: query
        required: false
        schema:
          type: string
          enum:
          - new_card
          - corrected_card
          - lost_seat
          - withdrawn
      - name: reason
        in: query
        description: Only those with one of these reasons, with commas between them.
        required: false
        schema:
          type: string
        example: displaced,center_shrank,room_shrank
      - name: format
        in: query
        description: '`csv`, `tsv` and `xlsx` give the whole list as a file.'
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
          - tsv
          - xlsx
          - html
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          pattern: ^[0-9]{1,9}$
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: The moves. Without `against`, a first solve has none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MovesPage'
            text/csv:
              schema:
                type: string
            text/tab-separated-values:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/batches:
    get:
      tags:
      - results
      summary: List how many of each school sit in each center, streamed
      operationId: list_batches
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        description: '`json`, which is the default, `csv`, `tsv` or `xlsx`.'
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
          - tsv
          - xlsx
          - html
      - name: school
        in: query
        required: false
        schema:
          type: string
      - name: center
        in: query
        required: false
        schema:
          type: string
      - name: city
        in: query
        required: false
        schema:
          type: string
      - name: region
        in: query
        required: false
        schema:
          type: string
      - name: shift
        in: query
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batches'
            text/csv:
              schema:
                type: string
            text/tab-separated-values:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no such job, or a filter names nothing in it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/rooms:
    get:
      tags:
      - results
      summary: List the rooms, with the seats that are taken in each, streamed
      operationId: list_rooms
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        description: '`json`, which is the default, `csv`, `tsv` or `xlsx`.'
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
          - tsv
          - xlsx
          - html
      - name: center
        in: query
        required: false
        schema:
          type: string
      - name: city
        in: query
        required: false
        schema:
          type: string
      - name: region
        in: query
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rooms'
            text/csv:
              schema:
                type: string
            text/tab-separated-values:
              schema:
                type: string
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no such job, or a filter names nothing in it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/print/{printout}:
    get:
      tags:
      - results
      summary: Get attendance sheets, door lists, city slips or admit cards, streamed
      operationId: get_printout
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: printout
        in: path
        required: true
        schema:
          type: string
          description: '`all` is a ZIP with the rows of the admit cards, and both sheets for each center.'
          enum:
          - attendance
          - door-list
          - admit-cards
          - all
          - city-slips
      - name: center
        in: query
        required: false
        schema:
          type: string
      - name: room
        in: query
        description: One room of `center`.
        required: false
        schema:
          type: string
      - name: city
        in: query
        required: false
        schema:
          type: string
      - name: region
        in: query
        required: false
        schema:
          type: string
      - name: shift
        in: query
        required: false
        schema:
          type: string
      - name: school
        in: query
        required: false
        schema:
          type: string
      - name: student
        in: query
        description: 'For `city-slips` and `admit-cards`: the id of the one student whose paper is wanted.'
        required: false
        schema:
          type: string
      - name: format
        in: query
        description: 'For `admit-cards`: `csv`, which is the default, `tsv`, `xlsx`, or `html` to print them.'
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
          - tsv
          - xlsx
          - html
      - name: name
        in: query
        description: The kept column that papers print as the name. By default its header tells.
        required: false
        schema:
          type: string
      - name: reissue
        in: query
        description: |-
          Only the cards and slips that are new or corrected, and only the sheets of the centers
          that have changed.
        required: false
        schema:
          type: boolean
      - name: against
        in: query
        description: As for the moves, but by default `in_force`. It implies `reissue`.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The papers.
          content:
            text/html:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
            text/csv:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
            text/tab-separated-values:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
            application/zip:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no such job, or a filter names nothing in it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded. `no_seat`: the `student` has none.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/what-if:
    get:
      tags:
      - results
      summary: Get what more seats would gain in each full city, and the unused centers
      description: It is worked out on each request, which counts as a download.
      operationId: get_what_if
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: seats
        in: query
        description: The seats to add to each full city in turn. In an exam, each shift gets as many.
        required: false
        schema:
          type: integer
          format: int32
          default: 100
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: The gains and the unused centers.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WhatIf'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/events:
    get:
      tags:
      - jobs
      summary: Follow a job
      description: |-
        A `progress` event, holding the job's `progress`, comes whenever that changes. One `end` event,
        holding the whole job, closes the stream. It closes without one if the job is deleted, or the
        server or its store goes away.
      operationId: events
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: The stream.
          content:
            text/event-stream:
              example: |+
                event: progress
                data: {"stage":"penalty","objective":725,"lower_bound":663}

        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/cancel:
    post:
      tags:
      - jobs
      summary: End a job with no result
      operationId: cancel
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: The job is cancelled.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`already_finished`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/stop:
    post:
      tags:
      - jobs
      summary: End a job with its best allotment so far
      description: A job that has none yet ends with its first.
      operationId: stop
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: The job has ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The job will end at its first allotment.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/cautions:
    get:
      tags:
      - jobs
      summary: List what should hold a job's publication back
      operationId: list_cautions
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: What to weigh first; often nothing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cautions'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/publish:
    post:
      tags:
      - jobs
      summary: Put a job in force
      description: |-
        It replaces the zone's job in force. Lookups by zone answer from it, and nothing erases it.
        Publish the job in force again to reveal more of it.
      operationId: publish
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: reveal
        in: query
        description: |-
          `city` tells students only their city and shifts, and holds revisions to those. By default,
          `seat`.
        required: false
        schema:
          type: string
          description: 'What candidates are told: their `city` and shifts, or their whole `seat`.'
          enum:
          - city
          - seat
      - name: columns
        in: query
        description: |-
          The kept columns that a lookup key gets, with commas between them. By default, none.
          A header that both lists have is given as `students:Address` or `centers:Address`.
        required: false
        schema:
          type: string
      - name: insist
        in: query
        description: Publish it even if that could undo changes that have been published.
        required: false
        schema:
          type: boolean
      responses:
        '200':
          description: The job is in force.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Published'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`; `base_not_in_force`: it is a revision that was not made from the job in force, or a job that has been replaced; `seats_revealed`: it would hide seats that are out.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/withdraw:
    post:
      tags:
      - jobs
      summary: Take a job out of force
      description: Its zone then has none in force.
      operationId: withdraw
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: The job is withdrawn.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_in_force`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs:
    get:
      tags:
      - jobs
      summary: List jobs, newest first
      operationId: list_jobs
      parameters:
      - name: zone
        in: query
        required: false
        schema:
          type: string
      - name: status
        in: query
        required: false
        schema:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          format: uuid
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 100
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: A page of jobs.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones:
    get:
      tags:
      - zones
      summary: List zones, the one with the newest job first
      operationId: list_zones
      parameters:
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          format: uuid
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 100
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: A page of zones.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_ZoneEntry'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}:
    get:
      tags:
      - zones
      summary: Get a zone's latest job that succeeded
      operationId: get_zone
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      responses:
        '200':
          description: The job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}/publications:
    get:
      tags:
      - zones
      summary: List the jobs that have been in force in a zone
      operationId: list_publications
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      responses:
        '200':
          description: The zone's history.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Publications'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}/log:
    get:
      tags:
      - zones
      summary: List a zone's posts, revisions, publications, withdrawals and erasures
      description: Entries are chained by their hashes, name no student, and outlive their jobs.
      operationId: get_log
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          pattern: ^[0-9]{1,9}$
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 10000
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: A page of the zone's log.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Log'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}/students/{student}:
    get:
      tags:
      - zones
      summary: Get one student's seat in the zone's job in force
      description: |-
        While only cities are published, it has the city and the shifts, and nothing of the center. A
        lookup key gets only the kept columns that the publication names.
      operationId: get_student_in_force
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      - name: student
        in: path
        required: true
        schema:
          type: string
        example: S2
      responses:
        '200':
          description: The seat and its explanation.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Lookup'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no job is in force, or it has no such student.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /zones/{zone}/students/{student}/card:
    get:
      tags:
      - zones
      summary: Get one student's city slip or admit card in the zone's job in force
      description: It is the slip while only cities are published. It shows only what the student's lookup does.
      operationId: get_card
      parameters:
      - name: zone
        in: path
        required: true
        schema:
          type: string
        example: west
      - name: student
        in: path
        required: true
        schema:
          type: string
        example: S2
      responses:
        '200':
          description: A page for A4.
          content:
            text/html:
              schema:
                type: string
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no job is in force, or it has no such student.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`no_seat`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/allotments:
    get:
      tags:
      - results
      summary: List allotments, in the problem's order of students
      operationId: list_allotments
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: center
        in: query
        required: false
        schema:
          type: string
      - name: room
        in: query
        description: One room of `center`.
        required: false
        schema:
          type: string
      - name: city
        in: query
        required: false
        schema:
          type: string
      - name: region
        in: query
        required: false
        schema:
          type: string
      - name: shift
        in: query
        description: Only those who sit in the shift with this id.
        required: false
        schema:
          type: string
      - name: school
        in: query
        required: false
        schema:
          type: string
      - name: class
        in: query
        required: false
        schema:
          type: integer
          format: int32
          minimum: 0
      - name: beyond_max_trip
        in: query
        description: Only those who sit farther from home than their `max_trip_km`.
        required: false
        schema:
          type: boolean
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          pattern: ^[0-9]{1,9}$
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: A page of allotments.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_AllotmentRow'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no such job, or a filter names nothing in it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/roll:
    get:
      tags:
      - results
      summary: List a roll, seat by seat
      description: |-
        Where there are shifts or rooms, the roll of a center, a city, a region or a shift goes by
        center, shift and seat number. Any other is in the problem's order of students.
      operationId: list_roll
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: center
        in: query
        required: false
        schema:
          type: string
      - name: room
        in: query
        description: One room of `center`.
        required: false
        schema:
          type: string
      - name: city
        in: query
        required: false
        schema:
          type: string
      - name: region
        in: query
        required: false
        schema:
          type: string
      - name: shift
        in: query
        description: Only those who sit in the shift with this id.
        required: false
        schema:
          type: string
      - name: school
        in: query
        required: false
        schema:
          type: string
      - name: class
        in: query
        required: false
        schema:
          type: integer
          format: int32
          minimum: 0
      - name: beyond_max_trip
        in: query
        description: Only those who sit farther from home than their `max_trip_km`.
        required: false
        schema:
          type: boolean
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          pattern: ^[0-9]{1,9}$
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: A page of seats.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_RollRow'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no such job, or a filter names nothing in it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/students:
    get:
      tags:
      - results
      summary: Find students by their name or id
      description: |-
        The name is in the kept columns that the printouts take for one. Case, accents and the order of
        the words do not count.
      operationId: search_students
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: search
        in: query
        description: Words, or parts of words, that the student's name or id must all have.
        required: true
        schema:
          type: string
          maxLength: 200
          minLength: 1
        example: nair meera
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          pattern: ^[0-9]{1,9}$
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: A page of students.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_FoundStudent'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/students/{student}:
    get:
      tags:
      - results
      summary: Get one student's seat, and why it is not a better one
      description: The id's case and outer spaces do not count, unless two ids differ by nothing else.
      operationId: get_student
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: student
        in: path
        required: true
        schema:
          type: string
        example: S2
      responses:
        '200':
          description: The seat and its explanation.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Lookup'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`: no such job, or no such student in it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/unallotted:
    get:
      tags:
      - results
      summary: List the students who have no seat
      operationId: list_unallotted
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: region
        in: query
        description: Only those whose best choice is in this region.
        required: false
        schema:
          type: string
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
          pattern: ^[0-9]{1,9}$
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
          maximum: 10000
          minimum: 1
      responses:
        '200':
          description: A page of students.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_UnallottedRow'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/overview:
    get:
      tags:
      - results
      summary: Get a result without its students
      description: |-
        A key for some regions gets the figures of their students and centers. Its `optimal` speaks of
        the whole job.
      operationId: get_overview
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: The result's figures.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Overview'
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /jobs/{id}/charts/{chart}:
    get:
      tags:
      - results
      summary: Get one of the report's charts
      operationId: get_chart
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: chart
        in: path
        required: true
        schema:
          type: string
          enum:
          - choices
          - demand
          - centers
          - map
          - distances
          - schools
      - name: width
        in: query
        description: In pixels. It is brought within 240 to 2,000.
        required: false
        schema:
          type: integer
          format: int32
          default: 680
          minimum: 0
      responses:
        '200':
          description: The chart.
          content:
            image/svg+xml:
              schema:
                type: string
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '409':
          description: '`not_finished`: the job has not succeeded.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /healthz:
    get:
      tags:
      - service
      summary: The process is alive
      operationId: health
      responses:
        '200':
          description: Alive.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
  /readyz:
    get:
      tags:
      - service
      summary: The store is reachable
      operationId: ready
      responses:
        '200':
          description: Ready.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          description: '`unavailable`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
  /metrics:
    get:
      tags:
      - service
      summary: Metrics for Prometheus
      description: They count every zone's jobs, so they need a key for all zones.
      operationId: metrics
      responses:
        '200':
          description: This process's metrics.
          content:
            application/openmetrics-text:
              schema:
                type: string
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /about:
    get:
      tags:
      - service
      summary: The version, and what the request's key allows
      operationId: about
      responses:
        '200':
          description: The facts.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/About'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
  /samples/{name}:
    get:
      tags:
      - service
      summary: Get a sample problem, or the template
      operationId: get_sample
      parameters:
      - name: name
        in: path
        description: '`example.json`, the paper''s; `generated.json`, of 100,000 students; `template.xlsx`; `exam.json` or `exam.xlsx`, a small exam with shifts; or `generated-exam.json`, of 20,000 students in four shifts.'
        required: true
        schema:
          type: string
        example: example.json
      responses:
        '200':
          description: The file.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Problem'
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
                description: The bytes of a file.
        '401':
          description: '`unauthorized`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: '`forbidden`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: '`not_found`'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
      security:
      - key: []
      - {}
  /openapi.yaml:
    get:
      tags:
      - service
      summary: This document
      operationId: openapi
      responses:
        '200':
          description: OpenAPI 3.1.
          content:
            application/yaml: {}
        default:
          description: Any other error; `code` says which.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Error'
components:
  schemas:
    About:
      type: object
      required:
      - version
      - needs_key
      - key
      properties:
        version:
          type: string
          example: 0.1.0
        needs_key:
          type: boolean
        key:
          oneOf:
          - $ref: '#/components/schemas/KeyFacts'
            description: What the request's key allows; `null` if it has none that is known.
          - type: 'null'
    Access:
      type: string
      enum:
      - lookup
      - read
      - write
    AllotmentResult:
      type: object
      required:
      - summary
      - options
      - allotments
      - unallotted
      - centers
      - cities
      - classes
      properties:
        summary:
          $ref: '#/components/schemas/Summary'
        options:
          $ref: '#/components/schemas/Options'
          description: The options that the zone was solved with.
        publication:
          oneOf:
          - $ref: '#/components/schemas/Publication'
            description: Where the zone has ever published a job.
          - type: 'null'
        priority_by:
          oneOf:
          - $ref: '#/components/schemas/PriorityBy'
            description: Where scores or times give the classes.
          - type: 'null'
        revised_problem:
          type:
          - string
          - 'null'
          description: 'In a revision: a fingerprint of the revised problem, by which the commands know its file.'
        allotments:
          type: array
          items:
            $ref: '#/components/schemas/AllotmentRow'
          description: In the problem's order of students.
        unallotted:
          type: array
          items:
            $ref: '#/components/schemas/UnallottedRow'
        moves:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/MoveRow'
          description: Present in a revision.
        changes:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Change'
          description: 'In a revision: how it differs from its parent.'
        centers:
          type: array
          items:
            $ref: '#/components/schemas/CenterTally'
        rooms:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/RoomTally'
          description: Present where there are rooms.
        cities:
          type: array
          items:
            $ref: '#/components/schemas/CityTally'
        regions:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/RegionTally'
          description: Present where there are regions.
        classes:
          type: array
          items:
            $ref: '#/components/schemas/ClassTally'
        even_shifts:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/PaperSpread'
          description: Present where someone writes a paper that is held in several shifts.
        batches:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/BatchRow'
          description: 'Present where there are schools: by school, center and shift.'
    AllotmentRow:
      allOf:
      - $ref: '#/components/schemas/Terms'
      - $ref: '#/components/schemas/Desk'
      - type: object
        required:
        - student
        - center
        - city
        properties:
          student:
            type: string
            example: S1
          center:
            type: string
            example: E1
          city:
            type: string
            example: Pune
          region:
            type:
            - string
            - 'null'
            description: Where there are regions.
          school:
            type:
            - string
            - 'null'
            description: The student's, if they have one.
          sittings:
            type: array
            items:
              $ref: '#/components/schemas/SittingRow'
            description: 'Where there are shifts: one for each paper, in the order of the shifts.'
          columns:
            type: object
            description: The student's cells in the columns that `keep` names.
            additionalProperties:
              type: string
            propertyNames:
              type: string
      description: One student's seat.
    Basis:
      type: string
      description: |-
        Why a column was read as it was, from the surest down: a plan or the option `column` says so,
        its header does, or allot guessed by its cells.
      enum:
      - option
      - header
      - cells
    BatchRow:
      type: object
      description: One school's students in one center and shift.
      required:
      - school
      - center
      - students
      properties:
        school:
          type: string
        school_name:
          type:
          - string
          - 'null'
        center:
          type: string
        center_name:
          type:
          - string
          - 'null'
        shift:
          type:
          - string
          - 'null'
          description: Where there are shifts.
        students:
          type: integer
          format: int64
          minimum: 0
        distance_km:
          oneOf:
          - $ref: '#/components/schemas/Figure'
            description: From the school to the center, where both have a position.
          - type: 'null'
        beyond_max_trip:
          type:
          - integer
          - 'null'
          format: int64
          description: The students who are farther from home than their `max_trip_km`, if any.
          minimum: 0
        over_max_per_center:
          type:
          - integer
          - 'null'
          format: int64
          description: The students beyond the school's `max_per_center`, if any.
          minimum: 0
        small:
          type: boolean
          description: Present on a batch below the school's `min_per_center`.
        mutual_with:
          type:
          - string
          - 'null'
          description: 'Under `mutual_hosting: avoid`: the center''s school, if this school hosts its students too.'
        remarks:
          type:
          - string
          - 'null'
          description: The last four in words, where any is present.
    Batches:
      type: object
      required:
      - batches
      properties:
        batches:
          type: array
          items:
            $ref: '#/components/schemas/BatchRow'
          description: By school, center and shift. It is empty where there are no schools.
    Capacity:
      description: |-
        A number, up to 1,000,000,000: the seats in every shift. Or a map from each shift to its seats,
        where one that is left out has none.
    Cautions:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
    Center:
      type: object
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/Id'
        city:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: |-
              If no center has one, all are in the city `All`. A revision's row that leaves it out changes
              only what it gives.
          - type: 'null'
        capacity:
          $ref: '#/components/schemas/Capacity'
          description: |-
            A center with rooms needs none, and where it has both the lesser holds. A revision's row
            with no `city` needs none either.
        rating:
          type:
          - integer
          - 'null'
          format: int32
          description: Higher is better. Ratings are compared only within a city. By default 1.
          minimum: 1
        name:
          type:
          - string
          - 'null'
        facilities:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Those of the problem's `facilities` that it has.
        only_for:
          $ref: '#/components/schemas/OnlyFor'
        school:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: The one of the problem's `schools` that houses it. Its students do not sit here.
          - type: 'null'
        latitude:
          type:
          - number
          - 'null'
          format: double
          description: 'It is read where there are `schools`, or under `within_city: nearest`.'
          maximum: 90
          minimum: -90
        longitude:
          type:
          - number
          - 'null'
          format: double
          maximum: 180
          minimum: -180
      additionalProperties: true
    CenterTally:
      type: object
      required:
      - center
      - city
      - rating
      - capacity
      - allotted
      properties:
        center:
          type: string
        name:
          type:
          - string
          - 'null'
        city:
          type: string
        rating:
          type: integer
          format: int32
          minimum: 0
        capacity:
          type: integer
          format: int64
          description: The seats of all its shifts together.
          minimum: 0
        held_back:
          type:
          - integer
          - 'null'
          format: int64
          description: 'Under `hold_back`: the seats that are held back, which `capacity` does not count.'
          minimum: 0
        allotted:
          type: integer
          format: int64
          description: Students, however many papers they write.
          minimum: 0
        seats_taken:
          type:
          - integer
          - 'null'
          format: int64
          description: 'Where there are shifts: the seats that its students take, one for each paper.'
          minimum: 0
        shifts:
          type: array
          items:
            $ref: '#/components/schemas/ShiftTally'
          description: 'Where there are shifts: each of them, in the problem''s order.'
        rooms_offered:
          type:
          - integer
          - 'null'
          format: int64
          description: 'Where it has rooms: those that have a seat.'
          minimum: 0
        rooms_used:
          type:
          - integer
          - 'null'
          format: int64
          description: 'Where it has rooms: those in which someone sits, in any shift.'
          minimum: 0
    Change:
      type: object
      description: One thing that a revision changed. It names no student.
      required:
      - code
      - count
      - message
      properties:
        code:
          $ref: '#/components/schemas/ChangeCode'
        count:
          type: integer
          format: int64
          description: How many centers, students or other things it concerns.
          minimum: 0
        message:
          type: string
          example: 'Closed 1 center: "K1" (North Hall).'
    ChangeCode:
      type: string
      enum:
      - centers_closed
      - centers_added
      - seats_changed
      - centers_changed
      - relocated
      - students_added
      - students_pinned
      - students_changed
      - students_withdrawn
      - columns_changed
      - lists_changed
      - options_changed
      - move_up
      - rooms_closed
      - rooms_added
      - rooms_changed
      - letterhead_changed
      - centers_dealt_anew
    Changes:
      type: object
      description: Changes to a job's zone. Rows are added, or replace those with the same id.
      properties:
        title:
          type:
          - string
          - 'null'
          description: In place of the parent's. An empty one takes that away.
          maxLength: 200
        instructions:
          type:
          - string
          - 'null'
          description: In place of the parent's. Empty ones take those away.
          maxLength: 3000
        keep:
          type:
          - array
          - 'null'
          items:
            type: string
          description: More keys to store, beside those that the parent keeps.
        number_of_classes:
          type:
          - integer
          - 'null'
          format: int32
          minimum: 1
        shifts:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Shift'
        papers:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Paper'
        facilities:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
        tags:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
        regions:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Region'
        cities:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/City'
        schools:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/School'
        centers:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Center'
        rooms:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Room'
        students:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Student'
        remove_students:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
        close_centers:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
        close_cities:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
        close_shifts:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/ClosedShift'
        close_rooms:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/ClosedRoom'
        relocate:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Relocation'
        move_up:
          type:
          - boolean
          - 'null'
          description: Move students up into free seats of cities that they ranked better, in order of priority.
        allow_moves:
          type:
          - boolean
          - 'null'
          description: 'While only cities are published: let students leave a city that can no longer hold them.'
        options:
          oneOf:
          - $ref: '#/components/schemas/Options'
            description: Those that are left out stay as in the parent.
          - type: 'null'
      example:
        close_centers:
        - E1
        students:
        - class: 2
          id: S3
          preferences:
          - Nashik
    ChangesForm:
      allOf:
      - $ref: '#/components/schemas/ProblemForm'
      - type: object
        properties:
          remove_students:
            type: string
          close_centers:
            type: string
          close_cities:
            type: string
          close_shifts:
            type: string
            description: An entry is a center and a shift, as in `K1, AN`.
          close_rooms:
            type: string
            description: An entry is a center and a room, as in `K1, G1`.
      description: Each of the five lists is a field with one entry to a line, or a file with a table.
    CheckForm:
      allOf:
      - $ref: '#/components/schemas/ProblemForm'
      - type: object
        required:
        - allotments
        properties:
          allotments:
            type: string
            format: binary
            description: A result in any format, or any table with columns for the student and the center.
    CheckRequest:
      type: object
      required:
      - problem
      - allotments
      properties:
        problem:
          $ref: '#/components/schemas/Problem'
        allotments:
          type: array
          items:
            $ref: '#/components/schemas/Claim'
      example:
        allotments:
        - center: E2
          student: S1
        - center: E1
          student: S2
        problem:
          centers:
          - capacity: 1
            city: Pune
            id: E1
            rating: 2
          - capacity: 2
            city: Nashik
            id: E2
          students:
          - class: 1
            id: S1
            preferences:
            - Pune
            - Nashik
          - class: 4
            id: S2
            preferences:
              Nashik: 2
              Pune: 1
    City:
      type: object
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/Id'
        region:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: One of the problem's `regions`. In a revision, it stays as it was if it is left out.
          - type: 'null'
        latitude:
          type:
          - number
          - 'null'
          format: double
          maximum: 90
          minimum: -90
        longitude:
          type:
          - number
          - 'null'
          format: double
          maximum: 180
          minimum: -180
    CityGain:
      type: object
      description: The gain of one allotment that keeps every rule, and gives nobody a worse city.
      required:
      - city
      - seated
      - seated_weight
      - first_choices
      - penalty_saved
      properties:
        city:
          type: string
        seated:
          type: integer
          format: int64
          description: Students who had no seat in a city of their list, and get one.
          minimum: 0
        seated_weight:
          type: integer
          format: int64
          description: Their summed weight.
          minimum: 0
        first_choices:
          type: integer
          format: int64
          description: Students who get a city that they ranked 1, and had none.
          minimum: 0
        penalty_saved:
          type: integer
          format: int64
          description: The fall in the penalty. It can be negative, since the newly seated add theirs.
    CityTally:
      type: object
      required:
      - city
      - capacity
      - first_choice
      - allotted
      - turned_away
      - cutoffs
      properties:
        city:
          type: string
        region:
          type:
          - string
          - 'null'
          description: Where there are regions.
        capacity:
          type: integer
          format: int64
          description: The seats of all its shifts together.
          minimum: 0
        held_back:
          type:
          - integer
          - 'null'
          format: int64
          description: 'Under `hold_back`: the seats that are held back, which `capacity` does not count.'
          minimum: 0
        first_choice:
          type: integer
          format: int64
          description: Students who ranked it 1.
          minimum: 0
        first_choice_seats:
          type:
          - integer
          - 'null'
          format: int64
          description: 'Where there are shifts: the seats that those students would take, one for each paper.'
          minimum: 0
        allotted:
          type: integer
          format: int64
          description: Students, however many papers they write.
          minimum: 0
        seats_taken:
          type:
          - integer
          - 'null'
          format: int64
          description: 'Where there are shifts: the seats that its students take, one for each paper.'
          minimum: 0
        shifts:
          type: array
          items:
            $ref: '#/components/schemas/ShiftTally'
          description: 'Where there are shifts: each of them, in the problem''s order.'
        turned_away:
          type: integer
          format: int64
          description: Students who ranked it above what they got.
          minimum: 0
        cutoffs:
          type: array
          items:
            $ref: '#/components/schemas/Cutoff'
          description: By rising rank. Pinned students are left out.
    Claim:
      type: object
      required:
      - student
      - center
      properties:
        student:
          $ref: '#/components/schemas/Id'
        center:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: '`null` for a student with no seat.'
          - type: 'null'
        room:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: Where there are rooms and no shifts.
          - type: 'null'
        seat:
          type:
          - integer
          - 'null'
          format: int32
          minimum: 1
        sittings:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/ClaimedSitting'
          description: 'Where there are shifts: one for each paper.'
    ClaimedSitting:
      type: object
      properties:
        paper:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: It may be left out where only one of the student's papers is held in the shift.
          - type: 'null'
        shift:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: It may be left out where the paper is held in only one.
          - type: 'null'
        room:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: In a center that has rooms.
          - type: 'null'
        seat:
          type:
          - integer
          - 'null'
          format: int32
          minimum: 1
    ClassSpread:
      type: object
      required:
      - class
      - students
      - share
      properties:
        class:
          type: integer
          format: int32
          minimum: 0
        last_class:
          type:
          - integer
          - 'null'
          format: int32
          description: 'In a zone of more than 20 classes: the row counts the classes from `class` up to this one.'
          minimum: 0
        students:
          type: integer
          format: int64
          minimum: 0
        share:
          $ref: '#/components/schemas/Figure'
    ClassTally:
      type: object
      description: One class, or a band of neighboring ones.
      required:
      - class
      - students
      - by_preference
      - outside_list
      - unallotted
      properties:
        class:
          type: integer
          format: int32
          minimum: 0
        last_class:
          type: integer
          format: int32
          description: Where the row counts a band of classes, which starts with `class`.
          minimum: 0
        standing:
          $ref: '#/components/schemas/Standing'
          description: That of `class`.
        students:
          type: integer
          format: int64
          minimum: 0
        by_preference:
          type: object
          description: Students by the rank that they gave the city they got.
          additionalProperties:
            type: integer
            format: int64
            minimum: 0
          propertyNames:
            type: string
        outside_list:
          type: integer
          format: int64
          description: Students in a city that they did not list, pinned or not.
          minimum: 0
        unallotted:
          type: integer
          format: int64
          minimum: 0
    Classes:
      type: object
      description: Some students, with the ends of their classes.
      required:
      - students
      - highest_class
      - lowest_class
      properties:
        students:
          type: integer
          format: int64
          minimum: 0
        highest_class:
          type: integer
          format: int32
          description: 'The class of the highest priority among them: the smallest number.'
          minimum: 0
        lowest_class:
          type: integer
          format: int32
          minimum: 0
        first_standing:
          $ref: '#/components/schemas/Standing'
          description: That of `highest_class`.
        last_standing:
          $ref: '#/components/schemas/Standing'
          description: That of `lowest_class`.
    ClosedRoom:
      type: object
      description: One room of one center.
      required:
      - center
      - room
      properties:
        center:
          $ref: '#/components/schemas/Id'
        room:
          $ref: '#/components/schemas/Id'
    ClosedShift:
      type: object
      description: One shift of one center.
      required:
      - center
      - shift
      properties:
        center:
          $ref: '#/components/schemas/Id'
        shift:
          $ref: '#/components/schemas/Id'
    Collision:
      type: object
      description: |-
        A city where students of `higher_class` stand before students of `lower_class` who have nowhere
        else to go.
      required:
      - city
      - higher_class
      - lower_class
      properties:
        city:
          type: string
        higher_class:
          type: integer
          format: int32
          minimum: 0
        lower_class:
          type: integer
          format: int32
          minimum: 0
    ColumnFormat:
      type: string
      description: How a column's numbers or dates are meant.
      enum:
      - highest_is_best
      - lowest_is_best
      - decimal_point
      - decimal_comma
      - day_first
      - month_first
      - longitude_first
    ColumnPlan:
      type: object
      description: One use of a column. A column with two fields has two of these.
      properties:
        column:
          type:
          - string
          - 'null'
          description: Its letters. They count only where it has no header, or shares its header with another.
          default: null
        header:
          type: string
          default: ''
        field:
          type:
          - string
          - 'null'
          description: As the option `column` names it.
          default: null
          example: student
        of:
          type:
          - string
          - 'null'
          description: The city, shift, paper, facility or tag that the column is about.
          default: null
        format:
          oneOf:
          - $ref: '#/components/schemas/ColumnFormat'
          - type: 'null'
          default: null
        combine:
          oneOf:
          - $ref: '#/components/schemas/Combine'
          - type: 'null'
          default: null
        words:
          type: object
          description: |-
            What a cell with this text is read as: `in` or `out` in a column `active` or `withdrawn`,
            and other text elsewhere. Null marks a word that allot asks about.
          default: {}
          additionalProperties:
            type:
            - string
            - 'null'
          propertyNames:
            type: string
        keep:
          type: boolean
          description: Whether its cells are stored with the job, for lists and printed papers.
          default: false
      additionalProperties: false
    ColumnReading:
      type: object
      required:
      - column
      - header
      - read_as
      properties:
        column:
          type: string
          example: B
        header:
          type: string
          example: Roll No
        read_as:
          type: string
          description: A field as the option `column` names it, or `ignored`.
          example: student
        basis:
          $ref: '#/components/schemas/Basis'
          description: Left out for a column that is ignored.
        kept:
          type: boolean
          description: Present on a column that `keep` names. Its `read_as` is `kept`, unless it is a field too.
    Combine:
      type: string
      description: How the columns of one field make one value.
      enum:
      - add
      - multiply
      - join
    Cutoff:
      type: object
      description: What became of the students who gave a city this rank and got nothing better.
      required:
      - rank
      properties:
        rank:
          type: integer
          format: int32
          minimum: 0
        seated:
          oneOf:
          - $ref: '#/components/schemas/Classes'
          - type: 'null'
        turned_away:
          oneOf:
          - $ref: '#/components/schemas/Classes'
          - type: 'null'
    DateOrder:
      type: string
      description: Which of the two comes first in a date such as 03/04/2026.
      enum:
      - day_first
      - month_first
    Desk:
      type: object
      description: Where a student sits within their center, in a zone that has rooms and no shifts.
      properties:
        room:
          type:
          - string
          - 'null'
          description: Where there are rooms and no shifts. Absent in a center without rooms.
        seat:
          type:
          - integer
          - 'null'
          format: int32
          description: 'Where there are rooms and no shifts: from 1 in each center, on through its rooms.'
          minimum: 0
    DistanceFrom:
      type: string
      description: |-
        Where the way to a city outside a student's list counts from: their best-ranked city, or their
        home where that is known.
      enum:
      - city
      - home
    Error:
      type: object
      description: An error, as `application/problem+json`.
      required:
      - type
      - title
      - status
      - code
      - detail
      properties:
        type:
          type: string
          example: about:blank
        title:
          type: string
          example: Not Found
        status:
          type: integer
          format: int32
          example: 404
          minimum: 0
        code:
          $ref: '#/components/schemas/ErrorCode'
          description: Stable across releases.
        detail:
          type: string
          description: What is wrong, and the cure.
          example: There is no such job. It may have been deleted.
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
          description: 'For `invalid_problem`: its first 100 faults.'
        tables:
          type: array
          items:
            $ref: '#/components/schemas/TableReading'
          description: 'For `invalid_problem`: how each table was understood.'
    ErrorCode:
      type: string
      enum:
      - malformed_body
      - invalid_request
      - unauthorized
      - forbidden
      - not_found
      - method_not_allowed
      - request_timeout
      - not_finished
      - already_finished
      - no_seat
      - no_seat_plan
      - in_force
      - not_in_force
      - base_not_in_force
      - seats_revealed
      - too_large
      - unsupported_media_type
      - invalid_problem
      - idempotency_key_reused
      - queue_full
      - busy
      - internal
      - unavailable
    ExtraSeats:
      type: object
      description: The seats to add in one city.
      required:
      - city
      - seats
      properties:
        city:
          type: string
        seats:
          type: integer
          format: int64
          description: Those of all shifts together.
          minimum: 0
        shifts:
          type: array
          items:
            $ref: '#/components/schemas/ShiftSeats'
          description: 'Where there are shifts: those that need any seats.'
        facilities:
          type: array
          items:
            type: string
          description: What the center with these seats must have.
        center:
          type: string
          description: The id of the center that is made for them, if the plan is taken.
    FacilityRow:
      allOf:
      - $ref: '#/components/schemas/Headcount'
        description: Those who need it.
      - type: object
        required:
        - facility
        - centers_offered
        properties:
          facility:
            type: string
          centers_offered:
            type: integer
            format: int64
            description: The centers that have a seat with it.
            minimum: 0
          rooms_offered:
            type:
            - integer
            - 'null'
            format: int64
            description: 'Where there are rooms: those that have a seat with it.'
            minimum: 0
    Failure:
      type: object
      description: Why a job has no allotment.
      required:
      - code
      - message
      properties:
        code:
          $ref: '#/components/schemas/FailureCode'
        message:
          type: string
          description: The cause and the cure, in words.
        cities:
          type: array
          items:
            type: string
          description: The cities concerned.
        seats_missing:
          type:
          - integer
          - 'null'
          format: int64
          description: |-
            For `not_enough_seats`: the sum over all `shortages`. The order of priority, shifts or needs
            may take more, as `seat_plan` says.
          minimum: 0
        shortages:
          type: array
          items:
            $ref: '#/components/schemas/Shortage'
          description: 'For `not_enough_seats`: each set of cities that runs short, the worst first.'
        collisions:
          type: array
          items:
            $ref: '#/components/schemas/Collision'
          description: 'For `priority_conflict`: where rule 5 keeps a class out of the only cities it listed.'
        extra_seats:
          type: array
          items:
            $ref: '#/components/schemas/ExtraSeats'
          description: With all of these seats added, everyone is seated under all the rules. The largest is first.
        seat_plan:
          $ref: '#/components/schemas/SeatPlan'
        certified:
          type: boolean
          description: |-
            Whether a checked certificate proves that no allotment seats everyone. It covers neither the
            cause nor the seat plan.
    FailureCode:
      type: string
      enum:
      - not_enough_seats
      - priority_conflict
      - time_limit
      - infeasible
      - solver_crashed
      - not_stored
    Fault:
      allOf:
      - $ref: '#/components/schemas/Spot'
      - type: object
        required:
        - code
        - message
        - pointer
        properties:
          code:
            $ref: '#/components/schemas/FaultCode'
          message:
            type: string
            description: What is wrong, and the cure.
            example: No city is called "Pnue". Did you mean "Pune"?
          pointer:
            type: string
            description: |-
              A JSON Pointer (RFC 6901) into the body. For a table, it points into the same problem as
              JSON.
            example: /students/3/preferences/0
      description: One thing wrong with the input.
    FaultCode:
      type: string
      enum:
      - missing_field
      - wrong_type
      - unknown_key
      - duplicate_key
      - invalid_id
      - duplicate_id
      - unknown_city
      - unknown_center
      - unknown_student
      - unknown_shift
      - unknown_paper
      - unknown_facility
      - unknown_school
      - unknown_room
      - unknown_tag
      - unknown_region
      - missing_region
      - conflicting_region
      - clashing_papers
      - no_timetable
      - unmet_need
      - duplicate_city
      - no_preferences
      - too_many_choices
      - invalid_rank
      - invalid_class
      - invalid_standing
      - invalid_capacity
      - invalid_rating
      - invalid_limit
      - invalid_position
      - missing_position
      - invalid_option
      - too_many_pins
      - too_many_kinds_of_seat
      - conflicting_change
      - overflow
      - paper_model_too_large
      - paper_model_unsupported
      - unreadable_file
      - missing_table
      - ambiguous_sheet
      - missing_column
      - ambiguous_column
      - broken_row
      - total_row
      - damaged_cell
      - ambiguous_cell
      - unknown_word
      - invalid_plan
    Figure:
      type: number
      format: double
      description: 'A number that is written without a fraction where it has none: 664, not 664.0.'
    Figures:
      type: object
      description: Of the whole city, whichever of its seats the student could take.
      required:
      - capacity
      - allotted
      - held
      - turned_away
      properties:
        capacity:
          type: integer
          format: int64
          description: The seats of all the city's shifts together.
          minimum: 0
        allotted:
          type: integer
          format: int64
          minimum: 0
        held:
          type: integer
          format: int64
          description: Seats that pinned and kept students take.
          minimum: 0
        turned_away:
          type: integer
          format: int64
          minimum: 0
        lowest_class_seated:
          type:
          - integer
          - 'null'
          format: int32
          description: The class of the lowest priority that the city seats by the rules.
          minimum: 0
        highest_class_turned_away:
          type:
          - integer
          - 'null'
          format: int32
          description: The class of the highest priority that it turns away at this rank or a better one.
          minimum: 0
    FoundStudent:
      type: object
      description: Enough to tell one student from their namesakes.
      required:
      - student
      - city
      properties:
        student:
          type: string
        city:
          type:
          - string
          - 'null'
          description: '`null` for an unallotted student.'
        columns:
          type: object
          description: The student's cells in the columns that `keep` names.
          additionalProperties:
            type: string
          propertyNames:
            type: string
    Headcount:
      type: object
      required:
      - students
      - unallotted
      properties:
        students:
          type: integer
          format: int64
          minimum: 0
        unallotted:
          type: integer
          format: int64
          description: Those of them who have no seat.
          minimum: 0
    Health:
      type: object
      required:
      - status
      properties:
        status:
          type: string
          example: ok
    Id:
      type: string
      description: An integer is read too. It comes back as a string.
    Job:
      type: object
      description: One solve of one zone.
      required:
      - id
      - zone
      - status
      - created_at
      - started_at
      - finished_at
      - progress
      - warnings
      properties:
        id:
          type: string
          example: 019b3f6e-7c1a-7d52-9a57-3f0c5a1e8b42
        zone:
          type: string
          example: west
        name:
          type:
          - string
          - 'null'
          description: What the board calls it.
        parent:
          type:
          - string
          - 'null'
          description: The job that this one revises. It may have been deleted since.
        base:
          type:
          - string
          - 'null'
          description: |-
            The job in force whose seats this revision keeps, where its parent was a draft. In a rerun
            of a first solve that was published, that solve.
        changes:
          type: array
          items:
            $ref: '#/components/schemas/Change'
          description: 'In a revision: how it differs from its `base`, or else from its parent.'
        status:
          $ref: '#/components/schemas/Status'
        publication:
          $ref: '#/components/schemas/Publication'
          description: Present once the job has succeeded, if its zone has ever published one.
        created_at:
          type: string
          format: date-time
        started_at:
          type:
          - string
          - 'null'
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        progress:
          oneOf:
          - $ref: '#/components/schemas/Progress'
            description: '`null` while the job is queued.'
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        tables:
          type: array
          items:
            $ref: '#/components/schemas/TableReading'
          description: 'Present where the input had tables: how each column was understood.'
        summary:
          oneOf:
          - $ref: '#/components/schemas/Summary'
            description: Present once the job has succeeded.
          - type: 'null'
        error:
          oneOf:
          - $ref: '#/components/schemas/Failure'
            description: Present once the job has failed.
          - type: 'null'
    KeyFacts:
      type: object
      required:
      - name
      - zones
      - access
      properties:
        name:
          type: string
        zones:
          type: array
          items:
            type: string
          description: '`["*"]` for all.'
        regions:
          type: array
          items:
            type: string
          description: Present on a key that sees only these regions.
        access:
          $ref: '#/components/schemas/Access'
    Log:
      type: object
      required:
      - last_hash
      - items
      - next_cursor
      properties:
        last_hash:
          type:
          - string
          - 'null'
          description: That of the zone's newest entry; `null` if it has none. Keep it out of the board's reach.
        items:
          type: array
          items:
            $ref: '#/components/schemas/LogEntry'
          description: Newest first.
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
    LogAction:
      type: string
      enum:
      - post
      - revision
      - publication
      - withdrawal
      - erasure
    LogEntry:
      allOf:
      - $ref: '#/components/schemas/Particulars'
      - type: object
        required:
        - zone
        - number
        - time
        - action
        - job
        - key
        - previous
        - hash
        properties:
          zone:
            type: string
          number:
            type: integer
            format: int64
            description: From 1.
          time:
            type: string
            format: date-time
          action:
            $ref: '#/components/schemas/LogAction'
          job:
            type: string
          key:
            type:
            - string
            - 'null'
            description: The name of the request's key. `null` without keys, and where a job has expired.
          previous:
            type:
            - string
            - 'null'
            description: The `hash` of the entry before; `null` in the first.
          hash:
            type: string
            description: The SHA-256 of all the other fields, as JSON with sorted keys and no spaces.
      description: One link of a zone's log.
    Lookup:
      allOf:
      - $ref: '#/components/schemas/StudentAnswer'
      - type: object
        properties:
          job:
            type:
            - string
            - 'null'
            description: 'With `publication`: the id of the job that answers.'
          publication:
            $ref: '#/components/schemas/Publication'
            description: Where the zone has ever published a job.
      description: One student's seat, why it is not a better one, and whether they are to go by it.
    LotteryVerdict:
      type: object
      description: The judgement of an allotment's lottery.
      required:
      - valid
      - drawn
      - seed
      - contests
      - violations
      - violation_count
      properties:
        valid:
          type: boolean
        drawn:
          type: boolean
          description: 'False under `model: paper`, whose equations go by no tickets. Nothing is then tested.'
        seed:
          type: integer
          format: int64
          minimum: 0
        contests:
          type: integer
          format: int64
          description: The sets of alike students who did not all fare alike, so that tickets had to decide.
          minimum: 0
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Upset'
          description: One for each contest that went against the tickets, and at most 100.
        violation_count:
          type: integer
          format: int64
          minimum: 0
    Model:
      type: string
      description: '`paper` is the paper''s own equations, for small zones only.'
      enum:
      - compact
      - paper
    MoveCounts:
      type: object
      required:
      - new_cards
      - lost_seats
      - withdrawn
      - displaced
      properties:
        new_cards:
          type: integer
          format: int64
          description: Students who have another seat, or their first.
          minimum: 0
        lost_seats:
          type: integer
          format: int64
          description: Students who had a seat, and have none now.
          minimum: 0
        withdrawn:
          type: integer
          format: int64
          minimum: 0
        corrected_cards:
          type: integer
          format: int64
          description: |-
            Students who keep their seat, with another name, address or time on their card. Only a
            comparison `against` a job finds them.
          minimum: 0
        displaced:
          type: integer
          format: int64
          description: |-
            Those of `new_cards` and `lost_seats` whose reason is `displaced`, `center_shrank` or
            `room_shrank`.
          minimum: 0
    MoveKind:
      type: string
      enum:
      - new_card
      - corrected_card
      - lost_seat
      - withdrawn
    MoveReason:
      type: string
      description: The first of these that holds is given.
      enum:
      - withdrawn
      - card_corrected
      - letterhead_changed
      - added
      - had_no_seat
      - center_closed
      - placed_by_board
      - record_changed
      - shift_closed
      - room_closed
      - center_unsuitable
      - room_unsuitable
      - moved_up
      - rooms_added
      - room_shrank
      - center_shrank
      - displaced
      - solved_again
      - city_shrank
    MoveRow:
      type: object
      description: A student whose admit card is no longer right.
      required:
      - student
      - from
      - to
      - kind
      - reason
      - message
      properties:
        student:
          type: string
        from:
          type:
          - string
          - 'null'
          description: '`null` for a student who is new or had no seat.'
        to:
          type:
          - string
          - 'null'
          description: '`null` for a student who lost their seat or was withdrawn.'
        from_sittings:
          type: array
          items:
            $ref: '#/components/schemas/SittingRow'
          description: |-
            Where there are shifts or rooms. `from` and `to` are one center if only the sittings
            changed.
        to_sittings:
          type: array
          items:
            $ref: '#/components/schemas/SittingRow'
          description: Where there are shifts or rooms, unless the student has no seat now.
        from_name:
          type:
          - string
          - 'null'
        from_city:
          type:
          - string
          - 'null'
        to_name:
          type:
          - string
          - 'null'
        to_city:
          type:
          - string
          - 'null'
        kind:
          $ref: '#/components/schemas/MoveKind'
        reason:
          $ref: '#/components/schemas/MoveReason'
        message:
          type: string
          description: The reason, in words that a help desk can read out.
        columns:
          type: object
          description: The student's cells in the columns that `keep` names.
          additionalProperties:
            type: string
          propertyNames:
            type: string
    Moved:
      type: object
      description: Where a student sat before they were last moved, and why they no longer do.
      required:
      - from
      - from_city
      - reason
      - message
      properties:
        from:
          type: string
        from_name:
          type:
          - string
          - 'null'
        from_city:
          type: string
        from_region:
          type:
          - string
          - 'null'
          description: Where there are regions.
        reason:
          $ref: '#/components/schemas/MoveReason'
        message:
          type: string
    MovesPage:
      type: object
      required:
      - items
      - next_cursor
      - counts
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/MoveRow'
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
        against:
          type:
          - string
          - 'null'
          description: The job whose seats the moves start from.
        counts:
          $ref: '#/components/schemas/MoveCounts'
          description: Of all the moves, whatever the filters.
        publication:
          $ref: '#/components/schemas/Publication'
          description: Where the zone has ever published a job.
    MutualHosting:
      type: string
      description: Whether two schools may each host students of the other.
      enum:
      - allow
      - avoid
    NearerCenter:
      type: object
      description: A center of the student's city that is nearer than theirs, and why they do not sit there.
      required:
      - center
      - code
      - message
      properties:
        center:
          type: string
        distance_km:
          oneOf:
          - $ref: '#/components/schemas/Figure'
            description: |-
              Left out where the student has a position of their own, which three distances would give
              away.
          - type: 'null'
        code:
          $ref: '#/components/schemas/NearerCode'
        message:
          type: string
          description: Words that a help desk can read out.
    NearerCode:
      type: string
      enum:
      - pinned
      - own_school
      - barred
      - lacks_facility
      - no_seats
      - kept
      - near_enough
      - center_full
      - max_per_center
      - mutual_hosting
      - min_per_center
      - would_pass_over_higher_class
      - seat_free
      - only_for_others
    Nearness:
      type: object
      description: 'What `within_city: nearest` makes least, in this order.'
      required:
      - over_max_per_center
      - mutual_pairs
      - small_batches
      - weighted_meters
      properties:
        beyond_max_trip:
          type: integer
          format: int64
          description: |-
            Students who sit farther from home than their `max_trip_km`. It is left out where no seated
            student has such a limit.
          minimum: 0
        over_max_per_center:
          type: integer
          format: int64
          description: Students beyond their school's `max_per_center` in one center and shift.
          minimum: 0
        mutual_pairs:
          type: integer
          format: int64
          description: |-
            Pairs of schools that each host students of the other. They are made few only under
            `mutual_hosting: avoid`.
          minimum: 0
        small_batches:
          type: integer
          format: int64
          description: Batches below their school's `min_per_center`.
          minimum: 0
        weighted_meters:
          type: integer
          format: int64
          description: The sum of weight × meters, with each distance up to `near_enough_km` counted as that.
          minimum: 0
    OnRepeat:
      type: string
      description: |-
        Which row counts of a student who has several: by a column of times, or else by their order. A
        city that a student lists twice then keeps its better place.
      enum:
      - first
      - latest
    OnShortage:
      type: string
      description: What happens when not everyone can be seated.
      enum:
      - fail
      - leave_unallotted
      - nearest_city
    OnlyFor:
      description: A list of tags, of which a student must have one. A single one needs no brackets.
    Options:
      type: object
      description: How a zone is solved. Every option is also a query parameter, which wins.
      properties:
        alpha:
          type:
          - number
          - 'null'
          format: double
          description: What one point of penalty is worth in centers. By default 10 times the number of centers.
          maximum: 1000000000000000
          exclusiveMinimum: 0
        on_shortage:
          $ref: '#/components/schemas/OnShortage'
        max_distance_km:
          type:
          - number
          - 'null'
          format: double
          description: 'For `nearest_city`: the farthest seat from a student''s best-ranked city.'
          minimum: 0
        time_limit_seconds:
          type: number
          format: double
          description: By default 300.
          maximum: 604800
          exclusiveMinimum: 0
        seed:
          type: integer
          format: int64
          description: The lottery's seed. By default 0.
          minimum: 0
        model:
          $ref: '#/components/schemas/Model'
        hold_back:
          type:
          - string
          - 'null'
          description: 'The seats that each center keeps out of a first solve: a share such as `5%`, or a number.'
          example: 5%
        within_city:
          $ref: '#/components/schemas/WithinCity'
          description: What decides a student's center within their city. By default `rating`.
        mutual_hosting:
          $ref: '#/components/schemas/MutualHosting'
          description: 'Under `nearest`: whether two schools may host each other''s students. By default `allow`.'
        near_enough_km:
          type:
          - number
          - 'null'
          format: double
          description: |-
            Under `nearest`: every distance up to this counts as this, and the seed decides among such
            seats.
          maximum: 20000
          minimum: 0
        even_loads:
          type: boolean
          description: 'Under `rating`: the centers in use that share a rating fill in proportion to their seats.'
        max_trip_km:
          type:
          - number
          - 'null'
          format: double
          description: 'Under `nearest`: the longest trip, where neither a student nor their school has a limit.'
          maximum: 20000
          exclusiveMinimum: 0
        distance_from:
          $ref: '#/components/schemas/DistanceFrom'
          description: 'For `nearest_city`: where distances count from. By default `city`.'
        keep_to_region:
          type: boolean
          description: Each student sits in the region of their first choice.
        seed_from:
          type: string
          description: A public number, as text. The seed is drawn from it and from `announced_hash`.
          maxLength: 500
        announced_hash:
          type: string
          description: The problem's hash, as the board announced it. By default that of this problem.
          pattern: ^[0-9a-fA-F]{64}$
    Overview:
      type: object
      required:
      - summary
      - options
      - centers_offered
      - has_positions
      - centers
      - cities
      - classes
      - transfers
      properties:
        summary:
          $ref: '#/components/schemas/Summary'
        unproven:
          type: string
          description: 'Unless `summary.optimal`: what might still be better, in a few words.'
        options:
          $ref: '#/components/schemas/Options'
        priority_by:
          $ref: '#/components/schemas/PriorityBy'
          description: Where scores or times give the classes.
        centers_offered:
          type: integer
          format: int64
          description: The centers that have a seat.
          minimum: 0
        rooms:
          $ref: '#/components/schemas/RoomCounts'
          description: Where there are rooms.
        has_positions:
          type: boolean
          description: Whether any city has a position, so that there is a map.
        moves:
          type:
          - integer
          - 'null'
          format: int64
          description: 'In a revision: how many students'' seats changed.'
          minimum: 0
        move_counts:
          $ref: '#/components/schemas/MoveCounts'
          description: 'In a revision: those students by kind, and the withdrawn.'
        kept_columns:
          type: array
          items:
            type: string
          description: The headers of the students' columns that `keep` names.
        name_columns:
          type: array
          items:
            type: string
          description: Those of them that attendance sheets print as the name, by default.
        kept_center_columns:
          type: array
          items:
            type: string
          description: The headers of the centers' columns that `keep` names.
        publication:
          $ref: '#/components/schemas/Publication'
        centers:
          type: array
          items:
            $ref: '#/components/schemas/CenterTally'
        cities:
          type: array
          items:
            $ref: '#/components/schemas/CityTally'
          description: 'The tightest first: by first choices for each seat.'
        regions:
          type: array
          items:
            $ref: '#/components/schemas/RegionTally'
          description: 'Where there are regions: each of them, in the problem''s order.'
        classes:
          type: array
          items:
            $ref: '#/components/schemas/ClassTally'
          description: More than 1,000 classes are counted in bands.
        shifts:
          type: array
          items:
            $ref: '#/components/schemas/ShiftRow'
          description: 'Where there are shifts: each of them, in the problem''s order.'
        papers:
          type: array
          items:
            $ref: '#/components/schemas/PaperRow'
          description: 'Where papers are declared: each of them.'
        facilities:
          type: array
          items:
            $ref: '#/components/schemas/FacilityRow'
          description: 'Where facilities are declared: each of them.'
        tags:
          type: array
          items:
            $ref: '#/components/schemas/TagRow'
          description: 'Where tags are declared: each of them.'
        even_shifts:
          type: array
          items:
            $ref: '#/components/schemas/PaperSpread'
          description: Where someone writes a paper that is held in several shifts.
        schools:
          type:
          - integer
          - 'null'
          description: 'Where there are schools: how many.'
          minimum: 0
        has_center_positions:
          type: boolean
          description: Present if any center has a position, so that there is the chart `schools`.
        batches_amiss:
          type: array
          items:
            $ref: '#/components/schemas/BatchRow'
          description: The first 200 batches that go against a school's limits, or against `mutual_hosting`.
        title:
          type: string
          description: The exam's, if it has one.
        instructions:
          type: string
          description: The board's own, one to a line, if it gave any.
        transfers:
          type: array
          items:
            $ref: '#/components/schemas/TransferRow'
          description: The 200 largest, the largest first.
    Page_AllotmentRow:
      type: object
      required:
      - items
      - next_cursor
      properties:
        items:
          type: array
          items:
            allOf:
            - $ref: '#/components/schemas/Terms'
            - $ref: '#/components/schemas/Desk'
            - type: object
              required:
              - student
              - center
              - city
              properties:
                student:
                  type: string
                  example: S1
                center:
                  type: string
                  example: E1
                city:
                  type: string
                  example: Pune
                region:
                  type:
                  - string
                  - 'null'
                  description: Where there are regions.
                school:
                  type:
                  - string
                  - 'null'
                  description: The student's, if they have one.
                sittings:
                  type: array
                  items:
                    $ref: '#/components/schemas/SittingRow'
                  description: 'Where there are shifts: one for each paper, in the order of the shifts.'
                columns:
                  type: object
                  description: The student's cells in the columns that `keep` names.
                  additionalProperties:
                    type: string
                  propertyNames:
                    type: string
            description: One student's seat.
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
        publication:
          $ref: '#/components/schemas/Publication'
          description: In a list of a job's students, where its zone has ever published a job.
    Page_FoundStudent:
      type: object
      required:
      - items
      - next_cursor
      properties:
        items:
          type: array
          items:
            type: object
            description: Enough to tell one student from their namesakes.
            required:
            - student
            - city
            properties:
              student:
                type: string
              city:
                type:
                - string
                - 'null'
                description: '`null` for an unallotted student.'
              columns:
                type: object
                description: The student's cells in the columns that `keep` names.
                additionalProperties:
                  type: string
                propertyNames:
                  type: string
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
        publication:
          $ref: '#/components/schemas/Publication'
          description: In a list of a job's students, where its zone has ever published a job.
    Page_Job:
      type: object
      required:
      - items
      - next_cursor
      properties:
        items:
          type: array
          items:
            type: object
            description: One solve of one zone.
            required:
            - id
            - zone
            - status
            - created_at
            - started_at
            - finished_at
            - progress
            - warnings
            properties:
              id:
                type: string
                example: 019b3f6e-7c1a-7d52-9a57-3f0c5a1e8b42
              zone:
                type: string
                example: west
              name:
                type:
                - string
                - 'null'
                description: What the board calls it.
              parent:
                type:
                - string
                - 'null'
                description: The job that this one revises. It may have been deleted since.
              base:
                type:
                - string
                - 'null'
                description: |-
                  The job in force whose seats this revision keeps, where its parent was a draft. In a rerun
                  of a first solve that was published, that solve.
              changes:
                type: array
                items:
                  $ref: '#/components/schemas/Change'
                description: 'In a revision: how it differs from its `base`, or else from its parent.'
              status:
                $ref: '#/components/schemas/Status'
              publication:
                $ref: '#/components/schemas/Publication'
                description: Present once the job has succeeded, if its zone has ever published one.
              created_at:
                type: string
                format: date-time
              started_at:
                type:
                - string
                - 'null'
                format: date-time
              finished_at:
                type:
                - string
                - 'null'
                format: date-time
              progress:
                oneOf:
                - $ref: '#/components/schemas/Progress'
                  description: '`null` while the job is queued.'
                - type: 'null'
              warnings:
                type: array
                items:
                  $ref: '#/components/schemas/Warning'
              tables:
                type: array
                items:
                  $ref: '#/components/schemas/TableReading'
                description: 'Present where the input had tables: how each column was understood.'
              summary:
                oneOf:
                - $ref: '#/components/schemas/Summary'
                  description: Present once the job has succeeded.
                - type: 'null'
              error:
                oneOf:
                - $ref: '#/components/schemas/Failure'
                  description: Present once the job has failed.
                - type: 'null'
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
        publication:
          $ref: '#/components/schemas/Publication'
          description: In a list of a job's students, where its zone has ever published a job.
    Page_RollRow:
      type: object
      required:
      - items
      - next_cursor
      properties:
        items:
          type: array
          items:
            allOf:
            - $ref: '#/components/schemas/Terms'
            - $ref: '#/components/schemas/Desk'
            - type: object
              required:
              - student
              - center
              - city
              properties:
                student:
                  type: string
                center:
                  type: string
                city:
                  type: string
                region:
                  type:
                  - string
                  - 'null'
                  description: Where there are regions.
                sitting:
                  $ref: '#/components/schemas/SittingRow'
                  description: Where there are shifts.
                columns:
                  type: object
                  description: The student's cells in the columns that `keep` names.
                  additionalProperties:
                    type: string
                  propertyNames:
                    type: string
            description: One seat that is taken. A student who writes two papers has two.
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
        publication:
          $ref: '#/components/schemas/Publication'
          description: In a list of a job's students, where its zone has ever published a job.
    Page_UnallottedRow:
      type: object
      required:
      - items
      - next_cursor
      properties:
        items:
          type: array
          items:
            type: object
            required:
            - student
            - reason
            properties:
              student:
                type: string
              reason:
                $ref: '#/components/schemas/UnallottedReason'
              region:
                type:
                - string
                - 'null'
                description: 'Where there are regions: that of the student''s best choice.'
              columns:
                type: object
                description: The student's cells in the columns that `keep` names.
                additionalProperties:
                  type: string
                propertyNames:
                  type: string
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
        publication:
          $ref: '#/components/schemas/Publication'
          description: In a list of a job's students, where its zone has ever published a job.
    Page_ZoneEntry:
      type: object
      required:
      - items
      - next_cursor
      properties:
        items:
          type: array
          items:
            type: object
            description: A zone that has jobs.
            required:
            - zone
            - jobs
            - latest_job
            - latest_succeeded_job
            properties:
              zone:
                type: string
                example: west
              jobs:
                type: integer
                format: int64
                minimum: 0
              latest_job:
                type: string
                description: The id of its newest job.
              latest_succeeded_job:
                type:
                - string
                - 'null'
                description: The id of its newest job that succeeded.
              job_in_force:
                type:
                - string
                - 'null'
        next_cursor:
          type:
          - string
          - 'null'
          description: Send it as `cursor` for the next page; `null` on the last.
        publication:
          $ref: '#/components/schemas/Publication'
          description: In a list of a job's students, where its zone has ever published a job.
    Paper:
      type: object
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/Id'
        shifts:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Those that it is held in; by default all. A student writes it in one of them.
    PaperRow:
      allOf:
      - $ref: '#/components/schemas/Headcount'
        description: Those who write it.
      - type: object
        required:
        - paper
        - shifts
        properties:
          paper:
            type: string
          shifts:
            type: array
            items:
              type: string
            description: Those that it is held in.
    PaperSpread:
      type: object
      description: |-
        A paper that is held in several shifts. A shift's share is an equal part of its students, or as
        near to that as their barred shifts allow.
      required:
      - students
      - largest_departure
      - largest_class_departure
      - shifts
      properties:
        paper:
          type:
          - string
          - 'null'
          description: Absent where no papers are declared.
        students:
          type: integer
          format: int64
          description: Those who have a seat.
          minimum: 0
        largest_departure:
          $ref: '#/components/schemas/Figure'
          description: 'In students: the farthest that a shift''s count lies from its share.'
        largest_class_departure:
          $ref: '#/components/schemas/Figure'
          description: The same for a shift's count of one class.
        shifts:
          type: array
          items:
            $ref: '#/components/schemas/ShiftSpread'
    Particulars:
      type: object
      description: A job's seed and hashes. One that is older than the log has none until it is published.
      properties:
        seed:
          type:
          - string
          - 'null'
          description: As text, since many readers of JSON would round a long one.
        seed_from:
          type:
          - string
          - 'null'
        problem_hash:
          type:
          - string
          - 'null'
        result_hash:
          type:
          - string
          - 'null'
          description: Once the job has succeeded.
    Preferences:
      description: |-
        A list of cities, best first. Or a map from each city to its rank, where ties and gaps are
        allowed and 0 means not listed.
    Preview:
      type: object
      required:
      - tables
      - warnings
      - errors
      - sheets
      - lists
      properties:
        tables:
          type: array
          items:
            $ref: '#/components/schemas/TableReading'
          description: Each with its `first_rows` and its `fields`.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: What the job would warn of.
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
          description: The faults for which the same form would be refused.
        plan:
          oneOf:
          - $ref: '#/components/schemas/ReadingPlan'
            description: |-
              The whole plan by which the tables were read. Null if they could not be opened, or if an
              option or the given plan is invalid.
          - type: 'null'
        sheets:
          type: array
          items:
            $ref: '#/components/schemas/SheetPreview'
          description: Every sheet or text file that has something in it, be it read or not.
        lists:
          type: array
          items:
            type: string
          description: What a plan's table can list.
    PriorityBy:
      type: string
      description: Which `standing` comes first.
      enum:
      - highest_score
      - lowest_score
      - earliest_time
      - latest_time
    Problem:
      type: object
      description: A zone to solve. `centres` and `pinned_centre` are read too.
      required:
      - centers
      - students
      properties:
        title:
          type:
          - string
          - 'null'
          description: The exam's, for printed papers and the report.
          maxLength: 200
        instructions:
          type:
          - string
          - 'null'
          description: 'The board''s own, for printed papers: up to 30 lines.'
          maxLength: 3000
        keep:
          type:
          - array
          - 'null'
          items:
            type: string
          description: Keys of students and centers to store with the job. It must come before those lists.
        number_of_classes:
          type:
          - integer
          - 'null'
          format: int32
          description: By default the highest class present.
          minimum: 1
        priority_by:
          oneOf:
          - $ref: '#/components/schemas/PriorityBy'
            description: Has each student's `standing` give their class.
          - type: 'null'
        shifts:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Shift'
          description: By default there is one, and the result has no `sittings`.
          maxItems: 128
        papers:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Paper'
          description: By default there is one, which is held in every shift.
          maxItems: 1000
        facilities:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: What a center can have and a student can need, such as `accessible`.
          maxItems: 128
        tags:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: What a student can be, and a center or a room can be only for, such as `woman`.
          maxItems: 128
        regions:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Region'
          description: Groups of cities. Each city that has a center or is listed then needs a `region`.
          maxItems: 128
        cities:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/City'
          description: Needed only for positions, for regions, and for cities with no center.
        schools:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/School'
        centers:
          type: array
          items:
            $ref: '#/components/schemas/Center'
        rooms:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Room'
        students:
          type: array
          items:
            $ref: '#/components/schemas/Student'
        options:
          oneOf:
          - $ref: '#/components/schemas/Options'
          - type: 'null'
      example:
        centers:
        - capacity: 1
          city: Pune
          id: E1
          rating: 2
        - capacity: 2
          city: Nashik
          id: E2
        students:
        - class: 1
          id: S1
          preferences:
          - Pune
          - Nashik
        - class: 4
          id: S2
          preferences:
            Nashik: 2
            Pune: 1
    ProblemForm:
      type: object
      description: |-
        Tables in CSV, TSV, XLSX, XLS or ODS. The solver's options can be fields too, and the
        fields below can be query parameters.
      properties:
        students:
          type: string
          format: binary
        centers:
          type: string
          format: binary
        rooms:
          type: string
          format: binary
        cities:
          type: string
          format: binary
        shifts:
          type: string
          format: binary
        papers:
          type: string
          format: binary
        facilities:
          type: string
          format: binary
        schools:
          type: string
          format: binary
        barred_pairs:
          type: string
          format: binary
        workbook:
          type: string
          format: binary
          description: |-
            One file with a sheet for each table, or JSON. It gives the lists that have no file of
            their own.
        plan:
          type: string
          description: A `ReadingPlan` in JSON, as a preview gives it. The fields below win over it.
        title:
          type: string
          maxLength: 200
        instructions:
          type: string
          maxLength: 3000
        sheet:
          type: array
          items:
            type: string
          description: What a sheet lists, as `SHEET=LIST`.
        word:
          type: array
          items:
            type: string
          description: What a cell means, as `HEADER:WORD=MEANING`.
        row_per_paper:
          type: boolean
          description: A student has a row for each of their papers.
        column:
          type: array
          items:
            type: string
          description: What a header means, as `HEADER=FIELD`. Headers with `+` or `*` between them make one value.
        class_order:
          type: string
          description: The board's own labels from the highest priority down, as in `PwD,SC|ST,General`.
        paper_classes:
          type: boolean
          description: Take the paper's four classes from columns of gender and disability.
        priority_by:
          $ref: '#/components/schemas/PriorityBy'
          description: Take the classes from a column of scores or times.
        date_order:
          $ref: '#/components/schemas/DateOrder'
        on_repeat:
          $ref: '#/components/schemas/OnRepeat'
        higher_is_better:
          type: boolean
          description: The numbers under the cities are scores, and not ranks.
        encoding:
          type: string
          description: That of text files that are not Unicode.
          example: windows-1251
        exam:
          type: boolean
          description: |-
            Read the columns and sheets of shifts, papers and needs. Seats by shift imply it, and so
            does a file of shifts, papers or facilities.
        number_of_classes:
          type: integer
          format: int32
          minimum: 1
        max_per_center:
          type: integer
          format: int32
          description: For the schools that have none of their own.
          minimum: 1
        min_per_center:
          type: integer
          format: int32
          description: For the schools that have none of their own.
          minimum: 1
    ProblemHash:
      type: object
      required:
      - problem_hash
      - warnings
      properties:
        problem_hash:
          type: string
          description: The same whatever the seed, the format and the order of rows.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
    Progress:
      type: object
      description: How far the solver has come.
      required:
      - stage
      - objective
      - lower_bound
      properties:
        stage:
          $ref: '#/components/schemas/Stage'
        objective:
          oneOf:
          - $ref: '#/components/schemas/Figure'
            description: That of the best allotment so far; `null` before the first.
          - type: 'null'
        lower_bound:
          $ref: '#/components/schemas/Figure'
          description: The optimum's objective is at least this.
        unallotted_weight:
          type: integer
          format: int64
          description: |-
            While it is not proven the least: the weight that has no seat. Under `nearest_city`, a job
            at work counts only the seats within the lists.
          minimum: 0
        unallotted_weight_bound:
          type: integer
          format: int64
          description: 'Beside `unallotted_weight`: the least that it could be.'
          minimum: 0
        weighted_meters:
          type: integer
          format: int64
          description: 'While seats are chosen by distance: the sum of weight × meters in the best allotment so far.'
          minimum: 0
        weighted_meters_bound:
          type: integer
          format: int64
          description: 'Beside `weighted_meters`: the optimum has at least this many.'
          minimum: 0
    Publication:
      type: object
      description: Where a job that succeeded stands in a zone that has published.
      required:
      - state
      - job_in_force
      - message
      properties:
        state:
          $ref: '#/components/schemas/PublicationState'
        reveal:
          $ref: '#/components/schemas/Reveal'
          description: '`city` where it told candidates only their city and shifts when it was last in force.'
        job_in_force:
          type:
          - string
          - 'null'
          description: The zone's; `null` if it was withdrawn.
        replaced_by:
          type:
          - string
          - 'null'
        replaces:
          type:
          - string
          - 'null'
          description: The job whose cards this one's replace, or would replace.
        published_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it last came into force, if it ever did.
        message:
          type: string
          description: The same in words.
    PublicationState:
      type: string
      enum:
      - in_force
      - draft
      - replaced
      - withdrawn
    Publications:
      type: object
      required:
      - in_force
      - items
      properties:
        in_force:
          type:
          - string
          - 'null'
          description: The id of the job in force; `null` if none is.
        items:
          type: array
          items:
            $ref: '#/components/schemas/Term'
          description: Newest first.
    Published:
      allOf:
      - $ref: '#/components/schemas/Job'
      - type: object
        required:
        - cautions
        properties:
          cautions:
            type: array
            items:
              $ref: '#/components/schemas/Warning'
            description: What should have held the publication back. A withdrawal takes it out of force again.
      description: A job that has just been put in force.
    ReadingPlan:
      type: object
      description: How the tables of a problem are read. allot decides whatever it leaves out.
      properties:
        version:
          type: integer
          format: int32
          default: 1
          minimum: 0
        settings:
          type: object
          description: The form's fields that say how tables are read, such as `class_order`.
        tables:
          type: array
          items:
            $ref: '#/components/schemas/TablePlan'
          default: []
      additionalProperties: false
    Reason:
      type: object
      description: Why the student did not get one city.
      required:
      - city
      - rank
      - code
      - message
      properties:
        city:
          type: string
        region:
          type:
          - string
          - 'null'
          description: The city's, where there are regions.
        rank:
          type: integer
          format: int32
          description: The rank that the student gave it.
          minimum: 0
        code:
          $ref: '#/components/schemas/ReasonCode'
        message:
          type: string
          description: Words that a help desk can read out.
        figures:
          $ref: '#/components/schemas/Figures'
          description: A key for other regions does not get them.
    ReasonCode:
      type: string
      enum:
      - pinned
      - kept
      - no_seats
      - seats_held
      - lottery_lost
      - filled_by_higher_priority
      - would_pass_over_higher_class
      - others_ranked_it_higher
      - next_choice_worse
      - equal_claim
      - city_full
      - center_kept_closed
      - seat_free
      - no_center_suits
      - suitable_centers_full
      - no_room_in_shift
      - other_region
    Region:
      type: object
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/Id'
        name:
          type:
          - string
          - 'null'
    RegionTally:
      type: object
      required:
      - region
      - cities
      - centers
      - centers_used
      - capacity
      - first_choice
      - allotted
      - unallotted
      properties:
        region:
          type: string
        name:
          type:
          - string
          - 'null'
        cities:
          type: integer
          format: int64
          minimum: 0
        centers:
          type: integer
          format: int64
          description: Those that have a seat.
          minimum: 0
        centers_used:
          type: integer
          format: int64
          minimum: 0
        capacity:
          type: integer
          format: int64
          description: The seats of all its shifts together.
          minimum: 0
        first_choice:
          type: integer
          format: int64
          description: Students who ranked one of its cities 1.
          minimum: 0
        allotted:
          type: integer
          format: int64
          description: Students who sit in it.
          minimum: 0
        unallotted:
          type: integer
          format: int64
          description: Students who have no seat, and whose best choice is in it.
          minimum: 0
    Release:
      type: object
      description: What a publication lets out.
      properties:
        reveal:
          $ref: '#/components/schemas/Reveal'
          description: Absent for `seat`.
        columns:
          type: array
          items:
            type: string
          description: The kept columns that a lookup key gets.
    Relocation:
      type: object
      description: A city or a center that closes, and where its students go. Give one of `city` and `center`.
      required:
      - to
      properties:
        city:
          oneOf:
          - $ref: '#/components/schemas/Id'
          - type: 'null'
        center:
          oneOf:
          - $ref: '#/components/schemas/Id'
          - type: 'null'
        to:
          $ref: '#/components/schemas/Id'
          description: A city with room for them all.
    Renaming:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          description: '`null` or a blank takes the name away.'
          example: After the flood
          maxLength: 100
      additionalProperties: false
    Reveal:
      type: string
      description: 'What candidates are told: their `city` and shifts, or their whole `seat`.'
      enum:
      - city
      - seat
    RollRow:
      allOf:
      - $ref: '#/components/schemas/Terms'
      - $ref: '#/components/schemas/Desk'
      - type: object
        required:
        - student
        - center
        - city
        properties:
          student:
            type: string
          center:
            type: string
          city:
            type: string
          region:
            type:
            - string
            - 'null'
            description: Where there are regions.
          sitting:
            $ref: '#/components/schemas/SittingRow'
            description: Where there are shifts.
          columns:
            type: object
            description: The student's cells in the columns that `keep` names.
            additionalProperties:
              type: string
            propertyNames:
              type: string
      description: One seat that is taken. A student who writes two papers has two.
    Room:
      type: object
      description: In a revision, what a row leaves out stays as it was.
      required:
      - id
      - center
      properties:
        id:
          $ref: '#/components/schemas/Id'
          description: Unique within its center.
        center:
          $ref: '#/components/schemas/Id'
        capacity:
          $ref: '#/components/schemas/Capacity'
          description: Only a revision's row for a known room may leave it out.
        facilities:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Those of the problem's `facilities` that it has, beside its center's.
        only_for:
          $ref: '#/components/schemas/OnlyFor'
    RoomCounts:
      type: object
      required:
      - offered
      - used
      properties:
        offered:
          type: integer
          format: int64
          description: The rooms that have a seat.
          minimum: 0
        used:
          type: integer
          format: int64
          description: Those in which someone sits.
          minimum: 0
    RoomShift:
      type: object
      required:
      - shift
      - capacity
      - allotted
      properties:
        shift:
          type: string
        capacity:
          type: integer
          format: int64
          minimum: 0
        allotted:
          type: integer
          format: int64
          minimum: 0
    RoomTally:
      type: object
      required:
      - center
      - room
      - capacity
      - allotted
      properties:
        center:
          type: string
        room:
          type: string
        capacity:
          type: integer
          format: int64
          description: Its seats, over all shifts.
          minimum: 0
        allotted:
          type: integer
          format: int64
          description: Those of them that are taken.
          minimum: 0
        facilities:
          type: array
          items:
            type: string
          description: Its own, beside its center's.
        only_for:
          type: array
          items:
            type: string
          description: Its own. That of its center binds too.
        shifts:
          type: array
          items:
            $ref: '#/components/schemas/RoomShift'
          description: 'Where there are shifts: each of them, in the problem''s order.'
    Rooms:
      type: object
      required:
      - rooms
      properties:
        rooms:
          type: array
          items:
            $ref: '#/components/schemas/RoomTally'
          description: Center by center. It is empty where there are no rooms.
    RowPreview:
      type: object
      required:
      - row
      - cells
      properties:
        row:
          type: integer
          format: int32
          minimum: 0
        cells:
          type: array
          items:
            type: string
    School:
      type: object
      description: In a revision, what a row leaves out stays as it was.
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/Id'
        name:
          type:
          - string
          - 'null'
        latitude:
          type:
          - number
          - 'null'
          format: double
          maximum: 90
          minimum: -90
        longitude:
          type:
          - number
          - 'null'
          format: double
          maximum: 180
          minimum: -180
        max_per_center:
          type:
          - integer
          - 'null'
          format: int32
          description: The most of its students who should sit in one center and shift.
          maximum: 1000000000
          minimum: 1
        min_per_center:
          type:
          - integer
          - 'null'
          format: int32
          description: The fewest, unless they are the whole school.
          maximum: 1000000000
          minimum: 1
        barred_centers:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Centers that its students may not sit in, beside those that it houses.
        max_trip_km:
          type:
          - number
          - 'null'
          format: double
          description: 'Under `nearest`: the longest trip of its students, in place of the option''s.'
          maximum: 20000
          exclusiveMinimum: 0
    Score:
      type: object
      description: An allotment's figures.
      required:
      - students
      - allotted
      - unallotted
      - unallotted_weight
      - first_choice
      - outside_list
      - pinned
      - kept
      - centers_used
      - preference_penalty
      - alpha
      - objective
      properties:
        students:
          type: integer
          format: int64
          minimum: 0
        allotted:
          type: integer
          format: int64
          minimum: 0
        unallotted:
          type: integer
          format: int64
          minimum: 0
        unallotted_weight:
          type: integer
          format: int64
          description: The summed weight of the unallotted.
          minimum: 0
        first_choice:
          type: integer
          format: int64
          description: Students in a city that they ranked 1.
          minimum: 0
        outside_list:
          type: integer
          format: int64
          description: Students in a city that they did not list, other than by a pin.
          minimum: 0
        pinned:
          type: integer
          format: int64
          minimum: 0
        kept:
          type: integer
          format: int64
          description: Students whom a revision left where they were.
          minimum: 0
        announced:
          type: integer
          format: int64
          description: Students whom a revision left in their announced city. Left out when 0.
          minimum: 0
        centers_used:
          type: integer
          format: int64
          minimum: 0
        preference_penalty:
          type: integer
          format: int64
          minimum: 0
        alpha:
          $ref: '#/components/schemas/Figure'
        objective:
          $ref: '#/components/schemas/Figure'
        trips:
          $ref: '#/components/schemas/Trips'
          description: Where the length of any trip is known.
        nearness:
          $ref: '#/components/schemas/Nearness'
          description: 'Under `within_city: nearest`.'
    SeatPlan:
      type: object
      description: What the `extra_seats` come to.
      required:
      - seats
      - lower_bound
      properties:
        seats:
          type: integer
          format: int64
          description: Their total.
          minimum: 0
        lower_bound:
          type: integer
          format: int64
          description: No fewer seats would do, wherever they were added.
          minimum: 0
    SheetPreview:
      type: object
      required:
      - file
      - name
      - first_rows
      properties:
        file:
          type: string
          description: What its file was given as, which a plan calls it by.
        name:
          type: string
          description: The file's own name.
        sheet:
          type:
          - string
          - 'null'
        first_rows:
          type: array
          items:
            $ref: '#/components/schemas/RowPreview'
    Shift:
      type: object
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/Id'
        name:
          type:
          - string
          - 'null'
          description: What an admit card would say, such as `7 February, 09:00`.
    ShiftRow:
      type: object
      description: One shift, over all the centers.
      required:
      - shift
      - capacity
      - allotted
      - centers_used
      properties:
        shift:
          type: string
        name:
          type:
          - string
          - 'null'
        capacity:
          type: integer
          format: int64
          minimum: 0
        allotted:
          type: integer
          format: int64
          minimum: 0
        centers_used:
          type: integer
          format: int64
          description: The centers in which someone sits in this shift.
          minimum: 0
    ShiftSeats:
      type: object
      required:
      - shift
      - seats
      properties:
        shift:
          type: string
        seats:
          type: integer
          format: int32
          minimum: 0
    ShiftSpread:
      type: object
      required:
      - shift
      - students
      - share
      - classes
      properties:
        shift:
          type: string
        students:
          type: integer
          format: int64
          minimum: 0
        share:
          $ref: '#/components/schemas/Figure'
        classes:
          type: array
          items:
            $ref: '#/components/schemas/ClassSpread'
          description: Those of which someone writes the paper.
    ShiftTally:
      type: object
      description: One shift of a center or a city.
      required:
      - shift
      - capacity
      - allotted
      properties:
        shift:
          type: string
        capacity:
          type: integer
          format: int64
          minimum: 0
        allotted:
          type: integer
          format: int64
          minimum: 0
    Shortage:
      type: object
      description: Cities with fewer seats than the students who listed only those.
      required:
      - cities
      - students
      - seats
      - seats_missing
      properties:
        cities:
          type: array
          items:
            type: string
        shifts:
          type: array
          items:
            type: string
          description: 'In an exam with shifts: those that are short.'
        papers:
          type: array
          items:
            type: string
          description: The papers that these students write in those shifts.
        needs:
          type: array
          items:
            type: string
          description: Where only centers with these facilities are short.
        without_tags:
          type: array
          items:
            type: string
          description: Where only the students who have none of these tags are short.
        distinct_students:
          type:
          - integer
          - 'null'
          format: int64
          description: Each of them counted once, where that is fewer than `students`.
          minimum: 0
        students:
          type: integer
          format: int64
          description: A student who writes several of those papers counts once for each.
          minimum: 0
        seats:
          type: integer
          format: int64
          description: Their seats, less those that pinned and kept students take.
          minimum: 0
        seats_missing:
          type: integer
          format: int64
          minimum: 0
    SittingRow:
      type: object
      description: When and where in their center a student writes one paper.
      properties:
        paper:
          type:
          - string
          - 'null'
          description: Absent where no papers are declared.
        shift:
          type: string
          description: Absent where no shifts are declared.
        shift_name:
          type:
          - string
          - 'null'
          description: The shift's `name`. Only the answer for one student has it.
        room:
          type:
          - string
          - 'null'
          description: Absent in a center without rooms.
        seat:
          type:
          - integer
          - 'null'
          format: int32
          description: From 1 in each center and shift. Absent only in a board's own list that gave none.
          minimum: 0
    Spot:
      type: object
      description: Where a fault stands in a table. A fault of JSON has none of this.
      properties:
        file:
          type:
          - string
          - 'null'
        sheet:
          type:
          - string
          - 'null'
        row:
          type:
          - integer
          - 'null'
          format: int32
          description: As a spreadsheet numbers it, from 1.
          minimum: 0
        column:
          type:
          - string
          - 'null'
          description: The column's letters.
        header:
          type:
          - string
          - 'null'
          description: The column's header.
    Stage:
      type: string
      description: What the solver is doing.
      enum:
      - starting
      - bounding
      - penalty
      - centers
      - tradeoff
      - nearest
      - paper
      - seat_plan
      - checking
      - done
    Standing:
      description: 'Under `priority_by`: a score as a number, or a time in ISO 8601.'
    Status:
      type: string
      enum:
      - queued
      - running
      - succeeded
      - failed
      - cancelled
    Student:
      type: object
      description: Other keys draw one warning and are never stored or logged, unless `keep` names them.
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/Id'
        class:
          type:
          - integer
          - 'null'
          format: int32
          description: |-
            1 is the highest priority. Give every student one, or none. A revision may leave it as it
            was.
          minimum: 1
        standing:
          $ref: '#/components/schemas/Standing'
        preferences:
          $ref: '#/components/schemas/Preferences'
        pinned_center:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: The student takes this seat before anyone else, listed or not.
          - type: 'null'
        papers:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Those of the problem's `papers` that they write; by default all.
        needs:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Those of the problem's `facilities` that their room or center must have.
        barred_centers:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Centers that they may not sit in.
        barred_shifts:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Shifts that they may not sit in.
        tags:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Id'
          description: Those of the problem's `tags` that they have.
        max_trip_km:
          type:
          - number
          - 'null'
          format: double
          description: 'Under `nearest`: their longest trip, in place of their school''s or the option''s.'
          maximum: 20000
          exclusiveMinimum: 0
        school:
          oneOf:
          - $ref: '#/components/schemas/Id'
            description: One of the problem's `schools`. Its position is theirs, unless they have their own.
          - type: 'null'
        latitude:
          type:
          - number
          - 'null'
          format: double
          description: 'It is read where there are `schools`, or under `within_city: nearest`.'
          maximum: 90
          minimum: -90
        longitude:
          type:
          - number
          - 'null'
          format: double
          maximum: 180
          minimum: -180
      additionalProperties: true
    StudentAnswer:
      allOf:
      - $ref: '#/components/schemas/Terms'
      - $ref: '#/components/schemas/Desk'
      - type: object
        required:
        - student
        - class
        - center
        - city
        - explanation
        properties:
          student:
            type: string
          class:
            type: integer
            format: int32
            minimum: 0
          standing:
            $ref: '#/components/schemas/Standing'
          center:
            type:
            - string
            - 'null'
            description: '`null` for an unallotted student, and for everyone while only cities are published.'
          center_name:
            type:
            - string
            - 'null'
          city:
            type:
            - string
            - 'null'
          region:
            type:
            - string
            - 'null'
            description: 'Where there are regions: that of the seat, or without one that of the best choice.'
          school:
            type:
            - string
            - 'null'
            description: The student's, if they have one.
          sittings:
            type: array
            items:
              $ref: '#/components/schemas/SittingRow'
            description: 'Where there are shifts: one for each paper, in the order of the shifts.'
          reason:
            oneOf:
            - $ref: '#/components/schemas/UnallottedReason'
              description: Why the student is unallotted, if they are.
            - type: 'null'
          columns:
            type: object
            description: The student's cells in the columns that `keep` names.
            additionalProperties:
              type: string
            propertyNames:
              type: string
          center_columns:
            type: object
            description: Their center's cells in the columns that `keep` names.
            additionalProperties:
              type: string
            propertyNames:
              type: string
          moved:
            $ref: '#/components/schemas/Moved'
            description: Where this revision took the student's earlier seat.
          explanation:
            type: array
            items:
              $ref: '#/components/schemas/Reason'
            description: A reason for each city that they ranked above their seat, best first.
          nearer_centers:
            type: array
            items:
              $ref: '#/components/schemas/NearerCenter'
            description: |-
              Under `within_city: nearest`: up to five centers of their city that are nearer than theirs,
              the nearest first.
      description: One student's seat, and why it is not a better one.
    Summary:
      allOf:
      - $ref: '#/components/schemas/Score'
      - type: object
        required:
        - optimal
        - lower_bound
        - gap
        - unallotted_weight_bound
        properties:
          optimal:
            type: boolean
            description: True only with a proof.
          certified:
            type: boolean
            description: |-
              Whether a checked certificate proves that the unallotted weight is the least, and then the
              penalty. It is left out of a job that an earlier release solved.
          not_certified:
            type: array
            items:
              $ref: '#/components/schemas/Uncovered'
            description: 'Beside it: what no certificate covers, and so rests on the solver''s word.'
          lower_bound:
            $ref: '#/components/schemas/Figure'
            description: The optimum's objective is at least this.
          gap:
            $ref: '#/components/schemas/Figure'
            description: '`(objective - lower_bound) / objective`, or 0 where the allotment is optimal.'
          unallotted_weight_bound:
            type: integer
            format: int64
            description: Every allotment leaves at least this much weight unallotted.
            minimum: 0
          unallotted_weight_gap:
            $ref: '#/components/schemas/Figure'
            description: |-
              Where someone is unallotted: `(unallotted_weight - unallotted_weight_bound) /
              unallotted_weight`, or 0 where the allotment is optimal. While it is above 0, it says more
              than `gap`.
          unallotted_for:
            $ref: '#/components/schemas/UnallottedFor'
            description: Where someone is unallotted, and the solver came as far as to count why.
          weighted_meters_bound:
            type: integer
            format: int64
            description: |-
              Under `within_city: nearest`: with everyone in the city that they got, the optimum has at
              least this many `weighted_meters`.
            minimum: 0
          weighted_meters_gap:
            $ref: '#/components/schemas/Figure'
            description: |-
              Beside it: `(weighted_meters - weighted_meters_bound) / weighted_meters`. It is left out
              while the limits on trips and batches might be kept better, since they come first.
          regions:
            type: array
            items:
              type: string
            description: 'Where there are regions: their ids.'
      description: An allotment's figures, and what is proven about it.
    TablePlan:
      type: object
      description: Where one table stands, and what its columns hold.
      required:
      - list
      properties:
        list:
          type: string
          description: What it lists, or `ignore` for a sheet that is not read.
          example: students
        file:
          type:
          - string
          - 'null'
          description: 'What its file is given as: `workbook`, `students`, or `students 2` for a second such file.'
        sheet:
          type:
          - string
          - 'null'
        separator:
          type:
          - string
          - 'null'
          description: Between the cells of a text file.
        header_rows:
          type:
          - array
          - 'null'
          items:
            type: integer
            format: int32
            minimum: 0
          description: Empty for a table with no header.
        first_row:
          type:
          - integer
          - 'null'
          format: int32
          description: The first row that is read, where that is not the one after the header.
          minimum: 0
        shape:
          oneOf:
          - $ref: '#/components/schemas/TableShape'
          - type: 'null'
        columns:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/ColumnPlan'
          description: A column that has no entry here is not read.
      additionalProperties: false
    TableReading:
      type: object
      description: One table of the input.
      required:
      - file
      - holds
      - header_row
      - rows
      - columns
      properties:
        file:
          type: string
          example: zone.xlsx
        part:
          type:
          - string
          - 'null'
          description: 'Only in a preview: what the file was given as, which a plan calls it by.'
        sheet:
          type:
          - string
          - 'null'
        holds:
          type: string
          description: What it lists.
          example: students
        header_row:
          type: integer
          format: int32
          description: 0 for a table with no header.
          minimum: 0
        rows:
          type: integer
          format: int64
          description: The rows below the header that are not empty.
          minimum: 0
        totals:
          type:
          - string
          - 'null'
          description: What came of rows or columns that were added up or merged.
          example: 12 rows make 4 centers, with 300 seats in all.
        columns:
          type: array
          items:
            $ref: '#/components/schemas/ColumnReading'
        first_rows:
          type: array
          items:
            type: array
            items:
              type: string
          description: 'Only in a preview: the first rows, each with a cell for each of `columns`.'
        fields:
          type: array
          items:
            type: string
          description: 'Only in a preview: what the option `column` can make of a column of this table.'
        name_columns:
          type: array
          items:
            type: string
          description: 'Only in a preview of students: the headers that printouts would take for the name, if kept.'
    TableShape:
      type: string
      description: 'What one row stands for. Only `row_per_paper` is a choice: the others follow from the columns.'
      enum:
      - row_per_id
      - row_per_choice
      - row_per_paper
      - row_per_room
      - row_per_shift
    TagRow:
      allOf:
      - $ref: '#/components/schemas/Headcount'
        description: Those who have it.
      - type: object
        required:
        - tag
        - centers_only_for
        properties:
          tag:
            type: string
          centers_only_for:
            type: integer
            format: int64
            description: The centers that have a seat, and name the tag in their `only_for`.
            minimum: 0
          rooms_only_for:
            type:
            - integer
            - 'null'
            format: int64
            description: 'Where there are rooms: the same of those, by their own `only_for`.'
            minimum: 0
    Term:
      allOf:
      - $ref: '#/components/schemas/Release'
      - type: object
        required:
        - job
        - published_at
        - ended_at
        - replaced_by
        properties:
          job:
            type: string
          published_at:
            type: string
            format: date-time
          ended_at:
            type:
            - string
            - 'null'
            format: date-time
            description: '`null` while it is in force.'
          replaced_by:
            type:
            - string
            - 'null'
            description: '`null` unless another publication ended it.'
          problem_hash:
            type: string
            description: As in the report and the audit file. A publication of an earlier release has neither hash.
          result_hash:
            type: string
      description: One time that a job was in force. The job may have been erased since.
    Terms:
      type: object
      description: How a student came by their seat.
      required:
      - preference
      properties:
        preference:
          type:
          - integer
          - 'null'
          format: int32
          description: The rank that the student gave the city; `null` if they did not list it.
          example: 1
          minimum: 0
        outside_list:
          type: boolean
          description: Present on a seat outside the list that no pin asked for.
        distance_km:
          oneOf:
          - $ref: '#/components/schemas/Figure'
            description: |-
              From the student's or their school's position to the center. Failing that, for a seat
              outside the list: from the student's best-ranked city.
          - type: 'null'
        beyond_max_trip:
          type: boolean
          description: |-
            Under `within_city: nearest`: present on a seat that is farther from home than the student's
            `max_trip_km`.
        pinned:
          type: boolean
        kept:
          type: boolean
          description: Present on a seat that a revision carried over.
        announced:
          type: boolean
          description: Present where a revision carried over only the announced city and shifts.
    TransferRow:
      type: object
      description: Students who wanted one city most, and sit in another that they wanted less.
      required:
      - from
      - to
      - students
      properties:
        from:
          type: string
        to:
          type: string
        students:
          type: integer
          format: int64
          minimum: 0
    Trips:
      type: object
      description: |-
        The trips whose length is known: from a student's or their school's position to their center,
        or else to a city outside their list.
      required:
      - students
      - mean_km
      - longest_km
      properties:
        students:
          type: integer
          format: int64
          minimum: 0
        mean_km:
          $ref: '#/components/schemas/Figure'
        longest_km:
          $ref: '#/components/schemas/Figure'
    UnallottedFor:
      type: object
      description: The unallotted, counted by cause.
      required:
      - want_of_seats
      - priority
      - exact
      properties:
        no_preferences:
          type: integer
          format: int64
          description: Those who listed no city, where nobody is seated outside their list. Left out when 0.
          minimum: 0
        want_of_seats:
          type: integer
          format: int64
          description: Of the rest, the fewest who must go without a seat, even if rule 5 were dropped.
          minimum: 0
        priority:
          type: integer
          format: int64
          description: The others.
          minimum: 0
        exact:
          type: boolean
          description: |-
            If false, at least `want_of_seats` are out for want of seats, and at most `priority` for the
            order of priority.
    UnallottedReason:
      type: string
      enum:
      - no_preferences
      - cities_full
      - would_pass_over_higher_class
      - seat_free
      - no_center_suits
      - no_room
    UnallottedRow:
      type: object
      required:
      - student
      - reason
      properties:
        student:
          type: string
        reason:
          $ref: '#/components/schemas/UnallottedReason'
        region:
          type:
          - string
          - 'null'
          description: 'Where there are regions: that of the student''s best choice.'
        columns:
          type: object
          description: The student's cells in the columns that `keep` names.
          additionalProperties:
            type: string
          propertyNames:
            type: string
    Uncovered:
      type: string
      description: Something that no certificate proves of this result.
      enum:
      - unallotted_weight
      - penalty
      - centers
      - meters
      - seats_outside_lists
    UnusedCenter:
      type: object
      required:
      - center
      - city
      - capacity
      properties:
        center:
          type: string
        city:
          type: string
        capacity:
          type: integer
          format: int64
          description: The seats of all its shifts together.
          minimum: 0
    Upset:
      type: object
      description: A contest that went against the tickets.
      required:
      - message
      - student
      - other_student
      properties:
        message:
          type: string
        student:
          type: string
          description: The student who is wronged.
        other_student:
          type: string
          description: The student who is favored.
    Verdict:
      type: object
      description: The checker's judgement of an allotment.
      required:
      - valid
      - violations
      - violation_count
      - summary
      properties:
        valid:
          type: boolean
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Violation'
          description: At most 100 for each rule.
        violation_count:
          type: integer
          format: int64
          minimum: 0
        summary:
          $ref: '#/components/schemas/Score'
    Violation:
      type: object
      description: One place where a rule is broken.
      required:
      - rule
      - message
      properties:
        rule:
          type: integer
          format: int32
          description: 1 to 6. A pin that is not honored breaks rule 1, and a seat beyond `max_distance_km` rule 3.
          maximum: 6
          minimum: 1
        message:
          type: string
        student:
          type:
          - string
          - 'null'
          description: The student who is wronged.
        other_student:
          type:
          - string
          - 'null'
          description: The student who is favored.
        center:
          type:
          - string
          - 'null'
        city:
          type:
          - string
          - 'null'
        shift:
          type:
          - string
          - 'null'
        room:
          type:
          - string
          - 'null'
    Warning:
      type: object
      description: Something that the board should know, though the job went on.
      required:
      - code
      - message
      properties:
        code:
          $ref: '#/components/schemas/WarningCode'
        message:
          type: string
          example: 'These keys were ignored and are not stored: "phone".'
    WarningCode:
      type: string
      enum:
      - ignored_keys
      - ignored_columns
      - ignored_sheets
      - ignored_position
      - assumed
      - suspect
      - unlisted_city
      - seats_added
      - unallotted
      - outside_list
      - not_proven
      - solver_crashed
      - not_in_force
      - ignored_option
      - over_max_per_center
      - mutual_hosting
      - small_batches
      - beyond_max_trip
      - announcement_broken
      - claim_dropped
      - not_as_announced
    WhatIf:
      type: object
      description: What more seats would gain, and which centers can be released.
      required:
      - seats
      - full_cities
      - unused_centers
      properties:
        seats:
          type: integer
          format: int32
          description: |-
            The seats that are added to one city at a time. In an exam, they are in each shift of a new
            center that suits everyone.
          minimum: 0
        full_cities:
          type: array
          items:
            $ref: '#/components/schemas/CityGain'
          description: Each city that turned away a student for whom it has no room, the largest gain first.
        unused_centers:
          type: array
          items:
            $ref: '#/components/schemas/UnusedCenter'
          description: The centers that have seats and no student. All can be released together.
    WithinCity:
      type: string
      description: What decides a student's center within their city.
      enum:
      - rating
      - nearest
    ZoneEntry:
      type: object
      description: A zone that has jobs.
      required:
      - zone
      - jobs
      - latest_job
      - latest_succeeded_job
      properties:
        zone:
          type: string
          example: west
        jobs:
          type: integer
          format: int64
          minimum: 0
        latest_job:
          type: string
          description: The id of its newest job.
        latest_succeeded_job:
          type:
          - string
          - 'null'
          description: The id of its newest job that succeeded.
        job_in_force:
          type:
          - string
          - 'null'
  securitySchemes:
    key:
      type: http
      scheme: bearer
      description: Needed where the service has keys.
tags:
- name: zones
  description: Post problems, and check allotments made elsewhere
- name: jobs
  description: Follow, end and revise solves
- name: results
  description: Read the allotment of a job that succeeded
- name: service
  description: Probes, metrics, samples and this document
