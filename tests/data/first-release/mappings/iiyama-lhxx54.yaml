title: iiyama ProLite LHxx54
manufacturer: iiyama
note: >-
  From iiyama's application note for the LH3254HS to LH9854UHS. It lists a standard set, and
  vouches only for what a display's own menu has too.
framing: a6
status:
  0x00: ok
  0x01: limit over (the value is too high)
  0x02: limit over (the value is too low)
  0x03: command canceled (a wrong value, or not allowed now)
  0x04: parse error (an unknown format, or a bad checksum)
identify:
  - {model_name: "*LH??54*|*PL??54*"}

option_sets:
  locks:
    Unlocked: 0x01
    Locked: 0x02
    Locked except power: 0x03
    Locked except volume: 0x04
    Locked except power and volume: 0x07

commands:
  power:
    get: 0x19
    set: 0x18
    switch: {OFF: 0x01, ON: 0x02}
    poll: fast
    note: To be switched on over LAN, the display needs Power Save set to Mode 2 in its menu.

  # Identity
  model_name: {get: 0xA1 0x00, type: text, poll: once}
  firmware: {get: 0xA1 0x01, type: text, poll: once}
  build_date: {get: 0xA1 0x02, type: text, poll: once}
  sicp_version: {get: 0xA2 0x00, type: text, poll: once, note: The manual calls the protocol OTSC.}
  platform: {get: 0xA2 0x01, type: text, poll: once}
  platform_version: {get: 0xA2 0x02, type: text, poll: once}

  # Input and sound
  input:
    get: 0xAD
    set: 0xAC XX 0x00 0x00 0x00
    poll: fast
    settle_ms: 2000
    options: {HDMI 1: 0x0D, HDMI 2: 0x06, HDMI 3: 0x0F, HDMI 4: 0x19, DisplayPort: 0x0A,
              DisplayPort 2: 0x07, DVI-D: 0x0E, VGA: 0x05, Component: 0x03, S-Video: 0x02,
              Video: 0x01, OPS: 0x0B, Card DVI-D: 0x09, USB: 0x0C, USB 2: 0x08, Browser: 0x10,
              SmartCMS: 0x11, Media server: 0x12, Internal storage: 0x13, Media player: 0x16,
              PDF player: 0x17, Custom: 0x18}
  volume:
    get: 0x45
    set: 0x44
    poll: fast
    note: The manual has it only among its opening examples, and without the report.
    fields:
      volume: {byte: 1, range: 0..100}
      audio_out_volume: {byte: 2, range: 0..100}

  # Picture
  picture:
    get: 0x33
    set: 0x32
    poll: normal
    fields:
      brightness: {byte: 1, range: 0..100}
      color: {byte: 2, range: 0..100}
      contrast: {byte: 3, range: 0..100}
      sharpness: {byte: 4, range: 0..100}
      tint: {byte: 5, range: 0..100}
      black_level: {byte: 6, range: 0..100}
      gamma:
        byte: 7
        options: {Native: 0x01, S gamma: 0x02, "2.2": 0x03, "2.4": 0x04, DICOM: 0x05}
  picture_format:
    get: 0x3B
    set: 0x3A
    bits: 0..3
    poll: normal
    options: {Normal: 0x00, Custom: 0x01, Real: 0x02, Full: 0x03, "21:9": 0x04, Dynamic: 0x05,
              "16:9": 0x06}
  color_temperature:
    get: 0x35
    set: 0x34
    poll: normal
    options: {Native: 0x01, 3000K: 0x0D, 4000K: 0x0A, 5000K: 0x09, 6500K: 0x06, 7500K: 0x05,
              9300K: 0x04, 10000K: 0x03, User 1: 0x00, User 2: 0x12}
  white_balance:
    get: 0x37
    set: 0x36
    note: The display reports every offset as 0, so offsets cannot be read.
    fields:
      red_gain: {byte: 1, range: 0..255}
      green_gain: {byte: 2, range: 0..255}
      blue_gain: {byte: 3, range: 0..255}
      red_offset: {byte: 4, range: 0..255, access: write, default: 0}
      green_offset: {byte: 5, range: 0..255, access: write, default: 0}
      blue_offset: {byte: 6, range: 0..255, access: write, default: 0}

  # Starting and controls
  power_on_state: {get: 0xA4, set: 0xA3, options: {Off: 0x00, On: 0x01, Last status: 0x02}}
  remote_lock: {get: 0x1D, set: 0x1C, options: [locks, {Primary: 0x05, Secondary: 0x06}]}
  keypad_lock: {get: 0x1B, set: 0x1A, options: locks}

simulate:
  model_name: LH5554UHS-B1AG
  firmware: V1.012
  build_date: Jun 02 2023
  sicp_version: V1.0
  platform: Andes
  platform_version: "1.0"
  input: HDMI 1
  volume: 25
  audio_out_volume: 30
  brightness: 70
  color: 55
  contrast: 50
  sharpness: 40
  tint: 50
  black_level: 50
  gamma: "2.2"
  picture_format: Full
  color_temperature: 6500K
  red_gain: 255
  green_gain: 255
  blue_gain: 255
  power_on_state: Last status
