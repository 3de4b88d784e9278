// The Files screen's list of samples, and what it shows while the list is empty.

import { about, SLAB } from "../about.js";
import { button, h } from "../dom.js";
import { holderDrawing } from "../holder-drawing.js";

const short = (file) => file.split("/").at(-1);
export const isSubject = (sample) => sample.role === about.techniques[sample.technique].subject;

export function nameOf(sample) {
  const more = isSubject(sample) ? "" : ` and ${sample.others.length} more`;
  return sample.settings.name || short(sample.file) + more;
}

/** The files that serve a sample, without the sample itself. */
export function standardsOf(sample) {
  const { file, role, answer, others } = sample;
  return isSubject(sample) ? others : [{ file, role, answer }, ...others];
}

/** What a sample was taken for, and each of those files' roles. */
export function rolesSummary(sample, change) {
  const { family, roles } = about.techniques[sample.technique];
  const line = ({ file, role, answer }) =>
    h(
      "li",
      h("b", roles.find((one) => one.key === role).label),
      answer && ` (${answer})`,
      `: ${short(file)}`,
    );
  return [
    h("div.heading", h("h2", family), button("link", "Change what was measured…", change)),
    h("ul.hint.parts", (sample.technique === SLAB ? [] : standardsOf(sample)).map(line)),
  ];
}

/** The row has a tick box if `overlay` is given, which hears when that changes. */
export function sampleRow(sample, status, chosen, { choose, remove, overlay }) {
  const tick = h("input", {
    type: "checkbox",
    checked: sample.overlaid,
    title: "Show it side by side",
    "aria-label": `Overlay ${nameOf(sample)}`,
    onchange: () => {
      sample.overlaid = tick.checked;
      overlay();
    },
  });
  return h(
    `li.${chosen ? "chosen" : ""}`,
    overlay && tick,
    button("pick", nameOf(sample), choose, { title: sample.file }),
    status,
    button("remove", "×", remove, {
      title: "Take it off the list. The file stays.",
      "aria-label": `Remove ${nameOf(sample)}`,
    }),
  );
}

export function dropTarget(chooseFiles, tryExample) {
  return h(
    "div.welcome.target",
    holderDrawing("rectangular", {}),
    h("h1", "Drop your measured files here"),
    h(
      "p",
      "From a slab, a probe, lines, a resonator or a fixture, or raw standards. Drop the files of one measurement together. You get the answer, and how far to trust it.",
    ),
    h(
      "div.row",
      button("primary.large", "Choose files…", chooseFiles),
      button("large", "Try an example", tryExample),
    ),
    h("p.hint", "Touchstone, CSV, CITI, MDIF or Excel. Nothing leaves this computer."),
  );
}
