extends: philips-sicp-1.88
title: Philips Himalaya 1.0
series: [BDLxx70EU, BDLxx70QU, BDLxx70QT]
note: >-
  The 4K BDLxx70EU, BDLxx70QU and BDLxx70QT of 2015. They speak SICP 1.88, always with the group
  byte. They add windows, and lack motion smoothing, touch and scan conversion.
framing: philips
identify:
  - {sicp_version: ">= 1.88 < 1.99", model_name: "*BDL??70EU*|*BDL??70QU*|*BDL??70QT*"}
  - {sicp_version: ">= 1.88 < 1.99", platform: "Himalaya*", platform_version: "*1.0*"}
  - {sicp_version: ">= 1.88 < 1.99", platform: "Himalaya*1.0*"}

commands:
  motion_smoothing: ~
  touch: ~
  scan_conversion: ~
  group_id: {range: 1..255, options: ~, note: ~}
  pip:
    fields:
      pip:
        bits: 0..3
        options: {Off: 0x00, On: 0x01, POP: 0x02, Quick swap: 0x03, PBP 2 windows: 0x04,
                  PBP 3 windows: 0x05, PBP 4 windows: 0x06}
        note: The layouts beyond `On` are those that the 1.99 manual gives for this platform.
  apm:
    options: {Off: 0x00, On: 0x01, Mode 1: 0x02, Mode 2: 0x03}
    warning:
      Mode 1: >-
        In this mode the display does not hear ON over the network while it is off. Use
        Wake-on-LAN, or Mode 2.
    note: >-
      The 2.01 manual gives this platform two modes instead of `On`. In standby, the first closes
      TCP and allows Wake-on-LAN, and the second does the opposite.

  window_N:
    repeat: 1..4
    first_code: 0
    get: 0xFD 0x0N
    report: 0xFD 0x0N
    set: 0xFC 0x0N
    note: Window 1 is the main one. The manual gives no ranges, so these are the panel's size.
    fields:
      window_N_rotation: {byte: 2, options: window_rotations}
      window_N_x: {byte: 3, width: 2, range: 0..3840}
      window_N_y: {byte: 5, width: 2, range: 0..2160}
      window_N_width: {byte: 7, width: 2, range: 0..3840}
      window_N_height: {byte: 9, width: 2, range: 0..2160}
      window_N_format: {byte: 11, options: picture_formats, unknown: 0xFF}
  multi_window:
    set: 0xFB
    fields:
      multi_window: {byte: 1, type: switch, default: ON}
      multi_window_count: {byte: 2, range: 1..4, offset: 1, default: 1}

simulate:
  platform: Himalaya
  platform_version: "1.0"
  model_name: BDL8470EU
  window_1_width: 3840
  window_1_height: 2160
