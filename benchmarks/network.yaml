# The workload `network` of docs/performance.md.
air_interface: tdd-1.28
frames: 40

layout:
  sites: 7
  sectors: 3
  cell:
    array: {shape: linear, elements: 8}
    sync: {power_dbm: 33}
    beacon: {power_dbm: 30}
    height_m: 30
    antenna: {gain_dbi: 15, downtilt_deg: 5}
  receiver: {noise_dbm: -104, height_m: 1.5, samples: false}
  base_station: {noise_dbm: -106, samples: false, cell_search: false}
  users: {per_cell: 4, service: rmc-12.2, direction: both, speed_kmh: 30, target_sinr_db: 3}

propagation: {shadowing_db: 8, profile: vehicular-a}
