// From files in their roles to the samples of the Files screen, and back.
//
// A sample is what gives one result: a `file` with its `technique`, `role` and `answer`, the
// `others` that it needs, its `settings`, its `contents`, and whether it is `overlaid`. Those that
// were confirmed together are one `set`. One of the examples also says what it is, in `example`.

import { about, SLAB } from "../about.js";
import { fieldsOf } from "../fields.js";
import { isSubject, standardsOf } from "./sample-list.js";

const asked = ({ roles, subject }) => roles.find((one) => one.key === subject)?.asks?.key;

/** Those of `settings` that hold for the whole of a sample's set. Each slab has its own. */
export function shared({ technique }, settings) {
  const common = fieldsOf(technique).filter((one) => !one.own && technique !== SLAB);
  return Object.fromEntries(
    common.filter(({ key }) => key in settings).map(({ key }) => [key, settings[key]]),
  );
}

/** They keep the settings of the `earlier` samples, whose place they take. */
export function samplesFrom(technique, given, earlier = []) {
  const parts = given.map(({ file, role, answer = "" }) => ({ file, role, answer }));
  const subjects = parts.filter((one) => one.role === technique.subject);
  const standards = parts.filter((one) => !subjects.includes(one));
  const alike = earlier.filter((one) => one.technique === technique.key);
  const set = crypto.randomUUID();
  return (subjects.length ? subjects : standards.slice(0, 1)).map((part) => {
    const before = alike.find((one) => one.file === part.file);
    const settings = { ...(alike[0] && shared(alike[0], alike[0].settings)), ...before?.settings };
    if (subjects.length && asked(technique)) settings[asked(technique)] = part.answer;
    if (technique.key === SLAB) {
      for (const { role } of before?.others ?? []) settings[role] = "";
      for (const { role, file } of standards) settings[role] = file;
    }
    return {
      ...part,
      ...(subjects.length && { answer: "" }),
      technique: technique.key,
      others: standards.filter((one) => one !== part),
      settings,
      contents: { mistakes: [] },
      overlaid: true,
      set,
    };
  });
}

export function partsOf(set) {
  const key = asked(about.techniques[set[0].technique]);
  const part = ({ file, role, settings }) => ({ file, role, answer: settings[key] ?? "" });
  return [...set.filter(isSubject).map(part), ...standardsOf(set[0])];
}
