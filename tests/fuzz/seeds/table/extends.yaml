extends: base
option_sets:
  inputs: &inputs {HDMI 2: 0x21}
commands:
  input: {options: [{<<: *inputs, DVI: 0x22}], get: ~}
  sound:
    fields: {volume: ~, bass: {range: -8..8, offset: -8, bits: 1..6}}
