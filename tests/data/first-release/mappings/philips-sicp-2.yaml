extends: philips-sicp-1.88
title: Philips SICP 2
note: >-
  SICP 1.99 and later. Up to 2.03 this follows Philips's manual, as transcribed in
  github.com/arturormk/philips-sicp-client; later commands come from public drivers. A version
  number does not tell what a model has, so all is offered, and the display refuses what it lacks.
  A Phoenix 2.0 keeps its own ranges under these versions: for one, configure `philips-phoenix-2.0`
  and `verify_model: false`. AnyTile's C0 is left out, as it repeats `monitor_id` and `group_id`.
identify:
  - {sicp_version: ">= 1.99"}

option_sets:
  all_inputs:
    - inputs
    - {HDMI 4: 0x19, VGA 2: 0x1A, VGA 3: 0x1B, USB-C: 0x1F, USB-C 2: 0x25, Media player: 0x16,
       PDF player: 0x17, Custom: 0x18, Whiteboard: 0x1C, CMND&Play web: 0x1D, Home: 0x1E,
       Kiosk: 0x20, Smart info: 0x21, Tuner: 0x22, Google Cast: 0x23, Interact: 0x24}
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

commands:
  android_firmware: {get: 0xA1 0x03, type: text, poll: once}

  # Inputs
  input: {options: all_inputs, note: ~}
  # The input command again, with its second byte in use
  play_media_playlist:
    set: 0xAC 0x16 XX 0x01 0x00
    byte: 2
    range: 1..7
    retry: false
    refresh: [input]
    settle_ms: 2000
  play_pdf_playlist:
    set: 0xAC 0x17 XX 0x01 0x00
    byte: 2
    range: 1..7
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
  available_inputs: {get: 0xAB, type: list, options: all_inputs, poll: once, source: single}
  signal: {get: 0x59, type: switch, poll: fast}
  failover:
    note: The display decides how long the list is. The manual's report has 17 places, its set 14.
    fields:
      failover_N:
        count: 17
        options:
          - failover_inputs
          - {HDMI 4: 0x13, VGA 2: 0x14, VGA 3: 0x15, Media player: 0x10, PDF player: 0x11,
             Custom: 0x12, Whiteboard: 0x16}
  hdmi_range: {get: 0x6A, set: 0x6B, options: {Auto: 0x01, Limited: 0x02, Full: 0x03}}
  hdmi_cec: {get: 0xBC, set: 0xBD, options: {Off: 0x00, On: 0x01, On with power off: 0x11}}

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
  backlight: {get: 0x71, set: 0x72, switch: {OFF: 0x01, ON: 0x00}, poll: normal}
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
    {get: 0xB1, set: 0xB2, range: 0..900, scale: 10, options: {Auto: 0x5B}, note: 0 is off.}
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
  send_screenshot:
    {set: 0x58, type: action, note: It goes to the e-mail address set on the display.}

  # Picture in picture, and windows
  pip:
    fields:
      pip:
        bits: 0..3
        options: {Off: 0x00, On: 0x01, POP: 0x02, Quick swap: 0x03, PBP 2 windows: 0x04,
                  PBP 3 windows: 0x05, PBP 3 windows A: 0x07, PBP 3 windows B: 0x08,
                  PBP 4 windows: 0x06, PBP 4 windows A: 0x09, Custom: 0x0A}
      pip_position: {options: [corners, {Center: 0x04}]}
  pip_inputs:
    fields:
      pip_input: {options: all_inputs}
      pip_input_bottom_left: {options: all_inputs}
      pip_input_bottom_right: {options: all_inputs}
  multi_window:
    set: 0xFB
    fields:
      multi_window: {byte: 1, type: switch, default: OFF}
      multi_window_count: {byte: 2, range: 1..4, offset: 1, default: 1}
  window_N:
    repeat: 1..4
    first_code: 0
    get: 0xFD 0x0N
    report: 0xFD 0x0N
    set: 0xFC 0x0N
    note: Window 1 is the main one. A window is 16:9 and fits the panel. Dragon 1.x has only two.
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
      Walls go up to 5 by 5. A zero bezel model packs its size differently: for one, extend this
      table as `philips-zero-bezel` extends its own.
  tiling_frame_horizontal: {get: 0x5E, set: 0x5F, range: 0..255}
  tiling_frame_vertical: {get: 0x67, set: 0x68, range: 0..255}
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

  # Clock and schedule
  time: {get: 0x87, set: 0x86, type: time}
  time_sync: {get: 0x89, set: 0x88, type: switch, refresh: [time]}
  time_zone:
    get: 0x8B
    set: 0x8A
    options: time_zones
    refresh: [time]
    source: single
    note: The list of zones comes from one driver.
  schedule_N:
    note: Only some displays have the playlist. 0 is none.
    fields:
      schedule_N_input: {options: [{unset: 0x00}, all_inputs]}
      schedule_N_playlist: {byte: 8, range: 0..7}
  auto_restart:
    get: 0x9E
    set: 0x9F
    fields:
      auto_restart: {byte: 1, type: switch}
      auto_restart_time: {byte: 2, type: time, unset: 0x18 0x3C}

  # Starting and saving power
  power_on_input:
    get: 0xBA
    set: 0xBB
    fields:
      power_on_input: {byte: 1, options: [{Last used: 0x00}, all_inputs]}
      power_on_playlist: {byte: 2, range: 0..7, note: 0 is none.}
  power_save:
    options: [power_save_sources, {Mode 1: 0x04, Mode 2: 0x05, Mode 3: 0x06, Mode 4: 0x07}]
  apm:
    options: {Off: 0x00, On: 0x01, Mode 1: 0x02, Mode 2: 0x03}
    note: In standby, mode 1 closes TCP and allows Wake-on-LAN. Mode 2 does the opposite.
  eco_mode:
    get: 0x63
    set: 0x64
    options: {Normal: 0x01, Low power standby: 0x00}
    note: In low power standby, a display may not hear the command to switch on.
  wake_on_lan: {get: 0x9C, set: 0x9D, type: switch}
  off_timer: {get: 0x91, set: 0x92, range: 0..24, note: 0 is off.}
  human_sensor: {get: 0xB3, set: 0xB4, range: 0..60, scale: 10, unknown: 0xFF, note: 0 is off.}
  ops_power: {get: 0x6E, set: 0x6F, options: {Off: 0x00, On: 0x01, Auto: 0x02}}

  # Controls, lights and menus
  remote_key:
    set: 0xFE XX 0x00
    retry: false
    requires: {sicp_version: ">= 2.10"}
    refresh: [power, input, volume, mute]
    source: single
    note: Before 2.10, the same code starts color calibration.
    options: {Home: 0x54, Input: 0x38, Options: 0x40, Info: 0x0F, Back: 0x0A, OK: 0x5C,
              Up: 0x58, Down: 0x59, Left: 0x5A, Right: 0x5B,
              Volume up: 0x10, Volume down: 0x11, Mute: 0x0D,
              Play: 0x2C, Pause: 0x30, Stop: 0x31, Rewind: 0x2B, Forward: 0x28,
              Red: 0x6D, Green: 0x6E, Yellow: 0x6F, Blue: 0x70,
              "0": 0x00, "1": 0x01, "2": 0x02, "3": 0x03, "4": 0x04,
              "5": 0x05, "6": 0x06, "7": 0x07, "8": 0x08, "9": 0x09}
  usb_lock: {get: 0xF2, set: 0xF1, type: switch, note: Locks the microSD slot too.}
  navigation_bar: {get: 0x74, set: 0x75, options: {Off: 0x00, On: 0x01, Auto-hide: 0x02}}
  osd_language:
    get: 0xA7
    set: 0xA8
    source: single
    note: The list of languages comes from one driver.
    options: {Arabic: 0x0F, Czech: 0x13, Danish: 0x14, Dutch: 0x07, English: 0x01, Estonian: 0x16,
              Finnish: 0x0B, French: 0x03, German: 0x15, Italian: 0x04, Japanese: 0x12,
              Latvian: 0x05, Lithuanian: 0x06, Norwegian: 0x08, Polish: 0x09, Portuguese: 0x0A,
              Russian: 0x0E, Simplified Chinese: 0x10, Spanish: 0x02, Swedish: 0x0C,
              Traditional Chinese: 0x11, Turkish: 0x0D}
  power_led: {get: 0x48, set: 0x49, type: switch}
  led_strip:
    get: 0xF4
    set: 0xF3
    fields:
      led_strip: {byte: 1, type: switch}
      led_strip_red: {byte: 2, range: 0..255}
      led_strip_green: {byte: 3, range: 0..255}
      led_strip_blue: {byte: 4, range: 0..255}

  # Service
  restart: {set: 0x57 0x00, type: action, note: Restarts Android.}
  restart_scaler: {set: 0x57 0x01, type: action}
  custom_app_restart: {get: 0x78, set: 0x79, type: switch}
  teamviewer: {get: 0x93, set: 0x94, type: switch}
  control_port:
    {get: 0x9A, set: 0x9B, options: {RS-232: 0x00, LAN: 0x01, OPS: 0x02}, dangerous: true}
  monitor_id: {set: 0x69, range: 1..255, dangerous: true}

simulate:
  sicp_version: v2.10
  platform: Dragon
  platform_version: "2.0"
  model_name: 43BDL4550D/00
  firmware: V1.213
  android_firmware: FB04.07
  build_date: Mar 14 2024
  available_inputs: HDMI 1, HDMI 2, HDMI 3, DisplayPort, DVI-D, VGA, Browser, Media player
  signal: ON
  speakers: ON
  backlight: ON
  picture_style: Standard
  time: "09:30"
  time_zone: Europe/Amsterdam
  osd_language: English
  power_led: ON
