# One run measures errors at five noise levels: each receiver draws its own noise.
# For smoother figures, add --frames 4000.
air_interface: tdd-1.28
frames: 80

cells:
  - id: home
    cell_parameter: 5
    channels:
      - {id: speech, slots: [4], codes: [1, 2], service: rmc-12.2, fill: pn9}

receivers:                            # each code arrives at 0 dBm
  - &first {id: noise-09, noise_dbm: 9, samples: false, cell_search: false, decode: [home/speech]}
  - {<<: *first, id: noise-10, noise_dbm: 10}
  - {<<: *first, id: noise-11, noise_dbm: 11}
  - {<<: *first, id: noise-12, noise_dbm: 12}
  - {<<: *first, id: noise-13, noise_dbm: 13}

links:
  - {from: home, to: noise-09}
  - {from: home, to: noise-10}
  - {from: home, to: noise-11}
  - {from: home, to: noise-12}
  - {from: home, to: noise-13}
