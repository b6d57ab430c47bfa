# TS 25.223 V2.3.0, with two cells whose frames do not start together.
air_interface: tdd-3.84-v2.3
frames: 16

cells:
  - id: first
    cell_parameter: 12
    sync: {case: 3, bits: 6}
    channels:
      - {id: data, slots: [1, 2], codes: [1], spreading_factor: 8, fill: pn9}
  - id: second
    cell_parameter: 99
    offset_chips: 14000               # its frames start this much later

receivers:
  - {id: probe, noise_dbm: -100}

links:
  - {from: first, to: probe, gain_db: -80}
  - {from: second, to: probe, gain_db: -84, frequency_offset_hz: 400}
