# The 1.28 Mcps option as first proposed: TD-SCDMA's frame with the spreading of the 1999 drafts.
air_interface: tdd-1.28-draft
frames: 16

cells:
  - id: home
    cell_parameter: 7
    midambles: 16
    channels:
      - {id: data, slots: [4, 5], codes: [1, 2, 3, 4], fill: pn9}
      - {id: unspread, slots: [6], codes: [1], spreading_factor: 1, fill: pn9}

receivers:
  - {id: probe, noise_dbm: -100, decode: [home/data]}

links:
  - {from: home, to: probe, gain_db: -80, delay_chips: 12}
