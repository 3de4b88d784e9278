// Downloads, and what their first page says. That is asked for once, and remembered.

import { about, memory } from "./about.js";
import { button, dialog, h, toast } from "./dom.js";
import { Form } from "./form.js";
import { download } from "./server.js";

const [details, remember] = memory("about", {}, (theirs) => Object.assign(details, theirs));

/** It gives true if the user pressed `label`. What was typed is kept either way. */
export async function askDetails(label = "Done") {
  const form = new Form(() => {});
  const fields = form.group(about.report_fields);
  form.set(details);
  const shown = dialog(
    "Report details",
    h("p.hint", "For the first page of each report. Any may stay empty. They are remembered."),
    fields,
    h(
      "div.row",
      button("primary", label, () => shown.close("yes")),
    ),
  );
  await new Promise((resolve) => shown.addEventListener("close", resolve));
  for (const [key, field] of form.fields) details[key] = field.value;
  await remember();
  return shown.returnValue === "yes";
}

export async function save(outcome, kind) {
  const asked = Object.keys(details).length > 0;
  if (!asked && !(await askDetails("Download"))) return;
  await download(outcome.id, kind);
  const { title, customer } = { ...details, ...outcome.about };
  const said = [title, customer].filter(Boolean).join(", for ");
  if (asked && said) toast(`The first page says: ${said}. “Report details” changes that.`);
}
