// The Files screen: measured files in, the material out.

import { button, commandStrip, complain, fill, h, refill, toast } from "../dom.js";
import { READING } from "../fields.js";
import { notice, problem } from "../findings.js";
import { OutcomeView } from "../outcome.js";
import { call, latest, memory, same, upload } from "../server.js";
import { copiedSettings } from "./sample-copying.js";
import { missing, sampleForm } from "./sample-form.js";
import { dropTarget, nameOf, sampleRow } from "./sample-list.js";

const ASKS = { fixture: "choose the fixture", thickness: "enter the sample's thickness" };

const materialOf = (sample) => sample.settings.material?.trim();

export function filesScreen(about) {
  // A sample is a `file`, its `settings`, its `contents`, and whether it is `overlaid`.
  // One of the examples also says what it is, in `example`.
  const [state, remember] = memory(
    about,
    "files",
    { samples: [], chosen: 0, together: false, material: null },
    adopt,
  );
  const current = () => state.samples[state.chosen];
  const isEmptyHolder = (sample) => state.samples.some((one) => one.settings.empty === sample.file);
  const isBacking = (sample) => state.samples.some((one) => one.settings.backing === sample.file);
  const replies = new WeakMap();
  let materials = new Map(); // each joint fit's `result` or `error`; neither while it is running
  let asked = null; // the `samples` of the newest update, and the `ready` ones that they stand for
  let undo = null; // the notice's `title` and `text`, and each changed sample as it was `before`

  const form = sampleForm(about, (settings) => change(current(), settings));
  const view = new OutcomeView({ tryIt, chose, fieldLink: form.link });
  const [list, messages, command] = [h("ul.list.short"), h("div.findings"), commandStrip()];
  const chooser = h("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange: () => receive([...chooser.files]),
  });
  const inFolder = h("select", {
    "aria-label": "A file in the folder",
    onchange: () => add([{ file: inFolder.value }]),
  });
  const toAll = button("link", "Use these settings for every file", copyToAll, {
    title: "Not the sample's own values, and not for files of another fixture",
  });
  const everyFile = h("section", toAll);
  const welcome = dropTarget(() => chooser.click(), tryExample);
  const waiting = h("div.welcome");
  const element = h(
    "div.screen",
    { id: "files" },
    h(
      "aside.side",
      h(
        "section",
        h(
          "div.heading",
          h("h2", "Samples"),
          button("small", "Add files…", () => chooser.click()),
          chooser,
        ),
        list,
        inFolder,
      ),
      form.element,
      everyFile,
    ),
    h("main.stage", welcome, messages, waiting, view.element),
    command.element,
  );

  async function receive(files) {
    const samples = [];
    for (const file of files) {
      if (file.size > about.largest_file)
        toast(`${file.name} is larger than the limit of ${about.largest_file / 1e6} MB.`);
      else
        await upload(file).then(
          (name) => samples.push({ file: name }),
          (error) => toast(`${file.name}: ${error.message}`),
        );
    }
    chooser.value = "";
    await add(samples);
  }

  async function tryExample() {
    await add((await call("files/examples")).samples);
  }

  /** A new file takes the fixture of the one before, if their bands match. */
  async function add(given) {
    const before = current();
    const fresh = given.map((one) => ({ settings: {}, overlaid: true, ...one }));
    for (const sample of fresh) {
      await describe(sample);
      const alike = before && !before.example && before.contents.band === sample.contents.band;
      sample.settings.fixture ||= alike ? before.settings.fixture : "";
    }
    for (const one of state.samples) one.overlaid &&= !(one.example && fresh.length);
    state.samples.push(...fresh);
    if (fresh.length) choose(state.samples.length - fresh.length);
    await listFolder();
  }

  /** Read the file, and fill in what its header states. */
  async function describe(sample) {
    sample.contents = await call("files/contents", {
      file: sample.file,
      settings: sample.settings,
    });
    for (const [key, value] of Object.entries(sample.contents.stated ?? {}))
      sample.settings[key] ||= value;
  }

  async function change(sample, settings) {
    Object.assign(sample.settings, settings);
    undo = null;
    if (READING.some((key) => key in settings)) {
      const wasUnread = !sample.contents.stated;
      await describe(sample);
      if (wasUnread && sample.contents.stated) form.show(current());
    }
    form.refresh();
    await update();
  }

  /** Another tab has changed the list. This one stays with the file that it has open. */
  function adopt({ samples }) {
    if (same(samples, state.samples)) return;
    const [open, own] = [current(), [...state.samples]];
    const before = structuredClone(open);
    state.samples = samples.map((theirs) => {
      const at = own.findIndex((one) => one.file === theirs.file);
      return Object.assign(at < 0 ? {} : own.splice(at, 1)[0], theirs);
    });
    state.chosen = Math.max(state.samples.indexOf(open), 0);
    undo = null;
    if (current() && !same(current(), before)) form.show(current());
    if (!element.hidden) update();
  }

  const asTheyAre = (samples) => samples.map((one) => [one, structuredClone(one)]);

  function tryIt(proposal) {
    const text = `${proposal.label.replace(/^Try (it )?/, "")}.`;
    undo = { title: "Trying", text, before: asTheyAre([current()]), only: current() };
    Object.assign(current().settings, proposal.settings);
    choose(state.chosen);
  }

  function goBack() {
    for (const [sample, { settings, contents }] of undo.before)
      Object.assign(sample, { settings, contents });
    undo = null;
    choose(state.chosen);
  }

  async function copyToAll() {
    const others = state.samples.filter(
      (one) => one !== current() && !isEmptyHolder(one) && !isBacking(one),
    );
    const [before, lines] = [asTheyAre(others), []];
    for (const one of others) {
      const copied = copiedSettings(current(), one);
      const labels = Object.keys(copied ?? {})
        .map(form.label)
        .join(", ");
      const what = copied
        ? labels || "nothing to change"
        : "nothing, because its fixture or band differs";
      lines.push(`${nameOf(one)}: ${what}.`);
      Object.assign(one.settings, copied);
      await describe(one);
    }
    lines.push("Each sample keeps its own thickness, position, gaps, layers and material.");
    undo = { title: "Copied", text: lines.join("\n"), before };
    await update();
  }

  function choose(index) {
    Object.assign(state, {
      chosen: Math.max(0, Math.min(index, state.samples.length - 1)),
      together: false,
      material: null,
    });
    if (current()) form.show(current());
    update();
  }

  /** A result was opened in the view: follow it in the list and the form. */
  function chose(index) {
    state.together = index === null;
    state.material = [...materials].find(([, one]) => one.result === index)?.[0] ?? null;
    if (index !== null && state.material === null)
      state.chosen = state.samples.findLastIndex((one) => replies.get(one)?.result <= index);
    form.show(current());
    describeView();
  }

  function remove(index) {
    state.samples.splice(index, 1);
    choose(state.chosen - (index < state.chosen));
  }

  const update = latest(async (outdated) => {
    const wanted = state.samples.filter((one) => one.overlaid || one === current());
    const ready = wanted.filter((one) => !missing(one).length && !one.contents.mistakes.length);
    showList();
    view.expect();
    if (ready.includes(current()))
      fill(waiting, h("h1", nameOf(current())), h("p", "Working…"), h("progress"));
    const samples = ready.map(({ file, settings }) => ({ file, settings }));
    asked = null;
    const reply = await call("files/extract", { samples }).catch(failed);
    if (!reply || outdated()) return;
    asked = { samples: structuredClone(samples), ready };
    const drawn = present(reply, ready);
    if (materials.size) fitTogether().catch(complain);
    await drawn;
  });

  /** A joint fit is slow. The single results are shown first, and typing need not wait for it. */
  const fitTogether = latest(async () => {
    const own = asked;
    if (!own) return;
    const reply = await call("files/extract", { samples: own.samples, joint: true }).catch(failed);
    if (reply && own === asked) await present(reply, own.ready);
  });

  function failed(error) {
    view.element.hidden = waiting.hidden = true;
    fill(messages, problem(error.message));
  }

  async function present(reply, ready) {
    materials = new Map(Object.entries(reply.materials));
    for (const one of state.samples) replies.delete(one);
    for (const [at, one] of reply.samples.entries()) {
      const result = reply.outcome?.results[one.result];
      if (result) result.simulated = one.simulated;
      replies.set(ready[at], { ...one, trust: result?.trust });
    }
    const own = replies.get(current());
    const alone = own?.mistakes.length === 0 && own.result === undefined;
    const joint = materials.get(state.material ?? (alone ? materialOf(current()) : null));
    const result = joint?.result ?? own?.result;
    view.element.hidden = result === undefined;
    describeView();
    if (result !== undefined) await view.show(reply.outcome, state.together ? null : result);
  }

  /** The joint fits that are running, and those whose error the outcome does not show. */
  const jointNotices = () =>
    [...materials].map(([name, { result, error }]) => {
      if (error) return view.element.hidden && problem(`No result for ${name}: ${error}`);
      const text = `Fitting the specimens of ${name} together. Its result will follow theirs.`;
      return result === undefined && notice("note", "Working", text, [h("progress")]);
    });

  /** All that surrounds the outcome: the list, the mistakes, and the command. */
  function describeView() {
    const sample = current();
    showList();
    if (!sample) {
      fill(messages);
      return command.show("benchctl extract FILE --fixture NAME --thickness LENGTH");
    }
    const reply = replies.get(sample);
    const mistakes = reply?.mistakes ?? sample.contents.mistakes;
    const unplaced = form.blame(mistakes);
    const undoable =
      undo &&
      (!undo.only || (undo.only === sample && !state.together)) &&
      notice("note", undo.title, undo.text, [button("small", "Go back", goBack)]);
    fill(messages, unplaced.map(problem), undoable, jointNotices());
    form.place(reply?.lengths);
    const asks = missing(sample)
      .map((key) => ASKS[key])
      .join(" and ");
    const advice = unplaced.length
      ? "This file gives no result as it is."
      : mistakes.length
        ? "Correct the field that is marked on the left."
        : asks
          ? `On the left, ${asks}.`
          : "This file gives a result only together with another specimen of its material.";
    fill(
      waiting,
      h("h1", nameOf(sample)),
      h("p", advice),
      mistakes.length === 0 &&
        asks &&
        h(
          "p.hint",
          "The answer appears as you type. Lengths are in mm, unless you write another unit.",
        ),
    );
    waiting.hidden = !view.element.hidden;
    if (materials.get(state.material)?.result !== undefined)
      return command.show("benchctl extract LIST.csv");
    const shown = state.together ? state.samples : [sample];
    command.show(
      shown
        .map((one) => replies.get(one)?.command)
        .filter(Boolean)
        .join("\n"),
    );
  }

  function showList() {
    remember();
    const [any, several] = [state.samples.length > 0, state.samples.length > 1];
    [welcome.hidden, form.element.hidden, everyFile.hidden] = [any, !any, !several];
    if (!any) waiting.hidden = view.element.hidden = true;
    const row = (sample, at) =>
      sampleRow(sample, status(sample), at === state.chosen, {
        choose: () => choose(at),
        remove: () => remove(at),
        overlay: several && update,
      });
    refill(list, any ? state.samples.map(row) : h("li.hint", "None yet."));
  }

  function status(sample) {
    const reply = replies.get(sample);
    if ((reply ?? sample.contents).mistakes.length) return h("span.tag.invalid", "error");
    if (reply) return h(`span.tag.${reply.trust ?? ""}`, reply.trust ?? "joint only");
    if (isBacking(sample)) return h("span.tag", "backing");
    if (isEmptyHolder(sample)) return h("span.tag", "empty holder");
    return missing(sample).length > 0 && h("span.tag", `needs ${missing(sample)[0]}`);
  }

  async function listFolder() {
    const { files } = await call("listing");
    const others = files.filter((file) => !state.samples.some((one) => one.file === file));
    fill(
      inFolder,
      h("option", { value: "" }, "Add a file from the folder…"),
      others.map((file) => h("option", { value: file }, file)),
    );
    inFolder.hidden = others.length === 0;
    form.offerFiles(files);
  }

  view.element.hidden = true;
  showList();
  async function enter() {
    if (current()) form.show(current());
    await Promise.all([listFolder(), update()]);
  }
  return { element, enter, receive };
}
