// The Sessions screen: what was recorded, analysed again with other settings, resumed or compared.

import { memory } from "../about.js";
import { act, sessionInUse } from "../activity.js";
import { CaptureView, stepList } from "../captures.js";
import { button, commandStrip, fill, h, refill, searchBox } from "../dom.js";
import { slabField } from "../fields.js";
import { notice, problem } from "../findings.js";
import { Field, Form } from "../form.js";
import { hookupDrawing } from "../hookup-drawing.js";
import { OutcomeView } from "../outcome.js";
import { call, latest } from "../server.js";
import { moreForm } from "./bench-more.js";

const TRUSTS = ["invalid", "doubtful", "sound"];
const under = (prefix, keys) =>
  keys.map((key) => ({ ...slabField(key), key: `${prefix}.${key}`, needed: false }));
const when = (stamp) =>
  new Date(stamp).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
const visit = (session) => location.assign(`#sessions/${encodeURIComponent(session)}`);
const toBench = () => location.assign("#bench");

/** The worst trust among a session's results. */
function trustTag(trusts) {
  const worst = TRUSTS.find((one) => trusts.includes(one));
  const some = trusts.filter((one) => one === worst).length;
  return worst && h(`span.tag.${worst}`, some < trusts.length ? `${some} ${worst}` : worst);
}

