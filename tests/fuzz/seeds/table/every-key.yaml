format: 1
title: Every key
manufacturer: Acme
note: A table with one of everything.
framing: [philips, a6]
status: {0x06: ok, 0x15: NACK}
broadcast: false
identify:
  - {model_name: "A*|>= 1.88 < 2"}
option_sets:
  digital: {HDMI 1: {set: 0x09 0x00, report: 0xFD 0x0A}}
  all: [digital, {Card: {report: 0xFD 0x0B}}]
commands:
  power: {get: 0x19, set: 0x18, switch: {OFF: 0x01, ON: 0x02}, poll: fast, settle_ms: 0}
  input: {get: 0xAD, set: 0xAC XX XX 0x01, options: all, confirm: readback, refresh: all}
  model_name: {get: 0xA1 0x00, report: 0xA1 0x00, type: text, byte: 2, source: single}
  sensor: {get: 0x2F, range: -20..100, signed: true, unknown: 0x80, when: {power: ON}, unit: C}
  kelvin: {get: 0x12, set: 0x11, range: 2000..9000, scale: 100, step: 500, options: {Auto: 0x00}}
  hours: {get: 0x0F, range: 1..65536, width: 2, low_first: true, offset: 1, show: rare, copy: no}
  up: {set: 0x41 0x01, type: action, adjusts: {low: 1}, reply: false, dangerous: true}
  key: {set: 0xDB, options: {"1": 0x01, "-1": 0x02}, retry: false, requires: {model_name: "!B*"}}
  limits:
    get: 0xB6
    set: 0xB8
    order: [low, high]
    fields:
      low: {range: 0..9}
      high: {byte: 2, range: 0..9, access: write, default: 9}
      columns: {byte: 3, range: 1..5, grid: {base: 5, part: columns}}
      rows: {byte: 3, range: 1..5, grid: {base: 5, part: rows}}
      day: {byte: 4, type: date, range: 2010..2050}
  page_N:
    repeat: 1..2
    first_code: 0
    get: 0x5B 0x0N
    set: 0x5A 0xNX
    refresh: [page_N_days]
    fields:
      page_N_on: {bits: 0..3, type: switch, title: Page N}
      page_N_start: {byte: 2, type: time, unset: 0x18 0x3C}
      page_N_days: {byte: 4, type: days, bits: 1..7}
  failover_N: {get: 0xA6, set: 0xA5, count: 3, options: {A: 0x00, B: 0x01}}
  inputs: {get: 0xAB, type: list, options: {A: 0x00, B: 0x01}}
simulate: {input: Card, page_N_start: "07:30", model_name: A1, inputs: "A, B"}
