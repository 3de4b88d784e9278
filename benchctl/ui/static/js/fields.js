// The choices that a field can offer. The fields themselves come from the server's schemas.

import { about, SLAB } from "./about.js";

const { catalogue, shapes } = about;
const plain = (names) => names.map((name) => [name, name]);

export const fieldsOf = (technique) =>
  about.techniques[technique].groups.flatMap((group) => group.fields);
export const slabField = (key) => fieldsOf(SLAB).find((one) => one.key === key);

function fixtures() {
  const sizes = (name) => catalogue.fixtures[name].match(/[\d.]+ (in|mm)/g) ?? [];
  const kinds = { "free-space": "Free space", coax: "Coaxial line" };
  const labels = { "free-space": "Free space, between antennas", coax: "Coaxial line of any size" };
  const label = (name) =>
    labels[name] ??
    (shapes[name] === "coax" ? `${name} airline` : `${name} (${sizes(name).join(" × ")})`);
  const groups = Map.groupBy(Object.keys(shapes), (name) => kinds[shapes[name]] ?? "Waveguide");
  return [...Object.values(kinds), "Waveguide"].map((kind) => [
    kind,
    groups.get(kind).map((name) => [name, label(name)]),
  ]);
}

const CHOICES = {
  fixtures,
  metals: () => plain(Object.keys(catalogue.metals)),
  methods: () => [
    ...Object.entries(catalogue.methods)
      .filter(([name]) => name !== "auto")
      .map(([name, words]) => [name, `${name}: ${words}`]),
    ["all", "all, side by side"],
  ],
  files: plain,
  backings: (files) => [
    ["short", "a short"],
    ["match", "a matched load"],
    ["Measured, in this file", plain(files)],
  ],
};

/** What a field's list offers, given the `files` in the folder; nothing if it is typed. */
export function optionsOf(spec, files = []) {
  const options = spec.options?.map((one) => (Array.isArray(one) ? one : [one, one]));
  const offered = CHOICES[spec.choices]?.(files) ?? options;
  return offered && [["", spec.needed ? "Choose…" : (spec.placeholder ?? "not set")], ...offered];
}
