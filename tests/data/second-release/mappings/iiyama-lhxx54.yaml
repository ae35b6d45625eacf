extends: iiyama-lh
title: iiyama ProLite LHxx54
series: [LHxx54]
note: >-
  From iiyama's application note for the LH3254HS to LH9854UHS. It lists a standard set, and
  vouches only for what a display's own menu has too. In that menu, RS232 routing chooses between
  the serial port and LAN. The settings marked as from a summary are on pages that our copy lacks.
  iiyama's note for the LHxx42 has the same bytes for them.
identify:
  - {model_name: "*LH??54*|*PL??54*"}
added: [serial_number, volume_limits, tone, pixel_shift_interval, vga_auto_adjust, schedule_N,
        osd_language, operating_hours]

commands:
  power:
    note: To be switched on over LAN, the display needs Power Save set to Mode 2 in its menu.
  serial_number: {source: summary}
  volume_limits: {source: summary}
  tone: {source: summary, note: ~}
  pixel_shift_interval: {source: summary}
  vga_auto_adjust: {source: summary}
  schedule_N:
    send_first: ~
    source: summary
    note: The browser and the two players need a playlist from 1 to 7.
  remote_key: ~
  osd_language: {source: summary}
  operating_hours: {source: summary}

simulate:
  model_name: LH5554UHS-B1AG
  firmware: V1.012
  sicp_version: V1.0
