title: iiyama ProLite TFxx39
manufacturer: iiyama
series: [TFxx39]
note: >-
  From iiyama's test sheet for these touch monitors. Where a tester's remark differs from the
  description, this follows the remark. The sheet marks the remote lock, the power-on state, pixel
  shift, volume limits, platform labels and the build date as unsupported.
framing: a6
status:
  0x00: ok
  0x01: limit over (the value is too high)
  0x02: limit over (the value is too low)
  0x03: command canceled (a wrong value, or not allowed now)
  0x04: parse error (an unknown format, or a bad checksum)
identify:
  - {model_name: "*PL??39*|*TF??39*"}
added: [blink]

option_sets:
  inputs: {HDMI 1: 0x0D, HDMI 2: 0x06, DisplayPort: 0x0A, VGA: 0x05}

commands:
  power:
    get: 0x19
    set: 0x18
    switch: {OFF: 0x01, ON: 0x02}
    poll: fast
    note: Switched off with its own button, the display does not report its power.

  # Identity
  model_name: {get: 0xA1 0x00, type: text, poll: once}
  firmware: {get: 0xA1 0x01, type: text, poll: once}
  serial_number: {get: 0x15, type: text, poll: once}

  # Inputs
  input: {get: 0xAD, set: 0xAC XX 0x00 0x00 0x00, options: inputs, poll: fast, settle_ms: 2000}
  auto_signal_detection: {get: 0x31, set: 0x30, options: {Off: 0x00, On: 0x01}}
  displayport_version: {get: 0xD1, set: 0xD0, options: {"1.1": 0x00, "1.2": 0x01}}

  # Sound
  volume:
    get: 0x45
    set: 0x44
    poll: fast
    fields:
      volume: {byte: 1, range: 0..100}
      audio_out_volume: {byte: 2, range: 0..100}
  volume_up: {set: 0x46, type: action, adjusts: {volume: 1}}
  volume_down: {set: 0x47, type: action, adjusts: {volume: -1}}
  mute: {get: 0x49, set: 0x48, type: switch, poll: fast}
  tone:
    get: 0x43
    set: 0x42
    poll: normal
    fields:
      treble: {byte: 1, range: 0..10}
      bass: {byte: 2, range: 0..10}
      balance: {byte: 3, range: -33..33, offset: -33, note: Added by a remark.}
  audio_source:
    get: 0x41
    set: 0x40
    options: {Auto: 0x00, Audio in: 0x01, HDMI 1: 0x02, HDMI 2: 0x03, DisplayPort: 0x04}
  audio_output: {get: 0x51, set: 0x50, options: {Speakers: 0x00, Line out: 0x01}}

  # Picture
  backlight_level: {get: 0x39, set: 0x38, range: 0..100, poll: normal}
  picture:
    get: 0x33
    set: 0x32
    poll: normal
    fields:
      brightness: {byte: 1, range: 0..100}
      color: {byte: 2, range: 0..100}
      contrast: {byte: 3, range: 0..100}
      sharpness: {byte: 4, range: 0..63, note: The description says 100; a remark corrects it.}
      tint: {byte: 5, range: 0..100}
      black_level: {byte: 6, range: 0..100}
      gamma:
        byte: 7
        options: {Native: 0x01, S gamma: 0x02, "2.2": 0x03, "2.4": 0x04, DICOM: 0x05}
  blink: {type: action, blinks: [backlight_level]}
  picture_style:
    get: 0x3D
    set: 0x3C
    poll: normal
    refresh: [brightness, backlight_level, color_temperature]
    options: {Standard: 0x00, Vivid: 0x01, Movie: 0x02, Custom: 0x03}
    note: The sheet calls `Movie` "Cinema".
  picture_format:
    get: 0x3B
    set: 0x3A
    bits: 0..3
    poll: normal
    options: {Normal: 0x00, "16:10": 0x01, "5:4": 0x02, "4:3": 0x03, Real: 0x04}
    note: A remark replaces the description's codes.
  color_temperature:
    get: 0x35
    set: 0x34
    poll: normal
    options: {Cool: 0x00, Neutral: 0x01, Warm: 0x02, Custom: 0x03}
    note: A remark replaces the description's codes.
  white_balance:
    get: 0x37
    set: 0x36
    note: The display reports every offset as 0, so offsets cannot be read.
    fields:
      red_gain: {byte: 1, range: 0..255}
      green_gain: {byte: 2, range: 0..255}
      blue_gain: {byte: 3, range: 0..255}
      red_offset: {byte: 4, range: 0..255, access: write, default: 0, blank: 0x00}
      green_offset: {byte: 5, range: 0..255, access: write, default: 0, blank: 0x00}
      blue_offset: {byte: 6, range: 0..255, access: write, default: 0, blank: 0x00}
  dynamic_contrast: {get: 0x3F, set: 0x3E, options: {Off: 0x00, On: 0x01}}
  white_wash:
    {get: 0xC3, set: 0xC2, options: {Off: 0x00, 15 min: 0x01, 30 min: 0x02}, source: inferred}
  dot_wash: {get: 0xC5, set: 0xC4, type: switch, source: inferred}

  # VGA
  vga_clock: {get: 0x72, set: 0x71, range: -50..50, offset: -50}
  vga_phase: {get: 0x74, set: 0x73, range: 0..63}
  vga_horizontal_position: {get: 0x76, set: 0x75, range: 0..100}
  vga_vertical_position: {get: 0x78, set: 0x77, range: 0..100}
  vga_auto_adjust:
    set: 0x70 0x40 0x00
    type: action
    settle_ms: 2000
    refresh: [vga_clock, vga_phase, vga_horizontal_position, vga_vertical_position]

  # Schedule
  schedule_N:
    repeat: 1..7
    get: 0x5B 0x0N
    set: 0x5A 0xNX
    source: inferred
    note: >-
      The sheet does not say where a set names its page, nor how a time is left unset. Both are
      taken from iiyama's note for the LHxx42, whose layout this shares.
    fields:
      schedule_N_enabled: {byte: 1, bits: 0..3, type: switch}
      schedule_N_start: {byte: 2, type: time, unset: 0x18 0x3C}
      schedule_N_end: {byte: 4, type: time, unset: 0x18 0x3C}
      schedule_N_input: {byte: 6, options: [{unset: 0x00}, inputs, {Default: 0x18}]}
      schedule_N_days: {byte: 7, bits: 1..7, type: days}
      schedule_N_weekly: {byte: 7, bits: 0, type: switch}
      schedule_N_playlist: {byte: 8, range: 0..7}

  # Starting and saving power
  power_on_logo: {get: 0xDB, set: 0xDA, options: {Off: 0x00, On: 0x01}}
  power_save: {get: 0xC7, set: 0xC6, options: {Off: 0x00, Low: 0x01, High: 0x02}}

  # Controls and menus
  keypad_lock:
    get: 0x1B
    set: 0x1A
    options: {Unlocked: 0x01, Locked: 0x02, Power locked: 0x03, Buttons locked: 0x04}
    note: A remark gives 03 and 04 these meanings, unlike other models.
  touch: {get: 0xD3, set: 0xD2, type: switch, source: inferred}
  touch_mode: {get: 0xD5, set: 0xD4, options: {Normal: 0x00, Glove: 0x01, Through glass: 0x02}}
  osd_language:
    get: 0xC0
    set: 0xC1
    options: {Arabic: 0x0C, Danish: 0x0D, Dutch: 0x11, English: 0x00, Finnish: 0x0F, French: 0x03,
              German: 0x01, Italian: 0x04, Japanese: 0x0A, Norwegian: 0x10, Polish: 0x07,
              Portuguese: 0x0B, Russian: 0x06, Simplified Chinese: 0x02, Spanish: 0x05,
              Swedish: 0x0E, Traditional Chinese: 0x09, Turkish: 0x08}
    note: The tester tried Dutch, English, French, German, Italian, Polish, Russian and Spanish.
  osd_rotation: {get: 0xD9, set: 0xD8, options: {Landscape: 0x00, Portrait: 0x01}}
  info_osd: {get: 0xD7, set: 0xD6, type: switch, source: inferred}
  clock_display: {get: 0x5D, set: 0x5C, type: switch}

  # Health
  operating_hours: {get: 0x0F 0x02, width: 2, range: 0..65535}
  fan: {get: 0xDD, set: 0xDC, options: {Off: 0x02, On: 0x01, Auto: 0x00}}

  # Service
  picture_reset: {set: 0x03, type: action, dangerous: true, refresh: all}
  sound_reset: {set: 0x02, type: action, dangerous: true, refresh: all}
  factory_reset:
    set: 0x01
    type: action
    reply: false
    dangerous: true
    refresh: all
    note: Also moves control to the LAN port, which is why no answer comes.

simulate:
  model_name: PL3239
  firmware: 0.02.02
  serial_number: SN11577000001
  input: HDMI 1
  volume: 25
  audio_out_volume: 30
  treble: 5
  bass: 5
  balance: 0
  backlight_level: 80
  brightness: 50
  color: 55
  contrast: 50
  sharpness: 31
  tint: 50
  black_level: 50
  gamma: "2.2"
  color_temperature: Neutral
  red_gain: 255
  green_gain: 255
  blue_gain: 255
  vga_clock: 0
  touch: ON
  osd_language: English
  operating_hours: 30
  fan: Auto
