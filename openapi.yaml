openapi: 3.1.0
info:
  title: Islet
  version: "1"
  description: >-
    Turns one package of a JavaScript or TypeScript monorepo into a self-contained deploy artifact.
    In local mode no token is needed. In shared mode a job, list or digest outside the token's repositories
    does not exist for it.
servers:
  - url: http://127.0.0.1:8080
security:
  - bearer: []
tags:
  - name: Jobs
  - name: Outputs
  - name: Reports
  - name: Repositories
  - name: Hooks
  - name: Service

paths:
  /v1/jobs:
    post:
      tags: [Jobs]
      operationId: submitJob
      summary: Submit a job
      description: The job is stored before the answer, and ends whatever dies meanwhile.
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        $ref: "#/components/requestBodies/JobRequest"
      responses:
        "202":
          description: The job. It may have ended already, so read its status.
          headers:
            Location:
              required: true
              description: The job's path.
              schema: { type: string }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Job" }
        "429": { $ref: "#/components/responses/QueueFull" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      tags: [Jobs]
      operationId: listJobs
      summary: List jobs, newest first
      parameters:
        - { name: repoUrl, in: query, schema: { type: string } }
        - name: ref
          in: query
          description: The ref as it was asked for, its short or full name, or at least seven digits of the commit id.
          schema: { type: string }
        - { name: commit, in: query, description: "A commit id, or at least its first four digits.", schema: { type: string } }
        - { name: digest, in: query, description: "The archive's or the image's digest, or at least its first four digits.", schema: { type: string } }
        - name: target
          in: query
          description: The target as it was asked for, or its package's name or folder.
          schema: { type: string }
        - name: status
          in: query
          schema: { $ref: "#/components/schemas/JobStatus" }
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema: { type: string }
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 500, default: 50 } }
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [jobs, nextCursor]
                properties:
                  jobs:
                    type: array
                    items: { $ref: "#/components/schemas/Job" }
                  nextCursor:
                    type: [string, "null"]
                    description: Null on the last page.
        default: { $ref: "#/components/responses/Problem" }

  /v1/isolate:
    post:
      tags: [Jobs]
      operationId: isolate
      summary: Submit a job, wait, and get its archive
      description: A failed job is a 4xx or 5xx with the job's error, and has the Islet-Job header too.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        $ref: "#/components/requestBodies/JobRequest"
      responses:
        "200":
          description: The archive.
          headers:
            Islet-Job: { required: true, description: The job's id., schema: { type: string } }
            Islet-Commit: { required: true, description: The commit that was isolated., schema: { type: string } }
            Islet-Unchanged: { required: true, description: The job's unchanged., schema: { type: boolean } }
            Islet-Warnings: { required: true, description: How many warnings the job has., schema: { type: integer } }
            ETag: { $ref: "#/components/headers/ETag" }
            Content-Disposition: { $ref: "#/components/headers/ContentDisposition" }
          content:
            application/gzip: {}
            application/zip: {}
            application/x-tar: {}
        "429": { $ref: "#/components/responses/QueueFull" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}:
    get:
      tags: [Jobs]
      operationId: getJob
      summary: Get a job, or wait for its end
      parameters:
        - $ref: "#/components/parameters/JobId"
        - $ref: "#/components/parameters/Prefer"
      responses:
        "200": { $ref: "#/components/responses/Job" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/push:
    post:
      tags: [Jobs]
      operationId: pushJobImage
      summary: Push a job's stored image, to promote it or to roll back
      description: It makes a new job, which builds nothing. The same grants hold as for the option pushTo.
      parameters:
        - $ref: "#/components/parameters/JobId"
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [pushTo]
              properties:
                pushTo: { type: string, description: As the option. The placeholders stand for the first job's values. }
                tags: { $ref: "#/components/schemas/Strings", description: As the option. }
            example: { pushTo: "images.example.com/shop/api:production" }
      responses:
        "202":
          description: The new job. It may have ended already, so read its status.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Job" }
        "429": { $ref: "#/components/responses/QueueFull" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/cancel:
    post:
      tags: [Jobs]
      operationId: cancelJob
      summary: Stop a queued or running job
      description: A job that has succeeded or failed gives 409.
      parameters:
        - $ref: "#/components/parameters/JobId"
      responses:
        "200": { $ref: "#/components/responses/Job" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/artifact:
    get:
      tags: [Outputs]
      operationId: getJobArtifact
      summary: Download a job's archive
      description: A job that has not succeeded gives 409, and an archive that retention has removed 410.
      parameters:
        - $ref: "#/components/parameters/JobId"
        - $ref: "#/components/parameters/Range"
        - $ref: "#/components/parameters/IfNoneMatch"
      responses:
        "200": { $ref: "#/components/responses/Archive" }
        "206": { $ref: "#/components/responses/ArchivePart" }
        "304": { description: The client has it already. }
        default: { $ref: "#/components/responses/Problem" }

  /v1/artifacts/{sha256}:
    get:
      tags: [Outputs]
      operationId: getArtifact
      summary: Download an archive by its digest
      parameters:
        - name: sha256
          in: path
          required: true
          description: The digest, with or without "sha256:".
          schema: { type: string }
        - $ref: "#/components/parameters/Range"
        - $ref: "#/components/parameters/IfNoneMatch"
      responses:
        "200": { $ref: "#/components/responses/Archive" }
        "206": { $ref: "#/components/responses/ArchivePart" }
        "304": { description: The client has it already. }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/log:
    get:
      tags: [Outputs]
      operationId: getJobLog
      summary: Read a job's log so far
      parameters:
        - $ref: "#/components/parameters/JobId"
      responses:
        "200":
          description: The log. Past its limit, it keeps its start and its end.
          content:
            text/plain: {}
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/events:
    get:
      tags: [Outputs]
      operationId: getJobEvents
      summary: Follow a job as server-sent events
      description: >-
        A "job" event carries the job whenever it changes. A "log" event carries {"text": "…"}, whole lines of the log,
        and has an id. The stream ends after the job's final state.
      parameters:
        - $ref: "#/components/parameters/JobId"
        - name: Last-Event-ID
          in: header
          description: Goes on after this piece of the log.
          schema: { type: integer }
      responses:
        "200":
          description: The events.
          content:
            text/event-stream: {}
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/report:
    get:
      tags: [Reports]
      operationId: getReport
      summary: What an artifact holds, beside the whole monorepo
      description: A job that has not succeeded gives 409, here and for the other reports.
      parameters:
        - $ref: "#/components/parameters/JobId"
      responses:
        "200":
          description: The report.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Report" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/why:
    get:
      tags: [Reports]
      operationId: getWhy
      summary: The chains that bring a package in
      description: >-
        The shortest chain through each dependent of the package, and through each third-party dependency of a
        workspace package that leads to it. A package that the artifact lacks gives 422.
      parameters:
        - $ref: "#/components/parameters/JobId"
        - name: name
          in: query
          required: true
          description: A package's name or alias, or name@version.
          schema: { type: string }
      responses:
        "200":
          description: The chains.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Why" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/diff:
    get:
      tags: [Reports]
      operationId: getDiff
      summary: The files and versions that changed since another job
      description: Without a base, a job that has no earlier one gives 422.
      parameters:
        - $ref: "#/components/parameters/JobId"
        - name: base
          in: query
          description: A job's id; by default the success before, for the same repository, ref, target and options.
          schema: { type: string }
      responses:
        "200":
          description: The changes from the base to this job.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Diff" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/sbom:
    get:
      tags: [Reports]
      operationId: getSbom
      summary: The bill of materials, as CycloneDX 1.6
      description: It has a package URL for each package, the hashes from the lockfile, and the edges.
      parameters:
        - $ref: "#/components/parameters/JobId"
      responses:
        "200":
          description: The SBOM.
          content:
            application/vnd.cyclonedx+json:
              schema: { $ref: "#/components/schemas/Sbom" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/provenance:
    get:
      tags: [Reports]
      operationId: getProvenance
      summary: An in-toto statement with SLSA provenance v1
      description: It ties the digest to the commit and the options. It is not signed.
      parameters:
        - $ref: "#/components/parameters/JobId"
      responses:
        "200":
          description: The statement.
          content:
            application/vnd.in-toto+json:
              schema: { $ref: "#/components/schemas/Provenance" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/packages:
    get:
      tags: [Repositories]
      operationId: listPackages
      summary: List a repository's workspace packages and their internal edges
      parameters:
        - $ref: "#/components/parameters/RepoUrl"
        - name: ref
          in: query
          description: By default the remote's HEAD.
          schema: { type: string }
      responses:
        "200":
          description: The packages of every workspace in the commit, by path.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PackageList" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/plan:
    post:
      tags: [Repositories]
      operationId: planJob
      summary: Say what a job would do, and why
      description: It runs nothing, and makes no job.
      requestBody:
        $ref: "#/components/requestBodies/JobRequest"
      responses:
        "200":
          description: The plan.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Plan" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/affected:
    post:
      tags: [Repositories]
      operationId: findAffected
      summary: Say which targets differ between two refs, and why
      description: Builds nothing and starts no job. In doubt a target is affected.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/AffectedRequest" }
      responses:
        "200":
          description: The targets by folder, and then what was asked for and names nothing.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Affected" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/jobs/{id}/signed-url:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      tags: [Outputs]
      operationId: signArtifactUrl
      summary: Get a short-lived URL that fetches the job's artifact without a token
      responses:
        "200":
          description: The URL.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [url, digest, expiresAt]
                properties:
                  url: { type: string, format: uri }
                  digest: { type: string }
                  expiresAt: { type: string, format: date-time }
        default: { $ref: "#/components/responses/Problem" }

  /v1/hooks:
    post:
      tags: [Hooks]
      operationId: createHook
      summary: Subscribe to a repository's pushes
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/HookRequest"
              unevaluatedProperties: false
            example: { repoUrl: "https://git.example.com/acme/shop.git", refs: [main], targets: ["apps/*"] }
      responses:
        "201":
          description: The hook, with its secret for the only time.
          headers:
            Location: { required: true, description: The hook's path., schema: { type: string } }
          content:
            application/json:
              schema:
                unevaluatedProperties: false
                allOf:
                  - $ref: "#/components/schemas/Hook"
                  - type: object
                    required: [secret]
                    properties:
                      secret: { type: string }
        default: { $ref: "#/components/responses/Problem" }
    get:
      tags: [Hooks]
      operationId: listHooks
      summary: List the hooks of the repositories that you administer, newest first
      responses:
        "200":
          description: The hooks.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [hooks]
                properties:
                  hooks:
                    type: array
                    items: { $ref: "#/components/schemas/Hook", unevaluatedProperties: false }
        default: { $ref: "#/components/responses/Problem" }

  /v1/hooks/{id}:
    parameters:
      - $ref: "#/components/parameters/HookId"
    get:
      tags: [Hooks]
      operationId: getHook
      summary: Get a hook and its recent deliveries
      responses:
        "200":
          description: The hook.
          content:
            application/json:
              schema:
                unevaluatedProperties: false
                allOf:
                  - $ref: "#/components/schemas/Hook"
                  - type: object
                    required: [deliveries]
                    properties:
                      deliveries:
                        type: array
                        items: { $ref: "#/components/schemas/Delivery" }
        default: { $ref: "#/components/responses/Problem" }
    patch:
      tags: [Hooks]
      operationId: changeHook
      summary: Change a hook, and keep its URL and secret
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              description: Each field that is given replaces the hook's. Null removes options, callbackUrl or a given secret.
              properties:
                refs: { $ref: "#/components/schemas/Strings" }
                targets: { $ref: "#/components/schemas/Strings" }
                options: { $ref: "#/components/schemas/Options" }
                callbackUrl: { type: [string, "null"] }
                secret: { type: [string, "null"] }
            example: { targets: [apps/api, apps/web] }
      responses:
        "200":
          description: The hook.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Hook", unevaluatedProperties: false }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      tags: [Hooks]
      operationId: deleteHook
      summary: Delete a hook
      responses:
        "204": { description: It is gone. Its jobs stay. }
        default: { $ref: "#/components/responses/Problem" }

  /v1/hooks/{id}/push:
    parameters:
      - $ref: "#/components/parameters/HookId"
    post:
      tags: [Hooks]
      operationId: receivePush
      summary: Take an event from GitHub, GitLab, Bitbucket, Azure DevOps, Gitea or Forgejo
      description: >-
        It takes no token. The event must carry the host's proof of the hook's secret: a signature, GitLab's token, or from
        Azure DevOps the password of Basic authentication. Only Bitbucket Data Center's test is answered without one.
        For a push of several refs, the answer has the jobs of all, and the ref and commit of the first that started any.
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object }
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                payload: { type: string, description: The event's JSON. }
      responses:
        "202":
          description: What came of the event. Its jobs are stored.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Delivery" }
        default: { $ref: "#/components/responses/Problem" }

  /v1/callback-secret:
    get:
      tags: [Repositories]
      operationId: getCallbackSecret
      summary: Get the secret that signs a repository's callbacks
      description: It needs the permission to submit. Give it to any Standard Webhooks library.
      parameters:
        - $ref: "#/components/parameters/RepoUrl"
      responses:
        "200":
          description: The secret.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [secret]
                properties:
                  secret: { type: string, pattern: "^whsec_" }
        default: { $ref: "#/components/responses/Problem" }

  /actuator/health:
    get:
      tags: [Service]
      operationId: getHealth
      summary: Whether the service and its database and storage are up
      security: []
      responses:
        "200": { $ref: "#/components/responses/Health" }
        "503": { $ref: "#/components/responses/Health" }

  /actuator/health/{probe}:
    get:
      tags: [Service]
      operationId: getProbe
      summary: Liveness or readiness
      security: []
      parameters:
        - { name: probe, in: path, required: true, schema: { enum: [liveness, readiness] } }
      responses:
        "200": { $ref: "#/components/responses/Health" }
        "503": { $ref: "#/components/responses/Health" }

  /actuator/prometheus:
    get:
      tags: [Service]
      operationId: getMetrics
      summary: Metrics in Prometheus's text format
      responses:
        "200":
          description: This node's metrics.
          content:
            text/plain: {}
        default: { $ref: "#/components/responses/Problem" }

webhooks:
  jobEnded:
    post:
      summary: What Islet posts to a job's callbackUrl
      description: Signed as Standard Webhooks specifies, in webhook-id, webhook-timestamp and webhook-signature.
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/JobEvent" }
      responses:
        "2XX": { description: Delivered. }
        "410": { description: Islet stops trying. }
        default: { description: Islet tries again later. }

components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A token from the operator, or a JWT from a configured issuer. Only shared mode asks for it.

  parameters:
    JobId: { name: id, in: path, required: true, description: The job's id., schema: { type: string } }
    HookId: { name: id, in: path, required: true, description: The hook's id., schema: { type: string } }
    RepoUrl: { name: repoUrl, in: query, required: true, schema: { type: string } }
    Prefer:
      name: Prefer
      in: header
      description: wait=N holds the answer until the job ends, for N seconds at most (up to 3600).
      schema: { type: string, examples: [wait=60] }
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: The same caller, key and request give the same job. The same key with another request gives 422.
      schema: { type: string, maxLength: 255 }
    Range: { name: Range, in: header, schema: { type: string, examples: [bytes=1024-] } }
    IfNoneMatch: { name: If-None-Match, in: header, description: An ETag., schema: { type: string } }

  headers:
    ETag: { required: true, description: The digest in double quotes., schema: { type: string } }
    ContentDisposition: { required: true, description: A name for the file., schema: { type: string } }

  requestBodies:
    JobRequest:
      required: true
      content:
        application/json:
          schema: { $ref: "#/components/schemas/JobRequest" }
          example: { repoUrl: "https://git.example.com/acme/shop.git", ref: main, target: apps/api }

  responses:
    Job:
      description: The job.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Job" }
    Archive:
      description: The archive.
      headers:
        ETag: { $ref: "#/components/headers/ETag" }
        Content-Disposition: { $ref: "#/components/headers/ContentDisposition" }
      content:
        application/gzip: {}
        application/zip: {}
        application/x-tar: {}
    ArchivePart:
      description: The bytes that were asked for.
      headers:
        ETag: { $ref: "#/components/headers/ETag" }
      content:
        application/gzip: {}
        application/zip: {}
        application/x-tar: {}
        multipart/byteranges: {}
    Health:
      description: The state.
      content:
        application/vnd.spring-boot.actuator.v3+json:
          schema: { $ref: "#/components/schemas/Health" }
        application/json:
          schema: { $ref: "#/components/schemas/Health" }
    QueueFull:
      description: Too many jobs are queued.
      headers:
        Retry-After: { required: true, description: Seconds., schema: { type: integer } }
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/HttpProblem" }
    Problem:
      description: An RFC 9457 problem.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/HttpProblem" }

  schemas:
    JobRequest:
      type: object
      additionalProperties: false
      required: [repoUrl, target]
      properties:
        repoUrl:
          type: string
          description: A git URL; in local mode also a path.
          examples: [https://git.example.com/acme/shop.git]
        ref:
          type: [string, "null"]
          description: A branch, tag, full commit id or full ref name; by default the remote's HEAD.
        target:
          type: string
          description: A package's name or folder.
          examples: [apps/api]
        options: { $ref: "#/components/schemas/Options" }
        baseDigest:
          type: [string, "null"]
          description: The digest that the client has deployed; the empty string if it has deployed nothing.
        callbackUrl:
          type: [string, "null"]
          description: Gets a signed POST when the job ends.

    Options:
      type: [object, "null"]
      description: They win over isolate.config.json, which wins over the defaults.
      additionalProperties: false
      properties:
        layout:
          enum: [isolate, in-place, workspace, docker]
          description: How the artifact is arranged. Left out, it is isolate, or in-place where the program needs that.
        format: { enum: [tgz, zip, oci], description: "The archive's format; oci is a container image. By default tgz." }
        slim: { type: boolean, description: "Ready to run with no install, and only the packages that the program needs." }
        cpu: { enum: [x64, arm64], description: "The CPU that install, slim or an image is for." }
        libc: { enum: [glibc, musl], description: "The C library that install, slim or an image is for." }
        baseImage: { type: string, description: The image to build on; by default the official slim one of the app's runtime. }
        pushTo:
          type: string
          description: The registry/repository:tag to push the image to. It may hold {package}, {ref} and {commit}.
        tags: { $ref: "#/components/schemas/Strings", description: "Further tags to push, with the same placeholders." }
        multiArch: { type: boolean, description: "One image for both x64 and arm64." }
        systemPackages:
          $ref: "#/components/schemas/Strings"
          description: Packages of the base's Debian or Ubuntu to add to the image.
        imageEnv: { $ref: "#/components/schemas/Pairs", description: Variables for the image's configuration. }
        imageLabels: { $ref: "#/components/schemas/Pairs", description: The image's labels. }
        imageUser: { type: string, description: "The image's user or user:group, by name or number. By default 1000:1000." }
        imagePort: { type: integer, minimum: 1, maximum: 65535, description: "The port that the image exposes and sets as PORT. By default 8080." }
        build: { enum: [auto, always, never], description: "When packages are built. By default auto." }
        buildCommand: { type: string, description: One command to run in place of the build scripts. }
        rootTools:
          $ref: "#/components/schemas/Strings"
          description: The root devDependencies that a build needs, in place of those that Islet finds.
        forceNpm: { type: boolean, description: "Write package-lock.json with the same versions." }
        install: { type: boolean, description: "Include a flat production node_modules." }
        platform: { enum: [firebase, cloud-run, lambda], description: Use this platform's defaults and check its rules. }
        verify:
          type: boolean
          description: >-
            Left out, a server or function is started, and the job fails if it is known to be broken. True starts anything,
            and fails a crash too. False starts nothing, and fails nothing for it.
        checkEnv:
          type: [object, array, string]
          description: >-
            Variables for the start check alone, as an object or as NAME=value. {postgres} and {redis} stand for the addresses
            of checkServices. Stored and shown, so not for secrets.
          additionalProperties: { type: [string, number, boolean] }
          items: { type: string }
        checkServices:
          $ref: "#/components/schemas/Strings"
          description: "Throwaway servers for the start check: postgres, redis."
        checkScripts:
          $ref: "#/components/schemas/Strings"
          description: The target's scripts that must succeed before the start check starts it. They ship.
        env:
          type: [object, array, string]
          description: >-
            Variables for this job's installs, builds and start check, as an object or as NAME=value. Stored and shown,
            so not for secrets.
          additionalProperties: { type: [string, number, boolean] }
          items: { type: string }
        targetEnv:
          $ref: "#/components/schemas/Pairs"
          description: "Variables for the target's own build alone. {commit} and {ref} are filled in. Stored and shown, so not for secrets."
        secrets: { $ref: "#/components/schemas/Strings", description: The names of granted secrets that the build scripts get. }
        startCommand: { type: string, description: The artifact's start script in place of the one that Islet would choose. }
        healthPath: { type: string, description: "The path that the start check asks a server for. By default /." }
        extraFiles:
          $ref: "#/components/schemas/Strings"
          description: Globs from the workspace root to ship as well.
        strict: { type: boolean, description: "Fail on any warning that is more than advice." }
        refresh: { type: boolean, description: "Install, build and pack anew, whatever is cached." }
        includeDevDependencies: { type: boolean, description: "Keep the target's devDependencies." }
        pickFromScripts:
          $ref: "#/components/schemas/Strings"
          description: The target's scripts to keep.
        omitFromScripts:
          $ref: "#/components/schemas/Strings"
          description: The target's scripts to leave out; the others stay.
        omitPackageManager: { type: boolean, description: "Leave the packageManager field out." }
        excludeLockfile: { type: boolean, description: "Ship no lockfile." }
        buildDirName: { type: string, description: The target's build output folder. }
        buildOutputDir: { type: string, deprecated: true, description: The older name of buildDirName. }
        isolateDirName: { type: string, description: The folder that the command line writes. }
        isolateOutDir: { type: string, deprecated: true, description: The older name of isolateDirName. }
        targetPackagePath: { type: string, description: The target's folder from the workspace root. }
        tsconfigPath: { type: string, description: The target's tsconfig from the target. }
        workspacePackages:
          $ref: "#/components/schemas/Strings"
          description: Globs of the workspace's packages.
        workspaceRoot: { type: string, description: The workspace root from the target. }
        logLevel: { enum: [debug, info, warn, error], description: How much the command line prints. }

    Strings:
      type: [array, string]
      description: A list, or one item alone.
      items: { type: string }

    JobStatus:
      enum: [queued, running, succeeded, failed, cancelled]

    Job:
      type: object
      additionalProperties: false
      required:
        [id, status, phase, request, submittedBy, commit, createdAt, startedAt, finishedAt, timings, artifact,
         start, unchanged, superseded, warnings, error]
      properties:
        id: { type: string }
        status: { $ref: "#/components/schemas/JobStatus" }
        phase:
          type: string
          description: What it is doing; "queued" before and "done" after.
          examples: [fetch, plan, install, build, verify, image, archive, store, push]
        request: { $ref: "#/components/schemas/JobRequest" }
        submittedBy: { type: string, description: The caller's name. }
        commit: { type: [string, "null"], pattern: "^[0-9a-f]{40}$" }
        createdAt: { type: string, format: date-time }
        startedAt: { type: [string, "null"], format: date-time }
        finishedAt: { type: [string, "null"], format: date-time }
        timings:
          type: object
          description: Milliseconds by phase. Empty for a commit id whose result was known.
          additionalProperties: { type: integer, minimum: 0 }
        artifact:
          type: [object, "null"]
          additionalProperties: false
          required: [digest, size, url, fileName]
          properties:
            digest: { type: string, pattern: "^sha256:[0-9a-f]{64}$" }
            size: { type: integer, description: In bytes. }
            url: { type: string, description: A path on this service. }
            fileName: { type: string }
        start:
          $ref: "#/components/schemas/Start"
          description: Null without an artifact, and for a job stored by a release that had no such field.
        image:
          type: object
          description: Only in the format oci. A job whose push failed has it too, and its artifact.
          additionalProperties: false
          required: [digest, platform, base, layers]
          properties:
            digest: { type: string, pattern: "^sha256:[0-9a-f]{64}$", description: "Of its manifest, or of the index of several." }
            reference: { type: string, description: The first tag that this job moved. A superseded job has none. }
            references: { type: array, items: { type: string }, description: Every tag that it moved. A superseded job moves only those that name its commit. }
            systemPackages: { type: array, items: { type: string }, description: The package URL of each that was added to the base. }
            platform: { enum: [linux/amd64, linux/arm64, "linux/amd64,linux/arm64"] }
            base:
              type: object
              required: [reference, digest]
              properties:
                reference: { type: string }
                digest: { type: string, description: What its tag pointed to. }
            layers:
              type: array
              items:
                type: object
                required: [digest, size, holds]
                properties:
                  digest: { type: string }
                  size: { type: integer, description: "In bytes, compressed." }
                  holds: { enum: [base, system, dependencies, workspace, app] }
        unchanged:
          type: boolean
          description: >-
            The digest equals baseDigest; without one, that of the last success for the same repository, ref, target
            and options.
        pushOf: { type: string, description: The job whose stored image this one pushes. }
        superseded:
          type: boolean
          description: A newer commit has taken this one's place on the ref, so it should not be deployed.
        warnings:
          type: array
          items: { $ref: "#/components/schemas/Problem", unevaluatedProperties: false }
        error:
          oneOf:
            - { $ref: "#/components/schemas/Problem", unevaluatedProperties: false }
            - type: "null"
        callback:
          type: object
          description: Present once a job with a callbackUrl has ended.
          additionalProperties: false
          required: [status, attempts, lastError]
          properties:
            status: { enum: [pending, delivered, failed] }
            attempts: { type: integer }
            lastError: { type: [string, "null"] }

    Start:
      type: [object, "null"]
      description: How an artifact starts.
      additionalProperties: false
      required: [kind, checked]
      properties:
        kind: { enum: [server, site, function, command, library] }
        command: { type: string, description: A shell line for the artifact's root. }
        directory: { type: string, description: A site's folder in the artifact. }
        framework: { type: string, examples: [next, nest, nuxt] }
        checked: { type: boolean, description: Whether Islet saw it start. }
        verdict:
          enum: [answered, running, exited, stopped, crashed, not-run]
          description: What the start check saw. Absent for the layouts that hold sources, and in jobs of earlier releases.
        scripts:
          type: object
          description: For start and each picked script, a shell line that runs it from the artifact's root.
          additionalProperties: { type: string }
        detail: { type: string, description: "One sentence on the verdict, with the program's own words." }

    Plan:
      type: object
      additionalProperties: false
      required: [commit, target, path, layout, node, manager, tasks, packages, dependencies, start, warnings]
      properties:
        commit: { type: string }
        target: { type: string }
        path: { type: string }
        layout: { type: string, description: The job may still move to in-place. }
        node: { type: array, items: { type: string }, description: "The versions that the repository asks for, the most binding first." }
        manager: { type: string }
        tasks:
          type: array
          items:
            type: object
            required: [package, folder, command, reason]
            properties:
              package: { type: string }
              folder: { type: string }
              command: { type: string }
              reason: { type: string }
        packages: { type: array, items: { type: string }, description: The workspace's packages that ship. }
        dependencies: { type: array, items: { type: string }, description: "Those of third parties, with their versions." }
        start: { $ref: "#/components/schemas/Start", description: As the commit stands. Null where only the build's output can tell. }
        warnings: { type: array, items: { $ref: "#/components/schemas/Problem" } }

    JobEvent:
      type: object
      additionalProperties: false
      required: [type, timestamp, data]
      properties:
        type: { enum: [job.succeeded, job.failed, job.cancelled] }
        timestamp: { type: string, format: date-time }
        data: { $ref: "#/components/schemas/Job" }

    Problem:
      type: object
      description: An error or a warning.
      required: [code, message]
      properties:
        code: { type: string, pattern: "^[a-z0-9]+(-[a-z0-9]+)*$", description: Stable; branch on this. }
        message: { type: string, description: The cause. }
        hint: { type: string, description: The way out. }
        file: { type: string, description: A path from the repository's root. }
        line: { type: integer }

    HttpProblem:
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/Problem"
        - type: object
          required: [title, status, detail]
          properties:
            type: { type: string }
            title: { type: string }
            status: { type: integer, minimum: 400 }
            detail: { type: string, description: The same as message. }

    Pairs:
      type: [object, array, string]
      description: An object of names and texts, or NAME=value.
      additionalProperties: { type: [string, number, boolean] }
      items: { type: string }
    HookRequest:
      type: object
      required: [repoUrl, refs, targets]
      properties:
        repoUrl: { type: string, description: Without a password or token. }
        secret:
          type: string
          description: "One that the git host chose, such as GitLab's signing token. Left out, Islet makes one. Only the answer to its creation has it."
        refs:
          $ref: "#/components/schemas/Strings"
          description: Patterns of branches, or of full names if they start with refs/. The wildcards are * and **.
        targets:
          $ref: "#/components/schemas/Strings"
          description: >-
            Names, folders, and globs of either, such as apps/* or @shop/*, which are matched against each pushed commit.
            An item that starts with ! leaves packages out of what the globs match.
        options: { $ref: "#/components/schemas/Options" }
        callbackUrl: { type: string }
    Hook:
      allOf:
        - $ref: "#/components/schemas/HookRequest"
        - type: object
          required: [id, pushUrl, createdBy, createdAt]
          properties:
            id: { type: string }
            pushUrl: { type: string, format: uri, description: For the git host to call. }
            createdBy: { type: string }
            createdAt: { type: string, format: date-time }
    Delivery:
      type: object
      additionalProperties: false
      required: [receivedAt, event, ref, commit, outcome, detail, jobs]
      properties:
        receivedAt: { type: string, format: date-time }
        event: { type: string }
        ref: { type: [string, "null"] }
        commit: { type: [string, "null"] }
        outcome: { enum: [accepted, repeated, ignored, refused] }
        detail: { type: string }
        jobs:
          type: array
          items: { type: string }
          description: Empty in an accepted delivery while its globs wait for the commit. Get the hook to see them later.
    Report:
      type: object
      additionalProperties: false
      required:
        [job, commit, digest, target, manager, layout, totals, monorepo, packages, dependencies, parts, files, leftOut,
         rewritten]
      properties:
        job: { type: string }
        commit: { type: string }
        digest: { type: string }
        target: { type: string }
        manager: { type: string, description: The monorepo's package manager. }
        layout: { enum: [isolate, in-place, workspace, docker] }
        totals: { $ref: "#/components/schemas/Totals", description: The artifact's. }
        monorepo: { $ref: "#/components/schemas/Totals", description: The whole workspace's at this commit. }
        packages:
          type: array
          description: The workspace packages that ship. The target is the first.
          items:
            type: object
            additionalProperties: false
            required: [name, version, path, artifactPath, files, size, dependencies]
            properties:
              name: { type: string }
              version: { type: string }
              path: { type: string, description: Its folder from the workspace root. }
              artifactPath: { type: string, description: Its folder in the artifact. }
              files: { type: integer }
              size: { type: integer }
              dependencies:
                type: array
                description: The paths of the workspace packages that it depends on.
                items: { type: string }
        dependencies:
          type: array
          description: The third-party packages.
          items:
            type: object
            additionalProperties: false
            required: [name, version, origin, location, scope, direct]
            properties:
              name: { type: string }
              version: { type: string }
              origin: { enum: [registry, git, url, file] }
              location: { type: string, description: A URL or path; empty for a registry's package. }
              scope: { enum: [prod, optional, dev] }
              direct: { type: boolean, description: A workspace package asks for it. }
        parts:
          type: array
          description: Sizes by package and top-level entry. The largest is the first.
          items:
            type: object
            additionalProperties: false
            required: [name, files, size]
            properties:
              name: { type: string }
              files: { type: integer }
              size: { type: integer }
        files:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [path, kind, size, part]
            properties:
              path: { type: string }
              kind: { enum: [file, executable, symlink] }
              size: { type: integer }
              part: { type: string }
        leftOut:
          type: array
          items: { $ref: "#/components/schemas/Note" }
        rewritten:
          type: array
          items: { $ref: "#/components/schemas/Note" }

    Totals:
      type: object
      additionalProperties: false
      required: [workspacePackages, thirdPartyPackages, files, size]
      properties:
        workspacePackages: { type: integer }
        thirdPartyPackages: { type: integer, description: Distinct versions. }
        files: { type: [integer, "null"], description: Null for a monorepo whose commit can't be read now. }
        size: { type: [integer, "null"], description: Bytes before compression. }

    Note:
      type: object
      additionalProperties: false
      required: [subject, reason]
      properties:
        subject: { type: string, description: "A file, package, dependency or script." }
        reason: { type: string }

    Why:
      type: object
      additionalProperties: false
      required: [name, versions, total, chains]
      properties:
        name: { type: string }
        versions: { type: array, items: { type: string } }
        total: { type: integer, description: How many chains there are. }
        chains:
          type: array
          description: The shortest of them. Each starts at a workspace package and ends at the one asked for.
          maxItems: 100
          items:
            type: array
            items:
              type: object
              additionalProperties: false
              required: [name, version, workspace, kind, alias]
              properties:
                name: { type: string }
                version: { type: string }
                workspace: { type: boolean }
                kind:
                  enum: [prod, optional, dev, peer, optional-peer, null]
                  description: The edge that leads here.
                alias: { type: [string, "null"], description: The other name that the step before imports it by. }

    Diff:
      type: object
      additionalProperties: false
      required: [job, commit, digest, base, sizeChange, files, dependencies]
      properties:
        job: { type: string }
        commit: { type: string }
        digest: { type: string }
        base:
          type: object
          additionalProperties: false
          required: [job, commit, digest]
          properties:
            job: { type: string }
            commit: { type: string }
            digest: { type: string }
        sizeChange: { type: integer, description: Bytes before compression. }
        files:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [path, change, sizeBefore, sizeAfter]
            properties:
              path: { type: string }
              change: { enum: [added, removed, changed] }
              sizeBefore: { type: [integer, "null"] }
              sizeAfter: { type: [integer, "null"] }
        dependencies:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, change, workspace, before, after, hashChanged]
            properties:
              name: { type: string }
              change: { enum: [added, removed, changed] }
              workspace: { type: boolean }
              before: { type: array, description: Every version in the base., items: { type: string } }
              after: { type: array, description: Every version in this job., items: { type: string } }
              hashChanged: { type: boolean, description: A version that stayed has another hash now. }

    Sbom:
      type: object
      description: The CycloneDX specification defines the members.
      required: [bomFormat, specVersion, metadata, components, dependencies]
      properties:
        bomFormat: { enum: [CycloneDX] }
        specVersion: { enum: ["1.6"] }
        metadata: { type: object, description: The target with the archive's hash. }
        components: { type: array, items: { type: object } }
        dependencies: { type: array, items: { type: object } }

    Provenance:
      type: object
      description: The in-toto and SLSA specifications define the members.
      required: [_type, subject, predicateType, predicate]
      properties:
        _type: { enum: ["https://in-toto.io/Statement/v1"] }
        subject: { type: array, description: The archive., items: { type: object } }
        predicateType: { enum: ["https://slsa.dev/provenance/v1"] }
        predicate: { type: object, required: [buildDefinition, runDetails] }

    AffectedRequest:
      type: object
      additionalProperties: false
      required: [repoUrl, base]
      properties:
        repoUrl:
          type: string
          description: A git URL; in local mode also a path.
          examples: [https://git.example.com/acme/shop.git]
        base:
          type: string
          description: The ref or full commit id to compare with. Forty zeros stand for none, so that every target is new.
          examples: [v1.4.0]
        ref:
          type: [string, "null"]
          description: The newer ref or full commit id; by default the remote's HEAD.
        targets:
          type: [array, string, "null"]
          description: Names, folders and globs; one that starts with ! excludes. By default all but a monorepo's root.
          items: { type: string }
          maxItems: 1000
          examples: [["apps/*"]]
        options: { $ref: "#/components/schemas/Options" }

    Affected:
      type: object
      additionalProperties: false
      required: [baseCommit, commit, targets]
      properties:
        baseCommit: { type: string }
        commit: { type: string }
        targets:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, folder, affected, status, reasons]
            properties:
              name: { type: string }
              folder: { type: string, description: "Its folder in the repository, which works as a job's target." }
              affected: { type: boolean, description: False only if the status is unchanged. }
              status: { type: string, enum: [unchanged, changed, added, deleted, unknown] }
              reasons:
                type: array
                description: The ten nearest causes, in words.
                items: { type: string }

    PackageList:
      type: object
      additionalProperties: false
      required: [commit, ref, packages]
      properties:
        commit: { type: string }
        ref: { type: string, description: The ref's full name. }
        packages:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, version, path, workspaceRoot, manager, dependencies]
            properties:
              name: { type: string }
              version: { type: string }
              path: { type: string, description: Its folder in the repository. }
              workspaceRoot: { type: string }
              manager: { type: string, examples: [pnpm@10.4.0] }
              dependencies:
                type: array
                description: The workspace packages that it depends on.
                items: { type: string }

    Health:
      type: object
      required: [status]
      properties:
        status: { enum: [UP, DOWN, OUT_OF_SERVICE] }
