# Not taken with `capture`. These are the replies in iiyama's test sheet for the TFxx39 series.
capture: 1
source: the maker's manual
label: TF3239
menu: {power: "ON", model_name: PL3239, red_gain: 80, backlight_level: 80, operating_hours: 30}
model: iiyama-tfxx39
framing: a6
id: 1
gets:
  - ask: A6 01 00 00 00 03 01 19 BC  # power
    answer: 21 01 00 00 04 01 19 02 3E
  - ask: A6 01 00 00 00 04 01 A1 00 03  # model
    answer: 21 01 00 00 0A 01 A1 50 4C 33 32 33 39 20 BD  # "PL3239 "
  - ask: A6 01 00 00 00 03 01 37 92  # white balance
    answer: 21 01 00 00 09 01 37 50 32 45 00 00 00 38
  - ask: A6 01 00 00 00 03 01 39 9C  # backlight
    answer: 21 01 00 00 04 01 39 50 4C
  - ask: A6 01 00 00 00 03 01 35 90  # colour temperature
    answer: 21 01 00 00 04 01 35 01 11
  - ask: A6 01 00 00 00 04 01 0F 02 AF  # hours
    answer: 21 01 00 00 05 01 0F 00 1E 35
