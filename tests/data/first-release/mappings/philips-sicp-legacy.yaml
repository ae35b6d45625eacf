extends: philips-sicp-1.88
title: Philips SICP before 1.88
note: >-
  Worked out from the revision history in the 1.88 manual, and from one public driver,
  github.com/TopRedMedia/displaycontrol. The older a display, the more of this it refuses. Before
  1.86, frames have no group byte.
identify:
  - {sicp_version: "< 1.88"}

option_sets:
  # The numbers by which an input is reported. Schedules and picture in picture use them too.
  inputs: {HDMI 1: 0x0A, HDMI 2: 0x09, DisplayPort: 0x0D, DisplayPort 2: 0x11, DVI-D: 0x0B,
           VGA: 0x08, Component: 0x06, S-Video: 0x02, Video: 0x01, OPS: 0x0E, Card DVI-D: 0x0C,
           USB: 0x0F, USB 2: 0x10}
  locks: {Unlocked: 0x01, Locked: 0x00}
  lock_modes: {Unlocked: 0x00, Locked: 0x01, Locked except volume: 0x02, Locked except power: 0x03}

commands:
  power: {note: "Before 1.6, `OFF` is deep sleep, and a second kind of off (03) reads as unknown."}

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
    source: single
    note: Before 1.3, the codes of DVI-D select a second HDMI input. Only 1.83 has `Video 2`.
    options:
      HDMI 1: {set: 0x09 0x00, report: 0xFD 0x0A}
      HDMI 2: {set: 0x05 0x01, report: 0xFD 0x09}
      DisplayPort: {set: 0x07 0x01, report: 0xFD 0x0D}
      DisplayPort 2: {set: 0x06 0x00, report: 0xFD 0x11}
      DVI-D: {set: 0x09 0x01, report: 0xFD 0x0B}
      VGA: {set: 0x05 0x00, report: 0xFD 0x08}
      Component: {set: 0x03 0x00, report: 0xFD 0x06}
      S-Video: {set: 0x01 0x01, report: 0xFD 0x02}
      Video: {set: 0x01 0x00, report: 0xFD 0x01}
      Video 2: {set: 0x02 0x00, report: 0xFD 0x03}
      OPS: {set: 0x08 0x00, report: 0xFD 0x0E}
      Card DVI-D: {set: 0x07 0x00, report: 0xFD 0x0C}
      USB: {set: 0x08 0x01, report: 0xFD 0x0F}
      USB 2: {set: 0x06 0x01, report: 0xFD 0x10}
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
  pip_inputs:
    source: inferred
    note: Taken to use the numbers by which an input is reported.
    fields: {pip_input_bottom_left: ~, pip_input_bottom_right: ~}
  schedule_N:
    note: ~
    fields:
      schedule_N_input:
        source: inferred
        note: The 1.88 manual's unrevised example has 0A for HDMI, as in an input report.
  power_on_delay:
    range: 2..50
    step: 2
    options: {Off: 0x00, Auto: 0x3C}
    source: inferred
    note: From a line left over in the 1.88 manual. Above 10 s, it lists only multiples of 10.
  locks:
    get: 0x1D
    set: 0x1C
    source: single
    note: The driver writes the bits in this order, which is AG Neovo's, but reads them swapped.
    fields:
      remote_lock: {bits: 0, options: locks}
      keypad_lock: {bits: 1, options: locks}
  lock_modes:
    get: 0x1B
    set: 0x1A
    source: single
    refresh: [remote_lock]
    note: Since 1.82. The driver only reads them; the set is taken to have the report's layout.
    fields:
      remote_lock_mode: {byte: 1, options: lock_modes}
      keypad_lock_mode: {byte: 2, options: lock_modes}

simulate:
  sicp_version: V1.86
  platform_version: ~
  model_name: ~
  firmware: ~
  build_date: ~
  audio_out_volume: ~
  audio_out_volume_max: ~
  audio_out_volume_start: ~
