# 57 cells on 19 sites, and eight receivers that drive among them.
air_interface: tdd-1.28
frames: 16
seed: 1                               # picks the receivers' places, the shadowing and the fading

layout:
  sites: 19
  sectors: 3
  site_distance_m: 1000
  cell:                               # what every cell has; ids and cell parameters are made
    sync: {power_dbm: 33}
    beacon: {power_dbm: 30}
    antenna: {gain_dbi: 15, beamwidth_deg: 70}
    channels:
      - {id: load, slots: [4, 5, 6], codes: [1, 2, 3, 4, 5, 6, 7, 8], power_dbm: 24, fill: random}
  receivers: 8
  speed_kmh: 50
  receiver: {noise_dbm: -104, samples: false}

propagation:                          # a link for each cell and receiver
  path_loss: macro
  shadowing_db: 8
  profile: vehicular-a
  min_gain_db: -130                   # `check` says what leaving the weaker ones out loses
