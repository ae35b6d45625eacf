displays:
  a: {port: /dev/ttyS0, name: Café}
