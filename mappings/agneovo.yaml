title: AG Neovo
manufacturer: AG Neovo
series: [SX-19G]
note: >-
  From AG Neovo's RS-232 command list for its signage displays, whose only example is the SX-19G.
  No list was found for the QM, NSD, PN, PD and PM series, so check each setting that you use there.
framing: a6
status:
  0x00: ok
  0x01: limit over (the value is too high)
  0x02: limit over (the value is too low)
  0x03: NACK (unknown command)
  0x04: NAV (not available)
identify:
  - {model_name: "*NEOVO*"}
added: [blink]

option_sets:
  locks: {Unlocked: 0x01, Locked: 0x00}

commands:
  power: {get: 0x19, set: 0x18, switch: {OFF: 0x01, ON: 0x02}, poll: fast}

  # Identity
  model_name: {get: 0xA2 0x01, type: text, poll: once}
  firmware: {get: 0xA2 0x00, type: text, poll: once}
  serial_number: {get: 0x15, type: text, poll: once}

  # Inputs
  input:
    get: 0xAD
    set: 0xAC XX XX 0x00 0x00
    poll: fast
    settle_ms: 2000
    unknown: 0xFD 0xFF
    note: The set's last byte would delay the change. It is always sent as 0.
    options:
      HDMI 1: {set: 0x09 0x00, report: 0xFD 0x0A}
      HDMI 2: {set: 0x05 0x01, report: 0xFD 0x09}
      DisplayPort: {set: 0x07 0x01, report: 0xFD 0x0D}
      DVI-D: {set: 0x09 0x01, report: 0xFD 0x0B}
      VGA: {set: 0x05 0x00, report: 0xFD 0x08}
      Component: {set: 0x03 0x00, report: 0xFD 0x06}
      S-Video: {set: 0x01 0x01, report: 0xFD 0x02}
      Video: {set: 0x01 0x00, report: 0xFD 0x01}
      OPS: {set: 0x08 0x00, report: 0xFD 0x0E}
      Card DVI-D: {set: 0x07 0x00}
      USB: {set: 0x08 0x01, report: 0xFD 0x0F}
  signal:
    get: 0x0F 0x01
    byte: 2
    switch: {OFF: 0x01, ON: 0x02}
    poll: fast
    note: Its report looks just like that of `operating_hours`.
  auto_signal_detection: {get: 0xAF, set: 0xAE, options: {Off: 0x00, On: 0x01}}
  vga_auto_adjust: {set: 0x70 0x40 0x00, type: action}

  # Sound
  volume: {get: 0x45, set: 0x44, range: 0..60, poll: fast}
  volume_limits:
    set: 0xB8
    order: [volume_min, volume_start, volume_max]
    refresh: [volume]
    fields:
      volume_min: {byte: 1, range: 0..60, default: 0}
      volume_max: {byte: 2, range: 0..60, default: 60}
      volume_start: {byte: 3, range: 0..60, default: 30}
  tone:
    get: 0x43
    set: 0x42
    poll: normal
    fields:
      treble: {byte: 1, range: -8..8, offset: -50}
      bass: {byte: 2, range: -8..8, offset: -50}

  # Picture
  backlight: {get: 0xA9, set: 0xA8, type: switch, poll: normal}
  backlight_level: {get: 0x31, set: 0x30, range: 0..100, poll: normal}
  picture:
    get: 0x33
    set: 0x32
    poll: normal
    fields:
      brightness: {byte: 1, range: 0..100}
      color: {byte: 2, range: 0..100}
      contrast: {byte: 3, range: 0..100}
      sharpness: {byte: 4, range: 0..20}
      tint: {byte: 5, range: -50..50, offset: -50}
  blink: {type: action, blinks: [backlight, backlight_level]}
  picture_format:
    get: 0x3B
    set: 0x3A
    bits: 0..3
    poll: normal
    options: {"4:3": 0x00, Real: 0x02, Full: 0x03, "16:9": 0x04, Auto: 0x05}
    note: The manual calls `Real` "Unscaled", `Full` "Wide Screen" and `16:9` "Movie expand".
  color_temperature:
    get: 0x35
    set: 0x34
    poll: normal
    options: {6500K: 0x06, 9300K: 0x04, 10000K: 0x03, Custom: 0x00}
    note: The manual also calls the three temperatures Warm, Normal and Cool.
  white_balance:
    get: 0x37
    set: 0x36
    fields:
      red_gain: {byte: 1, range: 0..255}
      green_gain: {byte: 2, range: 0..255}
      blue_gain: {byte: 3, range: 0..255}

  # Video wall
  tiling:
    get: 0x23
    set: 0x22
    note: The manual's formula for reading columns and rows fails on a wall of full width.
    fields:
      tiling: {byte: 1, type: switch}
      tiling_frame_compensation: {byte: 2, type: switch}
      tiling_position: {byte: 3, range: 1..100}
      tiling_columns: {byte: 4, range: 1..10, grid: {base: 10, part: columns}, unknown: 0x00}
      tiling_rows: {byte: 4, range: 1..10, grid: {base: 10, part: rows}, unknown: 0x00}

  # Starting and controls
  power_on_state: {get: 0xA4, set: 0xA3, options: {Off: 0x00, On: 0x01, Last status: 0x02}}
  locks:
    get: 0x1D
    set: 0x1C
    fields:
      remote_lock: {bits: 0, options: locks}
      keypad_lock: {bits: 1, options: locks}
  remote_key:
    set: 0xFD
    retry: false
    refresh: [power, input, volume, picture_format]
    options: {Power: 0xA0, Menu: 0xA1, Input: 0xA2, Format: 0xD1, Info: 0xD2, Back: 0xB2, OK: 0xB1,
              Up: 0xA6, Down: 0xA7, Left: 0xA8, Right: 0xA9,
              Volume up: 0xA3, Volume down: 0xA4, Mute: 0xA5,
              Red: 0xC1, Green: 0xC2, Yellow: 0xC3, Blue: 0xC4,
              "0": 0x00, "1": 0x01, "2": 0x02, "3": 0x03, "4": 0x04,
              "5": 0x05, "6": 0x06, "7": 0x07, "8": 0x08, "9": 0x09}

  # Health and service
  operating_hours: {get: 0x0F 0x02, width: 2, range: 0..65535}
  temperature: {get: 0x2F, range: 0..100, unknown: 0xFF, poll: normal}
  factory_reset: {set: 0xFE, type: action, dangerous: true, refresh: all}

simulate:
  model_name: AGNEOVO SX-19G
  firmware: "007"
  serial_number: HA1A091712345678
  input: HDMI 1
  signal: ON
  volume: 20
  treble: 0
  bass: 0
  backlight: ON
  backlight_level: 90
  brightness: 50
  color: 55
  contrast: 50
  sharpness: 10
  tint: 0
  picture_format: Full
  color_temperature: 9300K
  red_gain: 128
  green_gain: 128
  blue_gain: 128
  power_on_state: Last status
  operating_hours: 4210
  temperature: 34
