# The Home Assistant app. For Docker or Podman, use deploy/container/Dockerfile.

FROM debian:12-slim AS build
WORKDIR /src
COPY tools/ tools/
RUN tools/need-packages build container
COPY . .
RUN make -j"$(nproc)" CFLAGS=-O2 LDFLAGS=-s

FROM debian:12-slim
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
        ca-certificates python3 python3-yaml tzdata \
        libcjson1 libmosquitto1 libserialport0 libuv1 libyaml-0-2 \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /src/build/sicp2mqtt /usr/bin/
COPY deploy/app/start /usr/bin/start-app
CMD ["/usr/bin/python3", "/usr/bin/start-app"]
