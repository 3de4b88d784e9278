name: PTFE at W band, by GRL
description: Gated-reflect-line, which needs no absorber and moves nothing
fixture: free-space
sweep: {start: 75 GHz, stop: 110 GHz, points: 1601, if_bandwidth: 100 Hz}
samples:
  ptfe: {thickness: 5 mm ± 0.002 mm}
steps:
  - calibrate: {method: grl, plate: 0.5 mm}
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
