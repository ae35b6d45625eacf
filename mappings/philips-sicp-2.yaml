extends: philips-sicp-1.88
title: Philips SICP 2
series: [D-Line, Q-Line, P-Line, X-Line, T-Line, other BDL signage since 2017]
note: >-
  SICP 1.99 and later, from Philips's manuals 1.99, 2.01, 2.03 and 2.10. Those of 2.11 and later
  were not to be had. A version number does not tell what a model has, so the display refuses what
  it lacks. Left out are the updates over the air (E1 to E3) of 2.08 and 2.09, and the check for a
  screenshot (7E) of 2.13, because no manual of ours gives their payloads.
identify:
  - {sicp_version: ">= 1.99"}
added:
  [hdmi_switch_firmware, hdmi_switch_2_firmware, lan_firmware, playlist, failover_18, failover_19,
   failover_20, failover_21, failover_22, failover_23, failover_24, failover_25, failover_26,
   channel, channel_up, channel_down, factory_color_calibration, stretch, tiling_frame_left,
   tiling_frame_right, tiling_frame_top, tiling_frame_bottom, date, schedule_N_brightness,
   all_schedules_brightness, schedule_N_reset, all_schedules_reset, touch_off_silently,
   admin_menu_pin, mac_address, wifi_mac_address, ip_address, subnet_mask, gateway, dns_1, dns_2,
   use_dhcp, static_subnet_mask, static_gateway, static_dns_1, static_dns_2, static_ip_address,
   serial_forwarding, android_factory_reset, firmware_upgrade, clear_storage,
   input_without_label, anytile_monitor_id]

option_sets:
  all_inputs:
    - inputs
    - {HDMI 4: 0x19, VGA 2: 0x1A, VGA 3: 0x1B, USB-C: 0x1F, USB-C 2: 0x25, Media player: 0x16,
       PDF player: 0x17, Custom: 0x18, Whiteboard: 0x1C, CMND&Play web: 0x1D, Home: 0x1E,
       Kiosk: 0x20, Smart info: 0x21, Tuner: 0x22, Google Cast: 0x23, Interact: 0x24,
       Screen share: 0x26}
  # Picture in picture lacks Home, so its codes from 1E on are one lower. Scripts may still name
  # that label, so it stays, on a reserved code that cannot be set.
  sicp_pip_inputs:
    - inputs
    - {HDMI 4: 0x19, VGA 2: 0x1A, VGA 3: 0x1B, USB-C: 0x1E, USB-C 2: 0x24, Media player: 0x16,
       PDF player: 0x17, Custom: 0x18, Whiteboard: 0x1C, CMND&Play web: 0x1D, Kiosk: 0x1F,
       Smart info: 0x20, Tuner: 0x21, Google Cast: 0x22, Interact: 0x23,
       Home: {report: 0x14}}
  sicp_failover_inputs:
    - failover_inputs
    - {HDMI 4: 0x13, VGA 2: 0x14, VGA 3: 0x15, Media player: 0x10, PDF player: 0x11, Custom: 0x12,
       Whiteboard: 0x16, CMND&Play web: 0x17, Home: 0x18, USB-C: 0x19, Kiosk: 0x1A,
       Smart info: 0x1B, Tuner: 0x1C, Google Cast: 0x1D, Interact: 0x1E, USB-C 2: 0x1F}
  time_zones:
    {Pacific/Midway: 0x01, Pacific/Honolulu: 0x02, America/Anchorage: 0x03,
     America/Los_Angeles: 0x04, America/Tijuana: 0x05, America/Phoenix: 0x06,
     America/Chihuahua: 0x07, America/Denver: 0x08, America/Costa_Rica: 0x09, America/Chicago: 0x0A,
     America/Mexico_City: 0x0B, America/Regina: 0x0C, America/Bogota: 0x0D, America/New_York: 0x0E,
     America/Caracas: 0x0F, America/Barbados: 0x10, America/Halifax: 0x11, America/Manaus: 0x12,
     America/Santiago: 0x13, America/St_Johns: 0x14, America/Sao_Paulo: 0x15,
     America/Argentina/Buenos_Aires: 0x16, America/Godthab: 0x17, America/Montevideo: 0x18,
     Atlantic/South_Georgia: 0x19, Atlantic/Azores: 0x1A, Atlantic/Cape_Verde: 0x1B,
     Africa/Casablanca: 0x1C, Europe/London: 0x1D, Europe/Amsterdam: 0x1E, Europe/Belgrade: 0x1F,
     Europe/Brussels: 0x20, Europe/Sarajevo: 0x21, Africa/Windhoek: 0x22, Africa/Brazzaville: 0x23,
     Asia/Amman: 0x24, Europe/Athens: 0x25, Asia/Beirut: 0x26, Africa/Cairo: 0x27,
     Europe/Helsinki: 0x28, Asia/Jerusalem: 0x29, Africa/Harare: 0x2A, Europe/Minsk: 0x2B,
     Asia/Baghdad: 0x2C, Europe/Moscow: 0x2D, Asia/Kuwait: 0x2E, Africa/Nairobi: 0x2F,
     Asia/Tehran: 0x30, Asia/Baku: 0x31, Asia/Tbilisi: 0x32, Asia/Yerevan: 0x33, Asia/Dubai: 0x34,
     Asia/Kabul: 0x35, Asia/Karachi: 0x36, Asia/Oral: 0x37, Asia/Yekaterinburg: 0x38,
     Asia/Calcutta: 0x39, Asia/Colombo: 0x3A, Asia/Katmandu: 0x3B, Asia/Almaty: 0x3C,
     Asia/Rangoon: 0x3D, Asia/Krasnoyarsk: 0x3E, Asia/Bangkok: 0x3F, Asia/Jakarta: 0x40,
     Asia/Shanghai: 0x41, Asia/Hong_Kong: 0x42, Asia/Irkutsk: 0x43, Asia/Kuala_Lumpur: 0x44,
     Australia/Perth: 0x45, Asia/Taipei: 0x46, Asia/Seoul: 0x47, Asia/Tokyo: 0x48,
     Asia/Yakutsk: 0x49, Australia/Adelaide: 0x4A, Australia/Darwin: 0x4B, Australia/Brisbane: 0x4C,
     Australia/Hobart: 0x4D, Australia/Sydney: 0x4E, Asia/Vladivostok: 0x4F, Pacific/Guam: 0x50,
     Asia/Magadan: 0x51, Pacific/Majuro: 0x52, Pacific/Auckland: 0x53, Pacific/Fiji: 0x54,
     Pacific/Tongatapu: 0x55}

