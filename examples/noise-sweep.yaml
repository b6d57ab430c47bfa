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
  - &first {id: noise-6, noise_dbm: 6, samples: false, cell_search: false, decode: [home/speech]}
  - {<<: *first, id: noise-7, noise_dbm: 7}
  - {<<: *first, id: noise-8, noise_dbm: 8}
  - {<<: *first, id: noise-9, noise_dbm: 9}
  - {<<: *first, id: noise-10, noise_dbm: 10}

links:
  - {from: home, to: noise-6}
  - {from: home, to: noise-7}
  - {from: home, to: noise-8}
  - {from: home, to: noise-9}
  - {from: home, to: noise-10}
