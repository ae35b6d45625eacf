framing: philips
status: {0x06: ok}
series: [AB10, AB20]
source: summary
commands:
  power: {get: 0x19, set: 0x18, switch: {OFF: {set: 0x01, report: [0x01, 0x03]}, ON: 0x02}}
  date: {get: 0x95, set: 0x96, type: date, layout: [day, month, year, century]}
  mac_address: {get: 0x82 0x06, report: 0x82 XX XX 0x06, byte: 4, type: text, form: mac-text}
  ip_address:
    {get: 0x82 0x01, report: 0x82 XX XX 0x01, set: 0x81 0xFF 0x01 0x01, byte: 4, type: text, form: ip-text}
  raw_mac: {get: 0x06 0x03, report: 0x06 XX 0x03, byte: 3, type: text, form: mac}
  raw_ip: {get: 0x06 0x01, report: 0x06 XX 0x01, set: 0x05 0x02 0x01, byte: 3, type: text, form: ip}
  host: {get: 0x0A, set: 0x09, type: text, length: 1..16, private: true, description: Its name.}
  pin: {set: 0x73, type: text, form: digits, length: 6, secret: true}
  upgrade: {set: 0x20 0x00, ack: 0x20 0x06, type: action, warning: It takes minutes.}
  page_level: {get: 0x7C 0x01, set: 0x7D 0x01, set_byte: 2, range: 0..100}
  volume: {get: 0x45, set: 0x44, also_byte: 2, range: 0..100, also_called: [sound_level]}
  input: {get: 0xAD, set: 0xAC, skip: [0x00, 0xFD], options: {VGA: 0x20, HDMI: 0x22}}
  saving: {get: 0xD3, set: 0xD2, options: {A: 0x00, B: 0x01, C: 0x02}, warning: {"B|C": It sleeps.}}
  mode:
    get: 0x2B
    set: 0x2A
    options: {1024x768: {set: 0x00, report: 0x10}, 1680x1050: {set: 0x00, report: 0x20}}
    value_requires: {"*x1050": {mode: "*x1050"}}
  page:
    get: 0x5B
    set: 0x5A
    send_first: {page_on: OFF}
    fields:
      page_on: {bits: 0..3, type: switch}
      page_corner:
        byte: 2
        options: {Left: 0x00, Right: {set: 0x01, report: [0x01, 0x11]}, Other: {report: 0x04}}
        default: Right
  balance:
    get: 0x37
    set: 0x36
    fields:
      gain: {range: 0..255}
      offset: {byte: 2, range: 0..255, access: write, default: 0, blank: 0x00}
  strip:
    get: 0xF4
    set: 0xF3
    in_standby: true
    fields:
      strip: {type: switch, light: [red, green, blue], also_sensor: true}
      red: {byte: 2, range: 0..255}
      green: {byte: 3, range: 0..255}
      blue: {byte: 4, range: 0..255}
