name: Liquid by open-ended probe
description: A coaxial probe calibrated in air, on a short and in water, then a liquid
sweep: {start: 200 MHz, stop: 20 GHz, points: 199, if_bandwidth: 100 Hz}
samples:
  liquid: {}
steps:
  - probe: {sample: liquid, liquids: [water], temperature: 25 ± 0.2 °C, radii: 0.3 mm:1 mm}
analysis:
  dispersion: debye:1
simulate:
  bench: e8364c
  seed: 1
  noise: true
  samples:
    liquid: {eps: 5.563, relaxation: {strength: 27.1, frequency: 3.141 GHz}}  # like methanol
