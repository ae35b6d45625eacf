# A Home Assistant package with one automation. It keeps a notification up while any display has a
# problem, or while the bridge is down. It needs no names. See docs/home-assistant.md.

automation:
  - id: display_problems
    alias: Display problems
    # Each change starts the delay again, so a restart of the bridge alarms nobody.
    mode: restart
    triggers:
      - trigger: state
        entity_id: &count sensor.sicp2mqtt_bridge_displays_with_problems
    variables: {count: *count}
    actions:
      - delay: {seconds: 30}
      - if: "{{ is_state(count, '0') }}"
        then:
          - action: persistent_notification.dismiss
            data: {notification_id: display_problems}
        else:
          - action: persistent_notification.create
            data:
              notification_id: display_problems
              title: Displays need attention
              message: |-
                {% if not has_value(count) -%}
                sicp2mqtt has stopped, or cannot reach the broker.
                {% else -%}
                {% for name, problems in (state_attr(count, 'displays') or {}).items() -%}
                - {{ name }}: {{ problems | join(', ') | replace('_', ' ') }}
                {% endfor -%}
                {% endif %}
