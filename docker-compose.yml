services:
  allot:
    build:
      context: .
      args:
        BUILD_IMAGE: ${BUILD_IMAGE:-rust:1-bookworm}
        RUNTIME_IMAGE: ${RUNTIME_IMAGE:-debian:bookworm-slim}
    image: allot
    ports:
      # allot asks for no keys, so the port stays on loopback. Put a proxy in front to open it further.
      - "127.0.0.1:${ALLOT_PORT:-8080}:8080"
    environment:
      ALLOT_LOG_FORMAT: json
    volumes:
      - store:/data
    restart: unless-stopped
    # Longer than --drain-seconds, so that running jobs can finish.
    stop_grace_period: 30s

volumes:
  store:
