// A picture of what to connect. Grey is the bench, blue is what you put there, amber is the sample.

import { svg } from "./dom.js";
import { box, flange, horn, mirrored, path, pin, text, tube } from "./shapes.js";

const [MIDDLE, AXIS, BORE] = [240, 140, 30];
const caption = (words) =>
  text(words.length > 44 ? `${words.slice(0, 43)}…` : words, MIDDLE, 222, "named");
const arrow = (from, to, y) =>
  path(
    "move",
    `M${from} ${y}H${to}m${Math.sign(from - to) * 7} -6L${to} ${y}l${Math.sign(from - to) * 7} 6`,
  );

/** The analyser, and a cable from each port to the point `x` from the left or right edge. */
function analyser(x, ports = 2) {
  const cable = () =>
    path("cable", `M176 27H50Q14 27 14 63V${AXIS - 26}Q14 ${AXIS} ${Math.min(x, 40)} ${AXIS}H${x}`);
  return [
    ports === 2 ? mirrored(MIDDLE, cable) : x > 0 && cable(),
    box("dark", 176, 304, 27, 42, 6),
    text("analyser", MIDDLE, 32, "on-dark"),
    text("port 1", 140, 17),
    ports === 2 && text("port 2", 340, 17),
  ];
}

/** Both ports of a closed line, with their faces `half` from the middle. */
function ports(line, half, count = 2) {
  const face = MIDDLE - half;
  const port = () => [
    tube("metal", line, face - 70, face, AXIS, BORE),
    box("metal", face - 78, face - 70, AXIS, BORE + 12),
    flange("metal", line, face, -8, AXIS, BORE),
  ];
  return [analyser(face - 78, count), count === 2 ? mirrored(MIDDLE, port) : port()];
}

/** A length of line between the ports, which are drawn a little apart from it. */
function inserted(line, half, filling, count = 2) {
  const [left, right] = [MIDDLE - half, MIDDLE + half];
  const push = () => arrow(left - 34, left - 6, AXIS - 50);
  return [
    ports(line, half + 14, count),
    tube("part", line, left, right, AXIS, BORE),
    mirrored(MIDDLE, () => flange("part", line, left, 8, AXIS, BORE)),
    filling > 0 && box("sample", MIDDLE - half * filling, MIDDLE + half * filling, AXIS, BORE, 0),
    line === "coax" && pin("part", left, right, AXIS, BORE),
    count === 2 ? mirrored(MIDDLE, push) : push(),
  ];
}

function terminated({ line, kind, ports: count }) {
  const cap = () => [
    box("part", 186, kind === "short" ? 200 : 222, AXIS, BORE + 40, 3),
    arrow(214, 184, AXIS - 50),
  ];
  if (count === 1) return [ports(line, 66, 1), cap(), caption(`the ${kind} on port 1`)];
  return [ports(line, 66), mirrored(MIDDLE, cap), caption(`the ${kind} on each port`)];
}

function joined(line) {
  return [
    ports(line, 0),
    mirrored(MIDDLE, () => arrow(186, 228, AXIS - 50)),
    caption("the ports, joined"),
  ];
}

const holding = (sample) => caption(sample ? `${sample}, in the holder` : "the holder, empty");
const shorted = ({ line, sample }) => [
  inserted(line, 50, sample ? 0.5 : 0, 1),
  box("part", 296, 310, AXIS, BORE + 40, 3),
  caption(`${sample ?? "the empty holder"}, then a short`),
];

const backingName = (backing) => (backing === "match" ? "a matched load" : "the backing");

const IN_A_LINE = {
  Thru: ({ line, length }) =>
    length ? [inserted(line, 50, 0), caption("the line, empty")] : joined(line),
  Reflect: terminated,
  KitStandard: (one) =>
    one.kind === "thru" ? [inserted(one.line, 30, 0), caption("the kit's thru")] : terminated(one),
  Holder: ({ line, sample }) => [inserted(line, 50, sample ? 0.5 : 0), holding(sample)],
  ClosedHolder: ({ line }) => [inserted(line, 50, 0.1), holding("a metal plate")],
  ShortedHolder: shorted,
  ShortedEmptyHolder: shorted,
  BackedHolder: ({ line, sample, backing }) => [
    inserted(line, 50, 0.5, 1),
    box("dark", 296, 326, AXIS, BORE + 40, 3),
    caption(`${sample}, then ${backingName(backing)}`),
  ],
  BareBacking: ({ line }) => terminated({ line, kind: "backing", ports: 1 }),
  BoardLine: ({ sample }) => [inserted("coax", 95, 1), caption(`a line of ${sample}`)],
  Airline: ({ which, sample }) => [
    inserted("coax", which === "long" ? 95 : 65, sample ? 1 : 0),
    caption(`the ${which} airline, ${sample ? `filled with ${sample}` : "empty"}`),
  ],
};

/** The antennas, their lenses and the empty stand. Port 2's is drawn further back if it must move. */
function beam({ antenna: moved, ports: count }) {
  const side = () => [
    path(
      "beam",
      `M100 ${AXIS - 20}L142 ${AXIS - 42}L240 ${AXIS - 14}v28L142 ${AXIS + 42}L100 ${AXIS + 20}Z`,
    ),
    horn(100, AXIS, 24),
    svg("ellipse.glass", { cx: 142, cy: AXIS, rx: 8, ry: 46 }),
  ];
  const [left, right] = mirrored(MIDDLE, side);
  const second = [
    svg("g", { transform: `translate(${moved ? 12 : 0})` }, right),
    moved && arrow(346, 400, AXIS - 58),
  ];
  return [analyser(52, count), left, count !== 1 && second, box("metal", 222, 258, AXIS + 54, 9)];
}

