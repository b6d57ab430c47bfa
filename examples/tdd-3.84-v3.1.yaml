# TS 25.223 V3.0.0 with its change requests. In case 3 the SCH also carries three bits.
air_interface: tdd-3.84-v3.1
frames: 16

cells:
  - id: home
    cell_parameter: 50
    sync: {case: 3, slot: 2, bits: 5}
    channels:
      # The drafts allow every spreading factor in the downlink.
      - {id: fast, slots: [4], codes: [1], spreading_factor: 4, fill: pn9}
      - {id: slow, slots: [4], codes: [5, 6], fill: pn9}

receivers:
  - {id: probe, noise_dbm: -100, decode: [home/fast]}

links:
  - {from: home, to: probe, gain_db: -80, delay_chips: 40}
