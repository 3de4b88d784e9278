name: A polymer, heated
description: TRL in X-band waveguide, then a sample at four temperatures
fixture: {preset: WR-90, holder: 9.626 mm, wall: brass}
sweep: {start: 8.2 GHz, stop: 12.4 GHz, points: 201, if_bandwidth: 100 Hz}
samples:
  polymer: {thickness: 5 mm ± 0.02 mm}
steps:
  - calibrate: {method: trl, line: 9.626 mm, reflect: short}
  - series:
      sample: polymer
      temperature: [25 °C, 45 °C, 65 °C, 85 °C]
      within: 0.5 °C
      settle: 5 min
simulate:
  samples:
    polymer: {eps: 3.2, tan_delta: 0.01, eps_per_kelvin: -0.004}
