title: Philips SICP 1.88
manufacturer: Philips
series: [BDL signage of 2015 to 2017]
note: >-
  From Philips's SICP 1.88 specification of August 2015, and from the 2.01 manual for what came
  between 1.89 and 1.98. No display has every command; what it lacks, it refuses. Color calibration
  (FE) is left out, as the manual gives it no payload.
framing: [philips, philips-no-group]
status:
  0x06: ok
  0x15: NACK (not acknowledged)
  0x18: NAV (not available)
identify:
  - {sicp_version: ">= 1.88 < 1.99"}
added: [blink]

option_sets:
  inputs:
    HDMI 1: 0x0D
    HDMI 2: 0x06
    HDMI 3: 0x0F
    DisplayPort: 0x0A
    DisplayPort 2: 0x07
    DVI-D: 0x0E
    VGA: 0x05
    Component: 0x03
    S-Video: 0x02
    Video: 0x01
    OPS: 0x0B
    Card DVI-D: 0x09
    USB: 0x0C
    USB 2: 0x08
    Browser: 0x10
    SmartCMS: 0x11
    Media server: 0x12
    Internal storage: 0x13
  failover_inputs:
    HDMI 1: 0x00
    HDMI 2: 0x0C
    HDMI 3: 0x0D
    DisplayPort: 0x03
    DVI-D: 0x04
    VGA: 0x05
    Component: 0x01
    Video: 0x02
    OPS: 0x06
    USB: 0x07
    USB playlist: 0x0E
    USB autoplay: 0x0F
    Browser: 0x08
    SmartCMS: 0x09
    Media server: 0x0B
    Internal storage: 0x0A
  sicp_android_inputs: {Media player: 0x16, PDF player: 0x17, Custom: 0x18}
  sicp_android_failover_inputs: {Media player: 0x10, PDF player: 0x11, Custom: 0x12}
  locks:
    Unlocked: 0x01
    Locked: 0x02
    Locked except power: 0x03
    Locked except volume: 0x04
    Locked except power and volume: 0x07
  picture_formats:
    {Normal: 0x00, Custom: 0x01, Real: 0x02, Full: 0x03, "21:9": 0x04, Dynamic: 0x05, "16:9": 0x06}
  corners: {Bottom left: 0x00, Top left: 0x01, Top right: 0x02, Bottom right: 0x03}
  levels: {Off: 0x00, Low: 0x01, Medium: 0x02, High: 0x03}
  power_save_sources: {Off: 0x00, Video only: 0x01, RGB only: 0x02, RGB and video: 0x03}
  sicp_power_save_modes: {Mode 1: 0x04, Mode 2: 0x05, Mode 3: 0x06, Mode 4: 0x07}
  sicp_pip_layouts:
    {Off: 0x00, On: 0x01, POP: 0x02, Quick swap: 0x03, PBP 2 windows: 0x04, PBP 3 windows: 0x05,
     PBP 3 windows A: 0x07, PBP 3 windows B: 0x08, PBP 4 windows: 0x06, PBP 4 windows A: 0x09,
     Custom: 0x0A}
  window_rotations: {Off: 0x00, 90 degrees: 0x01, 270 degrees: 0x02, Mirror horizontally: 0x03,
                     Mirror vertically: 0x04, Mirror both ways: 0x05}
  # Before 1.88, an input is set by a type and a number, and reported by another number.
  sicp_legacy_inputs:
    HDMI 1: {set: 0x09 0x00, report: 0xFD 0x0A}
    HDMI 2: {set: 0x05 0x01, report: 0xFD 0x09}
    DisplayPort: {set: 0x07 0x01, report: 0xFD 0x0D}
    DisplayPort 2: {set: 0x06 0x01, report: 0xFD 0x11}
    DVI-D: {set: 0x09 0x01, report: 0xFD 0x0B}
    VGA: {set: 0x05 0x00, report: 0xFD 0x08}
    Component: {set: 0x03 0x00, report: 0xFD 0x06}
    S-Video: {set: 0x01 0x01, report: 0xFD 0x02}
    Video: {set: 0x01 0x00, report: 0xFD 0x01}
    Video 2: {set: 0x02 0x00, report: 0xFD 0x03}
    OPS: {set: 0x08 0x00, report: 0xFD 0x0E}
    Card DVI-D: {set: 0x07 0x00, report: 0xFD 0x0C}
    USB: {set: 0x08 0x01, report: 0xFD 0x0F}
    USB 2: {set: 0x06 0x00, report: 0xFD 0x10}
  # Schedules before 1.88 take that other number.
  sicp_legacy_input_numbers:
    {HDMI 1: 0x0A, HDMI 2: 0x09, DisplayPort: 0x0D, DisplayPort 2: 0x11, DVI-D: 0x0B, VGA: 0x08,
     Component: 0x06, S-Video: 0x02, Video: 0x01, OPS: 0x0E, Card DVI-D: 0x0C, USB: 0x0F,
     USB 2: 0x10}

