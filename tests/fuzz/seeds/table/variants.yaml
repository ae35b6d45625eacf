framing: philips
status: {0x06: ok, 0x15: NACK}
added: [hours, playlist]
option_sets:
  inputs: {HDMI 1: 0x0D, VGA: 0x05}
  all_inputs: [inputs, {USB-C: 0x1F}]
commands:
  power: {get: 0x19, set: 0x18, switch: {OFF: 0x01, ON: 0x02}}
  version: {get: 0xA2 0x00, type: text}
  name: {get: 0xA1 0x00, type: text}
  input:
    get: 0xAD
    set: 0xAC
    options: all_inputs
    also_reports: {playlist: {byte: 2, range: 0..8}}
  lock: {get: 0x1D, set: 0x1C, type: switch}
  hours: {get: 0x0F 0x02, width: 2, range: 0..65535, poll: once}
  sound: {get: 0x45, set: 0x44, fields: {volume: {range: 0..100}, line: {byte: 2, range: 0..100}}}
  tiling: {get: 0x23, set: 0x22, range: 1..5, grid: {base: 5, part: columns}}
variants:
  old:
    title: Before 1.88
    when: {version: "< 1.88"}
    option_sets: {inputs: {HDMI 1: 0x0A, VGA: 0x08}}
    commands:
      power: {switch: {OFF: {set: 0x01, report: [0x01, 0x03]}, ON: 0x02}}
      lock: {withheld: it needs 1.88}
      sound: {fields: {line: ~}}
  quiet:
    when: [{name: "Q*"}, {version: ">= 3", name: "!?*"}]
    commands:
      sound: {fields: {volume: {range: 0..60}, line: {range: 0..60}}}
      hours: {poll: slow}
    simulate: {volume: 10}
  wide:
    when: {name: "*X"}
    commands:
      tiling: {range: 1..15, grid: {base: 15, part: columns}}
      gap: {get: 0x5E, set: 0x5F, range: 0..100}
  rival:
    commands:
      tiling: {set: 0x5F}
simulate: {version: V2.10, name: A, volume: 90}
