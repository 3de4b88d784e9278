// Asking what some files are: the technique, and each file's role. The server proposes both.

import { about } from "../about.js";
import { button, dialog, fill, h, refill, sentence } from "../dom.js";
import { Field } from "../form.js";
import { hookupDrawing } from "../hookup-drawing.js";
import { call } from "../server.js";

const FAMILIES = Map.groupBy(Object.values(about.techniques), (one) => one.family);

/**
 * `open` is the `technique` and the `parts` of the open sample's set, which new files may join. With
 * `again`, they are what is asked about. `confirmed(technique, parts, joins)` hears the answer.
 */
export function rolesDialog({ open, again, inFolder, chooseFiles, confirmed }) {
  let proposal = null;
  let chosen = again ? open.technique : null;
  const files = new Set(again ? open.parts.map((one) => one.file) : []);
  // By technique and then by file: what the user has said, which no later proposal replaces.
  const said = new Map(again ? [[chosen, new Map(open.parts.map((one) => [one.file, one]))]] : []);
  const technique = () => about.techniques[chosen ?? proposal.technique];
  const joins = () => again || (proposal.joins && technique().key === open.technique);
  const answerFor = (part) => proposal.answers[part.file]?.[roleOf(part)?.asks?.key] ?? "";
  function parts() {
    const { key } = technique();
    const earlier = joins() ? open.parts.filter((one) => !files.has(one.file)) : [];
    const guessed = proposal.guesses[key].map((one) => {
      const answer = answerFor(one);
      return { ...one, answer, reason: one.reason || (answer && "from its name or header") };
    });
    return [...guessed, ...earlier].map((one) => said.get(key)?.get(one.file) ?? one);
  }
  const roleOf = (part) => technique().roles.find((one) => one.key === part.role);

  const [cards, kinds, rows] = [h("div.cards"), h("div.kinds"), h("div.roles")];
  const lacking = h("p.mistake.grow", { role: "status" });
  const go = button("primary", "Use these files", () => {
    shown.close();
    return confirmed(technique(), parts().filter(roleOf), joins());
  });
  const folder = h("select", {
    "aria-label": "One more file",
    onchange: () => add([folder.value]),
  });
  const foot = h("footer.row", go, button("", "Add more files…", chooseFiles), folder, lacking);
  const shown = dialog("What was measured?", cards, kinds, rows, foot);
  shown.classList.add("wide");
  go.disabled = true;
  fill(kinds, h("progress"));

  async function add(more) {
    for (const file of more) files.add(file);
    const beside = open && !again ? [open.technique, open.parts[0].file] : null;
    proposal = await call("files/propose", { files: [...files], beside });
    show();
    if (!go.disabled) go.focus();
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
    const reason = key === proposed.key && !again && ` It is proposed because ${proposal.reason}`;
    fill(kinds, options.length > 1 ? kind.element : h("b", title), h("p.hint", words, reason));
    fill(rows, parts().map(row));
    const used = new Set(parts().map((one) => one.file));
    const unused = inFolder.filter((file) => !used.has(file));
    const option = (file) => h("option", { value: file }, file);
    fill(folder, h("option", "Add a file from the folder…"), unused.map(option));
    folder.hidden = unused.length === 0;
    check();
  }

  function row(first) {
    const part = { ...first };
    const [asked, reason] = [h("div.asked"), h("span.hint", part.reason)];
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
        keep({ role: value, answer: answerFor({ ...part, role: value }) });
        ask();
      },
    );
    function ask() {
      const asks = roleOf(part)?.asks;
      if (!asks) return fill(asked);
      const spec = { ...asks, key: `answer ${name}` };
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
    const all = parts();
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
