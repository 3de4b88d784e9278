// Before a run: the sequence, the analyser, the samples and the sequence's own
// settings, checked as they change.

import { about, memory } from "../about.js";
import { act } from "../activity.js";
import { button, commandStrip, complain, count, fill, h, refill, toast } from "../dom.js";
import { slabField } from "../fields.js";
import { findingsByKind, notice, problem } from "../findings.js";
import { Field, Form } from "../form.js";
import { call, latest, same, upload } from "../server.js";
import { onChange } from "./bench-frame.js";
import { planCards } from "./bench-plan.js";

const EXAMPLE = "trl-wr90";

export function setupPane() {
  const fresh = { sequence: EXAMPLE, bench: "", dry_run: true, address: "", calibration: "" };
  const [choices, rememberChoices] = memory("bench", fresh);
  // By sequence: the `changes` to its settings, and its `samples`.
  const [drafts, rememberDrafts] = memory("drafts", {}, (theirs) => {
    const others = Object.keys(theirs).filter((name) => !same(theirs[name], drafts[name]));
    for (const name of others) drafts[name] = theirs[name];
    if (others.includes(choices.sequence) && element.checkVisibility()) open();
  });
  function draft() {
    drafts[choices.sequence] ??= { changes: {}, samples: [] };
    return drafts[choices.sequence];
  }
  const setup = () => ({ ...choices, list: undefined, ...draft() });
  let original = null;
  let thicknesses = [];

  const form = new Form(changed);
  let ownForm = new Form(changed); // of the sequence's own settings
  const ownFields = h("div");
  const field = (key) => form.fields.get(key);
  const fileName = new Field({ key: "save.name", label: "Its name", wide: true }, () => {});
  const [modes, rows, rowMistake] = [
    h("div.switch"),
    h("div.samples"),
    h("p.mistake", { role: "alert" }),
  ];
  const [title, messages, plan, command] = [
    h("div.title"),
    h("div.findings"),
    h("ol.plan"),
    commandStrip(),
  ];
  const start = button("primary.large.grow", "Start", () => act("run", setup()));
  const pasted = h("textarea", {
    name: "list",
    rows: 5,
    "aria-label": "A list of samples",
    placeholder:
      "Paste cells: a name, then a thickness in mm.\nWith a heading, any other column too.",
  });
  pasted.value = choices.list ?? "";
  pasted.addEventListener("input", () => {
    choices.list = pasted.value;
    rememberChoices();
  });
  const chooser = h("input", {
    type: "file",
    hidden: true,
    onchange: async () => {
      await upload(chooser.files[0]).then((file) => useList({ file }), complain);
      chooser.value = "";
    },
  });
  const total = h("span");
  const samples = h(
    "section",
    h("div.heading", h("h2", "Samples", total), button("small", "Add a sample", addSample)),
    rows,
    rowMistake,
    h(
      "details.fold",
      h("summary", "A list of samples"),
      pasted,
      h(
        "div.row",
        button("small", "Use this list", () => useList({ text: pasted.value })),
        button("small", "From a file…", () => chooser.click()),
        chooser,
      ),
    ),
  );
  const element = h(
    "div.screen.setup",
    h(
      "aside.side",
      h(
        "section",
        form.group([{ key: "sequence", label: "Sequence", wide: true, options: [], plain: true }]),
        modes,
        form.group([
          { key: "bench", label: "Analyser", wide: true, options: [] },
          {
            key: "bench.address",
            label: "Its VISA address, or its folder",
            wide: true,
            placeholder: "TCPIP::<host>::5025::SOCKET",
          },
        ]),
      ),
      samples,
      ownFields,
      form.fold("Reuse a calibration", [
        { key: "calibration", label: "Reuse the standards of", wide: true, options: [] },
      ]),
      h(
        "details.fold",
        h("summary", "Save as a sequence file"),
        h("div.fields", fileName.element, button("small", "Save the set-up", save)),
      ),
      h(
        "section.foot",
        h(
          "div.row",
          start,
          button("", "Live trace", () => act("watch", setup()), {
            title: "Quick sweeps, for aligning antennas",
          }),
          button("", "Doctor", () => act("doctor", setup()), {
            title: "Try every command that benchctl sends to this analyser",
          }),
        ),
      ),
    ),
    h("main.stage", title, messages, plan),
    command.element,
  );

  function changed(key, value) {
    if (key === "sequence") {
      Object.assign(choices, { sequence: value, calibration: "" });
      fill(title);
      fill(plan);
      return open();
    }
    if (key === "bench" || key === "calibration") choices[key] = value;
    else if (key === "bench.address") choices.address = value;
    else if (String(value) === String(written()[key])) delete draft().changes[key];
    else draft().changes[key] = value;
    check();
  }

  const written = () =>
    Object.fromEntries(
      (original?.groups ?? []).flatMap((group) =>
        group.fields.map((one) => [one.key, one.value ?? ""]),
      ),
    );
  const values = () => ({ ...choices, "bench.address": choices.address });

  async function save() {
    try {
      const { sequence } = await call("bench/save", { ...setup(), name: fileName.value });
      fileName.blame("");
      toast(`Saved as ${sequence}.`);
      changed("sequence", sequence);
    } catch (error) {
      fileName.blame(error.message);
    }
  }

  const otherFields = onChange();
  function showOwnFields() {
    if (otherFields(original.groups)) {
      ownForm = new Form(changed);
      fill(ownFields, ownForm.sections(original.groups));
    }
    for (const key of Object.keys(draft().changes))
      if (original.groups.length && !ownForm.fields.has(key)) delete draft().changes[key];
    ownForm.set({ ...written(), ...draft().changes });
  }

  /** Fill the form from the sequence, and from what the user has changed in it. */
  const open = latest(async (outdated) => {
    [original, start.disabled] = [null, true];
    const [listing, { sessions }] = await Promise.all([call("listing"), call("sessions/list")]);
    let unreadable = null;
    const found = await call("bench/sequence", { sequence: choices.sequence }).catch((error) => {
      unreadable = error;
      return { settings: {}, groups: [], samples: [], bench: "" };
    });
    if (outdated()) return;
    original = found;
    const own = original.samples.map((name) => ({
      name,
      like: name,
      thickness: original.settings[`samples.${name}.thickness`] ?? "",
    }));
    const typed = draft().samples;
    const fits = typed.length && typed.every((row) => original.samples.includes(row.like));
    if (!fits && !unreadable) draft().samples = own;
    const named = (table) =>
      Object.entries(table).map(([name, words]) => [name, words ? `${name}: ${words}` : name]);
    field("sequence").offer([
      ["In this folder", named(listing.sequences)],
      ["Ready-made", named(about.catalogue.sequences)],
    ]);
    field("bench").offer([
      ["", `${original.bench || "The one"}, as the sequence says`],
      ["In this folder", named(listing.benches)],
      ["Ready-made", named(about.catalogue.benches)],
    ]);
    field("calibration").offer([
      ["", "no session: measure them now"],
      ...sessions.map((one) => [one.session, one.session]),
    ]);
    form.set(values());
    showOwnFields();
    showModes();
    showSamples();
    await (unreadable ? showCheck({ mistakes: [{ message: unreadable.message }] }) : check());
  });

  function showModes() {
    const choose = (dry) => {
      choices.dry_run = dry;
      showModes();
      check();
    };
    const mode = (label, dry) =>
      button("", label, () => choose(dry), { "aria-pressed": choices.dry_run === dry });
    refill(modes, mode("Dry run", true), mode("Real analyser", false));
    field("bench.address").element.hidden = choices.dry_run;
    start.textContent = choices.dry_run ? "Start dry run" : "Start";
  }

  function showSamples() {
    samples.hidden = original.samples.length === 0;
    total.textContent = draft().samples.length > 1 ? ` (${draft().samples.length})` : "";
    thicknesses = [];
    const line = (row, at) => {
      const edited = (key, value) => {
        row[key] = value;
        check();
      };
      const [name, thickness] = [
        new Field({ key: "name", label: "Name" }, edited),
        new Field(slabField("thickness"), edited),
      ];
      [name.value, thickness.value] = [row.name, row.thickness];
      thickness.element.hidden = !(`samples.${row.like}.thickness` in original.settings);
      thicknesses.push(thickness);
      const remove = () => {
        draft().samples.splice(at, 1);
        showSamples();
        check();
      };
      return h(
        "div.sample-row",
        name.element,
        thickness.element,
        draft().samples.length > 1 &&
          button("remove", "×", remove, { "aria-label": "Remove this sample" }),
      );
    };
    fill(rows, draft().samples.map(line));
  }

  async function useList(source) {
    try {
      draft().samples = (
        await call("bench/list", { sequence: choices.sequence, ...source })
      ).samples;
    } catch (error) {
      rowMistake.textContent = error.message;
      return;
    }
    showSamples();
    await check();
  }

  /** It is measured as the last one is, but its thickness must be given. */
  function addSample() {
    let number = draft().samples.length + 1;
    while (draft().samples.some((row) => row.name === `sample-${number}`)) number += 1;
    draft().samples.push({
      name: `sample-${number}`,
      like: draft().samples.at(-1).like,
      thickness: "",
      listed: draft().samples.at(-1).listed && {},
    });
    showSamples();
    rows.lastChild.querySelector("input").select();
    check();
  }

  const check = latest(async (outdated) => {
    rememberChoices();
    rememberDrafts();
    if (!original) return;
    const checked = await call("bench/check", setup()).catch((error) => ({
      mistakes: [{ message: error.message }],
    }));
    if (original && !outdated()) showCheck(checked);
  });

  function reuseNotice({ session, standards, age }) {
    const measure = () => {
      form.set({ ...values(), calibration: "" });
      changed("calibration", "");
    };
    const text = `This run will not measure ${standards.join(", ")}. It takes them from '${session}', where they were measured ${age} ago. They are valid only if the cables have not been moved and the temperature is the same.`;
    return notice("doubt", "Old standards", text, [button("small", "Measure them now", measure)]);
  }

  function showCheck(checked) {
    const on = (key) => checked.mistakes.filter((one) => one.field === key);
    const words = (mistakes) => mistakes.map((one) => one.message).join("\n");
    const beside = draft().samples.map((row) => on(`samples.${row.name}.thickness`));
    for (const [at, mistakes] of beside.entries()) thicknesses[at].blame(words(mistakes));
    rowMistake.textContent = words(on("samples"));
    const placed = [...beside.flat(), ...on("samples")];
    const rest = checked.mistakes.filter((one) => !placed.includes(one));
    ownForm.blame(rest);
    const unplaced = form.blame(rest.filter((one) => !ownForm.fields.has(one.field)));
    const good = checked.mistakes.length === 0;
    start.disabled = !good;
    field("bench.address").input.placeholder =
      checked.address ??
      (checked.by_folder ? "sweeps" : null) ??
      field("bench.address").spec.placeholder;
    const assurance = choices.dry_run
      ? "A dry run uses a simulated analyser, so you can try everything with nothing connected."
      : "Nothing is sent to the analyser until you press a button.";
    const verdict = good
      ? notice(
          "sound",
          "Ready",
          `${count(checked.stages.length, "sweep")} on ${checked.bench}. ${assurance}`,
        )
      : unplaced.length === 0 &&
        problem(`Correct the field that is marked: ${words(checked.mistakes)}`);
    fill(
      messages,
      verdict,
      checked.heating && notice("doubt", "Temperature", checked.heating),
      checked.reused && reuseNotice(checked.reused),
      unplaced.map(problem),
      findingsByKind(checked.findings ?? []),
    );
    plan.classList.toggle("stale", !checked.stages);
    command.show(checked.command);
    if (!checked.stages) return;
    fill(title, h("h1", checked.name), h("p.hint", checked.description));
    fill(plan, planCards(checked.stages));
  }

  return { element, show: open };
}
