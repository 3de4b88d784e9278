// Asking what some files are: the technique, and each file's role. The server proposes both.

import { about } from "../about.js";
import { button, dialog, fill, h, refill, sentence } from "../dom.js";
import { Field } from "../form.js";
import { hookupDrawing } from "../hookup-drawing.js";
import { call } from "../server.js";

const FAMILIES = Map.groupBy(Object.values(about.techniques), (one) => one.family);

/**
 * `beside` is the open sample, which new files may join. `known` is a `technique` and the `parts`
 * that were confirmed before. `confirmed(technique, parts, joins)` hears the answer.
 */
export function rolesDialog({ beside, known, chooseFiles, confirmed }) {
  let proposal = null;
  let chosen = known?.technique;
  const files = new Set(known?.parts.map((one) => one.file));
  // By technique and then by file: what the user has said, which no later proposal replaces.
  const said = new Map([[chosen, new Map(known?.parts.map((one) => [one.file, one]))]]);
  const technique = () => about.techniques[chosen ?? proposal.technique];
  const joins = () => proposal.joins && technique().key === beside.technique;
  const parts = () =>
    proposal.guesses[technique().key].map((one) => said.get(technique().key)?.get(one.file) ?? one);
  const roleOf = (part) => technique().roles.find((one) => one.key === part.role);

  const [cards, kinds, rows] = [h("div.cards"), h("div.kinds"), h("div.roles")];
  const lacking = h("p.mistake.grow", { role: "status" });
  const go = button("primary", "Use these files", () => {
    shown.close();
    return confirmed(technique(), parts().filter(roleOf), joins());
  });
  const foot = h("footer.row", go, button("", "Add more files…", chooseFiles), lacking);
  const shown = dialog("What was measured?", cards, kinds, rows, foot);
  shown.classList.add("wide");
  go.disabled = true;
  fill(kinds, h("progress"));

  async function add(more) {
    for (const file of more) files.add(file);
    const open = beside && [beside.technique, beside.file];
    proposal = await call("files/propose", { files: [...files], beside: open });
    show();
    go.focus();
  }

  function choose(key) {
    chosen = key;
    show();
  }

  function show() {
    const { key, family, title, about: words } = technique();
    const proposed = about.techniques[proposal.technique];
    const card = ([name, members]) =>
      button(
        "",
        [hookupDrawing(members[0].picture), name],
        () => choose((proposed.family === name ? proposed : members[0]).key),
        { "aria-pressed": name === family },
      );
    refill(cards, [...FAMILIES].map(card));
    const options = FAMILIES.get(family).map((one) => [one.key, one.title]);
    const kind = new Field({ key: "kind", label: "Kind", options, plain: true }, (_, value) =>
      choose(value),
    );
    kind.value = key;
    const reason = key === proposed.key && !known && ` Proposed: ${proposal.reason}`;
    fill(kinds, options.length > 1 ? kind.element : h("b", title), h("p.hint", words, reason));
    fill(rows, parts().map(row));
    check();
  }

  function row(first) {
    const part = { ...first };
    const [asked, reason] = [h("div"), h("span.hint", part.reason)];
    const keep = (change) => {
      Object.assign(part, change, { reason: "" });
      if (!said.has(technique().key)) said.set(technique().key, new Map());
      said.get(technique().key).set(part.file, part);
      fill(reason);
      check();
    };
    const name = part.file.split("/").at(-1);
    const options = technique().roles.map((one) => [one.key, one.label]);
    const role = new Field(
      { key: `role ${name}`, label: `Role of ${name}`, options, placeholder: "Not used" },
      (_, value) => {
        keep({ role: value, answer: "" });
        ask();
      },
    );
    function ask() {
      const asks = roleOf(part)?.asks;
      if (!asks) return fill(asked);
      const spec = { ...asks, key: `answer ${name}`, placeholder: asks.label };
      const answer = new Field(spec, (_, value) => keep({ answer: value }));
      answer.value = part.answer;
      answer.input.addEventListener("input", () => keep({ answer: answer.value }));
      fill(asked, answer.element);
    }
    role.value = part.role;
    ask();
    return h("div.role", h("div", h("b", { title: part.file }, name), reason), role.element, asked);
  }

  function check() {
    const all = [...parts(), ...(joins() ? beside.others : [])];
    const problems = technique().roles.flatMap(({ key, label, needed, many, asks }) => {
      const its = all.filter((one) => one.role === key);
      if (needed && its.length === 0) return `no file is “${label}” yet`;
      if (!many && its.length > 1) return `only one file can be “${label}”`;
      return asks?.needed && its.some((one) => !one.answer) ? `fill in “${asks.label}”` : [];
    });
    lacking.textContent = sentence(problems.join("; "));
    go.disabled = problems.length > 0;
  }

  return { add, isOpen: () => shown.open };
}
