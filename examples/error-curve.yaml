# The speech reference channel of TS 25.102 in white noise. The cell sends 0 dBm in the slot and
# the noise is 0 dBm, so the link's gain is Ior/Ioc.
#
#   ./chipstream sweep examples/error-curve.yaml --vary links.0.gain_db=-4:0.5:-1.5 --frames 4000 --until-errors 60 --out out/error-curve
air_interface: tdd-3.84
frames: 16

cells:
  - id: cell
    cell_parameter: 19
    channels:
      - {id: user, slots: [3], codes: [1, 2], service: rmc-12.2, power_dbm: -9.01, fill: random}
      - {id: rest, slots: [3], codes: [3], power_dbm: -1.26, fill: random}

receivers:
  - {id: probe, noise_dbm: 0, samples: false, cell_search: false, decode: [cell/user]}

links:
  - {from: cell, to: probe, gain_db: 1.1, delay_chips: 20, frequency_offset_hz: 200}
