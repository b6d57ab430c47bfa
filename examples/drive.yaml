# A car drives from one cell toward another at 72 km/h, and searches as it goes.
#
# East sends 2 dB less, so the two are equal where 37.6 log10(x / (300 - x)) = 2: at x = 159.2 m,
# which the car passes after 1.96 s. Compare cell-search.jsonl with truth.jsonl around frame 196.
air_interface: tdd-1.28
frames: 400

cells:
  - id: west
    cell_parameter: 10
    position_m: [0, 0]
    sync: {power_dbm: 20}
    beacon: {power_dbm: 20}
  - id: east
    cell_parameter: 53
    position_m: [300, 0]
    sync: {power_dbm: 18}
    beacon: {power_dbm: 18}

receivers:
  - id: car
    noise_dbm: -100
    samples: false
    cell_search: {window_frames: 8, period_frames: 16}
    track:
      - {time_s: 0, position_m: [120, 0]}
      - {time_s: 4, position_m: [200, 0]}

propagation:
  path_loss: macro                    # try --set propagation.shadowing_db=8
