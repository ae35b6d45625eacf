# A Home Assistant dashboard, from built-in cards only, for the displays "lobby" and "canteen" and
# their group "ground_floor". See docs/home-assistant.md.

title: Displays
views:
  - title: Displays
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - {type: heading, heading: Ground floor, icon: "mdi:monitor-multiple"}
          - type: tile
            entity: switch.ground_floor_power
            name: All displays
            icon_tap_action: {action: toggle}
            grid_options: {columns: 12}
          - type: tile
            entity: select.ground_floor_input
            name: Input
            hide_state: true
            features: [{type: select-options}]
          - type: tile
            entity: number.ground_floor_volume
            name: Volume
            features: [{type: numeric-input, style: slider}]
          - type: tile
            entity: number.ground_floor_brightness
            name: Brightness
            features: [{type: numeric-input, style: slider}]
            grid_options: {columns: 12}

      - type: grid
        cards:
          - type: heading
            heading: Lobby
            icon: mdi:monitor
            badges:
              - {type: entity, entity: sensor.lobby_temperature}
              - {type: entity, entity: sensor.lobby_operating_hours}
          - type: tile
            entity: switch.lobby_power
            name: Power
            icon_tap_action: {action: toggle}
          - {type: tile, entity: binary_sensor.lobby_signal, name: Signal}
          - type: tile
            entity: select.lobby_input
            name: Input
            hide_state: true
            features: [{type: select-options}]
          - type: tile
            entity: number.lobby_volume
            name: Volume
            features: [{type: numeric-input, style: slider}]
          - type: tile
            entity: number.lobby_brightness
            name: Brightness
            features: [{type: numeric-input, style: slider}]
            grid_options: {columns: 12}

      - type: grid
        cards:
          - {type: heading, heading: Canteen, icon: "mdi:monitor"}
          - type: tile
            entity: switch.canteen_power
            name: Power
            icon_tap_action: {action: toggle}
            grid_options: {columns: 12}
          - type: tile
            entity: select.canteen_input
            name: Input
            hide_state: true
            features: [{type: select-options}]
          - type: tile
            entity: number.canteen_volume
            name: Volume
            features: [{type: numeric-input, style: slider}]
          - type: tile
            entity: number.canteen_brightness
            name: Brightness
            features: [{type: numeric-input, style: slider}]
            grid_options: {columns: 12}
