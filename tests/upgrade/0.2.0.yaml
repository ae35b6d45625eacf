# As a user of 0.2.0 would write it. The test fills in the ports, and adds a display of each model.
mqtt:
  host: mqtt://127.0.0.1:$broker
  username: bridge
  password_file: password
mappings_dir: mappings
poll: {fast: 1}
x-shop: &shop {area: Shop, timeout_ms: 10000}
groups:
  shop: {displays: [lobby, canteen], stagger_ms: 100, name: The shop}
  wall:
    layout: [[philips-sicp-2, philips-sicp-1_88]]
displays:
  lobby: {<<: *shop, port: "$lobby", model: agneovo, inputs: {HDMI 1: Laptop, VGA: Till}}
  canteen: {<<: *shop, port: "$canteen", framing: a6, exclude: [contrast]}
  asleep: {<<: *shop, port: "$asleep", model: planar-ra, standby: silent}
  unplugged: {<<: *shop, port: "$unplugged", framing: a6}
  copied: {<<: *shop, port: "$copied", model: my-iiyama}
  extended: {<<: *shop, port: "$extended", model: quiet-neovo}
