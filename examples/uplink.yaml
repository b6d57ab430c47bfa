# A base station's receiver hears four terminals: two in calls, and two that ask for access.
air_interface: tdd-1.28
frames: 24

cells:
  - {id: home, cell_parameter: 33}

terminals:
  - id: near
    cell: home
    advance_chips: 2                  # sends early by its link's delay, to arrive on time
    channels:
      - {id: call, slots: [1], codes: [1], spreading_factor: 8, service: rmc-12.2, fill: pn9}
  - id: far
    cell: home
    advance_chips: 20
    channels:
      - {id: call, slots: [1], codes: [2], spreading_factor: 8, service: rmc-12.2, fill: pn9}
  - id: new-1
    cell: home
    channels:
      - id: pilot                     # a SYNC-UL in the UpPTS; its codes are stand-ins
        kind: uppch
        fill: random
        allocation: {duration_frames: 1}
      - &access
        id: access
        kind: prach
        slots: [2]
        codes: [8]
        spreading_factor: 8
        fill: random
        allocation: {start_frame: 4, duration_frames: 2}
  - id: new-2
    cell: home
    channels: [*access]               # the same code at the same time: the two collide

receivers:
  - id: node-b
    noise_dbm: -106
    cell_search: false
    decode: [near/call, far/call]

links:
  - {from: near, to: node-b, gain_db: -92, delay_chips: 2}
  - {from: far, to: node-b, gain_db: -96, delay_chips: 20}
  - {from: new-1, to: node-b, gain_db: -95, delay_chips: 5}
  - {from: new-2, to: node-b, gain_db: -97, delay_chips: 9}
