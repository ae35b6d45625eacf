title: iiyama ProLite LH and LE
manufacturer: iiyama
series: [LHxx42, LHxx52, LHxx60, LHxx66, LHxx75, LHxx81, LExx40, LExx64, other LH and LE (assumed)]
source: drivers
note: >-
  For the LHxx42 and LHxx52, this follows iiyama's application note. Public drivers use some of the
  same commands on the LHxx60, LHxx66, LHxx75, LExx40 and LExx64. iiyama gives the LHxx81, the
  Txx29AS and some LHxx64 the same command list as the LHxx66. For other series there is no source.
  iiyama vouches only for what a display's own menu has too. In that menu, RS232 routing chooses
  between the serial port and LAN. The LHxx42UHS-B1 runs at 115200 baud.
framing: a6
status:
  0x00: ok
  0x01: limit over (the value is too high)
  0x02: limit over (the value is too low)
  0x03: command canceled (a wrong value, or not allowed now)
  0x04: parse error (an unknown format, or a bad checksum)
# No source shows the name that one of these gives. So a display also counts if it answers both of
# these gets, as no other known family does. The 4 and 6 of an LE series keep out words like "LED".
identify:
  - {model_name: "LH????*|LE??4?*|LE??6?*|* LH????*|* LE??4?*|* LE??6?*"}
  - {model_name: "?*", sicp_version: "?*"}
added: [blink]

