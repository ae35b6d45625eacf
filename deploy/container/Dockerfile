# From the root of the repository: docker build -f deploy/container/Dockerfile -t sicp2mqtt .

FROM debian:12-slim AS build
WORKDIR /src
COPY tools/ tools/
RUN tools/need-packages build container
COPY . .
RUN make -j"$(nproc)" CFLAGS=-O2 LDFLAGS=-s

FROM build AS gather
RUN deploy/container/make-root build/sicp2mqtt /image

FROM scratch
COPY --from=gather /image/ /
# Group 20 is dialout on Debian and its kin.
USER 10001:20
ENTRYPOINT ["/usr/bin/sicp2mqtt"]
CMD ["run"]
