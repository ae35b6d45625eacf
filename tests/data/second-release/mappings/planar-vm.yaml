extends: iiyama-lhxx54
title: Planar VM series
manufacturer: Planar
series: [VM55LX, VM55MX]
source: summary
note: >-
  From a machine-made summary of Planar's manual for the VM55LX and VM55MX video walls. They have
  iiyama's commands, not those of the Planar RA. The name that they report is not on record, so
  `model: auto` may miss them. The Simplicity 4K (SLxx64K) has the same power and volume commands,
  and may have the rest. A command sent over LAN is not passed on along a serial chain.
status:
  0x00: ok
  0x01: limit over (the value is too high)
  0x02: limit over (the value is too low)
  0x03: NACK (unknown command)
  0x04: NAV (not available)
identify:
  - {model_name: "*VM55*|*VM??LX*|*VM??MX*"}

option_sets:
  lh_inputs: {HDMI 1: 0x0D, HDMI 2: 0x06, HDMI 3: 0x0F, HDMI 4: 0x19, DisplayPort: 0x0A,
              DVI-D: 0x0E, VGA: 0x05, OPS: 0x0B, Browser: 0x10, SmartCMS: 0x11,
              Media player: 0x16, PDF player: 0x17, Custom: 0x18}
  locks: {Unlocked: 0x01, Locked: 0x02, Locked except power: 0x03, Locked except volume: 0x04}

commands:
  power: {note: ~}
  sicp_version: ~
  platform: ~
  platform_version: ~
  volume:
    fields:
      audio_out_volume:
        source: inferred
        note: The summary has it in the set. Its place in the report is taken from iiyama.
  volume_limits: ~
  tone:
    fields:
      treble: {range: 0..100}
      bass: {range: 0..100}
  picture_format: {options: {Normal: 0x00, Custom: 0x01, Real: 0x02, Full: 0x03, "21:9": 0x04}}
  white_balance:
    note: ~
    fields: {red_offset: ~, green_offset: ~, blue_offset: ~}
  pixel_shift_interval: ~
  schedule_N: ~
  osd_language: ~

  # Video wall
  tiling:
    get: 0x23
    set: 0x22
    note: The manual's example gives 08 for 3 columns and 2 rows. Its formula, used here, gives 12.
    fields:
      tiling: {byte: 1, type: switch}
      tiling_frame_compensation: {byte: 2, type: switch}
      tiling_position: {byte: 3, range: 1..225}
      tiling_columns: {byte: 4, range: 1..15, grid: {base: 15, part: columns}, unknown: 0x00}
      tiling_rows: {byte: 4, range: 1..15, grid: {base: 15, part: rows}, unknown: 0x00}
  tiling_preset_save: {set: 0x24 0x00 XX, byte: 2, range: 1..10, offset: 1, retry: false}
  tiling_preset_recall:
    {set: 0x24 0x01 XX, byte: 2, range: 1..10, offset: 1, retry: false, refresh: [tiling]}

simulate:
  model_name: VM55LX-U2
  firmware: V1.00
  treble: 50
  bass: 50
