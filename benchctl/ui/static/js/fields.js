// The words of the fields that describe a sample and its analysis. Keys are those of `extract`.

const choices = (first, ...values) => [["", first], ...values.map((value) => [value, value])];
const length = (key, label, placeholder, help) => ({ key, label, placeholder, help, unit: "mm" });

export const THICKNESS = length(
  "thickness",
  "Thickness",
  "",
  "The sample's length along the line. You may add its standard uncertainty: 2 ± 0.01",
);
export const HOLDER = length(
  "holder",
  "Holder length",
  "same as thickness",
  "The distance between the two planes at which the analyser was calibrated.",
);
export const EMPTY = {
  key: "empty",
  label: "Empty holder's file",
  wide: true,
  options: [],
  help: "A sweep with no sample gives the holder's length and loss better than a ruler. Add its file, then choose it here.",
};
const OFFSET = length(
  "offset",
  "Position",
  "found from data",
  "From plane 1 to the sample's front face.",
);
export const GAP = length(
  "gap",
  "Air gap",
  "none",
  "Air across a waveguide's height, or around a coax's pin.",
);
export const MAGNETIC = { key: "magnetic", tick: true, label: "Magnetic sample: find μ too" };
export const GUESS = {
  key: "guess",
  label: "Guess of ε′",
  placeholder: "no guess needed",
  help: "Chooses between answers that fit equally well.",
};
export const PLANES = {
  key: "planes",
  label: "Reference planes",
  options: choices("as calibrated", "faces", "centre"),
  help: "At the sample's faces, or both in its middle.",
};
export const BAND = {
  key: "band",
  label: "Band",
  unit: "GHz",
  placeholder: "all, or 9:11",
  help: "Use only these frequencies, written LOW:HIGH.",
};
export const GATE = {
  key: "gate",
  label: "Time gate",
  unit: "ns",
  placeholder: "auto, off or a span",
  help: "Removes echoes: auto, off, a span, or START:STOP.",
};
export const SMOOTHING = {
  key: "smoothing",
  label: "Smoothing",
  placeholder: "points",
  help: "Points in a moving average of the S-parameters.",
};

/** The keys that change how a file is read. */
export const READING = [
  "frequency_unit",
  "format",
  "phase_unit",
  "decimal",
  "ports",
  "trace",
  "columns",
  "shielding",
];

export function method({ methods }) {
  const named = Object.entries(methods).map(([name, about]) => [name, `${name}: ${about}`]);
  const options = [
    ["", "automatic"],
    ...named.filter(([name]) => name !== "auto"),
    ["all", "all, side by side"],
  ];
  return { key: "method", label: "Method", wide: true, options };
}

export function fixtureOptions({ catalogue, shapes }) {
  const sizes = (name) => catalogue.fixtures[name].match(/[\d.]+ (in|mm)/g) ?? [];
  const of = (test, label) =>
    Object.keys(shapes)
      .filter((name) => test(shapes[name]))
      .map((name) => [name, label(name)]);
  return [
    ["", "Choose…"],
    [
      "Free space",
      of(
        (shape) => shape === "free-space",
        () => "Free space, between antennas",
      ),
    ],
    [
      "Coaxial line",
      of(
        (shape) => shape === "coax",
        (name) => (name === "coax" ? "Coaxial line of any size" : `${name} airline`),
      ),
    ],
    [
      "Waveguide",
      of(
        (shape) => !["coax", "free-space"].includes(shape),
        (name) => `${name} (${sizes(name).join(" × ")})`,
      ),
    ],
  ];
}

/** The groups that most measurements do not need, by title. */
export const further = (catalogue) => ({
  "Position, walls, gaps and layers": [
    OFFSET,
    {
      key: "wall",
      label: "Wall metal",
      options: choices("lossless", ...Object.keys(catalogue.metals)),
    },
    GAP,
    length(
      "outer_gap",
      "Outer gap",
      "none",
      "Air at a waveguide's other broad wall, or at a coax's outer conductor.",
    ),
    length(
      "width",
      "Sample's width",
      "fills the guide",
      "Of a full-height sample that is narrower than its waveguide.",
    ),
    length("side", "From side wall", "centred", "From the side wall to a narrow sample."),
    {
      key: "front",
      label: "Layer in front",
      placeholder: "1 mm:2.1",
      help: "A known layer: THICKNESS:EPS, or THICKNESS:EPS:TAN_DELTA.",
    },
    {
      key: "back",
      label: "Layer behind",
      placeholder: "1 mm:2.1",
      help: "A known layer: THICKNESS:EPS, or THICKNESS:EPS:TAN_DELTA.",
    },
    PLANES,
    { key: "air", label: "ε′ of the air", placeholder: "1.00059" },
  ],
  "Material, backing and angle": [
    {
      key: "material",
      label: "Material",
      wide: true,
      placeholder: "one name, for specimens to fit together",
      help: "Ticked samples that share it give one more result, from a joint fit.",
    },
    {
      key: "backing",
      label: "Backing, for a reflection alone",
      wide: true,
      options: [],
      help: "What ends the holder. A file is the backing's own reflection, at plane 2.",
    },
    {
      key: "angle",
      label: "Angle of incidence",
      unit: "deg",
      placeholder: "square to the beam",
      help: "In free space, from the sample's normal.",
    },
    {
      key: "polarisation",
      label: "Polarisation",
      options: [
        ["", "TE, unless stated"],
        ["te", "TE"],
        ["tm", "TM"],
      ],
      help: "TE has the electric field across the plane of incidence, and TM in it.",
    },
  ],
  Analysis: [
    method(catalogue),
    BAND,
    GUESS,
    GATE,
    SMOOTHING,
    {
      key: "residual",
      label: "Calibration's residual",
      unit: "dB",
      placeholder: "-45 dB",
      help: "The RMS reflection that the calibration and each joint leave.",
    },
    { key: "expect", label: "Known ε′", placeholder: "to explain a difference" },
    {
      key: "at",
      label: "Values at",
      unit: "GHz",
      placeholder: "9 GHz, 10 GHz",
      help: "They are listed under Details.",
    },
    { key: "dispersion", label: "Dispersion model", placeholder: "debye, drude…" },
    length(
      "metal_backed",
      "Coating on metal",
      "1 mm:3 mm",
      "Thicknesses for which to give the reflection loss.",
    ),
    { key: "name", label: "Name", placeholder: "the file's" },
    { key: "shielding", tick: true, label: "Shielding effectiveness" },
  ],
  "How the file is read": [
    {
      key: "frequency_unit",
      label: "Frequency unit",
      options: choices("as it states", "Hz", "kHz", "MHz", "GHz", "THz"),
    },
    {
      key: "format",
      label: "Format",
      options: [
        ["", "as it states"],
        ["ri", "real, imaginary"],
        ["ma", "magnitude, angle"],
        ["db", "dB, angle"],
      ],
    },
    { key: "phase_unit", label: "Phase unit", options: choices("as it states", "deg", "rad") },
    { key: "decimal", label: "Decimal mark", options: choices("as it states", "point", "comma") },
    { key: "ports", label: "Ports", placeholder: "1,2" },
    { key: "trace", label: "Which sweep", placeholder: "1", help: "If the file holds several." },
    { key: "columns", label: "Columns", wide: true, placeholder: "S11,S21" },
  ],
});
