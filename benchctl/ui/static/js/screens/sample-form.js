// The form for one sample's file: its fixture and lengths beside a drawing, and the rest folded.

import { button, fill, h, sentence } from "../dom.js";
import { EMPTY, fixtureOptions, further, HOLDER, MAGNETIC, THICKNESS } from "../fields.js";
import { Form } from "../form.js";
import { holderDrawing } from "../holder-drawing.js";

const OTHER = "other";

/** What a sample must have before it is worth asking the server. */
export function missing({ settings, contents }) {
  return settings.shielding
    ? []
    : ["fixture", "thickness"].filter((key) => !settings[key] && !contents.stated?.[key]);
}

/** `changed(settings)` hears of the keys that the user changed. */
export function sampleForm(about, changed) {
  let sample = null;
  let lit = null;
  let found = {};
  const form = new Form((key, value) => {
    if (key !== "preset") return changed({ [key]: value });
    field("fixture").element.hidden = value !== OTHER;
    changed({ fixture: value === OTHER ? "" : value });
    if (value === OTHER) field("fixture").input.focus();
  });
  const field = (key) => form.fields.get(key);
  const [drawing, suggestion, summary] = [h("div"), h("p.hint"), h("p.hint")];
  const element = h(
    "div",
    { onfocusin: (event) => stress(event.target.name), onfocusout: () => stress(null) },
    h(
      "section",
      summary,
      form.group([
        {
          key: "preset",
          label: "Fixture",
          wide: true,
          options: [...fixtureOptions(about), [OTHER, "Another size…"]],
        },
        {
          key: "fixture",
          label: "Its size",
          wide: true,
          placeholder: "22.86x10.16mm, or coax:3.04/7mm",
        },
      ]),
      suggestion,
      drawing,
      form.group([THICKNESS, HOLDER, EMPTY, MAGNETIC]),
    ),
    Object.entries(further(about.catalogue)).map(([title, specs]) => form.fold(title, specs)),
  );

  function stress(key) {
    lit = key;
    const { fixture = "" } = sample.settings;
    const line = about.shapes[fixture] ?? (fixture.startsWith("coax") ? "coax" : "rectangular");
    const { holder, offset } = sample.settings;
    const lengths = { holder: holder || found.holder, offset: offset || found.offset };
    fill(
      drawing,
      holderDrawing(line, { ...sample.settings, ...lengths }, lit, (picked) =>
        field(picked).reveal(),
      ),
    );
  }

  /** Everything but the fields' own text, which the user may be typing. */
  function refresh() {
    const { settings, contents } = sample;
    const wanted = missing(sample);
    const custom = !field("fixture").element.hidden;
    for (const [key, one] of form.fields) {
      const setting = key === "preset" && !custom ? "fixture" : key;
      const stated = contents.stated?.[setting];
      one.source.textContent =
        stated && stated === (settings[setting] || stated) ? "from the file" : "";
      one.input.placeholder = stated ?? one.spec.placeholder ?? "";
      one.element.classList.toggle("wanted", wanted.includes(setting));
    }
    if (settings.empty) field("holder").input.placeholder = "from its file";
    fill(
      summary,
      sample.example && [sentence(sample.example), h("br")],
      contents.band && `${contents.band}, ${contents.summary}`,
    );
    const guides = settings.fixture ? [] : (contents.guides ?? []);
    const use = (fixture) =>
      button("link", fixture, () => {
        changed({ fixture });
        show(sample);
      });
    fill(
      suggestion,
      guides.length > 0 && [
        "If it is a waveguide, this band suits ",
        guides.map((name, at) => [at > 0 && " or ", use(name)]),
        ".",
      ],
    );
    stress(lit);
  }

  function show(next) {
    if (next !== sample) found = {};
    sample = next;
    const { fixture = "" } = sample.settings;
    const custom = fixture !== "" && !(fixture in about.shapes);
    form.set({ ...sample.settings, preset: custom ? OTHER : fixture });
    field("fixture").element.hidden = !custom;
    refresh();
  }

  /** Draw the sample with the `holder` and the `offset` that its result has. */
  function place(lengths = {}) {
    found = lengths;
    stress(lit);
  }

  function blame(mistakes) {
    const preset = field("fixture").element.hidden;
    return form.blame(
      mistakes.map((one) =>
        one.field === "fixture" && preset ? { ...one, field: "preset" } : one,
      ),
    );
  }

  const named = (key) => field(key === "fixture" ? "preset" : key);
  const label = (key) => named(key).spec.label;

  /** A link to the field that a flag stands for, or null. */
  function link(key) {
    return named(key) && button("link", `“${label(key)}”`, () => named(key).reveal());
  }

  function offerFiles(files) {
    const named = files.map((file) => [file, file]);
    field("empty").offer([["", "not measured"], ...named]);
    field("backing").offer([
      ["", "none"],
      ["short", "a short"],
      ["match", "a matched load"],
      ["Measured, in this file", named],
    ]);
  }
  return { element, show, refresh, place, blame, label, link, offerFiles };
}
