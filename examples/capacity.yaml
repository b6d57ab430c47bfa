# How many speech users does a 21-cell network carry?
#
#   ./chipstream sweep examples/capacity.yaml --vary layout.users.per_cell=2:4:18 --frames 40 --out out/capacity
air_interface: tdd-1.28
frames: 12

layout:
  sites: 7
  sectors: 3
  wrap_around: true                   # every cell has a whole ring of neighbours
  cell:
    sync: {power_dbm: 33}
    beacon: {power_dbm: 30}
    height_m: 30
    antenna: {gain_dbi: 15, downtilt_deg: 5}
  receiver: {noise_dbm: -104, height_m: 1.5, samples: false, cell_search: false}
  users:
    per_cell: 2                       # on average; each joins its best cell
    service: rmc-12.2
    speed_kmh: 30
    target_sinr_db: 3                 # powers are settled to meet it
    max_power_dbm: 30

propagation: {shadowing_db: 8, profile: vehicular-a}
