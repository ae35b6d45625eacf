# sicp2mqtt's configuration. Values that are commented out show the default or an example.
# `sicp2mqtt check` finds mistakes here, and `sicp2mqtt scan PORT` finds the displays on a port.

mqtt:
  # A name, an address, or a URL such as mqtts://broker.example.org:8883.
  host: localhost
  # port: 1883
  # base_topic: sicp2mqtt
  # username: sicp2mqtt
  # password_file: /etc/sicp2mqtt/password
  # tls: {ca_file: /etc/sicp2mqtt/ca.pem}

# homeassistant: {discovery: true, prefix: homeassistant}

# Seconds between readings.
# poll: {fast: 2, normal: 30, slow: 300}

displays:
  # The key is the display's name in topics: sicp2mqtt/lobby/power/set.
  lobby:
    # Put your own port here. Unlike /dev/ttyUSB0, a path in /dev/serial/by-id never moves.
    port: /dev/serial/by-id/your-adapter
    # id: 1
    # model: auto
    # name: Lobby screen
    # inputs: {HDMI 1: Laptop, HDMI 2: Signage player}
    # sync_clock: true

  # canteen:
  #   port: tcp://192.0.2.10:5000
  #   mac: "00:00:5e:00:53:01"

# groups:
#   ground_floor: [lobby, canteen]
#   wall:
#     layout: [[lobby, canteen]]
