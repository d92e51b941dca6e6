format: 1
about: The keys that need hardware or a network. It is only checked.
like: map.yaml
engine: native
devices:
  hut:
    about: RTU on a serial port
    serial: /dev/ttyUSB0
    baud: 19200
    parity: even
    stop_bits: 2
    local_echo: true
    gap: 3ms
    guard: 100ms
    unit: 2
    poll: 500ms
    timeout: 100ms
    stale: 2s
    group: site
    read_back: true
    watchdog: 5s
  gateway: {host: 192.0.2.20, port: 4001, framing: rtu, group: site}
  wago: {host: 192.0.2.21, pipeline: false, profile: 'wayside:wago_750'}
  beckhoff: {host: 192.0.2.22, profile: 'wayside:beckhoff_bk9000'}
  relays: {host: 192.0.2.23, profile: 'wayside:waveshare_relay'}
panel: {listen: '192.0.2.1:8502', token: {file: panel-token.txt}, hosts: [hut.example.net]}
mqtt:
  host: broker.example.net
  node: hut
  payload: sparkplug
  tls: {ca: ca.pem, certificate: hut.pem, key: hut.key}
  username: hut
  password: {env: MQTT_PASSWORD}