const upright = (kind, width, shift = 0) =>
  box(kind, MIDDLE + shift - width / 2, MIDDLE + shift + width / 2, AXIS, 98);
const teeth = `M250 ${AXIS - 48}h-12${"l-18 8l18 8".repeat(6)}h12Z`;

/** What stands in the beam. */
const IN_THE_BEAM = {
  Thru: ({ antenna }) =>
    caption(antenna ? "nothing in the beam; antenna 2 moved" : "nothing in the beam"),
  Plate: () => [upright("part", 7), caption("the metal plate")],
  Reflect: ({ offset }) =>
    offset
      ? [upright("part", 7, 12), arrow(232, 268, AXIS - 60), caption("the metal plate, moved back")]
      : IN_THE_BEAM.Plate(),
  Absorber: () => [
    svg("g", { transform: `rotate(45 ${MIDDLE} ${AXIS})` }, path("dark", teeth)),
    caption("the absorber, tilted"),
  ],
  Holder: ({ sample }) => [sample && upright("sample", 16), holding(sample)],
  ShortedHolder: ({ sample }) => [
    upright("sample", 16),
    upright("part", 7, 12),
    caption(`${sample}, on the metal plate`),
  ],
  ShortedEmptyHolder: () => [upright("part", 7, 12), caption("the metal plate alone")],
  BackedHolder: ({ sample, backing }) => [
    upright("sample", 16),
    upright("dark", 14, 15),
    caption(`${sample}, on ${backing === "match" ? "the absorber" : "the backing"}`),
  ],
  ClosedHolder: () => [upright("dark", 14, 7), caption("a metal plate, in the holder")],
  BareBacking: () => [upright("dark", 14, 7), caption("the backing alone")],
  Part: ({ name }) => [upright("sample", 10), caption(name)],
};

function probe({ medium, name }) {
  const wet = medium === "liquid" || medium === "sample";
  return [
    analyser(0, 1),
    path("cable", "M176 27H130Q108 27 108 48T130 68H222Q240 68 240 86"),
    wet && [
      box(medium === "sample" ? "sample" : "liquid", 196, 284, 166, 60, 4),
      path("glass", "M192 112l4 6v74q0 4 4 4h80q4 0 4 -4v-74l4 -6"),
    ],
    medium === "short" && box("part", 205, 275, 172, 22, 3),
    box("metal", 233, 247, 122, 78),
    box("metal", 228, 252, 92, 20),
    caption(
      wet
        ? `the probe in ${name}`
        : medium === "short"
          ? "the probe on the short"
          : "the probe in air",
    ),
  ];
}

/** These look the same whatever the fixture is. */
const ANYWHERE = {
  ProbeIn: probe,
  Resonator: ({ sample }) => [
    analyser(150),
    box("metal", 150, 330, AXIS, 84, 4),
    box("air", 160, 320, AXIS, 64),
    sample && box("sample", 235, 245, AXIS, 112),
    caption(sample ? `${sample}, in the cavity` : "the cavity, empty"),
  ],
  Halves: ({ sample }) => [
    analyser(160),
    mirrored(MIDDLE, () => [
      box("metal", 160, sample ? 235 : MIDDLE, AXIS, 76, 4),
      box("metal", 226, sample ? 235 : MIDDLE, AXIS, 108),
      box("air", 170, sample ? 235 : MIDDLE, AXIS, 56, 0),
    ]),
    sample && box("sample", 236, 244, AXIS, 120),
    caption(sample ? `${sample}, between the halves` : "the halves, closed"),
  ],
  Board: ({ sample }) => {
    const half = sample ? 125 : 90;
    return [
      analyser(MIDDLE - half - 18),
      box("board", MIDDLE - half, MIDDLE + half, AXIS, 76, 4),
      path("wire", `M${MIDDLE - half} ${AXIS}h${2 * half}`),
      mirrored(MIDDLE, () => box("metal", MIDDLE - half - 20, MIDDLE - half + 6, AXIS, 22)),
      sample && box("sample", 205, 275, AXIS, 32, 3),
      caption(sample ? `${sample}, in its fixture` : "the 2X-thru"),
    ];
  },
};

/** `connection` is a stage's: its `line`, the kind of `device`, and that device's facts. */
export function hookupDrawing(connection) {
  return svg(
    "svg.drawing.hookup",
    { viewBox: "0 0 480 230", role: "img", "aria-label": "What to connect" },
    parts(connection),
  );
}

function parts(connection) {
  const { device, line, name } = connection;
  if (device in ANYWHERE) return ANYWHERE[device](connection);
  if (line === "free-space") return [beam(connection), IN_THE_BEAM[device]?.(connection)];
  return (
    IN_A_LINE[device]?.(connection) ?? [
      ports(line, 60),
      box("sample", 194, 286, AXIS, 64, 5),
      caption(name ?? "the device"),
    ]
  );
}
