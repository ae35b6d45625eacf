# sicp2mqtt's configuration. A line that starts with # does nothing: remove the # to use it.
# "sicp2mqtt scan PORT" finds your displays, and prints the displays part for you.
# After a change, run "sicp2mqtt check", and then "systemctl reload sicp2mqtt".

mqtt:
  # The broker: a name, an address, or a URL such as mqtts://broker.example.org:8883.
  host: localhost
  # port: 1883
  # base_topic: sicp2mqtt
  # username: sicp2mqtt
  # password_file: /etc/sicp2mqtt/password
  # tls: {ca_file: /etc/sicp2mqtt/ca.pem}

# homeassistant: {discovery: true, prefix: homeassistant}

# Seconds between readings. Power, input and volume are among the fast ones.
# poll: {fast: 2, normal: 30, slow: 300}

displays:
  # "lobby" is the display's name in topics, as in sicp2mqtt/lobby/power/set.
  lobby:
    # Put your own port here. Unlike /dev/ttyUSB0, a path in /dev/serial/by-id never moves.
    port: /dev/serial/by-id/your-adapter
    # id: 1                # the monitor ID in its menu
    # model: auto          # or a name that "sicp2mqtt models" lists
    # name: Lobby screen   # what Home Assistant calls it
    # inputs: {HDMI 1: Laptop, HDMI 2: Signage player}
    # sync_clock: true     # keeps its clock at this computer's time

  # canteen:
  #   port: tcp://192.0.2.10:5000
  #   mac: "00:00:5e:00:53:01"   # for Wake-on-LAN

# profiles:
#   open: {power: ON, input: HDMI 1}
#   closed: {power: OFF}

# groups:
#   ground_floor:
#     displays: [lobby, canteen]
#     profile: closed      # whenever the timetable names no other
#     timetable:
#       - {profile: open, days: Mon-Fri, from: "08:00", to: "20:00"}
#   wall:
#     layout: [[lobby, canteen]]   # the rows of a video wall, from the top
