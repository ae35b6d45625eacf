extends: philips-sicp-1.88
title: Philips zero bezel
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

simulate:
  model_name: BDL4675XU
