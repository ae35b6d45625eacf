extends: base
option_sets:
  inputs: &inputs {HDMI 2: 0x21}
commands:
  input: {options: [{<<: *inputs, DVI: 0x22}], get: ~}
  sound:
    fields: {volume: ~, bass: {range: -8..8, offset: -8, bits: 1..6}}
  level: {get: 0x46, range: 0..9}
variants:
  v: {when: always, commands: {level: {withheld: it is too loud}}}
