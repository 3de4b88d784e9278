// The form for one sample, from its technique's fields. A slab's has a drawing.

import { about, SLAB } from "../about.js";
import { button, fill, h, sentence } from "../dom.js";
import { fieldsOf, optionsOf } from "../fields.js";
import { Form } from "../form.js";
import { holderDrawing } from "../holder-drawing.js";

const OTHER = "other";
const SIZE = {
  key: "fixture",
  label: "Its size",
  wide: true,
  placeholder: "22.86x10.16mm, coax:3.04/7mm or circular:76mm",
};

/** The fields that a sample must have before it is worth asking the server. */
export function missing({ technique, settings, contents }) {
  const lacks = ({ key, needed }) => needed && !settings[key] && !contents.stated?.[key];
  return settings.shielding ? [] : fieldsOf(technique).filter(lacks);
}

/** A fixture is chosen from a list, or else its size is typed. */
function withPreset(spec) {
  if (spec.key !== "fixture") return spec;
  const options = [...optionsOf(spec), [OTHER, "Another size…"]];
  return [{ ...spec, key: "preset", options, plain: true }, SIZE];
}

/** `changed(settings)` hears of the keys that the user changed. */
export function sampleForm(technique, changed) {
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
  const isCustom = () => field("fixture")?.element.hidden === false;
  const [drawing, suggestion, summary] = [h("div.wide"), h("p.hint.wide"), h("p.hint")];
  const groups = about.techniques[technique].groups.map((group) => ({
    ...group,
    fields: group.fields.flatMap(withPreset),
  }));
  const element = h(
    "div",
    { onfocusin: (event) => stress(event.target.name), onfocusout: () => stress(null) },
    form.sections(groups),
  );
  element.firstChild.prepend(summary);
  if (technique === SLAB) field("fixture").element.after(suggestion, drawing);

  function stress(key) {
    if (technique !== SLAB) return;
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
    const wanted = missing(sample).map((one) => one.key);
    for (const [key, one] of form.fields) {
      const setting = key === "preset" && !isCustom() ? "fixture" : key;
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
    const guides = settings.fixture ? [] : (contents.fixtures ?? []);
    const use = (fixture) =>
      button("link", fixture.replace("free-space", "free space"), () => {
        changed({ fixture });
        show(sample);
      });
    fill(
      suggestion,
      guides.length > 0 && [
        "This band suits ",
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
    if (field("fixture")) field("fixture").element.hidden = !custom;
    refresh();
  }

  /** Draw the sample with the `holder` and the `offset` that its result has. */
  function place(lengths = {}) {
    found = lengths;
    stress(lit);
  }

  function blame(mistakes) {
    return form.blame(
      mistakes.map((one) =>
        one.field === "fixture" && !isCustom() ? { ...one, field: "preset" } : one,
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
    for (const one of form.fields.values())
      if (["files", "backings"].includes(one.spec.choices)) one.offer(optionsOf(one.spec, files));
  }
  return { element, show, refresh, place, blame, label, link, offerFiles };
}
