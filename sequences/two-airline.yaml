name: Resin in two airlines
description: Dk and Df to 40 GHz from 50 and 60 mm of 2.92 mm airline, each empty and filled
fixture: 2.92mm
sweep: {start: 10 MHz, stop: 40 GHz, points: 4000, if_bandwidth: 1 kHz}
samples:
  resin: {}
steps:
  - calibrate: analyser
  - airlines: {sample: resin, short: 50 mm, long: 60 mm, method: trace}
analysis:
  dispersion: {model: djordjevic-sarkar, extend_to: 106 GHz}
simulate:
  bench: zva
  seed: 1
  noise: true
  samples:
    resin: {eps: 3.0, tan_delta: 0.02}  # at 1 GHz; Djordjevic-Sarkar elsewhere