option_sets:
  lh_inputs: {HDMI 1: 0x0D, HDMI 2: 0x06, HDMI 3: 0x0F, HDMI 4: 0x19, DisplayPort: 0x0A,
              DisplayPort 2: 0x07, DVI-D: 0x0E, VGA: 0x05, Component: 0x03, S-Video: 0x02,
              Video: 0x01, OPS: 0x0B, Card DVI-D: 0x09, USB: 0x0C, USB 2: 0x08, Browser: 0x10,
              SmartCMS: 0x11, Media server: 0x12, Internal storage: 0x13, Media player: 0x16,
              PDF player: 0x17, Custom: 0x18}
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
    note: >-
      Whether it can be switched on over LAN depends on Power Save in its menu. The LHxx42 and
      LHxx52 need Mode 3 or 4. The drivers for the LHxx60 and LHxx75 use Wake-on-LAN.

  # Identity
  model_name: {get: 0xA1 0x00, type: text, poll: once}
  firmware: {get: 0xA1 0x01, type: text, poll: once}
  build_date: {get: 0xA1 0x02, type: text, poll: once}
  sicp_version: {get: 0xA2 0x00, type: text, poll: once, note: The manual calls the protocol OTSC.}
  platform: {get: 0xA2 0x01, type: text, poll: once}
  platform_version: {get: 0xA2 0x02, type: text, poll: once}
  serial_number: {get: 0x15, type: text, poll: once}

  # Input and sound
  input:
    get: 0xAD
    set: 0xAC XX 0x00 0x00 0x00
    poll: fast
    settle_ms: 2000
    options: lh_inputs
  volume:
    get: 0x45
    set: 0x44
    poll: fast
    fields:
      volume: {byte: 1, range: 0..100}
      audio_out_volume: {byte: 2, range: 0..100}
  volume_limits:
    set: 0xB8
    order: [volume_min, volume_start, volume_max]
    refresh: [volume]
    fields:
      volume_min: {byte: 1, range: 0..100, default: 0}
      volume_max: {byte: 2, range: 0..100, default: 100}
      volume_start: {byte: 3, range: 0..100, default: 30}
  tone:
    get: 0x43
    set: 0x42
    poll: normal
    note: >-
      The manual's examples give a bass of 10 as the byte 10 rather than 0A. Its change history
      limits this range to some platforms, and one driver offers 0 to 100.
    fields:
      treble: {byte: 1, range: 0..10}
      bass: {byte: 2, range: 0..10}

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
  blink: {type: action, blinks: [brightness]}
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
    note: >-
      By the manual, every offset is reported as 0, so offsets cannot be read. Any other value that
      a display reports is written back.
    fields:
      red_gain: {byte: 1, range: 0..255}
      green_gain: {byte: 2, range: 0..255}
      blue_gain: {byte: 3, range: 0..255}
      red_offset: {byte: 4, range: 0..255, access: write, default: 0, blank: 0x00}
      green_offset: {byte: 5, range: 0..255, access: write, default: 0, blank: 0x00}
      blue_offset: {byte: 6, range: 0..255, access: write, default: 0, blank: 0x00}
  pixel_shift_interval: {get: 0xB1, set: 0xB2, range: 0..900, scale: 10, options: {Auto: 0x5B}}
  vga_auto_adjust: {set: 0x70 0x40 0x00, type: action}

  # Schedule
  schedule_N:
    repeat: 1..7
    get: 0x5B 0x0N
    set: 0x5A 0xNX
    send_first: {schedule_N_enabled: OFF}
    note: >-
      The browser and the two players need a playlist from 1 to 7. An LHxx66 follows new times only
      when the schedule is switched on afterwards, so the bridge first writes it switched off.
    fields:
      schedule_N_enabled: {byte: 1, bits: 0..3, type: switch}
      schedule_N_start: {byte: 2, type: time, unset: 0x18 0x3C}
      schedule_N_end: {byte: 4, type: time, unset: 0x18 0x3C}
      schedule_N_input: {byte: 6, options: [{unset: 0x00}, lh_inputs]}
      schedule_N_days: {byte: 7, bits: 1..7, type: days}
      schedule_N_weekly: {byte: 7, bits: 0, type: switch}
      schedule_N_playlist: {byte: 8, range: 0..7}

  # Starting and controls
  power_on_state: {get: 0xA4, set: 0xA3, options: {Off: 0x00, On: 0x01, Last status: 0x02}}
  remote_lock: {get: 0x1D, set: 0x1C, options: [locks, {Primary: 0x05, Secondary: 0x06}]}
  keypad_lock: {get: 0x1B, set: 0x1A, options: locks}
  remote_key:
    set: 0xDB
    retry: false
    refresh: [power, input, volume, picture_format]
    source: single
    note: iiyama's notes do not have it, and the driver does not name its display.
    options: {Power: 0xA0, Menu: 0xA1, Input: 0xA2, Format: 0xD1, Info: 0xD2, Back: 0xB2, OK: 0xB1,
              Up: 0xA6, Down: 0xA7, Left: 0xA8, Right: 0xA9,
              Volume up: 0xA3, Volume down: 0xA4, Mute: 0xA5,
              Red: 0xC1, Green: 0xC2, Yellow: 0xC3, Blue: 0xC4,
              "0": 0x00, "1": 0x01, "2": 0x02, "3": 0x03, "4": 0x04,
              "5": 0x05, "6": 0x06, "7": 0x07, "8": 0x08, "9": 0x09}
  osd_language:
    get: 0xC0
    set: 0xC1
    options: {Arabic: 0x0C, Danish: 0x0D, Dutch: 0x11, English: 0x00, Finnish: 0x0F, French: 0x03,
              German: 0x01, Italian: 0x04, Japanese: 0x0A, Norwegian: 0x10, Polish: 0x07,
              Portuguese: 0x0B, Russian: 0x06, Simplified Chinese: 0x02, Spanish: 0x05,
              Swedish: 0x0E, Traditional Chinese: 0x09, Turkish: 0x08}

  # Health
  operating_hours: {get: 0x0F 0x02, width: 2, range: 0..65535}

simulate:
  model_name: LH4366UHSB-B1AG
  firmware: LU66M79-B11-19
  build_date: Jun 02 2023
  sicp_version: v3.00
  platform: Andes
  platform_version: "1.0"
  serial_number: "11924312345678"
  input: HDMI 1
  volume: 25
  audio_out_volume: 30
  treble: 5
  bass: 5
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
  osd_language: English
  operating_hours: 1520
