extends: iiyama-lh
title: iiyama ProLite LHxx54
series: [LHxx54]
note: >-
  From iiyama's application note for the LH3254HS to LH9854UHS. It lists a standard set, and
  vouches only for what a display's own menu has too. Our copy ends after the picture format. The
  rest is from the note for the LHxx42, and a summary of the whole LHxx54 note agrees with it.
identify:
  - {model_name: "*LH??54*|*PL??54*"}
added: [serial_number, volume_limits, tone, pixel_shift_interval, vga_auto_adjust, schedule_N,
        remote_key, osd_language, operating_hours]

commands:
  power:
    note: To be switched on over LAN, the display needs Power Save set to Mode 2 in its menu.
  schedule_N:
    send_first: ~
    note: Playlist 0 is none, which the browser and the two players refuse.

simulate:
  model_name: LH5554UHS-B1AG
  firmware: V1.012
  sicp_version: V1.0
