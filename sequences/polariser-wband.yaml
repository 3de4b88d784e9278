name: Wire-grid polariser at W band
description: Isolation and insertion loss of a wire grid at three angles, after TRM
fixture: free-space
sweep: {start: 75 GHz, stop: 110 GHz, points: 701, if_bandwidth: 100 Hz}
steps:
  - calibrate: {method: trm, plate: 0.5 mm}
  - component:
      name: grid
      states:  # the angle is between the wires and the electric field
        0°: {angle: 0 deg, limits: {isolation: 32 dB}}
        45°: {angle: 45 deg, limits: {s21: {min: -7 dB, max: -5.5 dB}}}
        90°: {angle: 90 deg, limits: {insertion_loss: 0.5 dB}}
repeatability: {phase_drift: 3 deg, gain_drift: 0.02 dB}
simulate:
  bench: e8364b-n5260a
  free_space:
    components:
      grid: {kind: wire-grid, insertion_loss: 0.25 dB, isolation: 34 dB}
