// Which of one file's settings may be given to another.

import { SLAB } from "../about.js";
import { fieldsOf } from "../fields.js";

export const READING = [
  ...fieldsOf(SLAB)
    .filter((one) => one.reading)
    .map((one) => one.key),
  "shielding",
];
const HOLDER = ["holder", "empty"];
const FIXTURE = ["fixture", "wall", "planes", "air"];
const ANALYSIS = [
  "method",
  "band",
  "gate",
  "smoothing",
  "residual",
  "at",
  "dispersion",
  "metal_backed",
];

/**
 * The settings of `from` that would change `to`, or null if `to` was measured in another fixture.
 * What describes a sample is never among them, and a fixture's values only fill empty fields.
 */
export function copiedSettings(from, to) {
  const alike = to.settings.fixture
    ? to.settings.fixture === from.settings.fixture
    : !to.contents.band || to.contents.band === from.contents.band;
  if (!alike) return null;
  const keys = [
    ...FIXTURE.filter((key) => !to.settings[key]),
    ...(HOLDER.some((key) => to.settings[key]) ? [] : HOLDER),
    ...ANALYSIS,
    ...READING,
  ];
  const settings = keys.map((key) => [key, from.settings[key] || ""]);
  return Object.fromEntries(settings.filter(([key, value]) => value !== (to.settings[key] || "")));
}
