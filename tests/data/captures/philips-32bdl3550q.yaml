# Not taken with `capture`. The four texts are what the author of github.com/ivnfer/ficontrol read
# from a real display, put into frames by us. The power reply is one that drivers report of real
# Philips displays. Nothing else is on record, so the replay refuses every other get.
capture: 1
source: pieced together from a public driver
label: 32BDL3550Q
menu: {power: "ON", model_name: 32BDL3550Q, sicp_version: v2.07, platform: BDL3550Q}
model: philips-sicp-2
framing: philips
id: 1
gets:
  - ask: 05 01 00 19 1D  # power
    answer: 06 01 01 19 02 1D
  - ask: 06 01 00 A1 00 A6  # model
    answer: 0F 01 01 A1 33 32 42 44 4C 33 35 35 30 51 B7  # "32BDL3550Q"
  - ask: 06 01 00 A2 00 A5  # SICP version
    answer: 0A 01 01 A2 76 32 2E 30 37 C5  # "v2.07"
  - ask: 06 01 00 A2 01 A4  # platform
    answer: 0D 01 01 A2 42 44 4C 33 35 35 30 51 B7  # "BDL3550Q"
  - ask: 06 01 00 A2 02 A7  # platform version
    answer: 08 01 01 A2 33 2E 30 87  # "3.0"
