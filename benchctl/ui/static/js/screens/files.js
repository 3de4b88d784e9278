// The Files screen: measured files in, the material out.

import { about, memory, SLAB } from "../about.js";
import { button, commandStrip, complain, fill, h, refill, searchBox, toast } from "../dom.js";
import { fieldsOf } from "../fields.js";
import { notice, problem } from "../findings.js";
import { OutcomeView } from "../outcome.js";
import { call, latest, same, upload } from "../server.js";
import { rolesDialog } from "./roles.js";
import { copiedSettings, READING } from "./sample-copying.js";
import { missing, sampleForm } from "./sample-form.js";
import { dropTarget, nameOf, rolesSummary, sampleRow } from "./sample-list.js";
import { partsOf, samplesFrom, shared } from "./sample-sets.js";

const MANY = 8; // samples, beyond which the list can be searched, and the open one comes first

const materialOf = (sample) => sample.settings.material?.trim();

/** A slab's other files are among its settings. */
function request({ file, technique, role, answer, others, settings }) {
  return { file, technique, role, answer, settings, others: technique === SLAB ? [] : others };
}

export function filesScreen() {
  // See sample-sets.js for what a sample holds.
  const fresh = { samples: [], chosen: 0, together: false, material: null };
  const [state, remember] = memory("files", fresh, adopt);
  state.samples = state.samples.filter((one) => one.technique in about.techniques);
  if (state.chosen >= state.samples.length) state.chosen = 0;
  const current = () => state.samples[state.chosen];
  const setOf = (sample) => state.samples.filter((one) => one.set === sample.set);
  const replies = new WeakMap();
  let materials = new Map(); // each joint fit's `result` or `error`; neither while it is running
  let asked = null; // the `samples` of the newest update, and the `ready` ones that they stand for
  let undo = null; // the notice's `title` and `text`, and each changed sample as it was `before`

  let asking = null; // the dialog of roles
  let files = []; // in the folder

  const forms = new Map();
  const formPlace = h("div");
  function form() {
    const { technique } = current();
    if (!forms.has(technique)) {
      forms.set(
        technique,
        sampleForm(technique, (settings) => change(current(), settings)),
      );
      forms.get(technique).offerFiles(files);
    }
    const own = forms.get(technique);
    if (!own.element.isConnected) fill(formPlace, own.element);
    return own;
  }
  const view = new OutcomeView({ tryIt, chose, fieldLink: (key) => form().link(key) });
  const roles = h("section");
  const search = searchBox("Search the samples", showList);
  const tickAll = (overlaid) => () => {
    for (const one of state.samples.filter(isListed)) one.overlaid = overlaid;
    update();
  };
  const longList = h(
    "div.heading",
    search.element,
    button("small", "Tick all", tickAll(true)),
    button("small", "None", tickAll(false)),
  );
  const [list, messages, command] = [h("ul.list.short"), h("div.findings"), commandStrip()];
  const chooser = h("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange: () => receive([...chooser.files]),
  });
  const inFolder = h("select", {
    "aria-label": "A file in the folder",
    onchange: () => {
      ask([inFolder.value]);
      inFolder.value = "";
    },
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
        longList,
        list,
        inFolder,
      ),
      roles,
      formPlace,
      everyFile,
    ),
    h("main.stage", welcome, messages, waiting, view.element),
    command.element,
  );

  async function receive(dropped) {
    const names = [];
    for (const file of dropped) {
      if (file.size > about.largest_file)
        toast(`${file.name} is larger than the limit of ${about.largest_file / 1e6} MB.`);
      else
        await upload(file).then(
          (name) => names.push(name),
          (error) => toast(`${file.name}: ${error.message}`),
        );
    }
    chooser.value = "";
    if (names.length) await Promise.all([ask(names), listFolder()]);
  }

  /** Ask what these files are; or, `again`, what the open sample and its set are. */
  async function ask(names, again = false) {
    const before = current();
    const set = before ? setOf(before) : [];
    function confirmed(technique, parts, joins) {
      const old = joins ? set : [];
      const fresh = samplesFrom(technique, parts, old);
      const isNew = ({ file }) => !old.some((one) => one.file === file);
      const isOpen = ({ file }) => file === before?.file;
      return add(fresh, before, old, fresh.find(isNew) ?? fresh.find(isOpen));
    }
    const open = before && { technique: before.technique, parts: partsOf(set) };
    if (!asking?.isOpen())
      asking = rolesDialog({
        open,
        again,
        confirmed,
        inFolder: files,
        chooseFiles: () => chooser.click(),
      });
    await asking.add(names);
  }

  async function tryExample() {
    const { samples } = await call("files/examples");
    const made = ({ file, ...given }) => ({
      ...samplesFrom(about.techniques[SLAB], [{ file, role: "data" }])[0],
      ...given,
    });
    await add(samples.map(made));
  }

  /** They replace the `old` ones. A new slab takes the fixture of the one `before`, if their bands match. */
  async function add(fresh, before, old = [], toOpen = fresh[0]) {
    for (const sample of fresh.filter((one) => one.technique === SLAB)) {
      await describe(sample);
      const alike = before && !before.example && before.contents.band === sample.contents.band;
      sample.settings.fixture ||= alike ? before.settings.fixture : "";
    }
    for (const one of state.samples)
      one.overlaid &&= !one.example && one.technique === toOpen.technique;
    state.samples = [...state.samples.filter((one) => !old.includes(one)), ...fresh];
    choose(state.samples.indexOf(toOpen));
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
    for (const one of setOf(sample)) Object.assign(one.settings, shared(sample, settings));
    undo = null;
    if (sample.technique === SLAB && READING.some((key) => key in settings)) {
      const wasUnread = !sample.contents.stated;
      await describe(sample);
      if (wasUnread && sample.contents.stated) form().show(current());
    }
    form().refresh();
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
    if (current() && !same(current(), before)) form().show(current());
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
    const others = state.samples.filter((one) => one !== current() && one.technique === SLAB);
    const [before, changes] = [asTheyAre(others), new Map()];
    for (const one of others) {
      const copied = copiedSettings(current(), one);
      const labels = Object.keys(copied ?? {})
        .map(form().label)
        .join(", ");
      const what = copied
        ? labels || "nothing to change"
        : "nothing, because its fixture or band differs";
      changes.set(what, [...(changes.get(what) ?? []), nameOf(one)]);
      Object.assign(one.settings, copied);
      await describe(one);
    }
    const named = (names) => (names.length > MANY ? `${names.length} files` : names.join(", "));
    const lines = [...changes].map(([what, names]) => `${named(names)}: ${what}.`);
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
    if (current()) form().show(current());
    update();
    list.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  }

  /** A result was opened in the view: follow it in the list and the form. */
  function chose(index) {
    state.together = index === null;
    state.material = [...materials].find(([, one]) => one.result === index)?.[0] ?? null;
    if (index !== null && state.material === null)
      state.chosen = state.samples.findLastIndex((one) => replies.get(one)?.result <= index);
    form().show(current());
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
    asked = null;
    if (
      ready.length > MANY &&
      ready.includes(current()) &&
      !ready.every((one) => replies.has(one))
    ) {
      const first = await call("files/extract", { samples: [request(current())] }).catch(failed);
      if (!first || outdated()) return;
      await present(first, [current()]);
    }
    const samples = ready.map(request);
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
      const known = fieldsOf(ready[at].technique).map((field) => field.key);
      const usable = ({ settings }) => Object.keys(settings).every((key) => known.includes(key));
      if (result)
        Object.assign(result, {
          simulated: one.simulated,
          proposals: result.proposals.filter(usable),
        });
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
    const unplaced = form().blame(mistakes);
    const undoable =
      undo &&
      (!undo.only || (undo.only === sample && !state.together)) &&
      notice("note", undo.title, undo.text, [button("small", "Go back", goBack)]);
    fill(messages, unplaced.map(problem), undoable, jointNotices());
    form().place(reply?.lengths);
    const asks = missing(sample)
      .map((one) => `“${one.label}”`)
      .join(" and ");
    const advice = unplaced.length
      ? "This file gives no result as it is."
      : mistakes.length
        ? "Correct the field that is marked."
        : asks
          ? `Fill in ${asks}.`
          : "This file gives a result only together with another specimen of its material.";
    fill(
      waiting,
      h("h1", nameOf(sample)),
      h("p", advice),
      mistakes.length === 0 &&
        asks &&
        h(
          "p.hint",
          "The answer appears as you type. A number takes the unit that is shown beside it, unless you write another.",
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
    [welcome.hidden, formPlace.hidden, roles.hidden] = [any, !any, !any];
    everyFile.hidden = !several || current().technique !== SLAB;
    longList.hidden = state.samples.length <= MANY;
    if (any)
      refill(
        roles,
        rolesSummary(current(), () => ask([], true)),
      );
    if (!any) waiting.hidden = view.element.hidden = true;
    const row = (sample, at) =>
      isListed(sample) &&
      sampleRow(sample, status(sample), at === state.chosen, {
        choose: () => choose(at),
        remove: () => remove(at),
        overlay: several && update,
      });
    refill(list, any ? state.samples.map(row) : h("li.hint", "None yet."));
  }

  function isListed(sample) {
    return longList.hidden || search.finds(nameOf(sample), replies.get(sample)?.trust);
  }

  function status(sample) {
    const reply = replies.get(sample);
    if ((reply ?? sample.contents).mistakes.length) return h("span.tag.invalid", "error");
    if (reply) return h(`span.tag.${reply.trust ?? ""}`, reply.trust ?? "joint only");
    return (
      missing(sample).length > 0 &&
      h("span.tag", `needs ${missing(sample)[0].key.replace("set.", "")}`)
    );
  }

  async function listFolder() {
    ({ files } = await call("listing"));
    const others = files.filter((file) => !state.samples.some((one) => one.file === file));
    fill(
      inFolder,
      h("option", { value: "" }, "Add a file from the folder…"),
      others.map((file) => h("option", { value: file }, file)),
    );
    inFolder.hidden = others.length === 0;
    for (const one of forms.values()) one.offerFiles(files);
  }

  view.element.hidden = true;
  showList();
  async function enter() {
    if (current()) form().show(current());
    await Promise.all([listFolder(), update()]);
  }
  return { element, enter, receive };
}
