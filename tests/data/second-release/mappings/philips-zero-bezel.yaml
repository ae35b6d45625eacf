extends: philips-sicp-1.88
title: Philips zero bezel
series: [BDLxxxxX video walls]
note: >-
  Video wall displays that speak SICP 1.88 and tile up to 15 by 10. The manual names only the
  BDL4675XU; any model with an X in that place is taken to be one.
identify:
  - {sicp_version: ">= 1.88 < 1.99", model_name: "*BDL????X*"}

commands:
  tiling:
    fields:
      tiling_position: {range: 1..150}
      tiling_columns: {range: 1..15, grid: {base: 15, part: columns}}
      tiling_rows: {range: 1..10, grid: {base: 15, part: rows}}

variants:
  tiling_base_15: ~
  tiling_base_5:
    title: Walls of up to 5 by 5
    when:
      sicp_version: "< 2.04"
      model_name:
        "*BDL????D*|*BDL????E*|*BDL????H*|*BDL????P*|*BDL????Q*|*BDL????T*|*BDL????U*|*BDL????V*"
    source: inferred
    note: >-
      For a display whose name shows that it is no zero bezel model. If yours is one all the same,
      set `variants: {tiling_base_5: false}` for it.
    commands:
      tiling:
        fields:
          tiling_position: {range: 1..25}
          tiling_columns: {range: 1..5, grid: {base: 5, part: columns}}
          tiling_rows: {range: 1..5, grid: {base: 5, part: rows}}

simulate:
  model_name: BDL4675XU
