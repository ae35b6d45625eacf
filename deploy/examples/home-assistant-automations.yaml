# A Home Assistant package of automations for the displays "lobby" and "canteen" and their group
# "ground_floor". Keep those that you want, and put in your own names. See docs/home-assistant.md.

automation:
  - id: displays_off_at_night
    alias: Displays off at night
    triggers:
      - trigger: time
        at: "22:00:00"
    actions:
      - action: switch.turn_off
        target: {entity_id: switch.ground_floor_power}

  # Whoever chose another input with the remote control may keep it for half an hour.
  # If `inputs` gives HDMI 1 a name, write that name in both places.
  - id: lobby_back_to_signage
    alias: Lobby back to signage
    triggers:
      - trigger: template
        value_template: >-
          {{ is_state('switch.lobby_power', 'on') and not is_state('select.lobby_input', 'HDMI 1') }}
        for: {minutes: 30}
    actions:
      - action: select.select_option
        target: {entity_id: select.lobby_input}
        data: {option: HDMI 1}

  # List the displays that have a temperature sensor. The limit is in the unit that the sensor shows.
  - id: display_too_hot
    alias: Display too hot
    mode: queued
    triggers:
      - trigger: numeric_state
        entity_id: [sensor.lobby_temperature]
        above: 65
        for: {minutes: 5}
    actions:
      - action: persistent_notification.create
        data:
          title: "{{ device_attr(trigger.entity_id, 'name') }} is too hot"
          message: It reports {{ states(trigger.entity_id, with_unit=true) }}. Check its vents.

  - id: display_offline
    alias: Display offline
    mode: queued
    triggers:
      - trigger: state
        entity_id: [binary_sensor.lobby_connectivity, binary_sensor.canteen_connectivity]
        to: "off"
        for: {minutes: 5}
    actions:
      - action: persistent_notification.create
        data:
          title: "{{ device_attr(trigger.entity_id, 'name') }} is offline"
          message: >-
            Last error: {{ states(trigger.entity_id | replace('binary_sensor.', 'sensor.')
                                                    | replace('_connectivity', '_last_error')) }}

  # While the bridge is down, nobody knows whether the displays are online.
  - id: display_bridge_offline
    alias: Display bridge offline
    triggers:
      - trigger: state
        entity_id: binary_sensor.sicp2mqtt_bridge_state
        to: "off"
        for: {minutes: 5}
    actions:
      - action: persistent_notification.create
        data:
          title: The display bridge is offline
          message: sicp2mqtt has stopped, or cannot reach the broker.
