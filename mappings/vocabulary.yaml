# Every setting of every built-in table: how it is presented, and the labels it may have.
# docs/mappings.md explains the keys. Names and labels are for good: add, but never change.

label_sets:
  inputs:
    [HDMI 1, HDMI 2, HDMI 3, HDMI 4, DisplayPort, DisplayPort 2, DVI-D, VGA, VGA 2, VGA 3, USB-C,
     USB-C 2, Component, S-Video, Video, OPS, Card DVI-D, Tuner, USB, USB 2, Browser, SmartCMS,
     Media server, Internal storage, Media player, PDF player, Custom, Whiteboard, CMND&Play web,
     Home, Kiosk, Smart info, Google Cast, Interact, Screen share, Video 2,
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
    [Off, On, Low, High, Video only, RGB only, RGB and video, Mode 1, Mode 2, Mode 3, Mode 4]
  keys:
    [Power, Home, Menu, Input, Options, Format, Info, Back, OK, Up, Down, Left, Right, Volume up,
     Volume down, Mute, Play, Pause, Stop, Rewind, Forward, Red, Green, Yellow, Blue, List, Adjust,
     Power on, Power off,
     "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"]
  languages:
    [Arabic, Czech, Danish, Dutch, English, Estonian, Finnish, French, German, Italian, Japanese,
     Latvian, Lithuanian, Norwegian, Polish, Portuguese, Russian, Simplified Chinese, Spanish,
     Swedish, Traditional Chinese, Turkish, Greek]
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

# Words that mean the same, by label set or by setting. A set takes any of them.
synonyms:
  inputs:
    [[DisplayPort, DP, DisplayPort 1, DP 1], [DisplayPort 2, DP 2], [DVI-D, DVI],
     [VGA, VGA 1, D-Sub],
     [USB, USB 1], [USB-C, USB-C 1, USB Type-C], [Video, Composite, AV], [Component, YPbPr],
     [OPS, Card OPS], [SmartCMS, CMND&Play, CMS], [Media server, DMS], [Whiteboard, IWB],
     [Home, Launcher], [Last used, Last input]]
  levels: [[Low, Minimum], [Medium, Middle], [High, Maximum]]
  locks: [[Unlocked, Unlock all], [Locked, Lock all]]
  picture_formats:
    [[Normal, "4:3"], [Real, "1:1", Unscaled], [Full, Wide, Wide screen],
     [Auto, Auto zoom], ["16:9", Movie expand]]
  picture_styles: [[Custom, User, Personal], [Movie, Cinema]]
  color_temperatures: [[Custom, User 1], [Custom, User]]
  gammas: [[DICOM, D-image], [S gamma, S curve]]
  rotations: [[Off, "0"], [90 degrees, "90"], [270 degrees, "270"]]
  keys: [[Input, Source], [OK, Enter]]
  auto_signal_detection: [[On, All]]
  sound_style: [[Custom, User, Personal], [Movie, Cinema]]
  fan: [[Medium, Middle]]
  osd_rotation: [[Landscape, Off], [Portrait, On]]
  power_on_state: [[Off, Standby], [On, Forced on]]
  eco_mode: [[Normal, Off], [Low power standby, On]]
  # Where one maker has a label, another has a number.
  power_on_delay: [[Off, "0"]]
  pixel_shift_interval: [[Off, "0"]]
  white_wash: [[Off, "0"], [15 min, "15"], [30 min, "30"]]
  apm_delay: [[Off, "0"]]
  sleep_timer: [[Off, "0"]]
  off_timer: [[Off, "0"]]
  human_sensor: [[Off, "0"]]
  info_osd_duration: [[Off, "0"]]
  play_media_playlist: [[USB autoplay, "8"]]
  play_pdf_playlist: [[USB autoplay, "8"]]
  power_on_playlist: [[USB autoplay, "8"]]
  schedule_N_playlist: [[USB autoplay, "8"]]

settings:
  # Everyday controls
  power:
    icon: "mdi:power"
    show: everyday
    copy: false
    also_called: [state, standby, on_off]
    description: "`OFF` puts the display in standby."
  input:
    icon: "mdi:video-input-hdmi"
    show: everyday
    labels: inputs
    also_called: [source, input_source, input_select]
    description: The socket, or the built-in player or app, that the display shows.
  volume: {icon: "mdi:volume-high", show: everyday, also_called: [vol, sound, speaker_volume]}
  mute: {icon: "mdi:volume-off", show: everyday, also_called: [muted, audio_mute]}
  brightness:
    icon: "mdi:brightness-6"
    show: everyday
    also_called: [luminance]
    description:
      How light the picture is. Where there is a `backlight_level`, that one dims the lamp.
  backlight:
    icon: "mdi:television-ambient-light"
    show: everyday
    also_called: [blank, screen, picture_mute, video_mute]
    description: OFF darkens the screen, while the display stays on and its sound goes on playing.
  backlight_level:
    icon: "mdi:brightness-7"
    show: everyday
    also_called: [dimming, dimmer]
    description: How brightly the lamp behind the panel shines.
  blink:
    title: Identify
    device_class: identify
    also_called: [identify, locate, flash]
    description: Makes the screen blink for some seconds, to show which one it is.

  # Identity
  model_name: {title: Model, icon: "mdi:television", show: rare, also_called: [model]}
  serial_number:
    {icon: "mdi:barcode", show: rare, private: true, also_called: [serial, serial_code, sn]}
  network_name:
    icon: "mdi:lan"
    show: rare
    private: true
    description: The name that the display goes by on the network.
  firmware:
    icon: "mdi:chip"
    show: rare
    also_called: [version, software, fw]
    description:
      The firmware's version. On an Android display, it is that of the scaler (video board).
  android_firmware:
    icon: "mdi:android"
    show: rare
    description: The version of the Android part of the firmware.
  hdmi_switch_firmware:
    title: HDMI switch firmware
    icon: "mdi:chip"
    show: rare
    description: The firmware version of the chip that selects among the HDMI inputs.
  hdmi_switch_2_firmware:
    title: HDMI switch 2 firmware
    icon: "mdi:chip"
    show: rare
    description: The firmware version of a second such HDMI chip, if there is one.
  lan_firmware:
    title: LAN firmware
    icon: "mdi:chip"
    show: rare
    description: The firmware version of the network board.
  build_date:
    icon: "mdi:calendar"
    show: rare
    description: When the firmware was built.
  sicp_version:
    title: SICP version
    icon: "mdi:information-outline"
    show: rare
    description: The version of the control protocol that the display speaks.
  platform:
    icon: "mdi:information-outline"
    show: rare
    description: The maker's name for the display's main board.
  platform_version:
    icon: "mdi:information-outline"
    show: rare
    description: The version of the display's main board.

  # Inputs
  signal:
    icon: "mdi:video-input-component"
    device_class: connectivity
    also_called: [video_signal, signal_present]
    description: Whether a picture is arriving on the selected input.
  available_inputs:
    icon: "mdi:format-list-bulleted"
    show: rare
    labels: inputs
    also_called: [inputs, sources, source_list]
    description: The inputs that the display says it has.
  input_without_label:
    icon: "mdi:video-input-hdmi"
    show: rare
    copy: false
    labels: inputs
    description: Switches to this input without showing its name on the screen.
  playlist:
    icon: "mdi:playlist-play"
    show: rare
    description: The playlist or bookmark that is showing. 0 is none, and 8 is USB autoplay.
  play_media_playlist:
    icon: "mdi:playlist-play"
    show: rare
    copy: false
    description: Switches to the media player and starts this playlist. 8 is USB autoplay.
  play_pdf_playlist:
    title: Play PDF playlist
    icon: "mdi:file-pdf-box"
    show: rare
    copy: false
    description: Switches to the PDF player and starts this playlist. 8 is USB autoplay.
  open_bookmark:
    icon: "mdi:web"
    show: rare
    copy: false
    description: Switches to the browser and opens the bookmark with this number.
  auto_signal_detection:
    icon: "mdi:magnify"
    show: rare
    labels: [Off, On, All except USB, PC sources only, Video sources only, Failover]
    description: Whether the display looks for another input when the signal is lost.
  failover_N:
    title: Failover input N
    icon: "mdi:swap-horizontal"
    show: rare
    labels: inputs
    description: The Nth input to try when the signal is lost, if detection is set to `Failover`.
  hdmi_cec:
    title: HDMI CEC
    icon: "mdi:hdmi-port"
    show: rare
    labels: [Off, On, On with power off]
    also_called: [cec, hdmi_one_wire]
    description: Whether devices on HDMI and the display may control each other.
  hdmi_range:
    title: HDMI range
    icon: "mdi:hdmi-port"
    show: rare
    labels: [Auto, Limited, Full]
    description: Whether HDMI video runs from 16 to 235 (`Limited`) or from 0 to 255 (`Full`).
  displayport_version:
    title: DisplayPort version
    icon: "mdi:cable-data"
    show: rare
    labels: ["1.1", "1.2"]
    description: The version that the DisplayPort input speaks. 4K at 60 Hz needs `1.2`.
  channel:
    icon: "mdi:television-classic"
    show: rare
    description: The channel of the built-in TV tuner.
  channel_up: {icon: "mdi:chevron-up", show: rare}
  channel_down: {icon: "mdi:chevron-down", show: rare}

  # Sound
  volume_up: {icon: "mdi:volume-plus", show: rare}
  volume_down: {icon: "mdi:volume-minus", show: rare}
  volume_min:
    title: Minimum volume
    icon: "mdi:volume-low"
    show: rare
    description: The lowest volume that anyone can set.
  volume_max:
    title: Maximum volume
    icon: "mdi:volume-high"
    show: rare
    description: The highest volume that anyone can set.
  volume_start:
    title: Power-on volume
    icon: "mdi:volume-medium"
    show: rare
    description: The volume that the display starts with.
  audio_out_volume:
    icon: "mdi:audio-input-stereo-minijack"
    also_called: [line_out, line_out_volume]
    description: The volume at the audio output socket.
  audio_out_volume_up:
    icon: "mdi:volume-plus"
    show: rare
    description: Turns the audio output socket up by one step.
  audio_out_volume_down:
    icon: "mdi:volume-minus"
    show: rare
    description: Turns the audio output socket down by one step.
  audio_out_volume_min:
    title: Audio out minimum volume
    icon: "mdi:volume-low"
    show: rare
    description: The lowest volume that anyone can set for the audio output socket.
  audio_out_volume_max:
    title: Audio out maximum volume
    icon: "mdi:volume-high"
    show: rare
    description: The highest volume that anyone can set for the audio output socket.
  audio_out_volume_start:
    title: Audio out power-on volume
    icon: "mdi:volume-medium"
    show: rare
    description: The volume that the audio output socket starts with.
  both_volumes_up:
    icon: "mdi:volume-plus"
    show: rare
    description: Turns the speakers and the audio output socket up by one step.
  both_volumes_down:
    icon: "mdi:volume-minus"
    show: rare
    description: Turns the speakers and the audio output socket down by one step.
  sound_style:
    icon: "mdi:equalizer"
    show: rare
    labels: [Original, Movie, Music, Game, News, Custom]
    description: A preset for treble, bass and the like.
  treble: {icon: "mdi:music-clef-treble", show: rare}
  bass: {icon: "mdi:music-clef-bass", show: rare}
  balance:
    icon: "mdi:scale-balance"
    show: rare
    description: Moves the sound to the left (below 0) or to the right.
  surround:
    icon: "mdi:surround-sound"
    show: rare
    description: Makes the built-in speakers sound wider.
  auto_volume_leveling:
    icon: "mdi:volume-equal"
    show: rare
    description: Evens out loud and quiet passages.
  clear_sound:
    icon: "mdi:ear-hearing"
    show: rare
    description: Makes speech stand out.
  speakers:
    icon: "mdi:speaker"
    show: rare
    description: Whether the built-in speakers play.
  audio_sync:
    icon: "mdi:sync"
    show: rare
    description: Whether the audio output socket follows the volume of the speakers.
  audio_source:
    icon: "mdi:volume-source"
    show: rare
    labels: [Auto, Audio in, HDMI 1, HDMI 2, DisplayPort]
    description: Which input's sound is played.
  audio_output:
    icon: "mdi:speaker"
    show: rare
    labels: [Speakers, Line out]
    description: Where the sound comes out.

  # Picture
  picture_style:
    icon: "mdi:image-edit"
    labels: picture_styles
    also_called: [picture_mode, preset]
    description: A preset for brightness, color and the like.
  picture_format:
    icon: "mdi:aspect-ratio"
    labels: picture_formats
    also_called: [aspect, aspect_ratio, zoom, zoom_mode]
    description: How the picture is fitted to the screen. `Real` is pixel for pixel.
  contrast: {icon: "mdi:contrast-circle"}
  color:
    icon: "mdi:palette"
    also_called: [colour, saturation]
    description: How strong the colors are (saturation).
  sharpness: {icon: "mdi:image-filter-center-focus"}
  tint:
    icon: "mdi:palette-swatch"
    show: rare
    also_called: [hue]
    description: Shifts all colors towards red or green (hue).
  black_level:
    icon: "mdi:brightness-4"
    show: rare
    description: How dark the darkest parts of the picture are.
  gamma:
    icon: "mdi:gamma"
    show: rare
    labels: gammas
    description: The curve that sets how light the mid-tones are.
  color_temperature:
    icon: "mdi:sun-thermometer"
    labels: color_temperatures
    also_called: [colour_temperature, color_temp]
    description: How warm or cool white looks. Fewer kelvin are warmer.
  color_temperature_kelvin:
    title: Fine color temperature
    icon: "mdi:temperature-kelvin"
    unit: K
    show: rare
    also_called: [kelvin]
    description: The color temperature in steps of 100 K, for the preset `User 2`.
  red_gain:
    icon: "mdi:tune"
    show: rare
    description: "White balance: how much red the light parts of the picture have."
  green_gain:
    icon: "mdi:tune"
    show: rare
    description: "White balance: how much green the light parts of the picture have."
  blue_gain:
    icon: "mdi:tune"
    show: rare
    description: "White balance: how much blue the light parts of the picture have."
  red_offset:
    icon: "mdi:tune"
    show: rare
    description: "White balance: how much red the dark parts of the picture have."
  green_offset:
    icon: "mdi:tune"
    show: rare
    description: "White balance: how much green the dark parts of the picture have."
  blue_offset:
    icon: "mdi:tune"
    show: rare
    description: "White balance: how much blue the dark parts of the picture have."
  factory_color_calibration:
    icon: "mdi:palette-advanced"
    show: rare
    labels: [Off, Locked, Adjustable]
    description: Whether the factory's calibration is used, and may be adjusted.
  color_space:
    icon: "mdi:palette-outline"
    show: rare
    labels: [Auto, RGB video, RGB PC, YUV]
    description: How the colors of the incoming video are encoded.
  color_enhancement:
    icon: "mdi:auto-fix"
    show: rare
    labels: levels
    description: Makes colors more vivid.
  dynamic_contrast:
    icon: "mdi:contrast-box"
    show: rare
    labels: levels
    description: Adapts the contrast to what is being shown.
  noise_reduction:
    icon: "mdi:blur"
    show: rare
    labels: levels
    description: Smooths grain in the picture.
  mpeg_artifact_reduction:
    title: MPEG artifact reduction
    icon: "mdi:blur-linear"
    show: rare
    description: Smooths the blocks in heavily compressed video.
  advanced_sharpness:
    icon: "mdi:image-filter-center-focus-strong"
    show: rare
    description: Extra sharpening of lines and edges.
  motion_smoothing:
    icon: "mdi:motion-play-outline"
    show: rare
    labels: levels
    also_called: [memc]
    description: Adds frames so that movement looks smoother.
  scan_mode:
    icon: "mdi:overscan"
    show: rare
    labels: scan_modes
    also_called: [overscan]
    description: "`Overscan` crops the picture's edges, and `Underscan` shows all of it."
  scan_conversion:
    icon: "mdi:view-sequential"
    show: rare
    labels: [Progressive, Interlaced]
    description: Whether video is treated as progressive or as interlaced.
  light_sensor:
    icon: "mdi:brightness-auto"
    show: rare
    also_called: [ambient_light, auto_brightness]
    description: Lets the light in the room set the brightness.
  av_mute:
    title: A/V mute
    icon: "mdi:television-off"
    show: rare
    description: Turns off the backlight, the sound and touch together.
  freeze:
    icon: "mdi:pause"
    show: rare
    description: Holds the present picture still.
  blue_screen: {icon: "mdi:monitor", show: rare, description: Shows blue while there is no signal.}
  test_pattern:
    icon: "mdi:checkerboard"
    show: rare
    labels: test_patterns
    description: Shows a built-in pattern instead of the input.
  stretch:
    icon: "mdi:arrow-expand-horizontal"
    show: rare
    description: Stretches the picture on an extra-wide, bar-shaped display.
  stretch_amount:
    icon: "mdi:arrow-expand-horizontal"
    show: rare
    description: How far `stretch` stretches the picture.
  android_4k:
    title: Android 4K
    icon: "mdi:video-4k-box"
    show: rare
    description: Whether Android draws its picture in 4K.
  send_screenshot:
    icon: "mdi:monitor-screenshot"
    show: rare
    also_called: [screenshot]
    description: Has the display e-mail a screenshot to the address in its settings.

  # Against burn-in
  pixel_shift:
    icon: "mdi:arrow-all"
    show: rare
    description: Moves the picture slightly from time to time, against burn-in.
  pixel_shift_interval:
    icon: "mdi:arrow-all"
    unit: s
    show: rare
    labels: [Auto]
    description: How often the picture moves slightly, against burn-in. 0 is never.
  pixel_shift_period:
    icon: "mdi:arrow-all"
    show: rare
    labels: [4 h, 5 h, 6 h, 8 h]
    description: How often the guard against burn-in runs.
  pixel_shift_mode:
    icon: "mdi:arrow-all"
    show: rare
    labels: [A, B, C]
    description: Which of the display's patterns against burn-in is used.
  white_wash:
    icon: "mdi:monitor-shimmer"
    show: rare
    labels: [Off, 15 min, 30 min]
    description: Shows a white screen for this long, to clear a retained image.
  dot_wash:
    icon: "mdi:dots-grid"
    show: rare
    description: Shows a pattern of dots, to clear a retained image.

  # Position and orientation
  horizontal_position:
    icon: "mdi:arrow-left-right"
    show: rare
    description: How far the picture is shifted sideways, on a digital input.
  vertical_position:
    icon: "mdi:arrow-up-down"
    show: rare
    description: How far the picture is shifted up or down, on a digital input.
  picture_shift_up:
    icon: "mdi:arrow-up"
    show: rare
    description: Moves the picture one step up.
  picture_shift_down:
    icon: "mdi:arrow-down"
    show: rare
    description: Moves the picture one step down.
  picture_shift_left:
    icon: "mdi:arrow-left"
    show: rare
    description: Moves the picture one step to the left.
  picture_shift_right:
    icon: "mdi:arrow-right"
    show: rare
    description: Moves the picture one step to the right.
  auto_rotate:
    title: Auto-rotate
    icon: "mdi:screen-rotation"
    show: rare
    description: Lets the display turn its picture when it is turned itself.
  portrait_osd:
    title: Portrait OSD
    icon: "mdi:screen-rotation"
    show: rare
    description: Turns the on-screen menu for a display that is mounted upright.
  portrait_image:
    icon: "mdi:screen-rotation"
    show: rare
    labels: [Off, On, Clockwise, Counterclockwise]
    also_called: [orientation, rotation, rotate]
    description: Turns the whole picture for a display that is mounted upright.
  portrait_window_N:
    title: Portrait window N
    icon: "mdi:screen-rotation"
    show: rare
    description: Turns the picture in window N. Window 1 is the main one.

  # VGA
  vga_auto_adjust:
    title: VGA auto adjust
    icon: "mdi:auto-fix"
    show: rare
    description: Fits the picture's position, clock and phase to the VGA signal.
  vga_clock:
    title: VGA clock
    icon: "mdi:square-wave"
    show: rare
    description: Adjusts the width of a VGA picture, against vertical stripes.
  vga_phase:
    title: VGA phase
    icon: "mdi:sine-wave"
    show: rare
    description: Adjusts the timing of a VGA picture, against blur and shimmer.
  vga_horizontal_position:
    {title: VGA horizontal position, icon: "mdi:arrow-left-right", show: rare}
  vga_vertical_position: {title: VGA vertical position, icon: "mdi:arrow-up-down", show: rare}
  vga_resolution:
    title: VGA resolution
    icon: "mdi:monitor"
    show: rare
    copy: false
    labels: [1024x768, 1280x768, 1360x768, 1366x768, 1440x1050, 1680x1050]
    description: Chooses among VGA signals that the display cannot tell apart.

  # Picture in picture, and windows
  pip:
    title: Picture in picture
    icon: "mdi:picture-in-picture-bottom-right"
    show: rare
    labels: pip_layouts
    also_called: [picture_in_picture, pbp]
    description: "Shows more inputs: as an inset (`On`), or side by side (`POP`, `PBP`)."
  pip_position:
    title: PIP position
    icon: "mdi:picture-in-picture-top-right"
    show: rare
    labels: [Bottom left, Top left, Top right, Bottom right, Center, Other]
    description: Where the inset picture is.
  pip_input:
    title: PIP input
    icon: "mdi:import"
    show: rare
    labels: inputs
    also_called: [pip_source]
    description: The input of the inset, or of the top right quarter of a split screen.
  pip_input_bottom_left:
    title: PIP input bottom left
    icon: "mdi:import"
    show: rare
    labels: inputs
    description: The input of the bottom left quarter of a split screen.
  pip_input_bottom_right:
    title: PIP input bottom right
    icon: "mdi:import"
    show: rare
    labels: inputs
    description: The input of the bottom right quarter of a split screen.
  multi_window:
    title: Multi-window
    icon: "mdi:view-dashboard"
    show: rare
    description: Shows inputs in the windows that the `window_N_*` settings lay out.
  multi_window_count:
    title: Multi-window count
    icon: "mdi:counter"
    show: rare
    description: How many windows `multi_window` shows.
  window_N_x:
    title: Window N left edge
    icon: "mdi:arrow-left-right"
    unit: px
    show: rare
    description: How far window N is from the screen's left edge. Window 1 is the main one.
  window_N_y:
    title: Window N top edge
    icon: "mdi:arrow-up-down"
    unit: px
    show: rare
    description: How far window N is from the screen's top edge.
  window_N_width: {title: Window N width, icon: "mdi:arrow-expand-horizontal", unit: px, show: rare}
  window_N_height: {title: Window N height, icon: "mdi:arrow-expand-vertical", unit: px, show: rare}
  window_N_rotation:
    {title: Window N rotation, icon: "mdi:rotate-right", show: rare, labels: rotations}
  window_N_format:
    title: Window N format
    icon: "mdi:aspect-ratio"
    show: rare
    labels: picture_formats
    description: How the picture is fitted to window N.

  # Video wall
  tiling:
    icon: "mdi:view-grid"
    show: rare
    copy: false
    place: true
    also_called: [wall, videowall, matrix]
    description: Shows only this display's part of a picture that spans a video wall.
  tiling_columns:
    icon: "mdi:table-column"
    show: rare
    copy: false
    place: true
    also_called: [h_monitors, columns]
    description: How many displays wide the video wall is.
  tiling_rows:
    icon: "mdi:table-row"
    show: rare
    copy: false
    place: true
    also_called: [v_monitors, rows]
    description: How many displays high the video wall is.
  tiling_position:
    icon: "mdi:view-grid-outline"
    show: rare
    copy: false
    place: true
    description: "This display's place in the wall: 1 is top left, counting row by row."
  tiling_frame_compensation:
    icon: "mdi:border-all"
    show: rare
    copy: false
    place: true
    also_called: [bezel, bezel_compensation, frame_comp]
    description: Hides what would lie behind the bezels, so that lines stay straight.
  tiling_frame_horizontal:
    title: Tiling horizontal frame
    icon: "mdi:border-vertical"
    show: rare
    copy: false
    place: true
    description: How much of the picture the left and right bezels hide.
  tiling_frame_vertical:
    title: Tiling vertical frame
    icon: "mdi:border-horizontal"
    show: rare
    copy: false
    place: true
    description: How much of the picture the top and bottom bezels hide.
  tiling_frame_left:
    title: Tiling left frame
    icon: "mdi:border-left"
    show: rare
    copy: false
    place: true
    description: How much of the picture the left bezel hides.
  tiling_frame_right:
    title: Tiling right frame
    icon: "mdi:border-right"
    show: rare
    copy: false
    place: true
    description: How much of the picture the right bezel hides.
  tiling_frame_top:
    title: Tiling top frame
    icon: "mdi:border-top"
    show: rare
    copy: false
    place: true
    description: How much of the picture the top bezel hides.
  tiling_frame_bottom:
    title: Tiling bottom frame
    icon: "mdi:border-bottom"
    show: rare
    copy: false
    place: true
    description: How much of the picture the bottom bezel hides.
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
  anytile:
    title: AnyTile
    icon: "mdi:view-quilt"
    show: rare
    copy: false
    place: true
    description: Shows any rectangle of the input, for a wall that is not a regular grid.
  anytile_rotation:
    title: AnyTile rotation
    icon: "mdi:rotate-right"
    show: rare
    copy: false
    place: true
    labels: rotations
    description: How far this display is turned in an AnyTile wall.
  anytile_x:
    title: AnyTile left edge
    icon: "mdi:arrow-left-right"
    unit: px
    show: rare
    copy: false
    place: true
    description: Where the rectangle that AnyTile shows starts, from the input's left edge.
  anytile_y:
    title: AnyTile top edge
    icon: "mdi:arrow-up-down"
    unit: px
    show: rare
    copy: false
    place: true
    description: Where the rectangle that AnyTile shows starts, from the input's top edge.
  anytile_width:
    title: AnyTile width
    icon: "mdi:arrow-expand-horizontal"
    unit: px
    show: rare
    copy: false
    place: true
    description: The width of the rectangle that AnyTile shows.
  anytile_height:
    title: AnyTile height
    icon: "mdi:arrow-expand-vertical"
    unit: px
    show: rare
    copy: false
    place: true
    description: The height of the rectangle that AnyTile shows.
  anytile_resolution:
    title: AnyTile resolution
    icon: "mdi:monitor"
    show: rare
    labels: [Default, Full HD, 4K]
    copy: false
    place: true
    description: The resolution of the input that AnyTile cuts its rectangle from.
  anytile_show_id:
    title: AnyTile show ID
    icon: "mdi:identifier"
    show: rare
    copy: false
    description: Shows or hides this monitor ID on the screen.
  anytile_monitor_id:
    title: AnyTile monitor ID
    icon: "mdi:identifier"
    show: rare
    copy: false
    unique: true
    description: Gives the display this monitor ID, and group ID 1, over the network.

  # Clock and schedule
  date:
    icon: "mdi:calendar"
    show: rare
    copy: false
    description: The date on the display's own clock, which runs its schedules.
  time:
    icon: "mdi:clock-outline"
    show: rare
    copy: false
    also_called: [clock]
    description: The time on the display's own clock, which runs its schedules.
  time_sync:
    icon: "mdi:web-clock"
    show: rare
    also_called: [ntp, auto_time_sync]
    description: Whether the display sets its clock from the network. If so, you cannot set it.
  time_zone:
    icon: "mdi:map-clock"
    show: rare
    labels: time_zones
    also_called: [tz]
    description: The time zone of the display's own clock.
  daylight_saving:
    icon: "mdi:sun-clock"
    show: rare
    also_called: [dst, summer_time]
    description: Whether the display's clock is on summer time.
  schedule_N_enabled:
    title: Schedule N
    icon: "mdi:calendar-clock"
    show: rare
    description: >-
      Whether the display switches itself on and off by its schedule N. It does that on its own,
      even while the bridge is not running.
  schedule_N_start:
    title: Schedule N start
    icon: "mdi:clock-start"
    show: rare
    description: When schedule N switches the display on, by the display's own clock.
  schedule_N_end:
    title: Schedule N end
    icon: "mdi:clock-end"
    show: rare
    description: When schedule N switches the display off, by the display's own clock.
  schedule_N_input:
    title: Schedule N input
    icon: "mdi:import"
    show: rare
    labels: inputs
    description: The input that schedule N selects when it starts.
  schedule_N_days:
    title: Schedule N days
    icon: "mdi:calendar-week"
    show: rare
    description: The days of the week on which schedule N runs.
  schedule_N_weekly:
    title: Schedule N every week
    icon: "mdi:calendar-sync"
    show: rare
    description: Whether schedule N repeats every week, or runs only once.
  schedule_N_playlist:
    title: Schedule N playlist
    icon: "mdi:playlist-play"
    show: rare
    description: The playlist or bookmark that schedule N starts. 0 is none.
  schedule_N_brightness:
    title: Schedule N brightness
    icon: "mdi:brightness-6"
    show: rare
    labels: [Off]
    description: The brightness that schedule N sets when it starts. `Off` leaves it alone.
  schedule_N_reset:
    title: Schedule N reset
    icon: "mdi:restore"
    show: rare
    copy: false
    description: Puts schedule N back to its factory values.
  all_schedules_brightness:
    icon: "mdi:brightness-6"
    show: rare
    copy: false
    labels: [Off]
    description: Sets `schedule_N_brightness` for every schedule at once.
  all_schedules_reset:
    icon: "mdi:restore"
    show: rare
    copy: false
    description: Puts every schedule back to its factory values.
  auto_restart:
    icon: "mdi:restart"
    show: rare
    description: Whether the display restarts itself each day, at `auto_restart_time`.
  auto_restart_time:
    icon: "mdi:clock-outline"
    show: rare
    description: When the display restarts itself, by its own clock.

  # Starting and saving power
  power_on_state:
    title: Power-on state
    icon: "mdi:power-settings"
    labels: [Off, On, Last status]
    copy: false
    also_called: [cold_start, switch_on_state]
    description: What the display does when mains power comes back. `Off` is standby.
  power_on_delay:
    title: Power-on delay
    icon: "mdi:timer-sand"
    unit: s
    show: rare
    labels: [Off, Auto]
    also_called: [switch_on_delay]
    description: How long the display waits to start, so that a wall does not start at once.
  power_on_logo:
    title: Power-on logo
    icon: "mdi:image-frame"
    show: rare
    labels: [Off, On, User]
    also_called: [logo, boot_logo]
    description: Whether a logo shows while the display starts. `User` is your own.
  power_on_input:
    title: Power-on input
    icon: "mdi:import"
    show: rare
    labels: inputs
    also_called: [boot_source, boot_on_source]
    description: The input that the display starts on.
  power_on_playlist:
    title: Power-on playlist
    icon: "mdi:playlist-play"
    show: rare
    description: The playlist or bookmark that it starts on. 0 is none, and 8 is USB autoplay.
  smart_power:
    icon: "mdi:leaf"
    show: rare
    labels: levels
    description: Dims the backlight to save energy while the display is on.
  power_save:
    icon: "mdi:power-sleep"
    show: rare
    labels: power_save_modes
    copy: false
    description: What the display does without a signal, and what stays awake in standby.
  eco_mode:
    icon: "mdi:sprout"
    show: rare
    labels: [Normal, Low power standby]
    copy: false
    description: Whether standby saves the most energy, or keeps the display listening.
  apm:
    title: Advanced power management
    icon: "mdi:power-sleep"
    show: rare
    labels: [Off, On, Mode 1, Mode 2]
    copy: false
    description: Whether the display sleeps without a signal, and what stays awake then.
  apm_delay:
    title: Power management delay
    device_class: duration
    unit: min
    show: rare
    copy: false
    description: How long the display waits without a signal before it sleeps. 0 is never.
  sleep_timer:
    icon: "mdi:sleep"
    device_class: duration
    unit: min
    show: rare
    description: Switches the display off after this many minutes. 0 is never.
  off_timer:
    icon: "mdi:timer-off-outline"
    device_class: duration
    unit: h
    show: rare
    description: Switches the display off after this many hours. 0 is never.
  human_sensor:
    title: Human sensor timeout
    icon: "mdi:motion-sensor"
    device_class: duration
    unit: min
    show: rare
    also_called: [motion_sensor, presence]
    description: Darkens the screen when nobody has been near for this long. 0 is never.
  wake_on_lan:
    title: Wake-on-LAN
    icon: "mdi:lan-connect"
    show: rare
    copy: false
    also_called: [wol]
    description: Whether a Wake-on-LAN packet switches the display on.
  ops_power:
    title: OPS power
    icon: "mdi:expansion-card"
    show: rare
    labels: [Off, On, Auto]
    description: When the computer in the OPS or SDM slot gets power.

  # Controls, lights and menus
  remote_key:
    icon: "mdi:remote-tv"
    labels: keys
    also_called: [key, button, remote]
    description: Presses a key of the remote control.
  remote_lock:
    icon: "mdi:remote-off"
    labels: locks
    also_called: [ir_lock]
    description: >-
      Which keys of the remote control the display ignores. In a daisy chain, a `Primary` display
      passes the remote control on to the `Secondary` ones.
  keypad_lock:
    icon: "mdi:keyboard-off"
    labels: locks
    also_called: [key_lock, button_lock, panel_lock]
    description: Which of its own buttons the display ignores.
  remote_lock_mode:
    icon: "mdi:remote-off"
    show: rare
    labels: locks
    description: Which keys of the remote control still work while it is locked.
  keypad_lock_mode:
    icon: "mdi:keyboard-off"
    show: rare
    labels: locks
    description: Which of the display's own buttons still work while they are locked.
  power_button_lock:
    icon: "mdi:lock"
    show: rare
    labels: locks
    description: Whether the display ignores its own power button.
  usb_lock:
    title: USB lock
    icon: "mdi:usb-port"
    show: rare
    description: ON stops the display from using its USB ports and its memory card.
  touch:
    icon: "mdi:gesture-tap"
    show: rare
    also_called: [touch_lock, touchscreen]
    description: Whether the screen responds to touch.
  touch_off_silently:
    icon: "mdi:gesture-tap"
    show: rare
    description: Turns `touch` off, with no message or PIN prompt when someone touches it.
  touch_mode:
    icon: "mdi:gesture-tap"
    show: rare
    labels: [Normal, Glove, Through glass]
    description: Adapts the touch screen to gloves, or to a pane of glass in front of it.
  navigation_bar:
    icon: "mdi:dock-bottom"
    show: rare
    labels: [Off, On, Auto-hide]
    description: Whether Android's Back and Home buttons show on a touch screen.
  admin_menu:
    icon: "mdi:cog"
    show: rare
    description: Opens Android's admin menu on the screen.
  admin_menu_pin:
    title: Admin menu with PIN
    icon: "mdi:form-textbox-password"
    show: rare
    copy: false
    description: Opens Android's admin menu with this PIN of six digits.
  osd_language:
    title: OSD language
    icon: "mdi:translate"
    show: rare
    labels: languages
    also_called: [language]
    description: The language of the on-screen menu.
  osd_rotation:
    title: OSD rotation
    icon: "mdi:screen-rotation"
    show: rare
    labels: [Landscape, Portrait]
    description: Which way up the on-screen menu is.
  osd_timeout:
    title: OSD timeout
    device_class: duration
    unit: s
    show: rare
    description: How long the on-screen menu stays open.
  info_osd:
    title: Info OSD
    icon: "mdi:information-outline"
    show: rare
    description: Whether a banner names the input when it changes.
  info_osd_duration:
    title: Info OSD duration
    device_class: duration
    unit: s
    show: rare
    description: How long the banner that names the input stays. 0 is no banner.
  clock_display:
    icon: "mdi:clock-digital"
    show: rare
    description: Whether the time shows on the screen.
  power_led:
    title: Power LED
    icon: "mdi:led-on"
    show: rare
    description: Whether the small light that shows the power state is lit.
  led_strip:
    title: LED strip
    icon: "mdi:led-strip-variant"
    show: rare
    light: [led_strip_red, led_strip_green, led_strip_blue]
    also_called: [led, light]
    description: The colored lights on the sides of a room-booking tablet.
  led_strip_red:
    title: LED strip red
    icon: "mdi:palette"
    show: rare
    description: How much red the color of `led_strip` has.
  led_strip_green:
    title: LED strip green
    icon: "mdi:palette"
    show: rare
    description: How much green the color of `led_strip` has.
  led_strip_blue:
    title: LED strip blue
    icon: "mdi:palette"
    show: rare
    description: How much blue the color of `led_strip` has.

  # Health
  temperature:
    device_class: temperature
    unit: °C
    state_class: measurement
    also_called: [temp]
    description: The temperature inside the display.
  temperature_2:
    device_class: temperature
    unit: °C
    state_class: measurement
    show: rare
    description: The temperature at a second sensor inside the display.
  operating_hours:
    device_class: duration
    unit: h
    state_class: total_increasing
    also_called: [hours, runtime, uptime]
    description: How long the display has been on, in all.
  fan:
    icon: "mdi:fan"
    show: rare
    labels: [Off, On, Auto, Low, Medium, High]
    also_called: [fan_speed]
    description: Whether, or how fast, the cooling fan runs. `Auto` follows the temperature.

  # Network
  mac_address:
    title: MAC address
    icon: "mdi:ethernet"
    show: rare
    also_called: [mac]
    description: The hardware address of the wired network port, which Wake-on-LAN needs.
  wifi_mac_address:
    title: Wi-Fi MAC address
    icon: "mdi:wifi"
    show: rare
    description: The hardware address of the Wi-Fi adapter.
  dhcp:
    title: DHCP
    icon: "mdi:lan"
    show: rare
    description: Whether the display gets its IP address from the network.
  use_dhcp:
    title: Use DHCP
    icon: "mdi:lan"
    show: rare
    copy: false
    description: Makes the display get its IP address from the network.
  ip_address:
    title: IP address
    icon: "mdi:ip-network"
    show: rare
    also_called: [ip]
    description: The display's own IP address. `static_ip_address` and `use_dhcp` change it.
  subnet_mask: {icon: "mdi:ip-network", show: rare}
  gateway:
    icon: "mdi:router-network"
    show: rare
    description: The IP address of the display's router.
  dns_N:
    title: DNS server N
    icon: "mdi:dns"
    show: rare
    description: The IP address of the display's name server N.
  static_ip_address:
    title: Static IP address
    icon: "mdi:ip-network"
    show: rare
    copy: false
    unique: true
    description: Gives the display this fixed address. Set the other `static_*` settings first.
  static_subnet_mask:
    icon: "mdi:ip-network"
    show: rare
    copy: false
    description: The subnet mask that takes effect when `static_ip_address` is set.
  static_gateway:
    icon: "mdi:router-network"
    show: rare
    copy: false
    description: The router that takes effect when `static_ip_address` is set.
  static_dns_N:
    title: Static DNS server N
    icon: "mdi:dns"
    show: rare
    copy: false
    description: The name server N that takes effect when `static_ip_address` is set.

  # Service
  restart:
    device_class: restart
    also_called: [reboot]
    description: Restarts the display's Android system.
  restart_scaler:
    device_class: restart
    show: rare
    description: Restarts the scaler, which is the display's video board.
  custom_app_restart:
    icon: "mdi:application-cog"
    show: rare
    description: Whether the display restarts the app of its `Custom` input if that stops.
  teamviewer:
    title: TeamViewer
    icon: "mdi:remote-desktop"
    show: rare
    description: Whether TeamViewer may control the display's Android system.
  control_port:
    icon: "mdi:serial-port"
    show: rare
    copy: false
    labels: [RS-232, LAN, OPS]
    also_called: [rs232_routing]
    description: Which port the display takes its commands from.
  serial_forwarding:
    icon: "mdi:serial-port"
    show: rare
    copy: false
    description: Whether a CRD50 module passes commands on through its serial port.
  monitor_id:
    title: Monitor ID
    icon: "mdi:identifier"
    show: rare
    copy: false
    unique: true
    description: The number that the display answers to. Change `id` in the configuration with it.
  group_id:
    title: Group ID
    icon: "mdi:identifier"
    show: rare
    copy: false
    labels: [Off]
    description: The number of the display's group in SICP. The bridge's own groups do not use it.
  picture_reset:
    icon: "mdi:restore"
    show: rare
    copy: false
    description: Puts the picture settings back to their factory values.
  sound_reset:
    icon: "mdi:restore"
    show: rare
    copy: false
    description: Puts the sound settings back to their factory values.
  factory_reset:
    icon: "mdi:restore-alert"
    show: rare
    copy: false
    also_called: [reset]
    description: Puts the settings of the display's menu back to their factory values.
  android_factory_reset:
    icon: "mdi:restore-alert"
    show: rare
    copy: false
    description: Puts the display's Android system back to its factory state.
  firmware_upgrade:
    icon: "mdi:update"
    show: rare
    copy: false
    description: Installs `update.zip` from the internal storage. It takes over five minutes.
  clear_storage:
    icon: "mdi:delete-alert"
    show: rare
    copy: false
    labels: [All, Internal, USB, SD card]
    description: Deletes everything in the folder `philips` on this storage.
