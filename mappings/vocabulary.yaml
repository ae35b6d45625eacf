# Every setting of every built-in table: how it is presented, and the labels it may have.
# docs/mappings.md explains the keys. Names and labels are for good: add, but never change.

label_sets:
  inputs:
    [HDMI 1, HDMI 2, HDMI 3, HDMI 4, DisplayPort, DisplayPort 2, DVI-D, VGA, VGA 2, VGA 3, USB-C,
     USB-C 2, Component, S-Video, Video, OPS, Card DVI-D, Tuner, USB, USB 2, Browser, SmartCMS,
     Media server, Internal storage, Media player, PDF player, Custom, Whiteboard, CMND&Play web,
     Home, Kiosk, Smart info, Google Cast, Interact, Video 2,
     # Only in failover lists, in schedules, and at power-on
     USB playlist, USB autoplay, unset, Default, Last used]
  levels: [Off, On, Low, Medium, High, Default]
  locks:
    [Unlocked, Locked, Locked except power, Locked except volume, Locked except power and volume,
     Power locked, Buttons locked, Primary, Secondary]
  picture_formats:
    [Auto, Normal, Full, Real, Dynamic, Custom, "4:3", "5:4", "16:9", "16:10", "21:9"]
  picture_styles:
    [Standard, Natural, Vivid, Soft, Movie, Video, Photo, Text, Static signage, sRGB, High bright,
     Energy saving, Custom]
  color_temperatures:
    [Native, 3000K, 3200K, 4000K, 5000K, 6500K, 7500K, 9300K, 10000K, Warm, Neutral, Cool, Custom,
     User 1, User 2]
  gammas: [Native, S gamma, DICOM, "1.8", "1.9", "2.0", "2.1", "2.2", "2.3", "2.4", "2.5"]
  scan_modes:
    [Off, Overscan, Underscan, "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12",
     "13", "14", "15", "16", "17", "18", "19", "20", "21", "22", "23", "24", "25"]
  pip_layouts:
    [Off, On, POP, Quick swap, PBP 2 windows, PBP 3 windows, PBP 3 windows A, PBP 3 windows B,
     PBP 4 windows, PBP 4 windows A, Custom]
  rotations:
    [Off, 90 degrees, 270 degrees, Mirror horizontally, Mirror vertically, Mirror both ways]
  test_patterns:
    [Off, White, Red, Green, Blue, Black, Top half white, Bottom half white, Ramp, White 12%,
     White 25%, White 65%]
  power_save_modes:
    [Off, Low, High, Video only, RGB only, RGB and video, Mode 1, Mode 2, Mode 3, Mode 4]
  keys:
    [Power, Home, Menu, Input, Options, Format, Info, Back, OK, Up, Down, Left, Right, Volume up,
     Volume down, Mute, Play, Pause, Stop, Rewind, Forward, Red, Green, Yellow, Blue,
     "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"]
  languages:
    [Arabic, Czech, Danish, Dutch, English, Estonian, Finnish, French, German, Italian, Japanese,
     Latvian, Lithuanian, Norwegian, Polish, Portuguese, Russian, Simplified Chinese, Spanish,
     Swedish, Traditional Chinese, Turkish]
  time_zones:
    [Pacific/Midway, Pacific/Honolulu, America/Anchorage, America/Los_Angeles, America/Tijuana,
     America/Phoenix, America/Chihuahua, America/Denver, America/Costa_Rica, America/Chicago,
     America/Mexico_City, America/Regina, America/Bogota, America/New_York, America/Caracas,
     America/Barbados, America/Halifax, America/Manaus, America/Santiago, America/St_Johns,
     America/Sao_Paulo, America/Argentina/Buenos_Aires, America/Godthab, America/Montevideo,
     Atlantic/South_Georgia, Atlantic/Azores, Atlantic/Cape_Verde, Africa/Casablanca, Europe/London,
     Europe/Amsterdam, Europe/Belgrade, Europe/Brussels, Europe/Sarajevo, Africa/Windhoek,
     Africa/Brazzaville, Asia/Amman, Europe/Athens, Asia/Beirut, Africa/Cairo, Europe/Helsinki,
     Asia/Jerusalem, Africa/Harare, Europe/Minsk, Asia/Baghdad, Europe/Moscow, Asia/Kuwait,
     Africa/Nairobi, Asia/Tehran, Asia/Baku, Asia/Tbilisi, Asia/Yerevan, Asia/Dubai, Asia/Kabul,
     Asia/Karachi, Asia/Oral, Asia/Yekaterinburg, Asia/Calcutta, Asia/Colombo, Asia/Katmandu,
     Asia/Almaty, Asia/Rangoon, Asia/Krasnoyarsk, Asia/Bangkok, Asia/Jakarta, Asia/Shanghai,
     Asia/Hong_Kong, Asia/Irkutsk, Asia/Kuala_Lumpur, Australia/Perth, Asia/Taipei, Asia/Seoul,
     Asia/Tokyo, Asia/Yakutsk, Australia/Adelaide, Australia/Darwin, Australia/Brisbane,
     Australia/Hobart, Australia/Sydney, Asia/Vladivostok, Pacific/Guam, Asia/Magadan,
     Pacific/Majuro, Pacific/Auckland, Pacific/Fiji, Pacific/Tongatapu]

