# Reference liquids. Of a liquid's models that cover the temperature, each frequency uses the first
# that reaches it. Between rows, parameters are interpolated in temperature.
#
# A row is ε from DC downwards, with the relaxation time in ps between each level and the next.
# "u" is the relative standard uncertainty that benchctl assumes for ε; it is not the authors'.
# The constants were checked against the compilation in PyOECP (Yoon and others), not the papers.

water:
  - source: Kaatze, J. Chem. Eng. Data 34, 371 (1989)
    formula: kaatze
    celsius: [-4.1, 60]
    up_to: 57 GHz
    u: 0.003

saline:
  - source: Peyman, Gabriel and Grant, Bioelectromagnetics 28, 264 (2007)
    formula: peyman
    celsius: [5, 35]
    up_to: 20 GHz
    u: 0.01

methanol:
  - source: Gregory and Clarke, Tables of the complex permittivity of dielectric reference liquids (2012)
    celsius: [10, 50]
    up_to: 5 GHz
    u: 0.005
    rows:
      10: [35.74, 70.36, 5.818]
      15: [34.68, 62.86, 5.698]
      20: [33.64, 56.40, 5.654]
      25: [32.66, 50.67, 5.563]
      30: [31.69, 45.60, 5.450]
      35: [30.78, 41.21, 5.388]
      40: [29.85, 37.16, 5.251]
      45: [28.95, 33.59, 5.107]
      50: [28.19, 30.75, 5.224]
  - source: Barthel and others, Chem. Phys. Lett. 165, 369 (1990)
    celsius: [24.5, 25.5]
    up_to: 293 GHz
    u: 0.01
    rows:
      25: [32.50, 51.5, 5.91, 7.09, 4.90, 1.12, 2.79]

acetone:
  # The source's row for 10 °C is left out: its 9.22 ps is far off the trend of the others.
  - source: Onimisi and others, Phys. Sci. Int. J. (2016)
    celsius: [20, 50]
    up_to: 10 GHz
    u: 0.02
    rows:
      20: [21.13, 4.05, 4.55]
      30: [20.20, 3.12, 3.34]
      40: [18.83, 2.07, 2.70]
      50: [17.63, 1.43, 1.32]
  - source: Wei and Sridhar, Rev. Sci. Instrum. 60, 3041 (1989)
    celsius: [24.5, 25.5]
    up_to: 20 GHz
    u: 0.02
    rows:
      25: [21.2, 3.3, 1.9]