# Where a later version has changed a command's bytes, these are the earlier ones, and a variant has
# the later. A user's table that adjusts such a command was written against the earlier ones.
commands:
  android_firmware: {get: 0xA1 0x03, type: text, poll: once}
  hdmi_switch_firmware:
    {get: 0xA1 0x04, type: text, poll: once, requires: {sicp_version: ">= 2.08"}}
  lan_firmware: {get: 0xA1 0x05, type: text, poll: once, requires: {sicp_version: ">= 2.08"}}
  hdmi_switch_2_firmware:
    {get: 0xA1 0x06, type: text, poll: once, requires: {sicp_version: ">= 2.10"}}

  # Inputs
  input:
    options: all_inputs
    may_report: {USB: Media player}  # as a 65BDL3511Q does
    note: "`Screen share` came after 2.10, and is known from one driver."
    also_reports:
      playlist: {byte: 2, range: 0..8}
  # The input command again, with its other bytes in use
  input_without_label:
    set: 0xAC XX 0x00 0x00 0x00
    options: all_inputs
    retry: false
    refresh: [input]
    settle_ms: 2000
    requires: {sicp_version: ">= 2.09"}
  play_media_playlist:
    set: 0xAC 0x16 XX 0x01 0x00
    byte: 2
    range: 1..8
    retry: false
    refresh: [input]
    settle_ms: 2000
  play_pdf_playlist:
    set: 0xAC 0x17 XX 0x01 0x00
    byte: 2
    range: 1..8
    retry: false
    refresh: [input]
    settle_ms: 2000
  open_bookmark:
    set: 0xAC 0x10 XX 0x01 0x00
    byte: 2
    range: 1..7
    retry: false
    refresh: [input]
    settle_ms: 2000
  available_inputs: {get: 0xAB, type: list, options: all_inputs, poll: once}
  signal: {get: 0x59, type: switch, poll: fast}
  failover:
    note: >-
      The display decides how long the list is. The manual's report has 17 places and its set 14,
      and a BDL4550D takes 26.
    fields:
      failover_N: {count: 17, options: sicp_failover_inputs}
      # Each on its own, so that it can give way to the same field in a user's table
      failover_18: {byte: 18, options: sicp_failover_inputs}
      failover_19: {byte: 19, options: sicp_failover_inputs}
      failover_20: {byte: 20, options: sicp_failover_inputs}
      failover_21: {byte: 21, options: sicp_failover_inputs}
      failover_22: {byte: 22, options: sicp_failover_inputs}
      failover_23: {byte: 23, options: sicp_failover_inputs}
      failover_24: {byte: 24, options: sicp_failover_inputs}
      failover_25: {byte: 25, options: sicp_failover_inputs}
      failover_26: {byte: 26, options: sicp_failover_inputs}
  hdmi_range: {get: 0x6A, set: 0x6B, options: {Auto: 0x01, Limited: 0x02, Full: 0x03}}
  hdmi_cec: {get: 0xBC, set: 0xBD, options: {Off: 0x00, On: 0x01, On with power off: 0x11}}
  channel: {get: 0xC1, set: 0xC2, width: 2, range: 0..9999, requires: {sicp_version: ">= 2.07"}}
  channel_up:
    {set: 0xC3 0x01, type: action, adjusts: {channel: 1}, requires: {sicp_version: ">= 2.07"}}
  channel_down:
    {set: 0xC3 0x00, type: action, adjusts: {channel: -1}, requires: {sicp_version: ">= 2.07"}}

  # Sound. In a volume step, 02 leaves that output alone.
  mute: {get: 0x46, set: 0x47, type: switch, poll: fast}
  volume_up: {set: 0x41 0x01 0x02, note: ~}
  volume_down: {set: 0x41 0x00 0x02}
  audio_out_volume_up: {set: 0x41 0x02 0x01, type: action, adjusts: {audio_out_volume: 1}}
  audio_out_volume_down: {set: 0x41 0x02 0x00, type: action, adjusts: {audio_out_volume: -1}}
  speakers: {get: 0x8F, set: 0x8E, type: switch}
  audio_sync: {get: 0x8D, set: 0x8C, type: switch}

  # Picture
  picture: {note: Displays refuse this while they show an Android source.}
  color_temperature_kelvin: {note: Available only while `color_temperature` is `User 2`.}
  white_balance: {note: Available only while `color_temperature` is `User 1`.}
  factory_color_calibration:
    get: 0x31
    set: 0x30
    options: {Off: 0x00, Locked: 0x01, Adjustable: 0x02}
    requires: {sicp_version: ">= 2.09"}
  backlight: {get: 0x71, set: 0x72, switch: {OFF: 0x01, ON: 0x00}, poll: normal}
  blink: {blinks: [backlight, brightness]}
  picture_style:
    get: 0x65
    set: 0x66
    poll: normal
    refresh: [brightness, color_temperature]
    options: {High bright: 0x00, sRGB: 0x01, Vivid: 0x02, Natural: 0x03, Standard: 0x04,
              Video: 0x05, Static signage: 0x06, Text: 0x07, Energy saving: 0x08, Soft: 0x09,
              Custom: 0x0A}
    note: The manual calls `Custom` "User".
  noise_reduction: {options: [levels, {Default: 0x04}]}
  scan_mode:
    note: Only the Challenger 2.1 platform has the numbers.
    options: {Overscan: 0x00, Underscan: 0x01, Off: 0x02,
              "0": 0x03, "1": 0x04, "2": 0x05, "3": 0x06, "4": 0x07, "5": 0x08, "6": 0x09,
              "7": 0x0A, "8": 0x0B, "9": 0x0C, "10": 0x0D, "11": 0x0E, "12": 0x0F, "13": 0x10,
              "14": 0x11, "15": 0x12, "16": 0x13, "17": 0x14, "18": 0x15, "19": 0x16, "20": 0x17,
              "21": 0x18, "22": 0x19, "23": 0x1A, "24": 0x1B, "25": 0x1C}
  light_sensor: {unknown: 0xFF}
  av_mute: {get: 0x7A, set: 0x7B, type: switch, poll: normal}
  freeze: {get: 0x76, set: 0x77, type: switch, poll: normal}
  test_pattern:
    get: 0x6C
    set: 0x6D
    options: {Off: 0x00, White: 0x01, Red: 0x02, Green: 0x03, Blue: 0x04, Black: 0x05,
              Top half white: 0x06, Bottom half white: 0x07, Ramp: 0x08, White 12%: 0x09,
              White 25%: 0x0A, White 65%: 0x0B}
  pixel_shift_interval:
    {get: 0xB1, set: 0xB2, range: 0..900, scale: 10, options: {Auto: 0x5B}}
  orientation:
    get: 0x16
    set: 0x17
    fields:
      auto_rotate: {byte: 1, type: switch}
      portrait_osd: {byte: 2, type: switch}
      portrait_image:
        byte: 3
        options: {Off: 0x00, On: 0x01, Clockwise: 0x02, Counterclockwise: 0x03}
      portrait_window_N: {byte: 4, count: 4, type: switch}
  stretch:
    get: 0x4D
    set: 0x40
    requires: {sicp_version: ">= 2.09"}
    note: Only for the 37BDL3050S. Firmware since July 2023 goes no further than 540.
    fields:
      stretch: {byte: 1, type: switch}
      stretch_amount: {byte: 2, range: 10..600, scale: 10, unknown: 0xFF}
  send_screenshot: {set: 0x58, type: action}
  vga:
    note: ~
    fields: {vga_clock: {access: ~, also_sensor: true}, vga_phase: {access: ~, also_sensor: true}}

  # Picture in picture, and windows
  pip:
    fields:
      pip: {bits: 0..3, options: sicp_pip_layouts}
      pip_position: {options: [corners, {Center: 0x04}]}
  pip_inputs:
    note: >-
      On a screen split in four, `pip_input` is the top right quadrant. The manuals mark the code of
      `HDMI 4` as reserved here. `Home` has no code, so it is refused.
    fields:
      pip_input: {options: sicp_pip_inputs}
      pip_input_bottom_left: {options: sicp_pip_inputs}
      pip_input_bottom_right: {options: sicp_pip_inputs}
  multi_window:
    set: 0xFB
    note: The 2.10 manual has it only in its summary.
    fields:
      multi_window: {byte: 1, type: switch, default: ON}
      multi_window_count: {byte: 2, range: 1..4, offset: 1, default: 1}
  window_N:
    repeat: 1..4
    first_code: 0
    get: 0xFD 0x0N
    report: 0xFD 0x0N
    set: 0xFC 0x0N
    note: >-
      The windows show while `pip` is `Custom`. Window 1 is the main one. A window is 16:9 and fits
      the panel. Dragon 1.x has only two.
    fields:
      window_N_rotation: {byte: 2, options: window_rotations}
      window_N_x: {byte: 3, width: 2, range: 0..3840}
      window_N_y: {byte: 5, width: 2, range: 0..2160}
      window_N_width: {byte: 7, width: 2, range: 0..3840}
      window_N_height: {byte: 9, width: 2, range: 0..2160}
      window_N_format: {byte: 11, options: picture_formats, unknown: 0xFF}

  # Video wall
  tiling:
    note: >-
      Up to 2.03, only zero bezel models have walls beyond 5 by 5, and in 2.10 all do. No manual
      settles 2.04 to 2.09, which are taken to be like 2.10. If a wall of 2 by 2 reads as 7 by 1,
      set `variants: {tiling_base_15: false}` for its displays.
  tiling_frame_horizontal: {get: 0x5E, set: 0x5F, range: 0..255}
  tiling_frame_vertical: {get: 0x67, set: 0x68, range: 0..255}
  tiling_frame_left:
    {get: 0x5E 0x01, report: 0x5E 0x01, set: 0x5F 0x01 XX, byte: 2, range: 0..100,
     requires: {sicp_version: ">= 2.04"}}
  tiling_frame_right:
    {get: 0x5E 0x02, report: 0x5E 0x02, set: 0x5F 0x02 XX, byte: 2, range: 0..100,
     requires: {sicp_version: ">= 2.04"}}
  tiling_frame_top:
    {get: 0x67 0x01, report: 0x67 0x01, set: 0x68 0x01 XX, byte: 2, range: 0..100,
     requires: {sicp_version: ">= 2.04"}}
  tiling_frame_bottom:
    {get: 0x67 0x02, report: 0x67 0x02, set: 0x68 0x02 XX, byte: 2, range: 0..100,
     requires: {sicp_version: ">= 2.04"}}
  anytile:
    get: 0x4A
    set: 0x4B
    note: >-
      Shows a part of the input, up to the panel's size. Needs canvas tiling switched on in the
      admin menu. For 270 degrees the manual prints 0E 10, which is taken for a slip.
    fields:
      anytile: {byte: 1, type: switch}
      anytile_rotation:
        byte: 2
        options: {Off: 0x00 0x00, 90 degrees: 0x5A 0x00, 270 degrees: 0x0E 0x01}
      anytile_x: {byte: 4, width: 2, low_first: true, range: 0..3840}
      anytile_y: {byte: 6, width: 2, low_first: true, range: 0..2160}
      anytile_width: {byte: 8, width: 2, low_first: true, range: 0..3840}
      anytile_height: {byte: 10, width: 2, low_first: true, range: 0..2160}
  anytile_resolution: {get: 0x4E, set: 0x4F, options: {Default: 0x00, Full HD: 0x01, 4K: 0x02}}
  anytile_show_id:
    set: 0x4C
    range: 0..255
    retry: false
    source: inferred
    note: Shows or hides a monitor ID on the screen. The manual says only that the byte is that ID.
  anytile_monitor_id:
    set: 0xC0 XX 0x01
    range: 1..255
    retry: false
    dangerous: true
    warning: >-
      The display answers only to its new ID, so change id in the configuration. Its group ID is
      now 1.
    note: >-
      For Dragon 1.x and Himalaya 2.0, which lack `monitor_id` before 2.03. It works only over the
      network. The command carries a group ID too, so set `group_id` afterwards.

  # Clock and schedule
  date:
    get: 0x95
    set: 0x96
    type: date
    layout: [day, month, year, century]
    note: A set works only while `time_sync` is off.
    requires: {sicp_version: ">= 2.07"}
  time: {get: 0x87, set: 0x86, type: time, note: A set works only while `time_sync` is off.}
  time_sync: {get: 0x89, set: 0x88, type: switch, refresh: [time, date]}
  time_zone: {get: 0x8B, set: 0x8A, options: time_zones, refresh: [time, date]}
  schedule_N:
    note: >-
      Only some displays have the playlist, where 8 is USB autoplay. A BDL4550D that was given no
      end time has switched off at midnight.
    fields:
      schedule_N_input: {options: [{unset: 0x00}, all_inputs]}
      schedule_N_playlist: {byte: 8, range: 0..8}
  schedule_N_brightness:
    repeat: 1..7
    get: 0x7C 0x0N
    set: 0x7D 0x0N
    set_byte: 2
    range: 0..100
    options: {Off: 0xFF}
    requires: {sicp_version: ">= 2.09"}
  all_schedules_brightness:
    set: 0x7D 0x00
    byte: 2
    range: 0..100
    options: {Off: 0xFF}
    retry: false
    refresh: [schedule_N_brightness]
    requires: {sicp_version: ">= 2.09"}
  schedule_N_reset:
    repeat: 1..7
    set: 0x60 0x0N
    type: action
    dangerous: true
    refresh: [schedule_N_enabled, schedule_N_brightness]
    requires: {sicp_version: ">= 2.09"}
  all_schedules_reset:
    set: 0x60 0x00
    type: action
    dangerous: true
    refresh: [schedule_N_enabled, schedule_N_brightness]
    requires: {sicp_version: ">= 2.09"}
  auto_restart:
    get: 0x9E
    set: 0x9F
    note: A set must carry a time. If you give none and the display has none, 04:00 is sent.
    fields:
      auto_restart: {byte: 1, type: switch}
      auto_restart_time: {byte: 2, type: time, unset: {report: 0x18 0x3C}, default: "04:00"}

  # Starting and saving power
  power_on_input:
    get: 0xBA
    set: 0xBB
    fields:
      power_on_input: {byte: 1, options: [{Last used: 0x00}, all_inputs]}
      power_on_playlist: {byte: 2, range: 0..8}
  power_save:
    options: [power_save_sources, sicp_power_save_modes]
    warning:
      Mode 1|Mode 2: >-
        In this mode the display does not hear ON over the network while it is off. Use
        Wake-on-LAN, or Mode 3 or Mode 4.
  apm:
    options: {Off: 0x00, On: 0x01, Mode 1: 0x02, Mode 2: 0x03}
    warning:
      Mode 1: >-
        In this mode the display does not hear ON over the network while it is off. Use
        Wake-on-LAN, or Mode 2.
    note: >-
      Only for Himalaya and Eagle 1.3; others have `power_save`. In standby, mode 1 closes TCP and
      allows Wake-on-LAN. Mode 2 does the opposite.
  eco_mode:
    get: 0x63
    set: 0x64
    options: {Normal: 0x01, Low power standby: 0x00}
    warning: {Low power standby: In this mode the display may not hear ON while it is off.}
  wake_on_lan:
    get: 0x9C
    set: 0x9D
    type: switch
    warning:
      OFF: If the display leaves the network while it is off, the bridge cannot switch it on.
  off_timer: {get: 0x91, set: 0x92, range: 0..24}
  human_sensor: {get: 0xB3, set: 0xB4, range: 0..60, scale: 10, unknown: 0xFF}
  ops_power: {get: 0x6E, set: 0x6F, options: {Off: 0x00, On: 0x01, Auto: 0x02}}

  # Controls, lights and menus
  remote_key:
    set: 0xFE XX 0x00
    retry: false
    requires: {sicp_version: ">= 2.10"}
    refresh: [power, input, volume, mute, picture_format]
    note: Before 2.10, the same code starts color calibration.
    options: {Home: 0x54, Input: 0x38, Options: 0x40, Info: 0x0F, Back: 0x0A, OK: 0x5C,
              Up: 0x58, Down: 0x59, Left: 0x5A, Right: 0x5B,
              Volume up: 0x10, Volume down: 0x11, Mute: 0x0D,
              Play: 0x2C, Pause: 0x30, Stop: 0x31, Rewind: 0x2B, Forward: 0x28,
              Red: 0x6D, Green: 0x6E, Yellow: 0x6F, Blue: 0x70,
              List: 0x8B, Adjust: 0x90, Format: 0xF5, Power on: 0xBE, Power off: 0xBF,
              "0": 0x00, "1": 0x01, "2": 0x02, "3": 0x03, "4": 0x04,
              "5": 0x05, "6": 0x06, "7": 0x07, "8": 0x08, "9": 0x09}
  usb_lock: {get: 0xF2, set: 0xF1, type: switch}
  touch: {type: ~, switch: {OFF: {set: 0x00, report: [0x00, 0x10]}, ON: 0x01}}
  touch_off_silently:
    {set: 0x1E 0x10, type: action, refresh: [touch], requires: {sicp_version: ">= 2.09"}}
  admin_menu_pin:
    set: 0x73 XX XX XX XX XX XX
    type: text
    form: digits
    length: 6
    secret: true
    retry: false
    note: A display that has no PIN takes any.
    requires: {sicp_version: ">= 2.10"}
  navigation_bar: {get: 0x74, set: 0x75, options: {Off: 0x00, On: 0x01, Auto-hide: 0x02}}
  osd_language:
    get: 0xA7
    set: 0xA8
    options: {Arabic: 0x0F, Czech: 0x13, Danish: 0x14, Dutch: 0x07, English: 0x01, Estonian: 0x16,
              Finnish: 0x0B, French: 0x03, German: 0x15, Italian: 0x04, Japanese: 0x12,
              Latvian: 0x05, Lithuanian: 0x06, Norwegian: 0x08, Polish: 0x09, Portuguese: 0x0A,
              Russian: 0x0E, Simplified Chinese: 0x10, Spanish: 0x02, Swedish: 0x0C,
              Traditional Chinese: 0x11, Turkish: 0x0D, Greek: 0x17}
  power_led: {get: 0x48, set: 0x49, type: switch}
  led_strip:
    get: 0xF4
    set: 0xF3
    in_standby: true
    note: >-
      It stays lit while the tablet's screen is dark. Only the 10BDL3051T dims it: later models take
      0 or 255 for each color. A color may be ignored unless the strip is on.
    fields:
      led_strip: {byte: 1, type: switch}
      led_strip_red: {byte: 2, range: 0..255}
      led_strip_green: {byte: 3, range: 0..255}
      led_strip_blue: {byte: 4, range: 0..255}

  # Network. A report has the kind of address in byte 3, and then twelve characters.
  mac_address:
    get: 0x82 0x06
    report: 0x82 XX XX 0x06
    byte: 4
    type: text
    form: mac-text
    poll: once
    requires: {sicp_version: ">= 2.10"}
  wifi_mac_address:
    get: 0x82 0x07
    report: 0x82 XX XX 0x07
    byte: 4
    type: text
    form: mac-text
    poll: once
    requires: {sicp_version: ">= 2.10"}
  ip_address:
    get: 0x82 0x01
    report: 0x82 XX XX 0x01
    byte: 4
    type: text
    form: ip-text
    requires: {sicp_version: ">= 2.10"}
    also_reports:
      dhcp: {byte: 1, switch: {OFF: 0x01, ON: 0x00}}
  subnet_mask:
    {get: 0x82 0x02, report: 0x82 XX XX 0x02, byte: 4, type: text, form: ip-text,
     requires: {sicp_version: ">= 2.10"}}
  gateway:
    {get: 0x82 0x03, report: 0x82 XX XX 0x03, byte: 4, type: text, form: ip-text,
     requires: {sicp_version: ">= 2.10"}}
  dns_1:
    {get: 0x82 0x04, report: 0x82 XX XX 0x04, byte: 4, type: text, form: ip-text,
     requires: {sicp_version: ">= 2.10"}}
  dns_2:
    {get: 0x82 0x05, report: 0x82 XX XX 0x05, byte: 4, type: text, form: ip-text,
     requires: {sicp_version: ">= 2.10"}}
  use_dhcp:
    set: 0x81 0x00 0x01 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00
    type: action
    dangerous: true
    refresh: [ip_address, subnet_mask, gateway, dns_1, dns_2]
    warning: If the bridge reaches this display over the network, give it the new address.
    requires: {sicp_version: ">= 2.10"}
  static_subnet_mask: &queued_address
    set: 0x81 0x01 0x00 0x02
    byte: 4
    type: text
    form: ip-text
    retry: false
    dangerous: true
    warning: The display holds this back until static_ip_address is set.
    requires: {sicp_version: ">= 2.10"}
  static_gateway: {<<: *queued_address, set: 0x81 0x01 0x00 0x03}
  static_dns_1: {<<: *queued_address, set: 0x81 0x01 0x00 0x04}
  static_dns_2: {<<: *queued_address, set: 0x81 0x01 0x00 0x05}
  static_ip_address:
    set: 0x81 0x01 0x01 0x01
    note: To leave DHCP, the display needs the mask, the gateway and both DNS servers before this.
    byte: 4
    type: text
    form: ip-text
    retry: false
    dangerous: true
    refresh: [ip_address, subnet_mask, gateway, dns_1, dns_2]
    warning: If the bridge reaches this display over the network, give it the new address.
    requires: {sicp_version: ">= 2.10"}

  # Service
  restart: {set: 0x57 0x00, type: action}
  restart_scaler: {set: 0x57 0x01, type: action}
  custom_app_restart: {get: 0x78, set: 0x79, type: switch}
  teamviewer: {get: 0x93, set: 0x94, type: switch}
  control_port:
    get: 0x9A
    set: 0x9B
    options: {RS-232: 0x00, LAN: 0x01, OPS: 0x02}
    dangerous: true
    warning: The display may stop hearing commands on its other ports.
  serial_forwarding:
    get: 0xBE
    set: 0xBF
    type: switch
    dangerous: true
    warning: {ON: The module may stop hearing commands on its serial port.}
    source: inferred
    note: Only for the CRD50. The manual's summary swaps the two codes, so `capture` leaves it out.
    requires: {sicp_version: ">= 2.07"}
  monitor_id:
    set: 0x69
    range: 1..255
    dangerous: true
    warning: The display answers only to its new ID, so change id in the configuration.
  android_factory_reset:
    {set: 0x56 0x02, type: action, dangerous: true, refresh: all,
     requires: {sicp_version: ">= 2.10"}}
  firmware_upgrade:
    set: 0x20 0x00
    ack: 0x20 0x06
    type: action
    dangerous: true
    requires: {sicp_version: ">= 2.06"}
  clear_storage:
    set: 0x2E
    options: {All: 0x00, Internal: 0x01, USB: 0x02, SD card: 0x03}
    retry: false
    dangerous: true
    requires: {sicp_version: ">= 2.09"}

