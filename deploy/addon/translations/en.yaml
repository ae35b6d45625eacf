configuration:
  displays:
    name: Displays
    description: >-
      Each needs a topic, such as lobby, and a port: /dev/serial/by-id/… or tcp://HOST:5000.
  base_topic:
    name: Base topic
    description: The first level of every topic. The default is sicp2mqtt.
  verbose:
    name: Verbose log
    description: Show every frame that is sent or received.