commands:
  power:
    get: 0x19
    set: 0x18
    switch: {OFF: {set: 0x01, report: [0x01, 0x03]}, ON: 0x02}
    poll: fast
    note: Early firmware reports off as 03.

  # Identity
  sicp_version: {get: 0xA2 0x00, type: text, poll: once}
  platform: {get: 0xA2 0x01, type: text, poll: once}
  platform_version: {get: 0xA2 0x02, type: text, poll: once}
  model_name: {get: 0xA1 0x00, type: text, poll: once}
  firmware: {get: 0xA1 0x01, type: text, poll: once}
  build_date: {get: 0xA1 0x02, type: text, poll: once}
  serial_number: {get: 0x15, type: text, poll: once}

  # Inputs
  input:
    get: 0xAD
    set: 0xAC XX 0x00 0x01 0x00
    options: inputs
    poll: fast
    settle_ms: 2000
    note: >-
      These codes follow the manual's tables, as its examples still carry those of earlier versions.
      It calls `Media server` "DMS", and `OPS` "Card OPS".
  auto_signal_detection:
    get: 0xAF
    set: 0xAE
    options: {Off: 0x00, On: 0x01, PC sources only: 0x03, Video sources only: 0x04, Failover: 0x05}
    note: The manual calls `On` "All".
  failover:
    get: 0xA6
    set: 0xA5
    note: The display decides how long the list is. The manual's examples have wrong sizes.
    fields:
      failover_N: {count: 14, options: failover_inputs}

  # Sound
  volume:
    get: 0x45
    set: 0x44
    poll: fast
    fields:
      volume: {byte: 1, range: 0..100}
      audio_out_volume: {byte: 2, range: 0..100}
  volume_up:
    set: 0x41 0x01
    type: action
    adjusts: {volume: 1}
    note: >-
      The manual's example has one byte, and its table has one for each output. If a display
      ignores this form, use `both_volumes_up` and `both_volumes_down`.
  volume_down: {set: 0x41 0x00, type: action, adjusts: {volume: -1}}
  both_volumes_up: {set: 0x41 0x01 0x01, type: action, adjusts: {volume: 1}}
  both_volumes_down: {set: 0x41 0x00 0x00, type: action, adjusts: {volume: -1}}
  volume_limits:
    get: 0xB6
    set: 0xB8
    order: [volume_min, volume_start, volume_max]
    refresh: [volume]
    note: What the manual prints as the gets B6 and B7 are their reports. The gets carry no data.
    fields:
      volume_min: {byte: 1, range: 0..100}
      volume_max: {byte: 2, range: 0..100}
      volume_start: {byte: 3, range: 0..100}
  audio_out_volume_limits:
    get: 0xB7
    set: 0xB9
    order: [audio_out_volume_min, audio_out_volume_start, audio_out_volume_max]
    refresh: [audio_out_volume]
    fields:
      audio_out_volume_min: {byte: 1, range: 0..100}
      audio_out_volume_max: {byte: 2, range: 0..100}
      audio_out_volume_start: {byte: 3, range: 0..100}
  tone:
    get: 0x43
    set: 0x42
    poll: normal
    fields:
      treble: {byte: 1, range: 0..100}
      bass: {byte: 2, range: 0..100}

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
  picture_format: {get: 0x3B, set: 0x3A, bits: 0..3, options: picture_formats, poll: normal}
  color_temperature:
    get: 0x35
    set: 0x34
    poll: normal
    options: {Native: 0x01, 3000K: 0x0D, 4000K: 0x0A, 5000K: 0x09, 6500K: 0x06, 7500K: 0x05,
              9300K: 0x04, 10000K: 0x03, User 1: 0x00, User 2: 0x12}
  color_temperature_kelvin: {get: 0x12, set: 0x11, range: 2000..10000, scale: 100}
  white_balance:
    get: 0x37
    set: 0x36
    fields:
      red_gain: {byte: 1, range: 0..255}
      green_gain: {byte: 2, range: 0..255}
      blue_gain: {byte: 3, range: 0..255}
      red_offset: {byte: 4, range: 0..255}
      green_offset: {byte: 5, range: 0..255}
      blue_offset: {byte: 6, range: 0..255}
  noise_reduction: {get: 0x2B, set: 0x2A, options: levels}
  motion_smoothing: {get: 0x29, set: 0x28, options: levels, note: The manual calls it MEMC.}
  scan_mode: {get: 0x51, set: 0x50, options: {Overscan: 0x00, Underscan: 0x01, Off: 0x02}}
  scan_conversion: {get: 0x53, set: 0x52, options: {Progressive: 0x00, Interlaced: 0x01}}
  light_sensor: {get: 0x25, set: 0x24, type: switch}

  # VGA
  vga:
    get: 0x39
    set: 0x38
    note: >-
      A set cannot change clock or phase. The manual speaks of steps of 10, but its examples use 55.
    fields:
      vga_clock: {byte: 1, range: 0..100, access: read}
      vga_phase: {byte: 2, range: 0..100, access: read}
      vga_horizontal_position: {byte: 3, range: 0..100}
      vga_vertical_position: {byte: 4, range: 0..100}
  vga_auto_adjust: {set: 0x70 0x40 0x00, type: action, refresh: [vga_clock], settle_ms: 2000}

  # Picture in picture
  pip:
    get: 0x3D
    set: 0x3C XX XX 0x00 0x00
    poll: normal
    fields:
      pip: {byte: 1, bits: 0, options: {Off: 0x00, On: 0x01}}
      pip_position:
        {byte: 2, bits: 0..2, options: [corners, {Other: {report: 0x04}}], default: Bottom left}
  pip_inputs:
    get: 0x85
    report: 0x85 0xFD
    set: 0x84 0xFD
    note: On a screen split in four, `pip_input` is the top right quadrant.
    fields:
      pip_input: {byte: 2, options: inputs}
      pip_input_bottom_left: {byte: 3, options: inputs}
      pip_input_bottom_right: {byte: 4, options: inputs}

  # Video wall
  tiling:
    get: 0x23
    set: 0x22
    note: The manual's formula for reading columns and rows fails on a wall of full width.
    fields:
      tiling: {byte: 1, type: switch}
      tiling_frame_compensation: {byte: 2, type: switch}
      tiling_position: {byte: 3, range: 1..25}
      tiling_columns: {byte: 4, range: 1..5, grid: {base: 5, part: columns}, unknown: 0x00}
      tiling_rows: {byte: 4, range: 1..5, grid: {base: 5, part: rows}, unknown: 0x00}

  # Schedule
  schedule_N:
    repeat: 1..7
    get: 0x5B 0x0N
    set: 0x5A 0xNX
    note: >-
      The manual's examples say HDMI but carry the code of DisplayPort, and the one for the set
      leaves its page disabled.
    fields:
      schedule_N_enabled: {byte: 1, bits: 0..3, type: switch}
      schedule_N_start: {byte: 2, type: time, unset: 0x18 0x3C}
      schedule_N_end: {byte: 4, type: time, unset: 0x18 0x3C}
      schedule_N_input: {byte: 6, options: [{unset: 0x00}, inputs]}
      schedule_N_days: {byte: 7, bits: 1..7, type: days}
      schedule_N_weekly: {byte: 7, bits: 0, type: switch}

  # Starting and saving power
  power_on_state:
    get: 0xA4
    set: 0xA3
    options: {Off: 0x00, On: 0x01, Last status: 0x02}
    warning:
      Off|Last status: If it stays off after a power cut, it cannot be switched on over the network.
  power_on_delay:
    get: 0x55
    set: 0x54
    range: 2..255
    options: {Off: 0x00, Auto: 0x01}
    note: The manual's example report says Off, but carries the code of Auto.
  power_on_logo: {get: 0x3F, set: 0x3E, options: {Off: 0x00, On: 0x01, User: 0x02}}
  smart_power: {get: 0xDE, set: 0xDD, options: levels, note: Low saves no more than Off.}
  power_save: {get: 0xD3, set: 0xD2, options: power_save_sources}
  apm: {get: 0xD1, set: 0xD0, options: {Off: 0x00, On: 0x01}}

  # Controls and menus
  remote_lock: {get: 0x1D, set: 0x1C, options: [locks, {Primary: 0x05, Secondary: 0x06}]}
  keypad_lock: {get: 0x1B, set: 0x1A, options: locks}
  touch: {get: 0x1F, set: 0x1E, type: switch}
  osd_rotation: {get: 0x27, set: 0x26, options: {Landscape: 0x00, Portrait: 0x01}}
  info_osd_duration: {get: 0x2D, set: 0x2C, range: 0..60, note: 0 is off.}

  # Health
  temperature:
    get: 0x2F
    poll: normal
    note: The manual's example has a wrong size. Displays send FF for a sensor that they lack.
    fields:
      temperature: {byte: 1, range: 0..100, unknown: 0xFF}
      temperature_2: {byte: 2, range: 0..100, unknown: 0xFF}
  operating_hours: {get: 0x0F 0x02, width: 2, range: 0..65535}
  fan: {get: 0x62, set: 0x61, options: {Off: 0x00, Auto: 0x01, Low: 0x02, Medium: 0x03, High: 0x04}}

  # Service
  group_id:
    get: 0x5D
    set: 0x5C
    range: 1..254
    options: {Off: 0xFF}
    dangerous: true
    note: With Off, the display expects frames without the group byte. Current models lack Off.
  factory_reset: {set: 0x56, type: action, dangerous: true, refresh: all}

