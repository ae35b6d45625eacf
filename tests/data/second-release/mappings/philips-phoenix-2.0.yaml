extends: philips-sicp-1.88
title: Philips Phoenix 2.0
series: [BDLxx70EL, BDLxx90VL, BDLxx30QL, BDLxx35QL]
note: >-
  The BDLxx70EL, BDLxx90VL, BDLxx30QL and BDLxx35QL of 2015. They speak SICP 1.88 with other ranges,
  and with two's complement for negative values.
identify:
  - sicp_version: ">= 1.88 < 1.99"
    model_name: "*BDL??70EL*|*BDL??90VL*|*BDL??30QL*|*BDL??35QL*"
  - {sicp_version: ">= 1.88 < 1.99", platform: "Phoenix*", platform_version: "*2.0*"}
  - {sicp_version: ">= 1.88 < 1.99", platform: "Phoenix*2.0*"}

commands:
  volume:
    fields:
      volume: {range: 0..60}
      audio_out_volume: {range: 0..60}
  volume_limits:
    fields:
      volume_min: {range: 0..60}
      volume_max: {range: 0..60}
      volume_start: {range: 0..60}
  audio_out_volume_limits:
    fields:
      audio_out_volume_min: {range: 0..60}
      audio_out_volume_max: {range: 0..60}
      audio_out_volume_start: {range: 0..60}
  tone:
    fields:
      treble: {range: -8..8, signed: true}
      bass: {range: -8..8, signed: true}
  picture:
    fields:
      sharpness: {range: 0..10}
      tint: {range: -50..50, signed: true}
  color_temperature_kelvin: {range: 2600..10000}

variants:
  before_1_88: {}
  phoenix_2_0: ~
  other_platform:
    title: Displays that name another platform
    when:
      - {platform: "Eagle*|Himalaya*|Dragon*|Challenger*|Discovery*|QL3*|CRD*|RK*|Phoenix*1.*"}
      - {platform: "Phoenix*", platform_version: "*1.*"}
      # MTK5580P2 is not among these: it is the board of the BDLxx30QL and BDLxx35QL.
      - platform: "*BDL*|MTK5580"
        model_name: "!*BDL??70EL*|*BDL??90VL*|*BDL??30QL*|*BDL??35QL*"
      - {sicp_version: "< 1.88"}
    commands:
      volume:
        fields: {volume: {range: 0..100}, audio_out_volume: {range: 0..100}}
      volume_limits:
        fields:
          {volume_min: {range: 0..100}, volume_max: {range: 0..100}, volume_start: {range: 0..100}}
      audio_out_volume_limits:
        fields:
          audio_out_volume_min: {range: 0..100}
          audio_out_volume_max: {range: 0..100}
          audio_out_volume_start: {range: 0..100}
      tone:
        fields: {treble: {range: 0..100, signed: ~}, bass: {range: 0..100, signed: ~}}
      picture:
        fields: {sharpness: {range: 0..100}, tint: {range: 0..100, signed: ~}}
      color_temperature_kelvin: {range: 2000..10000}

simulate:
  platform: Phoenix
  platform_version: "2.0"
  model_name: BDL4330QL
  volume_max: 60
  audio_out_volume_max: 60
  treble: 0
  bass: 0
  sharpness: 4
  tint: 0
