format: 1
scan: 50ms
devices:
  cabinet: {driver: json_lines, host: 127.0.0.1, port: 7400, watchdog: 1s}
inputs:
  TEMPERATURE: {device: cabinet, channel: temp, min: -40, max: 120, safe: 120}
  RESET: {device: cabinet, channel: button}
outputs:
  FAN: {device: cabinet, channel: fan}
  LAMP: {device: cabinet, channel: lamp}
