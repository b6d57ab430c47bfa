# HSDPA: the 1.1 Mbit/s class's 16QAM reference channel, with up to four transmissions of each block.
#
#   ./chipstream run examples/hsdpa.yaml --direct     # channels.csv and the report have the throughput
#   ./chipstream sweep examples/hsdpa.yaml --vary links.0.gain_db=-112:2:-92 --frames 800 --out out/hsdpa
air_interface: tdd-1.28
frames: 32

cells:
  - id: home
    cell_parameter: 1
    channels:
      - id: fast
        kind: hs-pdsch
        slots: [4, 5]
        codes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
        power_dbm: -10.79             # 0 dBm in all
        service: frc-1.1-16qam
        high_speed: {redundancy_versions: [6, 2, 1, 5]}
        fill: random

receivers:
  - {id: phone, noise_dbm: -110, decode: [home/fast]}

links:
  - {from: home, to: phone, gain_db: -88, delay_chips: 4, profile: pedestrian-a, speed_kmh: 30}
