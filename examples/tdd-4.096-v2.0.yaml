# TS 25.223 V2.0.1: 4.096 Mcps, sixteen slots, and comma-free secondary sync codes.
air_interface: tdd-4.096-v2.0
frames: 16

cells:
  - id: home
    cell_parameter: 66
    sync: {case: 2, slot: 7}          # the SCH in slots 7 and 15
    channels:
      - {id: data, slots: [0, 1], codes: [1, 2], fill: pn9}

receivers:
  - {id: probe, noise_dbm: -100, decode: [home/data]}

links:
  - {from: home, to: probe, gain_db: -80, delay_chips: 25}
