// The Sessions screen: what was recorded, analysed again with other settings, resumed or compared.

import { act, sessionInUse } from "../activity.js";
import { CaptureView, stepList } from "../captures.js";
import { button, commandStrip, fill, h, refill } from "../dom.js";
import {
  BAND,
  fixtureOptions,
  GAP,
  GATE,
  GUESS,
  HOLDER,
  MAGNETIC,
  method,
  PLANES,
  SMOOTHING,
  THICKNESS,
} from "../fields.js";
import { notice, problem } from "../findings.js";
import { Field, Form } from "../form.js";
import { hookupDrawing } from "../hookup-drawing.js";
import { OutcomeView } from "../outcome.js";
import { call, latest } from "../server.js";
import { moreForm } from "./bench-more.js";

const under = (prefix, specs) => specs.map((spec) => ({ ...spec, key: `${prefix}.${spec.key}` }));
const when = (stamp) =>
  new Date(stamp).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
const visit = (session) => location.assign(`#sessions/${encodeURIComponent(session)}`);
const toBench = () => location.assign("#bench");

export function sessionsScreen(about) {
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
    h("aside.side", h("section", h("div.heading", h("h2", "Sessions"), compare), list), settings),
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
    const changes = row && row.session === opened?.session ? opened.changes : {};
    const record = row && !row.problem && (await call("sessions/open", { session: row.session }));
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
      const about = one.problem
        ? "cannot be read"
        : [when(one.created), ...one.samples].join(" · ");
      const chosen = comparing ? ticked.has(one.session) : one.session === opened?.session;
      const open = () =>
        one.session === opened?.session ? enter(one.session) : visit(one.session);
      return h(
        `li.${chosen ? "chosen" : ""}`,
        tick(one),
        button("pick", [one.title ?? one.session, h("span.hint", about)], open, {
          title: one.session,
        }),
        !one.problem &&
          !one.complete &&
          h("span.tag.doubtful", `${one.captured} of ${one.planned}`),
        one.simulated && h("span.tag.simulated", "dry run"),
      );
    };
    refill(list, sessions.length ? sessions.map(row) : h("li.hint", "None yet."));
    compare.disabled = ticked.size < 2;
  }

  /** The fields of a slab's geometry are offered only for samples that have a thickness. */
  function showSettings() {
    if (!opened?.settings) return fill(settings);
    const form = new Form(change);
    opened.form = form;
    const slabs = opened.samples.filter((name) => `samples.${name}.thickness` in opened.settings);
    const ofSample = (name) =>
      h(
        "section",
        h("h2", `Sample: ${name}`),
        form.group(under(`samples.${name}`, [THICKNESS, GAP, GUESS, MAGNETIC])),
      );
    const fixture = [{ key: "preset", label: "Fixture", options: fixtureOptions(about) }, HOLDER];
    const analysis = slabs.length
      ? [method(about.catalogue), BAND, GATE, SMOOTHING, PLANES]
      : [BAND];
    more.show(opened.more, { amending: false });
    fill(
      settings,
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
          ...(slabs.length ? under("fixture", fixture) : []),
        ]),
      ),
      slabs.map(ofSample),
      h("details.fold", h("summary", "Captures"), steps),
    );
    form.set({ ...recorded(), ...opened.changes });
  }

  /** The session's own settings, with those that are at their defaults left empty. */
  function recorded() {
    const defaults = { "analysis.method": "auto", "analysis.smoothing": 1 };
    return Object.fromEntries(
      Object.entries(opened.settings).filter(([key, value]) => defaults[key] !== value),
    );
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
    update();
  }

  function apply(changes) {
    opened.changes = changes;
    opened.form.set({ ...recorded(), ...changes });
    update();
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
    [opened.changes, reason.value] = [{}, ""];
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
      unplaced.length < reply.mistakes.length &&
        problem("Correct the field that is marked on the left."),
      changed &&
        reply.outcome &&
        notice(
          "note",
          "Replay",
          "These results use your changes. The session keeps them only if you save them.",
          [reason.element, button("small.primary", "Save in the session", amend)],
        ),
    );
    command.show(reply.command);
    view.element.hidden = !reply.outcome;
    view.tryIt = comparing ? null : tryIt;
    if (reply.outcome) await view.show(reply.outcome, index ?? reply.outcome.opens);
  });

  return { element, enter };
}
