name: Three specimens of alumina
description: Three thicknesses in WR-90, fitted together to find their air gaps
fixture: {preset: WR-90, wall: brass}
sweep: {start: 8.2 GHz, stop: 12.4 GHz, points: 101, if_bandwidth: 100 Hz}
samples:
  thin: {thickness: 4.1 mm ± 0.005 mm, material: alumina}
  middle: {thickness: 8.8 mm ± 0.005 mm, material: alumina}
  thick: {thickness: 17.2 mm ± 0.005 mm, material: alumina}
steps:
  - calibrate: {method: trl, line: 9.626 mm, reflect: short}
  - measure: thin
  - measure: middle
  - measure: thick
simulate:
  bench: e8364c
  # The analysis is not told of these gaps.
  samples:
    thin: {eps: 9.8, tan_delta: 0.001, gap: 20 um, outer_gap: 10 um}
    middle: {eps: 9.8, tan_delta: 0.001, gap: 55 um, outer_gap: 15 um}
    thick: {eps: 9.8, tan_delta: 0.001, gap: 15 um, outer_gap: 30 um}
