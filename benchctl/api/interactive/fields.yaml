# How a form words a key, where its schema does not say enough. A key that is not here is labelled
# with its own name. SCOPE.KEY is for one technique, step or calibration.
about.notes: {wide: true}
about.title: {wide: true, placeholder: the samples' names}
air: {label: ε′ of the air, placeholder: "1.00059"}
airline.fixture: {label: Size of the lines}
airline.gap: {label: Gap at the pin}
airline.method: {choices: null, placeholder: trace, wide: false}
angle: {label: Angle of incidence, unit: deg, placeholder: square to the beam}
at: {label: Values at, unit: GHz, placeholder: "9 GHz, 10 GHz", list: false}
back: {label: Layer behind, placeholder: "1 mm:2.1"}
backing: {label: "Backing, for a reflection alone", choices: backings, wide: true}
band: {placeholder: "all, or 9:11"}
behind: {label: Behind the sample, placeholder: air}
cavity.fixture: {label: Cross-section}
cavity.length: {label: "Length, or height"}
cavity.magnetic: {label: "The rod is at the magnetic maximum: find μ"}
columns: {placeholder: "S11,S21", wide: true}
conductivity: {label: Fit a DC conductivity}
count: {label: Sweeps}
decimal: {label: Decimal mark, options: [point, comma]}
depth: {label: Sample's depth, placeholder: deep enough}
dispersion: {label: Dispersion model, placeholder: "debye, drude…"}
empty: {label: Empty holder's file, choices: files, placeholder: not measured, wide: true}
eps_real: {label: ε′}
expect: {label: Known ε′, placeholder: to explain a difference}
extend: {label: Port extension, unit: ps, list: false}
extend_loss: {label: Its loss, unit: dB, list: false}
extend_to: {label: Extend the model to, unit: GHz}
extract.fixture: {needed: true}
extract.method: {placeholder: automatic}
extract.thickness: {needed: true}
extract.width: {label: Sample's width, placeholder: fills the guide}
fixture: {choices: fixtures, wide: true}
floor: {label: Shielding floor's file, choices: files, wide: true}
format: {options: [ri, ma, db]}
frequency_unit: {options: [Hz, kHz, MHz, GHz, THz]}
front: {label: Layer in front, placeholder: "1 mm:2.1"}
gap: {label: Air gap, placeholder: none}
gate: {label: Time gate, unit: ns, placeholder: "auto, off or a span"}
guess: {label: Guess of ε′, placeholder: no guess needed}
holder: {label: Holder length, placeholder: same as thickness}
hole: {label: Holes' diameter}
if_bandwidth: {label: IF bandwidth, unit: Hz}
limits.conductivity: {label: σ in S/m}
line: {label: Line's length}
lines: {label: Lines' lengths, wide: true}
liquids: {label: Reference liquids, wide: true}
magnetic: {label: "Magnetic sample: find μ too"}
material: {placeholder: "one name, for specimens to fit together", wide: true}
metal_backed: {label: Coating on metal, unit: mm, placeholder: "1 mm:3 mm", list: false}
method: {choices: methods, wide: true}
monte_carlo: {label: Monte Carlo trials}
mu_dispersion: {label: Model for μ}
mu_imag: {label: μ″}
mu_real: {label: μ′}
name: {placeholder: the file's}
offset: {label: Position, placeholder: found from data}
one-port.offset: {label: Short's offset, placeholder: ""}
parameter: {options: [S21, S11]}
phase_unit: {options: [deg, rad]}
planes: {label: Reference planes, placeholder: as calibrated, options: [faces, centre]}
plate: {label: Plate's thickness}
polarisation: {placeholder: te}
port_order: {placeholder: "1,3:2,4"}
ports: {placeholder: "1,2"}
preset: {label: Fixture, choices: fixtures, wide: true}
radii: {label: Aperture's radii, placeholder: "found, or 0.3:1"}
reflect: {label: Kind of reflect}
renormalise: {label: Renormalise to, placeholder: ohms}
residual: {label: Calibration's residual, placeholder: -45 dB}
rod: {label: Rod's size, unit: mm}
section: {label: "Line's section, for the substrate", placeholder: "microstrip:3mm:1.55mm:50um", wide: true}
series.temperature: {label: Temperatures, placeholder: "25, 50, 75", wide: true}
shielding: {label: Shielding effectiveness}
side: {label: From side wall, placeholder: centred}
split_cylinder.length: {label: Depth of each half}
sweep.if_bandwidth: {placeholder: as found}
sweep.points: {placeholder: as found}
sweep.power: {placeholder: as found}
sweep.start: {placeholder: as found}
sweep.stop: {placeholder: as found}
tan_delta: {label: tan δ}
thru: {label: Thru's length}
trace: {label: Which sweep, placeholder: "1"}
wall: {label: Wall metal, choices: metals, placeholder: lossless}
