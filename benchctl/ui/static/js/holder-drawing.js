// The sample in its holder, with the lengths that the form asks for.

import { svg } from "./dom.js";
import { box, flange, horn, mirrored, path, pin, text, tube } from "./shapes.js";

const [MIDDLE, AXIS, BORE] = [170, 62, 30];
const [PLANE_1, PLANE_2] = [100, 240];

/** The sketch's proportions follow plain millimetres, and otherwise are only typical. */
function millimetres(value) {
  const found = /^([\d.]+)(?: mm)?(?: ±.*)? mm$/.exec(value ?? "");
  return found ? Number(found[1]) : NaN;
}

function faces({ thickness, holder, offset, empty }) {
  const span = PLANE_2 - PLANE_1;
  if (thickness && !holder && !empty) return [PLANE_1, PLANE_2];
  const share = (value) => millimetres(value) / millimetres(holder);
  const width = span * Math.min(Math.max(share(thickness) || 0.3, 0.04), 1);
  const before = Number.isNaN(share(offset))
    ? (span - width) * 0.6
    : Math.min(span * share(offset), span - width);
  return [PLANE_1 + before, PLANE_1 + before + width];
}

/** `lit` is the key of the length to stress, and `pick(key)` hears a click on one. */
export function holderDrawing(line, settings, lit, pick) {
  const [front, back] = faces(settings);
  const size = (key, label, from, to, y, reach) =>
    svg(
      `g.size.${lit === key ? "lit" : ""}`,
      {
        onmousedown: (event) => {
          event.preventDefault(); // or the field would lose the focus again
          pick?.(key);
        },
      },
      path(
        "",
        `M${from} ${y}H${to}M${from} ${y - Math.sign(reach) * 4}v${reach}M${to} ${y - Math.sign(reach) * 4}v${reach}`,
      ),
      text(label, (from + to) / 2, y + (reach > 0 ? -6 : 15)),
    );
  const open = line === "free-space";
  const port = () =>
    open
      ? horn(62, AXIS, 22)
      : [
          tube("metal", line, 14, PLANE_1, AXIS, BORE),
          flange("metal", line, PLANE_1, -7, AXIS, BORE),
        ];
  return svg(
    "svg.drawing",
    {
      viewBox: "0 0 340 128",
      role: "img",
      "aria-label": "The sample lies in a holder, between the two reference planes",
    },
    open ? box("beam", 62, 278, AXIS, 44) : tube("part", line, PLANE_1, PLANE_2, AXIS, BORE),
    mirrored(MIDDLE, port),
    box("sample", front, back, AXIS, open ? 56 : BORE, 0),
    line === "coax" && pin("part", PLANE_1, PLANE_2, AXIS, BORE),
    [PLANE_1, PLANE_2].map((x) => path("plane", `M${x} 20V104`)),
    text("port 1", 44, 102),
    text("port 2", 296, 102),
    lit === "offset"
      ? size("offset", "position", PLANE_1, front, 18, 22)
      : size("thickness", "thickness", front, back, 18, 22),
    size(
      "holder",
      open ? "holder length: between the planes" : "holder length",
      PLANE_1,
      PLANE_2,
      108,
      -10,
    ),
  );
}
