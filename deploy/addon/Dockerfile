# The Supervisor builds this in the folder that `make addon` writes.

FROM debian:12-slim AS build
WORKDIR /src
COPY source/ .
RUN tools/need-packages build container && make -j"$(nproc)" && strip build/sicp2mqtt

FROM debian:12-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates curl jq \
        libcjson1 libmosquitto1 libserialport0 libuv1 libyaml-0-2 \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /src/build/sicp2mqtt /usr/bin/
COPY start /usr/bin/start-addon
CMD ["/bin/sh", "/usr/bin/start-addon"]
