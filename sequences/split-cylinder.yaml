name: Sheet in a split cylinder
description: A sheet of low loss in a 10 GHz split-cylinder resonator
sweep: {start: 8.5 GHz, stop: 10.1 GHz, points: 1601, if_bandwidth: 300 Hz}
samples:
  sheet: {thickness: 1.5 mm ± 0.003 mm, guess: 2.05}
steps:
  - split_cylinder: {sample: sheet, length: 25 mm ± 0.01 mm, diameter: 38.1 mm, narrow: true}
simulate:
  bench: e8364c
  seed: 1
  noise: true
  samples:
    sheet: {eps: 2.06, tan_delta: 0.0002}
