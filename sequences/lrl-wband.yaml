name: PTFE at W band, by LRL
description: Free-space LRL, with one antenna moved twice
fixture: free-space
sweep: {start: 75 GHz, stop: 110 GHz, points: 701, if_bandwidth: 100 Hz}
samples:
  ptfe: {thickness: 5 mm ± 0.002 mm}
steps:
  - calibrate: {method: free-space-lrl, plate: 0.5 mm, thru: 1 mm, line: 1.81 mm}
  - measure: {sample: ptfe}
analysis: {method: auto}
# Millimetre-wave heads multiply their cables' phase drift.
repeatability: {phase_drift: 3 deg, gain_drift: 0.02 dB}
simulate:
  bench: e8364b-n5260a
  seed: 1
  noise: true
  samples:
    ptfe: {eps: 2.05, tan_delta: 0.0003}
