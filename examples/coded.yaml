# Transport blocks through the whole coding chain, a fading channel and the reference receiver.
#
#   ./chipstream check examples/coded.yaml     # block sizes, bit rates and puncturing
#   ./chipstream run examples/coded.yaml       # block and bit errors, in the closing table
air_interface: tdd-1.28
frames: 48

cells:
  - id: home
    cell_parameter: 1
    beacon: {service: bch}
    channels:
      - id: speech                    # blocks go to speech-dtch and speech-dcch
        slots: [4]
        codes: [1, 2]
        service: rmc-12.2
        fill: pn9
      - id: packet                    # blocks go to data and control
        slots: [5, 6]
        codes: [1, 2, 3, 4, 5, 6]
        tfci_bits: 16                 # tells the receiver how many blocks each TTI has
        fill: random
        transport:
          - {id: data, block_bits: 336, max_blocks: 4, tti_ms: 20, coding: turbo}
          - {id: control, block_bits: 100, tti_ms: 40, coding: conv-1/2, crc_bits: 12}

receivers:
  - id: phone
    noise_dbm: -100
    decode: [home/beacon, home/speech, home/packet]

links:
  - {from: home, to: phone, gain_db: -85, delay_chips: 4, profile: vehicular-a, speed_kmh: 30}
