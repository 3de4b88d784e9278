name: Sample in a WR-90 holder
description: The analyser's own calibration, then the holder empty and with the sample in it
fixture: {preset: WR-90, holder: 23 mm, wall: brass}
sweep: {start: 8.2 GHz, stop: 12.4 GHz, points: 421, if_bandwidth: 100 Hz}
samples:
  sample: {thickness: 9.626 mm ± 0.005 mm}
steps:
  - calibrate: analyser
  - empty
  - measure: {sample: sample}
analysis: {method: auto}
simulate:
  bench: znb
  seed: 1
  noise: true
  samples:
    sample: {eps: 2.325, tan_delta: 0.001926}
