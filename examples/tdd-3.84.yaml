# TD-CDMA as published, with both SCH cases and 16-bit samples.
# Its midambles are stand-ins unless code_tables gives those of TS 25.221.
air_interface: tdd-3.84
frames: 16

cells:
  - id: west
    cell_parameter: 20
    sync: {case: 2, slot: 0}          # the SCH in slots 0 and 8; the beacon in slot 0
    channels:
      - {id: data, slots: [2, 3], codes: [1, 2, 3, 4], fill: pn9}
      - {id: dense, slots: [4], codes: [1, 2], burst_type: 2, fill: pn9}   # a shorter midamble
  - id: east
    cell_parameter: 77
    sync: {case: 1, slot: 5}          # the SCH and the beacon in slot 5

receivers:
  - id: probe
    noise_dbm: -100
    format: ci16
    full_scale_dbm: -55               # well over the signal, and the noise is still many steps
    decode: [west/data]

links:
  - {from: west, to: probe, gain_db: -80, delay_chips: 9}
  - {from: east, to: probe, gain_db: -86, delay_chips: 31}
