title: Planar RA series
manufacturer: Planar
series: [RA]
note: >-
  From Planar's RS-232 manual. It shares its framing with iiyama and AG Neovo, but hardly a code.
  The combined picture (AA, AB) and tone (AE, AF) commands are left out: they repeat the single
  ones, and the first contradicts both them and itself.
framing: a6
broadcast: false
status:
  0x00: ok
  0x01: limit over (the value is too high)
  0x02: limit over (the value is too low)
  0x03: NACK (unknown command)
  0x04: NAV (not available)
# Nothing gives the model's name, but no other maker answers this get. On an AG Neovo QX it sets
# the hue, so it is sent only to a display whose other answers rule that table out.
identify:
  - {sicp_version: "?*"}
added: [blink]

option_sets:
  inputs: {HDMI 1: 0x03, HDMI 2: 0x04, DisplayPort: 0x05, DVI-D: 0x07, VGA: 0x0A, Component: 0x08,
           Video: 0x09, OPS: 0x06}
  levels: {Off: 0x00, Low: 0x01, Medium: 0x02, High: 0x03}
  locks: {Unlocked: 0x00, Locked: 0x01}
  off_on: {Off: 0x00, On: 0x01}

commands:
  power: {get: 0xA4, set: 0xA3, switch: {OFF: 0x01, ON: 0x02}, poll: fast}

  # Identity
  sicp_version:
    get: 0xC8 0x00
    type: text
    poll: once
    note: The manual titles C8 "Model Name" and misprints it as C6. It gives only versions.
  firmware: {get: 0xC8 0x01, type: text, poll: once}
  serial_number:
    get: 0xC4
    type: text
    poll: once
    source: inferred
    note: The manual has it only in its summary.

  # Inputs
  input:
    get: 0xA6
    set: 0xA5
    options: inputs
    poll: fast
    settle_ms: 2000
    note: >-
      The manual calls `Component` "YPbPr" and `Video` "AV". Its example report misprints the code
      as A4.
  auto_signal_detection: {get: 0x68, set: 0x67, options: [off_on, {Failover: 0x02}]}
  failover:
    get: 0x6B
    set: 0x6A
    fields:
      failover_N:
        count: 7
        unknown: 0x00
        options: {HDMI 1: 0x01, HDMI 2: 0x02, DisplayPort: 0x03, DVI-D: 0x05, VGA: 0x08,
                  Component: 0x06, Video: 0x07, OPS: 0x04}
  hdmi_cec: {get: 0x78, set: 0x77, options: off_on}
  displayport_version: {get: 0x94, set: 0x93, options: {"1.1": 0x00, "1.2": 0x01}}

  # Sound
  volume: {get: 0xAD, set: 0xAC, range: 0..60, poll: fast}
  volume_up: {set: 0xB1 0x01, type: action, adjusts: {volume: 1}}
  volume_down: {set: 0xB1 0x00, type: action, adjusts: {volume: -1}}
  volume_limits:
    set: 0xB3
    order: [volume_min, volume_start, volume_max]
    refresh: [volume]
    fields:
      volume_min: {byte: 1, range: 0..60, default: 0}
      volume_max: {byte: 2, range: 0..60, default: 60}
      volume_start: {byte: 3, range: 0..60, default: 30}
  audio_out_volume: {get: 0x3D, set: 0x3C, range: 0..60, poll: normal}
  sound_style:
    get: 0x32
    set: 0x31
    poll: normal
    refresh: [treble, bass, surround]
    options: {Custom: 0x00, Original: 0x01, Movie: 0x02, Music: 0x03, Game: 0x04, News: 0x05}
  treble: {get: 0x36, set: 0x35, range: -8..8, offset: -8, poll: normal}
  bass: {get: 0x34, set: 0x33, range: -8..8, offset: -8, poll: normal}
  balance: {get: 0x38, set: 0x37, range: -8..8, offset: -8, poll: normal}
  surround: {get: 0x3B, set: 0x3A, type: switch}
  auto_volume_leveling: {get: 0x3F, set: 0x3E, type: switch}
  clear_sound: {get: 0x44, set: 0x43, type: switch}
  speakers: {get: 0x42, set: 0x41, type: switch}

  # Picture
  blink: {type: action, blinks: [backlight_level]}
  picture_style:
    get: 0x02
    set: 0x01
    poll: normal
    refresh: [backlight_level, brightness, color, contrast, sharpness, color_temperature]
    options: {Custom: 0x00, Vivid: 0x01, Natural: 0x02, Standard: 0x03, Movie: 0x04, Photo: 0x05,
              Energy saving: 0x06}
    note: Here and in `sound_style`, the manual calls `Custom` "Personal".
  backlight_level: {get: 0x04, set: 0x03, range: 0..100, poll: normal}
  brightness: {get: 0x1F, set: 0x1E, range: 0..100, poll: normal}
  color: {get: 0x06, set: 0x05, range: 0..100, poll: normal}
  contrast: {get: 0x1D, set: 0x1C, range: 0..100, poll: normal}
  sharpness: {get: 0x08, set: 0x07, range: 0..20, poll: normal}
  tint: {get: 0x22, set: 0x21, range: -50..50, offset: -50, poll: normal, note: The manual's "Hue".}
  gamma:
    get: 0x16
    set: 0x15
    options: {"1.8": 0x00, "1.9": 0x01, "2.0": 0x02, "2.1": 0x03, "2.2": 0x04, "2.3": 0x05,
              "2.4": 0x06, "2.5": 0x07}
  picture_format:
    get: 0x26
    set: 0x25
    poll: normal
    options: {Auto: 0x00, "16:9": 0x01, Full: 0x02, Real: 0x03, "4:3": 0x04}
    note: The manual calls `Auto` "Auto Zoom", `Full` "Wide" and `Real` "Unscaled".
  color_temperature:
    get: 0x18
    set: 0x17
    poll: normal
    options: {3200K: 0x03, 6500K: 0x02, 9300K: 0x01, 10000K: 0x00, Custom: 0x04}
  white_balance:
    get: 0x1B
    set: 0x1A
    note: Available only while `color_temperature` is `Custom`.
    fields:
      red_gain: {byte: 1, range: 0..255}
      green_gain: {byte: 2, range: 0..255}
      blue_gain: {byte: 3, range: 0..255}
      red_offset: {byte: 4, range: 0..255}
      green_offset: {byte: 5, range: 0..255}
      blue_offset: {byte: 6, range: 0..255}
  color_space:
    {get: 0x24, set: 0x23, options: {Auto: 0x00, RGB video: 0x01, RGB PC: 0x02, YUV: 0x03}}
  color_enhancement: {get: 0x14, set: 0x13, options: levels}
  dynamic_contrast: {get: 0x12, set: 0x11, options: levels}
  noise_reduction:
    get: 0x0B
    set: 0x0A
    options: levels
    note: In all such levels, the manual calls `Low` "Minimum" and `High` "Maximum".
  mpeg_artifact_reduction: {get: 0x0D, set: 0x0C, type: switch}
  advanced_sharpness: {get: 0x0F, set: 0x0E, type: switch}
  pixel_shift: {get: 0x7F, set: 0x7E, type: switch}

  # Position
  position:
    get: 0x28
    note: >-
      The same two bytes have one scale for VGA and another for digital inputs. The manual's section
      misprints this report as 26, and the shifts as 25.
    fields:
      horizontal_position: {byte: 1, range: -16..16, offset: -16, when: {input: "!VGA"}}
      vertical_position: {byte: 2, range: -16..16, offset: -16, when: {input: "!VGA"}}
      vga_horizontal_position: {byte: 1, range: 0..100, when: {input: VGA}}
      vga_vertical_position: {byte: 2, range: 0..100, when: {input: VGA}}
  picture_shift_up: {set: 0x27 0x01, type: action, refresh: [vertical_position]}
  picture_shift_down: {set: 0x27 0x02, type: action, refresh: [vertical_position]}
  picture_shift_left: {set: 0x27 0x03, type: action, refresh: [horizontal_position]}
  picture_shift_right: {set: 0x27 0x04, type: action, refresh: [horizontal_position]}
  vga_resolution:
    get: 0x2B
    set: 0x2A
    confirm: readback
    unknown: 0x00 0x00
    note: >-
      The resolutions of 768 lines and those of 1050 are set with the same codes, so you can choose
      only among those with as many lines as the present signal.
    value_requires:
      "*x768": {vga_resolution: "*x768"}
      "*x1050": {vga_resolution: "*x1050"}
    options:
      1366x768: {set: 0x00, report: 0x01 0x00}
      1360x768: {set: 0x01, report: 0x01 0x01}
      1280x768: {set: 0x02, report: 0x01 0x02}
      1024x768: {set: 0x03, report: 0x01 0x03}
      1680x1050: {set: 0x00, report: 0x02 0x00}
      1440x1050: {set: 0x01, report: 0x02 0x01}
  vga_auto_adjust: {set: 0xFC, type: action, refresh: [vga_horizontal_position], settle_ms: 2000}

  # Video wall
  tiling:
    get: 0x52
    set: 0x51
    note: The manual's table starts the position at 00, but its examples send position 2 as 02.
    fields:
      tiling: {byte: 1, type: switch}
      tiling_columns: {byte: 2, range: 1..10}
      tiling_rows: {byte: 3, range: 1..10}
      tiling_position: {byte: 4, range: 1..100}
      tiling_frame_compensation: {byte: 5, type: switch}
      tiling_frame_horizontal: {byte: 6, width: 2, range: 0..800}
      tiling_frame_vertical: {byte: 8, width: 2, range: 0..800}

  # Clock and schedule
  schedule_N:
    repeat: 1..7
    get: 0x74 0x0N
    set: 0x73 0xNX
    fields:
      schedule_N_enabled: {byte: 1, bits: 0..3, type: switch}
      schedule_N_start: {byte: 2, type: time, unset: 0x18 0x3C}
      schedule_N_end: {byte: 4, type: time, unset: 0x18 0x3C}
      schedule_N_input: {byte: 6, options: [{unset: 0x00}, inputs]}
      schedule_N_days: {byte: 7, bits: 1..7, type: days}
      schedule_N_weekly: {byte: 7, bits: 0, type: switch}
  date: {get: 0x6F, set: 0x6E, type: date, range: 2014..2099}
  time: {get: 0x72, set: 0x71, type: time}
  daylight_saving: {get: 0x6D, set: 0x6C, switch: {OFF: 0x01, ON: 0x00}, refresh: [time]}

  # Starting and saving power
  power_on_state: {get: 0x86, set: 0x85, options: {Off: 0x01, On: 0x00, Last status: 0x02}}
  power_on_delay: {get: 0x8B, set: 0x8A, range: 0..60}
  power_on_logo:
    get: 0x8D
    set: 0x8C
    options: off_on
    note: The manual's section repeats parts of the switch-on delay by mistake.
  sleep_timer: {get: 0x76, set: 0x75, range: 0..240, note: The unit is assumed.}
  smart_power: {get: 0x82, set: 0x81, options: off_on}
  apm_delay: {get: 0x8F, set: 0x8E, range: 0..60}
  eco_mode:
    get: 0x66
    set: 0x65
    options: {Normal: 0x00, Low power standby: 0x01}
    warning:
      Low power standby: In low power standby, the display may not hear the command to switch on.
  wake_on_lan:
    get: 0x84
    set: 0x83
    type: switch
    warning:
      OFF: If the display leaves the network while it is off, the bridge cannot switch it on.

  # Controls, lights and menus
  remote_lock: {get: 0x7D, set: 0x7C, options: locks}
  keypad_lock: {get: 0x7B, set: 0x7A, options: locks}
  remote_key:
    set: 0xDB
    retry: false
    refresh: [power, input, volume, picture_format]
    options: {Power: 0xA0, Menu: 0xA1, Input: 0xA2, Format: 0xD1, Info: 0xD2, Back: 0xB2, OK: 0xB1,
              Up: 0xA6, Down: 0xA7, Left: 0xA8, Right: 0xA9,
              Volume up: 0xA3, Volume down: 0xA4, Mute: 0xA5,
              Red: 0xC1, Green: 0xC2, Yellow: 0xC3, Blue: 0xC4,
              "0": 0x00, "1": 0x01, "2": 0x02, "3": 0x03, "4": 0x04,
              "5": 0x05, "6": 0x06, "7": 0x07, "8": 0x08, "9": 0x09}
  power_led: {get: 0x88, set: 0x87, type: switch}
  info_osd: {get: 0x92, set: 0x91, type: switch}
  osd_timeout: {get: 0x9B, set: 0x9A, range: 0..60, note: The unit is assumed.}

  # Health
  temperature: {get: 0xC6, range: 0..100, unknown: 0xFF, poll: normal}
  operating_hours:
    get: 0xC2
    width: 2
    range: 0..65535
    note: The manual prints this report, and those of C6 and C8, framed as requests.
  fan: {get: 0x96, set: 0x95, options: [off_on, {Auto: 0x02}]}

  # Service
  control_port:
    get: 0x98
    set: 0x97
    options: {RS-232: 0x00, LAN: 0x01}
    dangerous: true
    warning: The display may stop hearing commands on its other port.
  picture_reset: {set: 0xFA, type: action, dangerous: true, refresh: all}
  sound_reset: {set: 0xFB, type: action, dangerous: true, refresh: all}
  factory_reset: {set: 0xFD, type: action, dangerous: true, refresh: all}

simulate:
  sicp_version: V1.84
  firmware: V1.00
  serial_number: RA4980150612
  input: HDMI 1
  volume: 25
  audio_out_volume: 30
  treble: 0
  bass: 0
  balance: 0
  speakers: ON
  picture_style: Standard
  backlight_level: 90
  brightness: 50
  color: 60
  contrast: 90
  sharpness: 10
  tint: 0
  gamma: "2.2"
  picture_format: Full
  color_temperature: 9300K
  red_gain: 128
  green_gain: 128
  blue_gain: 128
  red_offset: 128
  green_offset: 128
  blue_offset: 128
  horizontal_position: 0
  vertical_position: 0
  vga_horizontal_position: 16
  vga_vertical_position: 16
  date: 2026-01-31
  time: "09:30"
  power_on_state: Last status
  power_led: ON
  osd_timeout: 10
  temperature: 36
  operating_hours: 2875
  fan: Auto
