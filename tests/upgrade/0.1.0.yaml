# As a user of 0.1.0 would write it. The test fills in the ports, and adds a display of each model.
format: 1
mqtt:
  host: 127.0.0.1
  port: $broker
  username: bridge
  password_file: password
mappings_dir: mappings
poll: {fast: 1}
x-shop: &shop {area: Shop, timeout_ms: 10000}
groups:
  shop: {displays: [lobby, canteen], stagger_ms: 100, name: The shop}
displays:
  lobby: {<<: *shop, port: "$lobby", model: agneovo, name: Lobby screen}
  canteen: {<<: *shop, port: "$canteen", framing: a6, exclude: [contrast]}
  asleep: {<<: *shop, port: "$asleep", model: planar-ra}
  unplugged: {<<: *shop, port: "$unplugged", framing: a6}
  copied: {<<: *shop, port: "$copied", model: my-iiyama}
  extended: {<<: *shop, port: "$extended", model: quiet-neovo}
