# A Home Assistant package that makes one media player of a display's power, input, volume and mute.
# Replace "lobby" and "Lobby" throughout. See docs/home-assistant.md.

template:
  - sensor:
      # A media player's volume runs from 0 to 1, and a display's to 60 or to 100.
      - name: Lobby volume fraction
        unique_id: lobby_volume_fraction
        availability: "{{ has_value('number.lobby_volume') }}"
        state: >-
          {{ states('number.lobby_volume') | float(0)
             / (state_attr('number.lobby_volume', 'max') or 100) }}

media_player:
  - platform: universal
    name: Lobby
    unique_id: lobby_media_player
    device_class: tv
    attributes:
      state: switch.lobby_power
      source: select.lobby_input
      source_list: select.lobby_input|options
      volume_level: sensor.lobby_volume_fraction
      is_volume_muted: switch.lobby_mute # leave out if the model has no mute
    commands:
      turn_on:
        action: switch.turn_on
        target: {entity_id: switch.lobby_power}
      turn_off:
        action: switch.turn_off
        target: {entity_id: switch.lobby_power}
      select_source:
        action: select.select_option
        target: {entity_id: select.lobby_input}
        data: {option: "{{ source }}"}
      volume_set:
        action: number.set_value
        target: {entity_id: number.lobby_volume}
        data:
          value: "{{ (volume_level * state_attr('number.lobby_volume', 'max')) | round }}"
      volume_up:
        action: number.set_value
        target: {entity_id: number.lobby_volume}
        data:
          value: >-
            {{ [states('number.lobby_volume') | int + 2,
                state_attr('number.lobby_volume', 'max')] | min }}
      volume_down:
        action: number.set_value
        target: {entity_id: number.lobby_volume}
        data:
          value: "{{ [states('number.lobby_volume') | int - 2, 0] | max }}"
      volume_mute:
        action: "switch.turn_{{ 'on' if is_volume_muted else 'off' }}"
        target: {entity_id: switch.lobby_mute}
