// Fields, and a form of them that shows each mistake beside its field.

import { about } from "./about.js";
import { button, fill, h, sentence } from "./dom.js";
import { optionsOf } from "./fields.js";
import { explain, term } from "./help.js";

const TYPING_PAUSE = 200; // ms without a key, after which a value counts
const BARE = /[\d.]$/;
const SPREAD = /±|\+\/?-/;
const BETWEEN_ITEMS = /\s*(?:;|,\s|(?<!\d),)\s*/; // not a decimal comma
let made = 0;

/** A field as api/interactive/forms.py describes it. A `plain` list has only its own options. */
export class Field {
  constructor(spec, changed) {
    Object.assign(this, { spec, key: spec.key });
    const options = spec.plain ? spec.options : optionsOf(spec);
    const id = `field-${made++}`;
    const common = { id, name: spec.key, title: spec.help, "aria-describedby": `${id}-mistake` };
    const typed = {
      type: "text",
      placeholder: spec.placeholder,
      spellcheck: "false",
      autocomplete: "off",
    };
    this.input = options
      ? h("select", common)
      : h("input", { ...common, ...(spec.tick ? { type: "checkbox" } : typed) });
    this.unit = h("span.unit", spec.unit);
    this.source = h("span.source");
    this.mistake = h("p.mistake", { id: `${id}-mistake`, role: "alert" });
    this.spread = h("p.hint");
    const help = () => explain(spec.label, spec.help);
    const label = h(
      "div.label",
      h("label", { for: id }, spec.label),
      spec.help && button("why", "?", help, { tabindex: "-1", title: "What is this?" }),
      this.source,
    );
    const known = spec.choices === "liquids" ? Object.keys(about.catalogue.liquids) : null;
    if (known) this.input.setAttribute("list", `${id}-known`);
    const offered = known?.map((value) => h("option", { value }));
    this.element = spec.tick
      ? h("div.field.tick", this.input, label, this.mistake)
      : h(
          `div.field.${spec.wide ? "wide" : ""}`,
          label,
          h("div.entry", this.input, this.unit),
          known && h("datalist", { id: `${id}-known` }, offered),
          this.spread,
          this.mistake,
        );
    if (options) this.offer(options);
    this.showUnit();

    const commit = () => {
      clearTimeout(this.timer);
      if (String(this.value) === this.committed) return;
      this.committed = String(this.value);
      changed(spec.key, this.value);
    };
    this.input.addEventListener("change", commit);
    this.input.addEventListener("input", () => {
      this.showUnit();
      clearTimeout(this.timer);
      this.timer = setTimeout(commit, TYPING_PAUSE);
    });
  }

  /** A bare number takes the unit that is shown beside it. */
  get value() {
    if (this.spec.tick) return this.input.checked;
    const text = this.input.value.trim();
    const { unit, list } = this.spec;
    const whole = (one) => (unit && BARE.test(one) ? `${one} ${unit}` : one);
    return list && text ? text.split(BETWEEN_ITEMS).filter(Boolean).map(whole) : whole(text);
  }

  set value(value) {
    const text = [value ?? ""].flat().join(", ");
    const unit = ` ${this.spec.unit}`;
    const bare = text.endsWith(unit)
      ? text.slice(0, -unit.length).replace(`${unit} ±`, " ±")
      : text;
    if (this.spec.tick) this.input.checked = Boolean(value);
    else if (this.input.options) this.choose(text);
    else if (String(value) !== String(this.value)) this.input.value = bare;
    clearTimeout(this.timer);
    this.committed = String(this.value);
    this.showUnit();
  }

  /** Each option is [value, label], or [group's label, options]. */
  offer(options) {
    const chosen = this.input.value;
    const option = ([value, label]) => {
      if (!Array.isArray(label)) return h("option", { value }, label);
      return label.length > 0 && h("optgroup", { label: value }, label.map(option));
    };
    fill(this.input, options.map(option));
    if (chosen) this.choose(chosen);
  }

  choose(value) {
    const offered = [...this.input.options].some((option) => option.value === value);
    if (value && !offered) this.input.append(h("option", { value }, value));
    this.input.value = value;
  }

  showUnit() {
    const text = this.input.value.trim();
    fill(this.spread, SPREAD.test(text) && term("± standard uncertainty", "u"));
    this.unit.hidden = text ? !BARE.test(text) : Boolean(this.input.placeholder);
  }

  reveal() {
    this.element.closest("details")?.setAttribute("open", "");
    this.input.focus();
  }

  blame(message) {
    this.mistake.textContent = sentence(message);
    this.input.ariaInvalid = message ? "true" : null;
    if (message) this.element.closest("details")?.setAttribute("open", "");
  }
}

export class Form {
  /** `changed(key, value)` is called when the user has changed a field. */
  constructor(changed) {
    this.fields = new Map();
    this.folds = [];
    this.changed = (key, value) => {
      this.countFolded();
      changed(key, value);
    };
  }

  field(spec) {
    this.fields.set(spec.key, new Field(spec, this.changed));
    return this.fields.get(spec.key).element;
  }

  group(specs) {
    return h(
      "div.fields",
      specs.map((spec) => this.field(spec)),
    );
  }

  /** A group that is folded away. Its title says how many of its fields are set. */
  fold(title, specs) {
    const count = h("span.count");
    this.folds.push({ count, keys: specs.map((spec) => spec.key) });
    return h("details.fold", h("summary", title, count), this.group(specs));
  }

  /** Groups as the server describes them. One with no title, or that is `open`, is not folded. */
  sections(groups) {
    return groups.map(({ title, fields, open }) =>
      title && !open
        ? this.fold(title, fields)
        : h("section", title && h("h2", title), this.group(fields)),
    );
  }

  set(values) {
    for (const [key, field] of this.fields) field.value = values[key];
    this.countFolded();
  }

  countFolded() {
    for (const { count, keys } of this.folds) {
      const set = keys.filter((key) => this.fields.get(key).value).length;
      count.textContent = set ? `${set} set` : "";
    }
  }

  /** Show the server's mistakes, and return the messages of those that have no field here. */
  blame(mistakes) {
    for (const [key, field] of this.fields) {
      const own = mistakes.filter((one) => one.field === key);
      field.blame(own.map((one) => one.message).join("\n"));
    }
    const others = mistakes.filter((one) => !this.fields.has(one.field));
    return others.map((one) => (one.field ? `${one.field}: ${one.message}` : one.message));
  }
}
