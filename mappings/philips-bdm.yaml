title: Philips BDM4065UC monitor
manufacturer: Philips
series: [BDM4065UC]
source: drivers
note: >-
  From public drivers, the frames that their authors took from real monitors, and parts of the user
  manual. Its commands are those of the SICP 1.6 manual, in another framing. The monitor has only a
  serial port. Nothing is known of other BDM models. A monitor with the same inputs refuses the gets
  for temperature, tone and tiling. Left out are the input of the PIP window, whose bytes the
  drivers do not settle, and the sets of that manual that no driver's author is known to have tried.
framing: a6
broadcast: false
status:
  0x00: ok
  0x01: limit over (the value is too high)
  0x02: limit over (the value is too low)
  0x03: command canceled (a wrong value, or not allowed now)
  0x04: parse error (an unknown format, or a bad checksum)
identify:
  - {model_name: "*BDM4065*"}
added: [blink]

option_sets:
  locks: {Unlocked: 0x01, Locked: 0x00}

commands:
  power:
    get: 0x19
    set: 0x18
    switch: {OFF: 0x01, ON: 0x02}
    poll: fast
    note: One driver expects no acknowledgement of `OFF`.

  # Identity
  model_name: {get: 0xA2 0x01, type: text, poll: once}
  sicp_version: {get: 0xA2 0x00, type: text, poll: once, source: inferred}
  serial_number: {get: 0x15, type: text, poll: once}

  # Input and sound
  input:
    get: 0xAD
    set: 0xAC XX XX 0x01 0x00
    byte: 2
    set_byte: 1
    poll: fast
    settle_ms: 2000
    note: "`HDMI 2` is the MHL socket, and `DisplayPort 2` the Mini DisplayPort."
    options:
      HDMI 1: {set: 0x06 0x02, report: 0x02}
      HDMI 2: {set: 0x06 0x03, report: 0x03}
      DisplayPort: {set: 0x09 0x04, report: 0x04}
      DisplayPort 2: {set: 0x09 0x05, report: 0x05}
      VGA: {set: 0x05 0x00, report: 0x00}
  volume: {get: 0x45, set: 0x44, range: 0..100, poll: fast}

  # Picture
  picture:
    get: 0x33
    set: 0x32
    poll: normal
    source: single
    note: Bytes 2 and 5 are reserved, and are sent back as they came.
    fields:
      brightness: {byte: 1, range: 0..100}
      contrast: {byte: 3, range: 0..100}
      sharpness: {byte: 4, range: 0..100}
  blink: {type: action, blinks: [brightness]}
  picture_format:
    get: 0x3B
    set: 0x3A
    poll: normal
    options: {Full: 0x00, Normal: 0x01, "16:9": 0x03, Real: 0x04}
    source: inferred
    note: >-
      The 1.6 manual has two lists of formats, and each has drivers that follow it. This is the one
      in its tables of bytes, which also have this monitor's inputs. The other starts with `Normal`.
  pip:
    set: 0x3C XX XX 0x00 0x00
    fields:
      pip: {byte: 1, options: {Off: 0x00, On: 0x01}, default: On}
      pip_position:
        byte: 2
        options: {Bottom left: 0x00, Top left: 0x01, Top right: 0x02, Bottom right: 0x03}
        default: Top right

  # Controls and health
  locks:
    get: 0x1D
    set: 0x1C
    source: inferred
    note: From the 1.6 manual, whose table for the report lacks the keypad's bit.
    fields:
      remote_lock: {bits: 0, options: locks}
      keypad_lock: {bits: 1, options: locks}
  operating_hours: {get: 0x0F 0x02, width: 2, range: 0..65535, source: single}

simulate:
  model_name: BDM4065UC
  sicp_version: V1.6
  serial_number: AU5A1502001234
  input: HDMI 1
  volume: 50
  brightness: 100
  contrast: 50
  sharpness: 50
  picture_format: Full
  remote_lock: Unlocked
  keypad_lock: Unlocked
  operating_hours: 25723
