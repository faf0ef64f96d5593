# Two nodes on PostgreSQL and S3-compatible storage. docs/operations.md says what to put in islet.yaml and .env.
name: islet

x-node: &node
  build: .
  restart: unless-stopped
  depends_on:
    postgres: { condition: service_healthy }
    s3: { condition: service_started }
  environment:
    ISLET_DATABASE_URL: jdbc:postgresql://postgres:5432/islet
    ISLET_DATABASE_USERNAME: islet
    ISLET_DATABASE_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    ISLET_S3_ENDPOINT: http://s3
    ISLET_S3_BUCKET: islet
    ISLET_S3_ACCESS_KEY: islet
    ISLET_S3_SECRET_KEY: ${S3_SECRET:?Set S3_SECRET in .env}
  configs:
    - { source: settings, target: /etc/islet/application.yaml }
  # Docker's default profiles forbid the namespaces and mounts that bubblewrap makes for each build.
  # On Ubuntu 24.04, load packaging/apparmor/islet on the host, and set APPARMOR_PROFILE=islet in .env.
  security_opt: [seccomp=unconfined, "apparmor=${APPARMOR_PROFILE:-unconfined}", systempaths=unconfined, no-new-privileges]
  cap_drop: [ALL]
  # Longer than islet.jobs.drain.
  stop_grace_period: 45s

services:
  node1:
    <<: *node
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["node1:/var/lib/islet"]
  node2:
    <<: *node
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["node2:/var/lib/islet"]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: islet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, islet]
      interval: 2s
      retries: 30

  s3:
    image: andrewgaul/s3proxy:2.6.0
    restart: unless-stopped
    environment:
      S3PROXY_AUTHORIZATION: aws-v2-or-v4
      S3PROXY_IDENTITY: islet
      S3PROXY_CREDENTIAL: ${S3_SECRET:?Set S3_SECRET in .env}
    # Each folder in /data is a bucket.
    volumes: ["artifacts:/data/islet"]

configs:
  settings:
    file: ./islet.yaml

volumes:
  node1:
  node2:
  postgres:
  artifacts:
