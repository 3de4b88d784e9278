name: ABS in WR-90
description: TRL in X-band waveguide, then a sample that fills the line standard
fixture: {preset: WR-90, holder: 9.626 mm, wall: brass}
sweep: {start: 8.2 GHz, stop: 12.4 GHz, points: 421, if_bandwidth: 100 Hz}
samples:
  abs: {thickness: 9.626 mm ± 0.005 mm}
steps:
  - calibrate: {method: trl, line: 9.626 mm, reflect: short}
  - measure: {sample: abs, repeats: 3}
analysis: {method: auto}
simulate:
  bench: e8364c
  seed: 1
  noise: true
  samples:
    abs: {eps: 2.325, tan_delta: 0.001926}