variants:
  before_1_88:
    commands:
      input: {also_reports: ~}
  one_byte_volume_step:
    commands:
      audio_out_volume_up: {withheld: this display cannot step its audio output alone}
      audio_out_volume_down: {withheld: this display cannot step its audio output alone}
  # What these add is in the plain table.
  from_1_89: ~
  from_1_90: ~
  from_1_99: ~

  before_2_01:
    title: SICP before 2.01
    when: {sicp_version: "< 2.01"}
    note: The input command's second byte is no playlist yet, but a second place for the input.
    commands:
      input: {also_reports: ~, skip: [0x00]}
      play_media_playlist: {withheld: it needs SICP 2.01 or later}
      play_pdf_playlist: {withheld: it needs SICP 2.01 or later}
      open_bookmark: {withheld: it needs SICP 2.01 or later}

  before_2_04:
    title: SICP before 2.04
    when: {sicp_version: "< 2.04"}
    commands:
      {tiling_frame_left: ~, tiling_frame_right: ~, tiling_frame_top: ~, tiling_frame_bottom: ~}

  before_2_05:
    title: SICP before 2.05
    when: {sicp_version: "< 2.05"}
    note: They lack playlist 8, USB autoplay.
    commands:
      play_media_playlist: {range: 1..7}
      play_pdf_playlist: {range: 1..7}
      schedule_N:
        fields: {schedule_N_playlist: {range: 0..7}}

  before_2_10:
    title: SICP before 2.10
    when: {sicp_version: "< 2.10"}
    commands:
      vga:
        fields: {vga_clock: {access: read}, vga_phase: {access: read}}
      admin_menu_pin: {withheld: "it needs SICP 2.10 or later, so use admin_menu"}
      admin_menu: {set: 0x73, type: action, requires: {sicp_version: ">= 2.04"}}

  from_2_04:
    title: SICP 2.04 and later
    when: {sicp_version: ">= 2.04"}
    commands:
      tiling_frame_horizontal:
        {get: 0x5E 0x00, report: 0x5E 0x00, set: 0x5F 0x00, byte: 2, range: 0..100}
      tiling_frame_vertical:
        {get: 0x67 0x00, report: 0x67 0x00, set: 0x68 0x00, byte: 2, range: 0..100}

  from_2_10:
    title: SICP 2.10 and later
    when: {sicp_version: ">= 2.10"}
    commands:
      factory_reset: {set: 0x56 0x01}
      eco_mode:
        options: {Normal: 0x00, Low power standby: 0x01}
        source: inferred
        warning: >-
          In one of its two eco modes the display may not hear ON, and Philips's manuals disagree on
          which. Check that it still switches on.
        note: >-
          The 2.10 manual calls 00 "Off" and 01 "On", which are taken to mean `Normal` and `Low
          power standby`. Earlier manuals have those two the other way round.

  from_2_11:
    title: SICP 2.11 and later
    when: {sicp_version: ">= 2.11"}
    source: single
    commands:
      android_4k: {get: 0xC6, set: 0xC7, type: switch}

simulate:
  sicp_version: v2.10
  platform: BDL4550D
  platform_version: "3.0"
  model_name: 43BDL4550D/00
  firmware: V1.213
  android_firmware: FB04.07
  build_date: Mar 14 2024
  available_inputs: HDMI 1, HDMI 2, HDMI 3, DisplayPort, DVI-D, VGA, Browser, Media player
  signal: ON
  speakers: ON
  backlight: ON
  picture_style: Standard
  date: 2026-01-31
  time: "09:30"
  time_zone: Europe/Amsterdam
  osd_language: English
  power_led: ON
  hdmi_switch_firmware: "1.02"
  hdmi_switch_2_firmware: "1.02"
  lan_firmware: "1.10"
  mac_address: 00:00:5E:00:53:01
  wifi_mac_address: 00:00:5E:00:53:02
  dhcp: ON
  ip_address: 192.0.2.10
  subnet_mask: 255.255.255.0
  gateway: 192.0.2.1
  dns_1: 192.0.2.1
  dns_2: 192.0.2.2
  schedule_N_brightness: Off
