extends: agneovo
title: AG Neovo QX and TBX
series: [QX, TBX-2201]
source: summary
note: >-
  AG Neovo's second command set, from two machine-made summaries of the TBX-2201's command list. For
  the QX, one driver has power, input, volume, brightness, the hours, the model and the firmware,
  and the rest is assumed. The name that these displays report is not on record, so `model: auto`
  may miss them. The network settings can only be read.
identify:
  - {model_name: "*QX*|*TBX*"}

commands:
  # Identity
  serial_number: ~

  # Network
  network_name: {get: 0x0A, type: text, poll: once}
  mac_address: {get: 0x06 0x03, report: 0x06 XX 0x03, byte: 3, type: text, form: mac, poll: once}
  ip_address:
    get: 0x06 0x01
    report: 0x06 XX 0x01
    byte: 3
    type: text
    form: ip
    poll: once
    also_reports:
      dhcp: {byte: 1, switch: {OFF: 0x02, ON: 0x01}}
  subnet_mask: {get: 0x06 0x02, report: 0x06 XX 0x02, byte: 3, type: text, form: ip, poll: once}
  gateway: {get: 0x06 0x04, report: 0x06 XX 0x04, byte: 3, type: text, form: ip, poll: once}
  dns_1: {get: 0x06 0x05, report: 0x06 XX 0x05, byte: 3, type: text, form: ip, poll: once}
  dns_2: {get: 0x06 0x06, report: 0x06 XX 0x06, byte: 3, type: text, form: ip, poll: once}

  # Inputs
  input:
    set: 0xAC XX 0x00 0x00 0x00
    skip: [0x00, 0xFD]
    unknown: 0xFF
    source: single
    note: The QX reports no input while it has no signal. The TBX-2201 lacks this command.
    options: {HDMI 1: 0x22, DisplayPort: 0x23, DVI-D: 0x21, VGA: 0x20}
  signal: ~
  auto_signal_detection: ~
  vga_auto_adjust: ~
  hdmi_range: {get: 0x51, set: 0x50, options: {Full: 0x00, Limited: 0x01}}

  # Sound
  volume: {range: 0..100, in_standby: true}
  mute: {get: 0xE1, set: 0xE0, type: switch, poll: fast}
  volume_limits: ~
  tone: ~

  # Picture
  backlight: ~
  backlight_level: {in_standby: true}
  picture: ~
  brightness: {get: 0xC1, set: 0xC0, range: 0..100, poll: normal, in_standby: true}
  contrast: {get: 0xC3, set: 0xC2, range: 0..100, poll: normal}
  black_level: {get: 0xC5, set: 0xC4, range: 0..100, poll: normal}
  sharpness: {get: 0xC7, set: 0xC6, range: 0..100, poll: normal}
  tint: {get: 0xC9, set: 0xC8, range: 0..100, poll: normal, note: The manual's "Hue".}
  color: {get: 0xCB, set: 0xCA, range: 0..100, poll: normal, note: The manual's "Saturation".}
  gamma: {get: 0xDD, set: 0xDC, options: {"2.0": 0x04, "2.2": 0x00, "2.4": 0x01, S gamma: 0x05}}
  picture_format: ~
  color_temperature:
    options: {Warm: 0x20, Neutral: 0x24, Cool: 0x21, Custom: 0x23}
    note: The manual calls `Custom` "User".
  white_balance: {get: 0x67, set: 0x66}
  dynamic_contrast: {get: 0xD3, set: 0xD2, options: {Off: 0x00, On: 0x01}}
  noise_reduction: {get: 0xDF, set: 0xDE, options: {Off: 0x00, Low: 0x01, Medium: 0x02, High: 0x03}}
  blue_screen: {get: 0x57, set: 0x56, type: switch}
  anti_burn_in:
    get: 0xE5
    set: 0xE4
    fields:
      pixel_shift: {byte: 1, type: switch}
      pixel_shift_period: {byte: 2, options: {4 h: 0x01, 5 h: 0x02, 6 h: 0x03, 8 h: 0x04}}
      pixel_shift_mode: {byte: 3, options: {A: 0x01, B: 0x02, C: 0x03}}
  tiling: ~

  # Starting and saving power
  power_on_state: ~
  power_on_logo: {get: 0x59, set: 0x58, options: {Off: 0x00, On: 0x01}}
  power_save: {get: 0xE3, set: 0xE2, options: {Off: 0x00, On: 0x01}}

  # Controls, lights and menus
  locks:
    in_standby: true
    note: >-
      The TBX-2201 cannot lock its power button alone, so lock `keypad_lock` first. None of its
      listed combinations locks the remote control.
    fields:
      power_button_lock: {bits: 2, options: locks}
  remote_key: ~
  power_led: {get: 0x53, set: 0x52, type: switch}
  info_osd: {get: 0x55, set: 0x54, type: switch, note: The manual's "Signal Info".}

  # Health and service
  temperature: ~
  factory_reset: ~

simulate:
  model_name: AGNEOVO QX-43
  network_name: AGN QX-43
  ip_address: 192.0.2.43
  subnet_mask: 255.255.255.0
  gateway: 192.0.2.1
  dns_1: 192.0.2.1
  dns_2: 192.0.2.2
  mac_address: "02:00:00:00:00:43"
  volume: 25
  black_level: 50
  sharpness: 50
  tint: 50
  gamma: "2.2"
  color_temperature: Neutral
  power_led: ON
