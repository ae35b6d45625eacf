extends: philips-sicp-1.88
title: Philips SICP before 1.88
series: [BDL signage up to 2014]
note: >-
  From Philips's SICP 1.87 and 1.6 manuals. The older a display, the more of this it refuses. Before
  1.86, frames have no group byte. Some of these displays want 500 ms between messages.
identify:
  - {sicp_version: "< 1.88"}

option_sets:
  inputs: sicp_legacy_input_numbers
  sicp_pip_inputs: [inputs, {S-Video: 0x03}]
  locks: {Unlocked: 0x01, Locked: 0x00}
  lock_modes: {Unlocked: 0x00, Locked: 0x01, Locked except volume: 0x02, Locked except power: 0x03}

commands:
  power: {note: "Before 1.6, `OFF` is deep sleep, and an ordinary off is reported as 03."}

  # New in 1.88
  platform_version: ~
  model_name: ~
  firmware: ~
  build_date: ~
  both_volumes_up: ~
  both_volumes_down: ~
  audio_out_volume_limits: ~
  remote_lock: ~
  keypad_lock: ~

  # Changed in 1.88
  input:
    set: 0xAC XX XX 0x01 0x00
    options: sicp_legacy_inputs
    note: >-
      By one driver, github.com/TopRedMedia/displaycontrol, the codes of DVI-D select a second HDMI
      input before 1.3, and only 1.83 has `Video 2`.
  auto_signal_detection:
    options: {Off: 0x00, On: 0x01, All except USB: 0x02, PC sources only: 0x03,
              Video sources only: 0x04, Failover: 0x05}
    note: Before 1.87, there are only Off and On.
  volume:
    fields: {audio_out_volume: ~}
  volume_up: {note: ~}
  volume_limits:
    get: ~
    note: ~
    fields:
      volume_min: {default: 0}
      volume_max: {default: 100}
      volume_start: {default: 30}
  failover: {note: "The manual has eight places, and none of the inputs beyond code 07."}
  picture:
    note: Gamma came with 1.86. The 1.6 manual has no black level, and reserves color and tint.
  picture_format: {note: "`16:9` came with 1.88."}
  scan_mode: {note: The manual lacks `Off`.}
  power_on_logo: {note: The manual lacks `User`.}
  temperature: {note: The manuals have only one sensor.}
  pip_inputs:
    note: S-Video is 03 here, though an input report has 02 for it.
    fields:
      pip_input: {options: sicp_pip_inputs}
      pip_input_bottom_left: ~
      pip_input_bottom_right: ~
  schedule_N: {note: The manual's example for the set leaves its page disabled.}
  power_on_delay:
    range: 2..50
    step: 2
    options: {Off: 0x00, Auto: 0x3C}
    note: Above 10 s, the manual lists only multiples of 10.
  locks:
    get: 0x1D
    set: 0x1C
    note: The 1.6 manual's table for the report lacks the keypad's bit, but its example has it.
    fields:
      remote_lock: {bits: 0, options: locks}
      keypad_lock: {bits: 1, options: locks}
  lock_modes:
    get: 0x1B
    set: 0x1A
    refresh: [remote_lock]
    note: Since 1.82. The manual lacks `Unlocked`, which comes from that one driver.
    fields:
      remote_lock_mode: {byte: 1, options: lock_modes}
      keypad_lock_mode: {byte: 2, options: lock_modes}

variants:
  before_1_88: ~
  from_1_89: ~
  from_1_90: ~
  one_thermometer: ~
  phoenix_2_0: ~
  tiling_base_15:
    note: >-
      For zero bezel models such as the BDL4675XU. These displays may not say what they are, so set
      `variants: {tiling_base_15: true}` for one.

  before_1_7:
    title: SICP before 1.7
    when: {sicp_version: "< 1.7"}
    note: These can be set, but not read.
    commands:
      power_on_state: {get: ~}
      smart_power: {get: ~}
      pip:
        get: ~
        fields: {pip: {default: On}, pip_position: {options: corners}}

  mini_displayport:
    title: Monitors with MHL and mini DisplayPort
    note: >-
      The tables of the 1.6 manual list these inputs and picture formats, while its examples have
      the usual ones. The version does not tell the two apart, so set `variants: {mini_displayport:
      true}` for such a monitor. `HDMI 2` is its MHL socket, and `DisplayPort 2` its mini
      DisplayPort.
    option_sets:
      sicp_pip_inputs:
        {HDMI 1: 0x02, HDMI 2: 0x03, DisplayPort: 0x04, DisplayPort 2: 0x05, DVI-D: 0x01, VGA: 0x00}
    commands:
      input:
        options:
          HDMI 1: {set: 0x06 0x02, report: 0xFD 0x02}
          HDMI 2: {set: 0x06 0x03, report: 0xFD 0x03}
          DisplayPort: {set: 0x09 0x04, report: 0xFD 0x04}
          DisplayPort 2: {set: 0x09 0x05, report: 0xFD 0x05}
          DVI-D: {set: 0x07 0x01, report: 0xFD 0x01}
          VGA: {set: 0x05 0x00, report: 0xFD 0x00}
      picture:
        fields: {color: ~, tint: ~, black_level: ~, gamma: ~}
      picture_format:
        bits: 0..2
        options: {Full: 0x00, Normal: 0x01, "16:9": 0x03, Real: 0x04}
        note: ~
      pip_inputs:
        fields:
          pip_input_bottom_left: {byte: 3, options: sicp_pip_inputs}
          pip_input_bottom_right: {byte: 4, options: sicp_pip_inputs}

  from_1_88:
    title: SICP 1.88 and later
    when: {sicp_version: ">= 1.88"}
    note: These commands have changed, or depend on a model name that this table does not ask for.
    commands:
      input: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      volume: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      volume_limits: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      tone: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      picture: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      color_temperature_kelvin: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      pip_inputs: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      tiling: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      schedule_N: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      power_on_delay: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      locks: {withheld: "it differs from SICP 1.88 on, so set model: auto"}
      lock_modes: {withheld: "it differs from SICP 1.88 on, so set model: auto"}

simulate:
  sicp_version: V1.86
  platform_version: ~
  model_name: ~
  firmware: ~
  build_date: ~
  audio_out_volume: ~
  audio_out_volume_max: ~
  audio_out_volume_start: ~
