# Three TD-SCDMA cells and two receivers.
#
#   ./chipstream run examples/three-cells.yaml
#   ./chipstream run examples/three-cells.yaml --blocks examples/three-cells.blocks.jsonl
#
# With no blocks, the cells send their sync, their beacons and their fill.
air_interface: tdd-1.28
frames: 40                            # 10 ms each

cells:
  - id: north
    cell_parameter: 19                # picks the scrambling code, the midambles and the code group
    channels:
      - id: alice                     # a raw channel: each block is a frame's 352 burst bits
        slots: [4]
        codes: [1, 2]
        fill: pn9                     # sent in frames for which no block came
  - id: east
    cell_parameter: 42
    channels:
      - {id: load, slots: [5, 6], codes: [1, 2, 3, 4], fill: random}
  - id: south
    cell_parameter: 101

receivers:
  - id: probe                         # nearest to north
    noise_dbm: -100
    decode: [north/alice]             # the reference receiver reads this channel back
  - id: rooftop                       # nearest to south
    noise_dbm: -100
    samples_per_chip: 2               # the antenna signal, pulse shaped

links:
  - {from: north, to: probe, gain_db: -70, delay_chips: 3}
  - {from: east, to: probe, gain_db: -78, delay_chips: 11, phase_deg: 120}
  - {from: south, to: probe, gain_db: -82, delay_chips: 20, phase_deg: 250}
  - {from: north, to: rooftop, gain_db: -83, delay_chips: 17.5}
  - {from: east, to: rooftop, gain_db: -79, delay_chips: 9, frequency_offset_hz: 150}
  - {from: south, to: rooftop, gain_db: -73, delay_chips: 2.25}
