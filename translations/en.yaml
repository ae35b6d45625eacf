# The words on the Configuration tab of the Home Assistant app, whose options are in config.yaml.
configuration:
  scan:
    name: Find displays
    description: Say where your displays are connected, and switch them on. Each start looks there.
    fields:
      serial_port:
        name: Serial port
        description: The adapter that the RS-232 cable is plugged into.
      addresses:
        name: Network addresses
        description: Displays and serial servers, such as 192.0.2.10, or a subnet such as 192.0.2.0/24.
      ids:
        name: Monitor IDs
        description: Such as 1,4-6. Without them, it asks from 1 until three in a row are silent.
  displays:
    name: Displays
    description: Optional. List a display here to choose its topic, or to do without the scan.
    fields:
      topic:
        name: Topic
        description: The display's name in MQTT topics, such as lobby. Letters, digits, _ and -.
      port:
        name: Port
        description: A path in /dev/serial/by-id, or an address such as tcp://192.0.2.10:5000.
      id:
        name: Monitor ID
        description: As in the display's menu. The default is 1.
      model:
        name: Model
        description: Such as philips-sicp-2. Without it, the app asks the display.
      name:
        name: Name
        description: The device's name in Home Assistant.
      area:
        name: Area
        description: The area that Home Assistant suggests for a new device.
      mac:
        name: MAC address
        description: Switches the display on by Wake-on-LAN.
      baud:
        name: Baud rate
        description: The serial port's speed. The default is 9600.
      framing:
        name: Framing
        description: Needed only if the scan shows it for this display.
      timeout_ms:
        name: Timeout
        description: Milliseconds to wait for an answer. The default is 500, or 2000 on a network.
      serial_number:
        name: Serial number
        description: A display with another one gets no commands.
      find_in:
        name: Find in
        description: A subnet such as 192.0.2.0/24, where to look for that serial number if it moves.
      max_temperature:
        name: Highest temperature
        description: Above this many °C, the display has a problem. The default is 65.
      ignore_problems:
        name: Ignored problems
        description: Such as no_signal, too_hot.
  mqtt:
    name: Another MQTT broker
    description: Leave this empty to use the Mosquitto broker app.
    fields:
      host:
        name: Host
        description: A name or an address. For TLS, write mqtts:// before it.
      port:
        name: Port
        description: The default is 1883, or 8883 with TLS.
      username:
        name: Username
      password:
        name: Password
  base_topic:
    name: Base topic
    description: The first level of every topic. The default is sicp2mqtt.
  verbose:
    name: Verbose log
    description: Show every frame that is sent or received.
