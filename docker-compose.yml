# PostgreSQL, the API and workers. docs/operations/setup.md has the three commands that make its secrets.
x-allot: &allot
  build:
    context: .
    args:
      BUILD_IMAGE: ${BUILD_IMAGE:-rust:1-bookworm}
      RUNTIME_IMAGE: ${RUNTIME_IMAGE:-debian:bookworm-slim}
  environment:
    ALLOT_DATABASE: postgres://allot@postgres/allot
    PGPASSWORD: ${POSTGRES_PASSWORD:?is not set; see docs/operations/setup.md}
    ALLOT_KEYS_FILE: /keys/keys.json
    ALLOT_OPEN_TO_ALL: "false"
    ALLOT_LOG_FORMAT: json
    # These are passed on where they are set.
    ALLOT_RETENTION_DAYS:
    ALLOT_WEBHOOK_URL:
    ALLOT_WEBHOOK_SECRET:
  volumes:
    - keys:/keys
  read_only: true
  tmpfs:
    - /tmp
    # The image's volume is for SQLite. Without this, every container would leave an empty one behind.
    - /data:mode=755
  depends_on:
    postgres:
      condition: service_healthy
  restart: unless-stopped
  # Longer than --drain-seconds, so that running jobs can finish.
  stop_grace_period: 30s

services:
  postgres:
    image: ${POSTGRES_IMAGE:-postgres:17-bookworm}
    environment:
      POSTGRES_USER: allot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?is not set; see docs/operations/setup.md}
    volumes:
      - database:/var/lib/postgresql/data
    read_only: true
    tmpfs:
      - /tmp
      - /var/run/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, allot]
      interval: 3s
      retries: 20
    restart: unless-stopped

  api:
    <<: *allot
    command: [serve, --workers, "0"]
    ports:
      # Keys travel in the clear here, so the port stays on loopback, for a proxy that adds TLS.
      - "127.0.0.1:${ALLOT_PORT:-8080}:8080"

  worker:
    <<: *allot
    command: [worker]

volumes:
  database:
  keys:
