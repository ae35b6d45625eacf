format: 1
mqtt:
  host: broker.example
  port: 8884
  base_topic: site/screens
  client_id: screens
  keepalive: 60
  username: bridge
  password_file: password
  tls: {ca_file: ca.pem, cert_file: cert.pem, key_file: ./key.pem}
homeassistant: {discovery: false, prefix: ha}
poll: {fast: 0.5, normal: 10, slow: 600}
mappings_dir: mappings
defaults: {find_in: 192.0.2.0/24, restore_after: 600}
profiles:
  open: {power: ON, input: HDMI 1, volume: 15}
  closed: {power: OFF}
x-wall: &wall
  port: ./tty
  model: planar-ra
  baud: 19200
displays:
  left: {<<: *wall, id: 1, group_id: 3, exclude: [volume, "tiling*"]}
  right: {<<: [*wall], id: 2, port: ./by-id, framing: philips-no-group}
  lobby:
    port: tcp://[2001:db8::1]:5001
    name: "Café \"Süd\" \u2028"
    area: Hall
    timeout_ms: 900
    gap_ms: 20
    poll: {fast: 1}
    confirm: readback
    allow_dangerous: yes
    verify_model: false
    include: power
    mac: 00:00:5e:00:53:01
    wol_address: 192.0.2.255:7
    serial_number: 0012345
    max_temperature: 80
    ignore_problems: [no_signal, too_hot]
    profile: manual
groups:
  all: [left, right, lobby]
  wall: {displays: [left, right], stagger_ms: 500, broadcast: true, name: Wall, area: Hall}
  shop:
    displays: ["l*", wall]
    strict: false
    profile: closed
    timetable:
      - {profile: open, days: Mon-Fri, from: "08:00", to: 8pm}
      - {profile: open, days: [Sat], from: "18:00", to: "02:00"}
      - {profile: closed, dates: [2026-12-25, 26 Dec 2026]}
