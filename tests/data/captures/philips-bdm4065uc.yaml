# Not taken with `capture`. The answers are those that two authors quote from real monitors: the
# model from github.com/samsabra/BDM4065UC11, and the rest, put into frames by us, from
# github.com/gl0wa/philips-sicp-esphome-component, which does not name its monitor.
capture: 1
source: pieced together from two public drivers
label: BDM4065UC
menu: {power: "ON", model_name: BDM4065UC, brightness: 100, contrast: 50, operating_hours: 25723}
model: philips-bdm
framing: a6
id: 1
gets:
  - ask: A6 01 00 00 00 03 01 19 BC  # power
    answer: 21 01 00 00 04 01 19 02 3E
  - ask: A6 01 00 00 00 04 01 A2 01 01  # model
    answer: 21 01 00 00 0C 01 A2 42 44 4D 34 30 36 35 55 43 D5  # "BDM4065UC"
  - ask: A6 01 00 00 00 03 01 33 96  # picture
    answer: 21 01 00 00 08 01 33 64 00 32 32 00 7E
  - ask: A6 01 00 00 00 04 01 0F 02 AF  # hours
    answer: 21 01 00 00 05 01 0F 64 7B 34
  - ask: A6 01 00 00 00 03 01 2F 8A  # temperature
    answer: 21 01 00 00 04 01 00 03 26
  - ask: A6 01 00 00 00 03 01 43 E6  # tone
    answer: 21 01 00 00 04 01 00 03 26
  - ask: A6 01 00 00 00 03 01 23 86  # tiling
    answer: 21 01 00 00 04 01 00 03 26
