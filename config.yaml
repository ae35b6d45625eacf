# The Home Assistant app. For the bridge's own configuration, see deploy/sicp2mqtt.yaml.
#
# Home Assistant builds an app from the folder of this file alone, so it has to stand above the
# source. It looks beside it for Dockerfile, DOCS.md, icon.png, logo.png and translations/.
name: sicp2mqtt
version: "0.3.0" # as VERSION in the Makefile
slug: sicp2mqtt
description: Control Philips, iiyama, AG Neovo and Planar displays over RS-232 or the network
arch: [aarch64, amd64]
homeassistant: "2024.11.0"
services: ["mqtt:want"]
uart: true
# Wake-on-LAN is a broadcast, which does not leave a container's own network.
host_network: true
map: ["app_config:rw"]
# The form hides an optional field that has no value, unless it is in a section that is named here.
options:
  scan: {}
  displays: []
  mqtt: {}
  verbose: false
schema:
  scan:
    serial_port: device(subsystem=tty)?
    addresses: ["str?"]
    ids: str?
  displays:
    - topic: match(^[A-Za-z0-9_-]+$)
      port: str
      id: int(1,255)?
      model: str?
      name: str?
      area: str?
      mac: str?
      baud: int?
      framing: list(auto|philips|philips-no-group|a6)?
      timeout_ms: int(1,60000)?
      serial_number: str?
      find_in: str?
      max_temperature: int?
      ignore_problems: str?
  mqtt:
    host: str?
    port: port?
    username: str?
    password: password?
  base_topic: str?
  verbose: bool