settings:
  # Everyday controls
  power: {icon: "mdi:power", show: everyday, copy: false}
  input: {icon: "mdi:video-input-hdmi", show: everyday, labels: inputs}
  volume: {icon: "mdi:volume-high", show: everyday}
  mute: {icon: "mdi:volume-off", show: everyday}
  brightness: {icon: "mdi:brightness-6", show: everyday}
  backlight: {icon: "mdi:television-ambient-light", show: everyday}
  backlight_level: {icon: "mdi:brightness-7", show: everyday}

  # Identity
  model_name: {title: Model, icon: "mdi:television", show: rare}
  serial_number: {icon: "mdi:barcode", show: rare}
  firmware: {icon: "mdi:chip", show: rare}
  android_firmware: {icon: "mdi:android", show: rare}
  build_date: {icon: "mdi:calendar", show: rare}
  sicp_version: {title: SICP version, icon: "mdi:information-outline", show: rare}
  platform: {icon: "mdi:information-outline", show: rare}
  platform_version: {icon: "mdi:information-outline", show: rare}

  # Inputs
  signal: {icon: "mdi:video-input-component", device_class: connectivity}
  available_inputs: {icon: "mdi:format-list-bulleted", show: rare, labels: inputs}
  play_media_playlist: {icon: "mdi:playlist-play", show: rare, copy: false}
  play_pdf_playlist: {title: Play PDF playlist, icon: "mdi:file-pdf-box", show: rare, copy: false}
  open_bookmark: {icon: "mdi:web", show: rare, copy: false}
  auto_signal_detection:
    icon: "mdi:magnify"
    show: rare
    labels: [Off, On, All except USB, PC sources only, Video sources only, Failover]
  failover_N: {title: Failover input N, icon: "mdi:swap-horizontal", show: rare, labels: inputs}
  hdmi_cec:
    {title: HDMI CEC, icon: "mdi:hdmi-port", show: rare, labels: [Off, On, On with power off]}
  hdmi_range: {title: HDMI range, icon: "mdi:hdmi-port", show: rare, labels: [Auto, Limited, Full]}
  displayport_version:
    {title: DisplayPort version, icon: "mdi:cable-data", show: rare, labels: ["1.1", "1.2"]}

  # Sound
  volume_up: {icon: "mdi:volume-plus", show: rare}
  volume_down: {icon: "mdi:volume-minus", show: rare}
  volume_min: {title: Minimum volume, icon: "mdi:volume-low", show: rare}
  volume_max: {title: Maximum volume, icon: "mdi:volume-high", show: rare}
  volume_start: {title: Power-on volume, icon: "mdi:volume-medium", show: rare}
  audio_out_volume: {icon: "mdi:audio-input-stereo-minijack"}
  audio_out_volume_up: {icon: "mdi:volume-plus", show: rare}
  audio_out_volume_down: {icon: "mdi:volume-minus", show: rare}
  audio_out_volume_min: {title: Audio out minimum volume, icon: "mdi:volume-low", show: rare}
  audio_out_volume_max: {title: Audio out maximum volume, icon: "mdi:volume-high", show: rare}
  audio_out_volume_start: {title: Audio out power-on volume, icon: "mdi:volume-medium", show: rare}
  both_volumes_up: {icon: "mdi:volume-plus", show: rare}
  both_volumes_down: {icon: "mdi:volume-minus", show: rare}
  sound_style:
    {icon: "mdi:equalizer", show: rare, labels: [Original, Movie, Music, Game, News, Custom]}
  treble: {icon: "mdi:music-clef-treble", show: rare}
  bass: {icon: "mdi:music-clef-bass", show: rare}
  balance: {icon: "mdi:scale-balance", show: rare}
  surround: {icon: "mdi:surround-sound", show: rare}
  auto_volume_leveling: {icon: "mdi:volume-equal", show: rare}
  clear_sound: {icon: "mdi:ear-hearing", show: rare}
  speakers: {icon: "mdi:speaker", show: rare}
  audio_sync: {icon: "mdi:sync", show: rare}
  audio_source:
    {icon: "mdi:volume-source", show: rare, labels: [Auto, Audio in, HDMI 1, HDMI 2, DisplayPort]}
  audio_output: {icon: "mdi:speaker", show: rare, labels: [Speakers, Line out]}

  # Picture
  picture_style: {icon: "mdi:image-edit", labels: picture_styles}
  picture_format: {icon: "mdi:aspect-ratio", labels: picture_formats}
  contrast: {icon: "mdi:contrast-circle"}
  color: {icon: "mdi:palette"}
  sharpness: {icon: "mdi:image-filter-center-focus"}
  tint: {icon: "mdi:palette-swatch", show: rare}
  black_level: {icon: "mdi:brightness-4", show: rare}
  gamma: {icon: "mdi:gamma", show: rare, labels: gammas}
  color_temperature: {icon: "mdi:sun-thermometer", labels: color_temperatures}
  color_temperature_kelvin:
    {title: Fine color temperature, icon: "mdi:temperature-kelvin", unit: K, show: rare}
  red_gain: {icon: "mdi:tune", show: rare}
  green_gain: {icon: "mdi:tune", show: rare}
  blue_gain: {icon: "mdi:tune", show: rare}
  red_offset: {icon: "mdi:tune", show: rare}
  green_offset: {icon: "mdi:tune", show: rare}
  blue_offset: {icon: "mdi:tune", show: rare}
  color_space: {icon: "mdi:palette-outline", show: rare, labels: [Auto, RGB video, RGB PC, YUV]}
  color_enhancement: {icon: "mdi:auto-fix", show: rare, labels: levels}
  dynamic_contrast: {icon: "mdi:contrast-box", show: rare, labels: levels}
  noise_reduction: {icon: "mdi:blur", show: rare, labels: levels}
  mpeg_artifact_reduction: {title: MPEG artifact reduction, icon: "mdi:blur-linear", show: rare}
  advanced_sharpness: {icon: "mdi:image-filter-center-focus-strong", show: rare}
  motion_smoothing: {icon: "mdi:motion-play-outline", show: rare, labels: levels}
  scan_mode: {icon: "mdi:overscan", show: rare, labels: scan_modes}
  scan_conversion: {icon: "mdi:view-sequential", show: rare, labels: [Progressive, Interlaced]}
  light_sensor: {icon: "mdi:brightness-auto", show: rare}
  av_mute: {title: A/V mute, icon: "mdi:television-off", show: rare}
  freeze: {icon: "mdi:pause", show: rare}
  test_pattern: {icon: "mdi:checkerboard", show: rare, labels: test_patterns}
  send_screenshot: {icon: "mdi:monitor-screenshot", show: rare}

  # Against burn-in
  pixel_shift: {icon: "mdi:arrow-all", show: rare}
  pixel_shift_interval: {icon: "mdi:arrow-all", unit: s, show: rare, labels: [Auto]}
  white_wash: {icon: "mdi:monitor-shimmer", show: rare, labels: [Off, 15 min, 30 min]}
  dot_wash: {icon: "mdi:dots-grid", show: rare}

  # Position and orientation
  horizontal_position: {icon: "mdi:arrow-left-right", show: rare}
  vertical_position: {icon: "mdi:arrow-up-down", show: rare}
  picture_shift_up: {icon: "mdi:arrow-up", show: rare}
  picture_shift_down: {icon: "mdi:arrow-down", show: rare}
  picture_shift_left: {icon: "mdi:arrow-left", show: rare}
  picture_shift_right: {icon: "mdi:arrow-right", show: rare}
  auto_rotate: {title: Auto-rotate, icon: "mdi:screen-rotation", show: rare}
  portrait_osd: {title: Portrait OSD, icon: "mdi:screen-rotation", show: rare}
  portrait_image:
    {icon: "mdi:screen-rotation", show: rare, labels: [Off, On, Clockwise, Counterclockwise]}
  portrait_window_N: {title: Portrait window N, icon: "mdi:screen-rotation", show: rare}

  # VGA
  vga_auto_adjust: {title: VGA auto adjust, icon: "mdi:auto-fix", show: rare}
  vga_clock: {title: VGA clock, icon: "mdi:square-wave", show: rare}
  vga_phase: {title: VGA phase, icon: "mdi:sine-wave", show: rare}
  vga_horizontal_position:
    {title: VGA horizontal position, icon: "mdi:arrow-left-right", show: rare}
  vga_vertical_position: {title: VGA vertical position, icon: "mdi:arrow-up-down", show: rare}
  vga_resolution:
    title: VGA resolution
    icon: "mdi:monitor"
    show: rare
    copy: false
    labels: [1024x768, 1280x768, 1360x768, 1366x768, 1440x1050, 1680x1050]

  # Picture in picture, and windows
  pip:
    title: Picture in picture
    icon: "mdi:picture-in-picture-bottom-right"
    show: rare
    labels: pip_layouts
  pip_position:
    title: PIP position
    icon: "mdi:picture-in-picture-top-right"
    show: rare
    labels: [Bottom left, Top left, Top right, Bottom right, Center, Other]
  pip_input: {title: PIP input, icon: "mdi:import", show: rare, labels: inputs}
  pip_input_bottom_left:
    {title: PIP input bottom left, icon: "mdi:import", show: rare, labels: inputs}
  pip_input_bottom_right:
    {title: PIP input bottom right, icon: "mdi:import", show: rare, labels: inputs}
  multi_window: {title: Multi-window, icon: "mdi:view-dashboard", show: rare}
  multi_window_count: {title: Multi-window count, icon: "mdi:counter", show: rare}
  window_N_x: {title: Window N left edge, icon: "mdi:arrow-left-right", unit: px, show: rare}
  window_N_y: {title: Window N top edge, icon: "mdi:arrow-up-down", unit: px, show: rare}
  window_N_width: {title: Window N width, icon: "mdi:arrow-expand-horizontal", unit: px, show: rare}
  window_N_height: {title: Window N height, icon: "mdi:arrow-expand-vertical", unit: px, show: rare}
  window_N_rotation:
    {title: Window N rotation, icon: "mdi:rotate-right", show: rare, labels: rotations}
  window_N_format:
    {title: Window N format, icon: "mdi:aspect-ratio", show: rare, labels: picture_formats}

  # Video wall
  tiling: {icon: "mdi:view-grid", show: rare}
  tiling_columns: {icon: "mdi:table-column", show: rare}
  tiling_rows: {icon: "mdi:table-row", show: rare}
  tiling_position: {icon: "mdi:view-grid-outline", show: rare, copy: false}
  tiling_frame_compensation: {icon: "mdi:border-all", show: rare}
  tiling_frame_horizontal: {title: Tiling horizontal frame, icon: "mdi:border-vertical", show: rare}
  tiling_frame_vertical: {title: Tiling vertical frame, icon: "mdi:border-horizontal", show: rare}
  tiling_preset_save:
    icon: "mdi:content-save"
    show: rare
    copy: false
    description: Stores the tiling under a number.
  tiling_preset_recall:
    icon: "mdi:view-grid-plus"
    show: rare
    copy: false
    description: Restores the tiling that was stored under a number.
  anytile: {title: AnyTile, icon: "mdi:view-quilt", show: rare}
  anytile_rotation:
    {title: AnyTile rotation, icon: "mdi:rotate-right", show: rare, copy: false, labels: rotations}
  anytile_x:
    {title: AnyTile left edge, icon: "mdi:arrow-left-right", unit: px, show: rare, copy: false}
  anytile_y:
    {title: AnyTile top edge, icon: "mdi:arrow-up-down", unit: px, show: rare, copy: false}
  anytile_width:
    {title: AnyTile width, icon: "mdi:arrow-expand-horizontal", unit: px, show: rare, copy: false}
  anytile_height:
    {title: AnyTile height, icon: "mdi:arrow-expand-vertical", unit: px, show: rare, copy: false}
  anytile_resolution:
    {title: AnyTile resolution, icon: "mdi:monitor", show: rare, labels: [Default, Full HD, 4K]}
  anytile_show_id: {title: AnyTile show ID, icon: "mdi:identifier", show: rare, copy: false}

  # Clock and schedule
  date: {icon: "mdi:calendar", show: rare, copy: false}
  time: {icon: "mdi:clock-outline", show: rare, copy: false}
  time_sync: {icon: "mdi:web-clock", show: rare}
  time_zone: {icon: "mdi:map-clock", show: rare, labels: time_zones}
  daylight_saving: {icon: "mdi:sun-clock", show: rare}
  schedule_N_enabled: {title: Schedule N, icon: "mdi:calendar-clock", show: rare}
  schedule_N_start: {title: Schedule N start, icon: "mdi:clock-start", show: rare}
  schedule_N_end: {title: Schedule N end, icon: "mdi:clock-end", show: rare}
  schedule_N_input: {title: Schedule N input, icon: "mdi:import", show: rare, labels: inputs}
  schedule_N_days: {title: Schedule N days, icon: "mdi:calendar-week", show: rare}
  schedule_N_weekly: {title: Schedule N every week, icon: "mdi:calendar-sync", show: rare}
  schedule_N_playlist: {title: Schedule N playlist, icon: "mdi:playlist-play", show: rare}
  auto_restart: {icon: "mdi:restart", show: rare}
  auto_restart_time: {icon: "mdi:clock-outline", show: rare}

  # Starting and saving power
  power_on_state:
    {title: Power-on state, icon: "mdi:power-settings", labels: [Off, On, Last status]}
  power_on_delay:
    {title: Power-on delay, icon: "mdi:timer-sand", unit: s, show: rare, labels: [Off, Auto]}
  power_on_logo:
    {title: Power-on logo, icon: "mdi:image-frame", show: rare, labels: [Off, On, User]}
  power_on_input: {title: Power-on input, icon: "mdi:import", show: rare, labels: inputs}
  power_on_playlist: {title: Power-on playlist, icon: "mdi:playlist-play", show: rare}
  smart_power: {icon: "mdi:leaf", show: rare, labels: levels}
  power_save: {icon: "mdi:power-sleep", show: rare, labels: power_save_modes}
  eco_mode: {icon: "mdi:sprout", show: rare, labels: [Normal, Low power standby]}
  apm:
    title: Advanced power management
    icon: "mdi:power-sleep"
    show: rare
    labels: [Off, On, Mode 1, Mode 2]
  apm_delay: {title: Power management delay, device_class: duration, unit: min, show: rare}
  sleep_timer: {icon: "mdi:sleep", device_class: duration, unit: min, show: rare}
  off_timer: {icon: "mdi:timer-off-outline", device_class: duration, unit: h, show: rare}
  human_sensor:
    title: Human sensor timeout
    icon: "mdi:motion-sensor"
    device_class: duration
    unit: min
    show: rare
  wake_on_lan: {title: Wake-on-LAN, icon: "mdi:lan-connect", show: rare}
  ops_power: {title: OPS power, icon: "mdi:expansion-card", show: rare, labels: [Off, On, Auto]}

  # Controls, lights and menus
  remote_key: {icon: "mdi:remote-tv", labels: keys}
  remote_lock: {icon: "mdi:remote-off", labels: locks}
  keypad_lock: {icon: "mdi:keyboard-off", labels: locks}
  remote_lock_mode: {icon: "mdi:remote-off", show: rare, labels: locks}
  keypad_lock_mode: {icon: "mdi:keyboard-off", show: rare, labels: locks}
  usb_lock: {title: USB lock, icon: "mdi:usb-port", show: rare}
  touch: {icon: "mdi:gesture-tap", show: rare}
  touch_mode: {icon: "mdi:gesture-tap", show: rare, labels: [Normal, Glove, Through glass]}
  navigation_bar: {icon: "mdi:dock-bottom", show: rare, labels: [Off, On, Auto-hide]}
  osd_language: {title: OSD language, icon: "mdi:translate", show: rare, labels: languages}
  osd_rotation:
    {title: OSD rotation, icon: "mdi:screen-rotation", show: rare, labels: [Landscape, Portrait]}
  osd_timeout: {title: OSD timeout, device_class: duration, unit: s, show: rare}
  info_osd: {title: Info OSD, icon: "mdi:information-outline", show: rare}
  info_osd_duration: {title: Info OSD duration, device_class: duration, unit: s, show: rare}
  clock_display: {icon: "mdi:clock-digital", show: rare}
  power_led: {title: Power LED, icon: "mdi:led-on", show: rare}
  led_strip: {title: LED strip, icon: "mdi:led-strip-variant", show: rare}
  led_strip_red: {title: LED strip red, icon: "mdi:palette", show: rare}
  led_strip_green: {title: LED strip green, icon: "mdi:palette", show: rare}
  led_strip_blue: {title: LED strip blue, icon: "mdi:palette", show: rare}

  # Health
  temperature: {device_class: temperature, unit: °C, state_class: measurement}
  temperature_2: {device_class: temperature, unit: °C, state_class: measurement, show: rare}
  operating_hours: {device_class: duration, unit: h, state_class: total_increasing}
  fan: {icon: "mdi:fan", show: rare, labels: [Off, On, Auto, Low, Medium, High]}

  # Service
  restart: {device_class: restart}
  restart_scaler: {device_class: restart, show: rare}
  custom_app_restart: {icon: "mdi:application-cog", show: rare}
  teamviewer: {title: TeamViewer, icon: "mdi:remote-desktop", show: rare}
  control_port: {icon: "mdi:serial-port", show: rare, copy: false, labels: [RS-232, LAN, OPS]}
  monitor_id: {title: Monitor ID, icon: "mdi:identifier", show: rare, copy: false}
  group_id: {title: Group ID, icon: "mdi:identifier", show: rare, copy: false, labels: [Off]}
  picture_reset: {icon: "mdi:restore", show: rare, copy: false}
  sound_reset: {icon: "mdi:restore", show: rare, copy: false}
  factory_reset: {icon: "mdi:restore-alert", show: rare, copy: false}
