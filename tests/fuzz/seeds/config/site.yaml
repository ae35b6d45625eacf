mqtt: {host: "mqtts://user:p%40ss@broker.example:8883"}
displays:
  a: {port: "rfc2217://192.0.2.10:2217", inputs: {hdmi1: PC}, standby: silent, sync_clock: true}
  b: {port: "telnet://192.0.2.11", inputs: [HDMI 1, VGA]}
groups:
  wall: {layout: [[a, b]]}
