# This lets Home Assistant's app store take this repository's git URL. The app is config.yaml.
name: sicp2mqtt
maintainer: The sicp2mqtt authors
