# Put your sicp2mqtt.yaml in a folder `config` beside this file, then: docker compose up -d
services:
  sicp2mqtt:
    build:
      context: ../..
      dockerfile: deploy/container/Dockerfile
    image: sicp2mqtt
    restart: unless-stopped
    # Wake-on-LAN is a broadcast, which does not leave a container's own network.
    network_mode: host
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    volumes:
      # A folder, because an editor that replaces the file would cut a mount of the file alone.
      - ./config:/etc/sicp2mqtt:ro
    environment:
      # Put your time zone here, such as Europe/Berlin, for timetables and the displays' clocks.
      TZ: UTC
      # These take the place of the `mqtt` settings in the file.
      # SICP2MQTT_HOST: broker.example.org
      # SICP2MQTT_USERNAME: sicp2mqtt
      # SICP2MQTT_PASSWORD_FILE: /etc/sicp2mqtt/password
    # For a display on RS-232, with `port: /dev/ttyUSB0` in the file:
    # devices:
    #   - /dev/serial/by-id/your-adapter:/dev/ttyUSB0
