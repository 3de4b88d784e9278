name: Metal-backed sheet at W band
description: One-port calibration, then a sheet with a metal plate behind it
fixture: free-space
sweep: {start: 75 GHz, stop: 110 GHz, points: 701, if_bandwidth: 100 Hz}
samples:
  acrylic: {thickness: 3 mm ± 0.002 mm}
steps:
  - calibrate: {method: one-port, offset: 0.81 mm}
  - prompt: The sheet's front face goes where the first short's face was.
  - measure: {sample: acrylic, shorted: true}
repeatability: {phase_drift: 3 deg, gain_drift: 0.02 dB}
simulate:
  bench: e8364b-n5260a
  samples:
    acrylic: {eps: 2.6, tan_delta: 0.01}
