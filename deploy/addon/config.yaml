# `make addon` puts this folder together with the source, and writes the version.
name: sicp2mqtt
version: "0"
slug: sicp2mqtt
description: Control Philips, iiyama, AG Neovo and Planar displays over RS-232 or the network
arch: [aarch64, amd64, armv7]
homeassistant: "2024.11.0"
services: ["mqtt:need"]
uart: true
# Wake-on-LAN is a broadcast, which does not leave a container's own network.
host_network: true
map: [addon_config]
options:
  displays: []
  verbose: false
schema:
  displays:
    - topic: match(^[A-Za-z0-9_-]+$)
      port: str
      id: int(1,255)?
      model: str?
      name: str?
      mac: str?
      baud: int?
  base_topic: str?
  verbose: bool
