# For producer.py and consumer.py: a cell with one coded channel whose blocks
# hold 16 bytes, and a handset that searches for cells and decodes it.
air_interface: tdd-1.28
frames: 32

cells:
  - id: north
    cell_parameter: 19
    channels:
      - id: data
        slots: [4]
        codes: [1, 2]
        tfci_bits: 8
        transport:
          - {id: text, block_bits: 128, tti_ms: 20, coding: conv-1/3}

receivers:
  - id: handset
    samples_per_chip: 2
    noise_dbm: -70
    decode: [north/data]

links:
  - {from: north, to: handset, gain_db: -60, delay_chips: 3}
