// Asking for more in a session: the next sample, one again, a corrected thickness, a verification.

import { button, h } from "../dom.js";
import { slabField } from "../fields.js";
import { Field } from "../form.js";

const THICKNESS = { ...slabField("thickness"), needed: false };

/** `send(request)` gives a promise. Its mistake is shown here, and what was typed stays. */
export function moreForm(send) {
  const field = (spec) => new Field(spec, () => {});
  const name = field({ key: "next.name", label: "Name" });
  const thickness = field({ ...THICKNESS, key: "next.thickness" });
  const sample = field({ key: "earlier.name", label: "Sample", options: [] });
  const right = field({ ...THICKNESS, key: "earlier.thickness", label: "Right thickness" });
  const reason = field({ key: "earlier.reason", label: "Reason", wide: true });
  const mistake = h("p.mistake", { role: "alert" });
  const action = (label, request, ...cleared) =>
    button("small", label, async () => {
      mistake.textContent = "";
      try {
        await send(request());
        for (const one of cleared) one.value = "";
      } catch (error) {
        mistake.textContent = error.message;
      }
    });
  const add = action(
    "Measure it",
    () => ({ kind: "add", name: name.value, thickness: thickness.value }),
    name,
    thickness,
  );
  const amend = action(
    "Correct its thickness",
    () => ({ kind: "amend", name: sample.value, thickness: right.value, reason: reason.value }),
    right,
    reason,
  );
  const next = h(
    "div.more",
    h("h2", "Next sample"),
    h("div.fields", name.element, thickness.element),
    add,
  );
  next.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input")) add.click();
  });
  const again = action("Measure it again", () => ({ kind: "again", name: sample.value }));
  const age = h("p.hint");
  const calibration = h(
    "div.more",
    age,
    action("Verify the calibration", () => ({ kind: "verify" })),
  );
  const element = h(
    "section",
    next,
    h(
      "div.more",
      h("h2", "An earlier sample"),
      h("div.fields", sample.element, right.element, reason.element),
      h("div.row", again, amend),
    ),
    calibration,
    mistake,
  );
  let offered = "";

  /** `amending` is false where another form corrects a thickness. */
  function show({ measured, slabs, calibration_age: old }, { chosen, amending = true } = {}) {
    if (`${measured}` !== offered) {
      sample.offer(measured.map((one) => [one, one]));
      sample.value = measured.at(-1);
    }
    offered = `${measured}`;
    if (chosen) sample.value = chosen;
    thickness.element.hidden = !slabs;
    right.element.hidden = reason.element.hidden = amend.hidden = !(slabs && amending);
    age.textContent = `The calibration is ${old} old.`;
    calibration.hidden = !old;
  }
  return { element, show };
}
