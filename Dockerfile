ARG BUILD_IMAGE=rust:1-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /build
# CBC takes minutes to compile, so the dependencies get a layer that changes to src leave alone.
COPY Cargo.toml Cargo.lock ./
RUN mkdir src && touch src/lib.rs && cargo build --release --locked && rm -r src
COPY src src
COPY examples examples
RUN touch src/lib.rs && cargo build --release --locked && strip target/release/allot

FROM ${RUNTIME_IMAGE}
RUN useradd --uid 10001 --no-create-home allot && install -d -o allot -g allot -m 700 /data /keys
COPY --from=build /build/target/release/allot /usr/local/bin/allot
USER 10001
WORKDIR /data
VOLUME /data
# With no ALLOT_KEYS_FILE, who can reach the service is decided by where the port is published.
ENV ALLOT_LISTEN=0.0.0.0:8080 ALLOT_OPEN_TO_ALL=true ALLOT_DATABASE=sqlite:///data/allot.db
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s \
    CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${ALLOT_LISTEN##*:} && printf 'GET /readyz HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["allot"]
CMD ["serve"]
