# Not from a display: these are the example replies in AG Neovo's protocol manual.
capture: 1
source: the maker's manual
label: SX-19G
menu: {power: "ON", model_name: AGNEOVO SX-19G, input: HDMI 1, volume: 50, sharpness: 20, temperature: 28}
model: agneovo
framing: a6
id: 1
gets:
  - ask: A6 01 00 00 00 03 01 19 BC  # power
    answer: 21 01 00 00 04 01 19 02 3E
  - ask: A6 01 00 00 00 04 01 A2 00 00  # firmware
    answer: 21 01 00 00 06 01 A2 30 30 37 B2  # "007"
  - ask: A6 01 00 00 00 04 01 A2 01 01  # model
    answer: 21 01 00 00 11 01 A2 41 47 4E 45 4F 56 4F 20 53 58 2D 31 39 47 80  # "AGNEOVO SX-19G"
  - ask: A6 01 00 00 00 03 01 AD 08  # input
    answer: 21 01 00 00 05 01 AD FD 0A 7E
  - ask: A6 01 00 00 00 03 01 45 E0  # volume
    answer: 21 01 00 00 04 01 45 32 52
  - ask: A6 01 00 00 00 03 01 33 96  # picture
    answer: 21 01 00 00 08 01 33 64 64 64 14 64 0E
  - ask: A6 01 00 00 00 03 01 2F 8A  # temperature
    answer: 21 01 00 00 04 01 2F 1C 16
  - ask: A6 01 00 00 00 04 01 0F 02 AF  # hours
    answer: 21 01 00 00 05 01 0F 00 0A 21