variants:
  before_1_88:
    title: SICP before 1.88
    when: {sicp_version: "< 1.88"}
    note: "`philips-sicp-legacy` has all that these displays can do."
    commands:
      input: {set: 0xAC XX XX 0x01 0x00, options: sicp_legacy_inputs}
      remote_lock: ~
      keypad_lock: ~
      locks:
        get: 0x1D
        set: 0x1C
        fields:
          remote_lock: {bits: 0, options: {Unlocked: 0x01, Locked: 0x00}}
          keypad_lock: {bits: 1, options: {Unlocked: 0x01, Locked: 0x00}}
      both_volumes_up: {withheld: it needs SICP 1.88 or later}
      both_volumes_down: {withheld: it needs SICP 1.88 or later}
      volume_limits: {withheld: "it differs before SICP 1.88, so set model: auto"}
      pip_inputs: {withheld: "it differs before SICP 1.88, so set model: auto"}
      schedule_N:
        fields:
          schedule_N_input: {options: [{unset: 0x00}, sicp_legacy_input_numbers]}
      power_on_delay: {withheld: "it differs before SICP 1.88, so set model: auto"}

  from_1_89:
    title: SICP 1.89 and later
    when: {sicp_version: ">= 1.89"}
    note: The inputs came with 1.89, the playlist with 1.92, and the rest with 1.90.
    commands:
      input:
        options: [inputs, sicp_android_inputs]
        skip: [0x00]
        note: A report may have the code in its first byte, its second, or both.
      failover:
        fields:
          failover_N: {options: [failover_inputs, sicp_android_failover_inputs]}
      pip:
        fields:
          pip: {bits: 0..3, options: sicp_pip_layouts}
          pip_position: {options: [corners, {Center: 0x04}]}
      pip_inputs:
        fields:
          pip_input: {options: [inputs, sicp_android_inputs]}
          pip_input_bottom_left: {options: [inputs, sicp_android_inputs]}
          pip_input_bottom_right: {options: [inputs, sicp_android_inputs]}
      schedule_N:
        fields:
          schedule_N_input: {options: [{unset: 0x00}, inputs, sicp_android_inputs]}
          schedule_N_playlist: {byte: 8, range: 0..7}
      power_save:
        options: [power_save_sources, sicp_power_save_modes]
        warning:
          Mode 1|Mode 2: >-
            In this mode the display does not hear ON over the network while it is off. Use
            Wake-on-LAN, or Mode 3 or Mode 4.
      light_sensor: {unknown: 0xFF}

  # Only new commands. If a user's table has one of their codes, it loses nothing that it had.
  from_1_90:
    title: SICP 1.90 and later
    when: {sicp_version: ">= 1.90"}
    note: >-
      `usb_lock` and `led_strip` came with 1.94, and these codes for the orientation with 1.91.
      `philips-sicp-2` has the notes on all of these.
    commands:
      orientation:
        get: 0x16
        set: 0x17
        fields:
          auto_rotate: {byte: 1, type: switch}
          portrait_osd: {byte: 2, type: switch}
          portrait_image: {byte: 3, options: {Off: 0x00, On: 0x01}}
          portrait_window_N: {byte: 4, count: 4, type: switch}
      multi_window:
        set: 0xFB
        fields:
          multi_window: {byte: 1, type: switch, default: ON}
          multi_window_count: {byte: 2, range: 1..4, offset: 1, default: 1}
      window_N:
        repeat: 1..4
        first_code: 0
        get: 0xFD 0x0N
        report: 0xFD 0x0N
        set: 0xFC 0x0N
        fields:
          window_N_rotation: {byte: 2, options: window_rotations}
          window_N_x: {byte: 3, width: 2, range: 0..3840}
          window_N_y: {byte: 5, width: 2, range: 0..2160}
          window_N_width: {byte: 7, width: 2, range: 0..3840}
          window_N_height: {byte: 9, width: 2, range: 0..2160}
          window_N_format: {byte: 11, options: picture_formats, unknown: 0xFF}
      anytile:
        get: 0x4A
        set: 0x4B
        fields:
          anytile: {byte: 1, type: switch}
          anytile_rotation:
            byte: 2
            options: {Off: 0x00 0x00, 90 degrees: 0x5A 0x00, 270 degrees: 0x0E 0x01}
          anytile_x: {byte: 4, width: 2, low_first: true, range: 0..3840}
          anytile_y: {byte: 6, width: 2, low_first: true, range: 0..2160}
          anytile_width: {byte: 8, width: 2, low_first: true, range: 0..3840}
          anytile_height: {byte: 10, width: 2, low_first: true, range: 0..2160}
      anytile_resolution:
        {get: 0x4E, set: 0x4F, options: {Default: 0x00, Full HD: 0x01, 4K: 0x02}}
      anytile_show_id:
        set: 0x4C
        range: 0..255
        retry: false
        source: inferred
      usb_lock: {get: 0xF2, set: 0xF1, type: switch}
      led_strip:
        get: 0xF4
        set: 0xF3
        in_standby: true
        fields:
          led_strip: {byte: 1, type: switch}
          led_strip_red: {byte: 2, range: 0..255}
          led_strip_green: {byte: 3, range: 0..255}
          led_strip_blue: {byte: 4, range: 0..255}

  from_1_99:
    title: SICP 1.99 and later
    when: {sicp_version: ">= 1.99"}
    commands:
      volume_up: {set: 0x41 0x01 0x02}
      volume_down: {set: 0x41 0x00 0x02}

  from_2_10:
    title: SICP 2.10 and later
    when: {sicp_version: ">= 2.10"}
    commands:
      factory_reset: {set: 0x56 0x01}

  one_byte_volume_step:
    title: Older platforms, and SICP before 1.99
    when:
      - {sicp_version: "< 1.99"}
      - {platform: "Eagle*|Himalaya*1.*"}
      - {platform: "Himalaya*", platform_version: "*1.*"}
      - {sicp_version: "< 2.05", platform: "Phoenix*|QL3*|MTK5580*"}
      - {model_name: "*BDL??70EL*|*BDL??90VL*|*BDL??30QL*|*BDL??35QL*"}
    note: >-
      They lack the second byte's 02, which leaves the audio output alone, so they get the one byte
      of the 1.88 manual's example.
    commands:
      volume_up: {set: 0x41 0x01}
      volume_down: {set: 0x41 0x00}

  one_thermometer:
    title: Dragon 1.0, 1.6 and 2.0
    when:
      - {platform: "Dragon*", platform_version: "*1.0*|*1.6*|*2.0*"}
      - {platform: "Dragon*1.0*|Dragon*1.6*|Dragon*2.0*"}
    note: They report a second temperature that means nothing.
    commands:
      temperature:
        fields: {temperature_2: ~}

  phoenix_2_0:
    title: Phoenix 2.0
    when:
      - {model_name: "*BDL??70EL*|*BDL??90VL*|*BDL??30QL*|*BDL??35QL*"}
      - {platform: "Phoenix*", platform_version: "*2.0*"}
      - {platform: "Phoenix*2.0*"}
    commands:
      volume:
        fields: {volume: {range: 0..60}, audio_out_volume: {range: 0..60}}
      volume_limits:
        fields:
          {volume_min: {range: 0..60}, volume_max: {range: 0..60}, volume_start: {range: 0..60}}
      audio_out_volume_limits:
        fields:
          audio_out_volume_min: {range: 0..60}
          audio_out_volume_max: {range: 0..60}
          audio_out_volume_start: {range: 0..60}
      tone:
        fields: {treble: {range: -8..8, signed: true}, bass: {range: -8..8, signed: true}}
      picture:
        fields: {sharpness: {range: 0..10}, tint: {range: -50..50, signed: true}}
      color_temperature_kelvin: {range: 2600..10000}
    simulate:
      {volume_max: 60, audio_out_volume_max: 60, treble: 0, bass: 0, sharpness: 4, tint: 0}

  tiling_base_15:
    title: Walls of up to 15 by 10
    when: [{model_name: "*BDL????X*"}, {platform: "*BDL????X*"}, {sicp_version: ">= 2.04"}]
    source: inferred
    note: >-
      For zero bezel models, which are taken to be those with an X in that place, and for every
      model from SICP 2.04. If the display's menu shows another size of wall than the bridge does,
      set `variants: {tiling_base_15: true}` or `false` for it.
    commands:
      tiling:
        fields:
          tiling_position: {range: 1..150}
          tiling_columns: {range: 1..15, grid: {base: 15, part: columns}}
          tiling_rows: {range: 1..10, grid: {base: 15, part: rows}}

simulate:
  sicp_version: V1.88
  platform: Eagle
  platform_version: "1.3"
  model_name: BDL4230E
  firmware: V1.04
  build_date: Aug 19 2015
  serial_number: HA1A0917123456
  input: HDMI 1
  volume: 25
  audio_out_volume: 30
  volume_max: 100
  volume_start: 25
  audio_out_volume_max: 100
  audio_out_volume_start: 30
  treble: 50
  bass: 50
  brightness: 70
  color: 55
  contrast: 50
  sharpness: 40
  tint: 50
  black_level: 50
  gamma: "2.2"
  picture_format: Full
  color_temperature: 6500K
  color_temperature_kelvin: 6500
  red_gain: 255
  green_gain: 255
  blue_gain: 255
  red_offset: 128
  green_offset: 128
  blue_offset: 128
  power_on_state: Last status
  power_on_delay: Off
  temperature: 38
  temperature_2: 35
  operating_hours: 1520
  fan: Auto
