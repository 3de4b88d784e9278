# What to measure. Check it with "benchctl check sequence.yaml --bench bench.yaml", and rehearse it
# with "benchctl run sequence.yaml --dry-run". Every length and frequency needs its unit.
name: My sample in WR-90

fixture:
  preset: WR-90        # "benchctl list fixtures" shows the rest, such as 7mm and free-space
  holder: 9.626 mm     # between the reference planes; the sample may be anywhere in it
  wall: brass          # or a conductivity, such as 16 MS/m; leave it out for lossless walls

sweep:
  start: 8.2 GHz
  stop: 12.4 GHz
  points: 421
  if_bandwidth: 100 Hz  # narrower is quieter and slower
  # power: -17 dBm      # left as found unless it is given
  # averages: 4

samples:
  plastic:
    thickness: 5 mm ± 0.005 mm  # the ± is one standard uncertainty; "+-" works too
    # magnetic: true            # solve for permeability too
    # gap: 20 um ± 10 um        # air between the sample and the broad wall
    # limits: {eps_real: {min: 2.4, max: 2.6}, tan_delta: {max: 0.002}}

steps:
  # To use a calibration made at the front panel instead, write "- calibrate: analyser".
  - calibrate: {method: trl, line: 9.626 mm, reflect: short}
  # - empty                     # the empty holder, for its true length and loss
  # - prompt: Let the sample reach room temperature.
  # - wait: 5 min
  - measure: {sample: plastic, repeats: 3}

analysis:               # "benchctl replay --set" can change all of this afterwards
  method: auto          # "benchctl list methods" shows the rest; "all" compares them
  # band: 9 GHz:12 GHz

simulate:               # read by dry runs only
  bench: e8364c
  samples:
    plastic: {eps: 2.53, tan_delta: 0.001}
