name: Rod in a WR-90 cavity
description: Perturbation of the TE107 mode of a 140 mm cavity by a thin rod
fixture: WR-90
sweep: {start: 9.925 GHz, stop: 9.975 GHz, points: 1001, if_bandwidth: 100 Hz}
samples:
  rod: {}
steps:
  - cavity: {sample: rod, length: 140 mm ± 0.02 mm, rod: 0.8 mm ± 0.002 mm}
simulate:
  bench: e8364c
  seed: 1
  noise: true
  samples:
    rod: {eps: 2.53, tan_delta: 0.005}
