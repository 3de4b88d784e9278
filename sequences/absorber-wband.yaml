name: Pyramidal load at W band
description: Return loss of an absorber in two orientations, after a one-port calibration
fixture: free-space
sweep: {start: 75 GHz, stop: 110 GHz, points: 701, if_bandwidth: 100 Hz}
steps:
  - calibrate: {method: one-port, offset: 0.81 mm}
  - component:
      name: load
      limits: {return_loss: 23 dB}
      states:
        0°: {angle: 0 deg}
        45°: {angle: 45 deg}
repeatability: {phase_drift: 3 deg, gain_drift: 0.02 dB}
simulate:
  bench: e8364b-n5260a
  free_space:
    components:
      load: {kind: absorber, reflection: -28 dB}