export function sessionsScreen() {
  // By session: the changes that are being tried.
  const [tried, remember] = memory("sessions", {}, (theirs) => Object.assign(tried, theirs));
  let sessions = [];
  let opened = null; // its `session`, `settings`, `stages` and `form`, and the user's `changes`
  let comparing = false;
  let index = null;
  const ticked = new Set();

  const [list, settings, messages, command] = [
    h("ul.list.long"),
    h("div"),
    h("div.findings"),
    commandStrip(),
  ];
  const steps = h("div.captures");
  const search = searchBox("Search by title, sample, date or trust", showList);
  const title = new Field({ key: "title", label: "Title", wide: true }, () => {});
  const rename = button("small", "Save the title", async () => {
    await call("sessions/title", { session: opened.session, title: title.value });
    await enter(opened.session);
  });
  title.input.addEventListener("keydown", (event) => event.key === "Enter" && rename.click());
  const more = moreForm(resume);
  const reason = new Field({ key: "reason", label: "Reason", wide: true }, () => {});
  const [view, capture] = [new OutcomeView({ tryIt, chose }), new CaptureView()];
  const compare = button("small", "Compare", startComparing, {
    title: "Tick two or more sessions first",
  });
  const welcome = h(
    "div.welcome",
    hookupDrawing({ device: "Holder", line: "rectangular", sample: "a sample" }),
    h("h1", "No sessions yet"),
    h(
      "p",
      "Every run on the bench is kept as a session, with all of its raw sweeps. You can analyse it again with other settings, finish it later, or compare it with others.",
    ),
    h(
      "div.row",
      button("primary.large", "Record two examples", recordExamples),
      button("large", "Go to the bench", toBench),
    ),
    h("p.hint", "The examples are dry runs on a simulated analyser. They take a few seconds."),
  );
  const element = h(
    "div.screen",
    { id: "sessions" },
    h(
      "aside.side",
      h("section", h("div.heading", h("h2", "Sessions"), compare), search.element, list),
      settings,
    ),
    h("main.stage", welcome, messages, capture.element, view.element),
    command.element,
  );
  welcome.hidden = view.element.hidden = capture.element.hidden = true;

  function chose(at) {
    index = at;
  }

  function startComparing() {
    [comparing, index] = [true, null];
    update();
  }

  async function recordExamples() {
    const made = await call("sessions/examples");
    for (const session of made.sessions) ticked.add(session);
    await enter(made.sessions[0]);
  }

  async function enter(wanted) {
    ({ sessions } = await call("sessions/list"));
    const row =
      [wanted, opened?.session]
        .map((name) => sessions.find((one) => one.session === name))
        .find(Boolean) ?? sessions[0];
    const record = row && !row.problem && (await call("sessions/open", { session: row.session }));
    const changes = { ...tried[row?.session] }; // with any that were made during the wait
    [opened, comparing, index] = [row && { ...row, ...record, changes }, false, null];
    showSettings();
    showList();
    list.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
    await update();
  }

  function showList() {
    const tick = ({ session }) =>
      h("input", {
        type: "checkbox",
        checked: ticked.has(session),
        "aria-label": `Compare ${session}`,
        onchange: (event) => {
          ticked[event.target.checked ? "add" : "delete"](session);
          compare.disabled = ticked.size < 2;
          if (comparing) update();
        },
      });
    const row = (one) => {
      const facts = one.problem
        ? "cannot be read"
        : [when(one.created), ...one.samples.slice(0, 9)].join(" · ");
      const chosen = comparing ? ticked.has(one.session) : one.session === opened?.session;
      const open = () =>
        one.session === opened?.session ? enter(one.session) : visit(one.session);
      return h(
        `li.${chosen ? "chosen" : ""}`,
        tick(one),
        button("pick", [one.title ?? one.session, h("span.hint", facts)], open, {
          title: one.session,
        }),
        !one.problem &&
          !one.complete &&
          h("span.tag.doubtful", `${one.captured} of ${one.planned}`),
        trustTag(one.trust ?? []),
        one.simulated && h("span.tag.simulated", "dry run"),
      );
    };
    const found = sessions.filter((one) =>
      search.finds(
        [one.session, one.title, one.bench, one.created, one.created && when(one.created)],
        [one.samples, one.trust, Object.values(one.about ?? {})].flat(),
      ),
    );
    const none = sessions.length ? "No session has those words." : "None yet.";
    refill(list, found.length ? found.map(row) : h("li.hint", none));
    search.element.hidden = sessions.length === 0;
    compare.disabled = ticked.size < 2;
  }

  /** The fields of a slab's geometry are offered only for samples that have a thickness. */
  function showSettings() {
    if (!opened?.settings) return fill(settings);
    const form = new Form(change);
    opened.form = form;
    const slabs = opened.samples.filter((name) => `samples.${name}.thickness` in opened.settings);
    const ofSample = (name) => ({
      title: `Sample: ${name}`,
      open: slabs.length <= 3,
      fields: under(`samples.${name}`, ["thickness", "gap", "guess", "magnetic"]),
    });
    const preset = { ...under("fixture", ["fixture"])[0], key: "fixture.preset" };
    const inAHolder = slabs.length > 0 && "fixture.air" in opened.settings;
    const analysis = inAHolder ? ["method", "band", "gate", "smoothing", "planes"] : ["band"];
    title.value = opened.about.title;
    title.input.placeholder = opened.title;
    more.show(opened.more, { amending: false });
    fill(
      settings,
      h("section", h("div.titling", title.element, rename)),
      opened.more.measured.length > 0 &&
        h("details.fold", h("summary", "Measure more"), more.element),
      h(
        "section",
        h(
          "div.heading",
          h("h2", "Replay with other settings"),
          button("link", "Undo changes", () => apply({})),
        ),
        form.group([
          ...under("analysis", analysis),
          ...(inAHolder ? [preset, ...under("fixture", ["holder"])] : []),
        ]),
      ),
      form.sections([
        ...slabs.map(ofSample),
        ...opened.steps.map((one) => ({ ...one, open: false })),
      ]),
      h("details.fold", h("summary", "Captures"), steps),
    );
    form.set({ ...recorded(), ...opened.changes });
  }

  /** The session's own settings, with those that are at their defaults left empty. */
  function recorded() {
    const defaults = { "analysis.method": "auto", "analysis.smoothing": 1 };
    return Object.fromEntries([
      ...Object.entries(opened.settings).filter(([key, value]) => defaults[key] !== value),
      ...opened.steps.flatMap((group) => group.fields.map((one) => [one.key, one.value])),
    ]);
  }

  function showCapture(key) {
    const stage = opened?.stages?.find((one) => one.key === key);
    refill(steps, stepList(opened?.stages ?? [], { shown: key, pick: showCapture }));
    capture.element.hidden = !stage;
    element.classList.toggle("on-capture", Boolean(stage));
    if (!stage) return;
    capture.show(opened.session, stage);
    capture.element
      .querySelector("aside")
      .append(button("", "Back to the result", () => showCapture(null)));
  }

  function change(key, value) {
    if (String(value || "") === String(recorded()[key] || "")) delete opened.changes[key];
    else opened.changes[key] = value;
    keepAndReplay();
  }

  function keepAndReplay() {
    tried[opened.session] = Object.keys(opened.changes).length ? opened.changes : undefined;
    remember();
    update();
  }

  function apply(changes) {
    opened.changes = changes;
    opened.form.set({ ...recorded(), ...changes });
    keepAndReplay();
  }

  function tryIt(proposal) {
    apply({ ...opened.changes, ...proposal.overrides });
  }

  async function resume(more) {
    await act("resume", { session: opened.session, more });
    toBench();
  }

  async function amend() {
    const { session, changes } = opened;
    await call("sessions/amend", { session, changes, reason: reason.value });
    [tried[session], reason.value] = [undefined, ""];
    remember();
    await enter(session);
  }

  function progress() {
    const words = `${opened.captured} of ${opened.planned} sweeps are recorded.`;
    return opened.session === sessionInUse()
      ? notice("note", "Running", words, [button("primary", "Go to the bench", toBench)])
      : notice("doubt", "Unfinished", words, [button("primary", "Resume", resume)]);
  }

  function ask() {
    if (comparing)
      return call("sessions/compare", {
        sessions: sessions.map((one) => one.session).filter((name) => ticked.has(name)),
      });
    if (opened.problem) return Promise.reject(new Error(opened.problem));
    return call("sessions/replay", { session: opened.session, changes: opened.changes });
  }

  const update = latest(async (outdated) => {
    comparing &&= ticked.size > 0;
    showList();
    [welcome.hidden, settings.hidden] = [Boolean(opened), comparing];
    showCapture(null);
    if (!opened) {
      view.element.hidden = true;
      fill(messages);
      return command.show("benchctl run trl-wr90 --dry-run --yes");
    }
    view.expect();
    const reply = await ask().catch((error) => ({ mistakes: [{ message: error.message }] }));
    if (outdated()) return;
    const unplaced = opened.form
      ? opened.form.blame(reply.mistakes)
      : reply.mistakes.map((one) => one.message);
    const unfinished = !comparing && opened.stages && !opened.complete;
    const changed = !comparing && Object.keys(opened.changes).length > 0;
    fill(
      messages,
      unfinished && progress(),
      unplaced.map(problem),
      unplaced.length < reply.mistakes.length && problem("Correct the field that is marked."),
      changed &&
        reply.outcome &&
        notice(
          "note",
          "Replay",
          "These results use your changes. The session keeps them only if you save them.",
          [reason.element, button("small.primary", "Save in the session", amend)],
        ),
    );
    if (reply.outcome && !comparing && !changed) {
      const row = sessions.find((one) => one.session === opened.session);
      row.trust = reply.outcome.results.map((one) => one.trust);
      showList();
    }
    command.show(reply.command);
    view.element.hidden = !reply.outcome;
    view.tryIt = comparing ? null : tryIt;
    if (reply.outcome) await view.show(reply.outcome, index ?? reply.outcome.opens);
  });

  return { element, enter };
}
