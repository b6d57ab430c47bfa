# TD-SCDMA as published: one cell with every kind of downlink channel.
air_interface: tdd-1.28
frames: 16

cells:
  - id: home
    cell_parameter: 85
    midambles: 8                      # K: any even number up to 16
    sync: {power_dbm: 3}              # the DwPCH
    beacon: {service: bch}            # codes 1 and 2 of slot 0, coded as the BCH
    channels:
      - {id: common, kind: s-ccpch, slots: [0], codes: [5, 6], fill: random}
      - {id: paging, kind: pich, slots: [0], codes: [7, 8], indicator_symbols: 4}
      - {id: grants, kind: fpach, slots: [0], codes: [15], fill: random}
      - {id: speech, slots: [4], codes: [1, 2], service: rmc-12.2, fill: pn9}
      # Two users take turns on the same codes, so they do not clash.
      - id: even
        kind: pdsch
        slots: [5, 6]
        codes: [1, 2, 3, 4]
        allocation: {period_frames: 2, offset_frames: 0}
        fill: pn9
      - id: odd
        kind: pdsch
        slots: [5, 6]
        codes: [1, 2, 3, 4]
        allocation: {period_frames: 2, offset_frames: 1}
        fill: random

receivers:
  - {id: probe, noise_dbm: -100, decode: [home/beacon, home/speech]}

links:
  - {from: home, to: probe, gain_db: -85, delay_chips: 6}
