# A Home Assistant dashboard, from built-in cards only, for the displays "lobby" and "canteen" and
# their group "ground_floor". A display's section suits every model: the temperature shows only if
# there is one, and the last error only while the display is offline. See docs/home-assistant.md.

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
          - {type: tile, entity: sensor.sicp2mqtt_bridge_displays_offline, name: Offline}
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
              - type: entity
                entity: sensor.lobby_temperature
                visibility:
                  - {condition: numeric_state, entity: sensor.lobby_temperature, above: -100}
          - type: tile
            entity: switch.lobby_power
            name: Power
            icon_tap_action: {action: toggle}
          - {type: tile, entity: binary_sensor.lobby_connectivity, name: Connectivity}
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
          - type: tile
            entity: sensor.lobby_last_error
            name: Last error
            grid_options: {columns: 12}
            visibility:
              - {condition: state, entity: binary_sensor.lobby_connectivity, state: "off"}

      - type: grid
        cards:
          - type: heading
            heading: Canteen
            icon: mdi:monitor
            badges:
              - type: entity
                entity: sensor.canteen_temperature
                visibility:
                  - {condition: numeric_state, entity: sensor.canteen_temperature, above: -100}
          - type: tile
            entity: switch.canteen_power
            name: Power
            icon_tap_action: {action: toggle}
          - {type: tile, entity: binary_sensor.canteen_connectivity, name: Connectivity}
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
          - type: tile
            entity: sensor.canteen_last_error
            name: Last error
            grid_options: {columns: 12}
            visibility:
              - {condition: state, entity: binary_sensor.canteen_connectivity, state: "off"}
