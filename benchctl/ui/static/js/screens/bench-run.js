// A run: one large prompt at a time, each capture as it arrives, and then the result.

import { act } from "../activity.js";
import { CaptureView, stepList } from "../captures.js";
import { button, complain, fill, h, toast } from "../dom.js";
import { Field } from "../form.js";
import { hookupDrawing } from "../hookup-drawing.js";
import { OutcomeView } from "../outcome.js";
import { call, upload } from "../server.js";
import { boardView } from "./bench-board.js";
import { backButton, jobFrame, onChange, onKey } from "./bench-frame.js";
import { moreForm } from "./bench-more.js";

const SETTLING = 400; // ms for which a new prompt takes no answer, so a double click gives only one
const KEYS = { continue: "Enter", redo: "R", all: "A", stop: "S" };
const KEYS_IN_DOUBT = { ...KEYS, continue: "K", redo: "Enter" };

export function runPane() {
  const [steps, prompt, bar] = [h("section"), h("div"), h("progress", { max: 1 })];
  const [capture, view] = [new CaptureView(), new OutcomeView()];
  const empty = h("div.card.capture.waiting", "Each sweep is drawn here as it arrives.");
  const [more, board] = [moreForm(request), boardView(request, correct)];
  const stage = [prompt, board.element, empty, capture.element, view.element];
  const frame = jobFrame([more.element, steps], stage);
  const changed = Object.fromEntries(
    ["latest", "steps", "prompt", "result", "board"].map((name) => [name, onChange()]),
  );
  let state = null;
  let picked = null;
  let buttons = {};
  const keys = () => (state.prompt?.kind === "doubt" ? KEYS_IN_DOUBT : KEYS);

  onKey(frame.element, (key, event) => {
    if (event.target.matches("input, select")) return false;
    if (
      key === "enter" &&
      event.target.closest("button:not(.steps *, .term, .why), a:not([aria-current])")
    )
      return false;
    const named = (table) => Object.keys(table).find((name) => table[name].toLowerCase() === key);
    const answer = named(keys()) ?? named(KEYS);
    if (answer === "stop" && !state.prompt && state.running) act("stop", { id: state.id });
    buttons[answer]?.click();
    return answer in buttons;
  });

  /** At a prompt it is the answer. After the end it starts a new run in the same session. */
  async function request(more) {
    const { session, prompt, running } = state;
    if (running && !prompt?.requests) throw new Error("Wait for the next prompt.");
    await act(
      running ? "request" : "resume",
      running ? { prompt: prompt.id, more } : { session, more },
    );
    document.activeElement?.blur(); // Enter then answers the prompt
  }

  const takesFiles = () => Boolean(state?.running && state.inbox && !frame.element.hidden);

  /** The file goes into the folder that the run watches, and it answers the prompt. */
  async function receive(files) {
    if (files.length > 1) return toast("Drop one file: the sweep that is asked for.");
    const { prompt } = state;
    await upload(files[0], true);
    if (prompt && prompt.id === state.prompt?.id)
      await act("answer", { prompt: prompt.id, answer: "continue" });
  }

  function dropHint() {
    if (!takesFiles()) return null;
    const chooser = h("input", { type: "file", hidden: true });
    chooser.addEventListener("change", () => receive([...chooser.files]).catch(complain));
    const choose = button("", "Choose a file", () => chooser.click());
    return h("p.hint", "Or drop the sweep's file here. ", choose, chooser);
  }

  function correct(chosen) {
    more.show(state.more, { chosen });
    more.element.querySelector('[name="earlier.thickness"]').focus();
  }

  function show(next) {
    state = next;
    frame.show(state, "New run");
    const { id, stages, latest, running, ending, progress } = state;
    const finished = ending === "finished";
    if (changed.latest([id, stages.map((one) => one.take), running])) picked = null;
    const shown = stages.find(
      (one) => one.take && one.key === (picked ?? (finished ? null : latest)),
    );
    const due = running && state.prompt?.kind !== "doubt" ? stages.find((one) => !one.take) : null;
    if (changed.steps([stages, shown?.key, due?.key, finished])) {
      const result = finished && button(shown ? "" : "primary", "Result", () => pick(null));
      const open =
        finished &&
        h(
          "a.link",
          { href: `#sessions/${encodeURIComponent(state.session)}` },
          "Open in Sessions, to change its settings",
        );
      fill(steps, stepList(stages, { due: due?.key, shown: shown?.key, pick }), result, open);
    }
    if (changed.prompt([id, state.prompt?.id, progress?.label, running, !due])) showPrompt(due);
    more.element.hidden = !state.more?.measured.length;
    if (state.more) more.show(state.more, { amending: running });
    board.element.hidden = finished || !state.board;
    if (!board.element.hidden && changed.board([state.board, state.check, state.prompt?.id]))
      board.show(state);
    if (progress) bar.value = progress.fraction;
    else bar.removeAttribute("value");
    [prompt.hidden, empty.hidden, capture.element.hidden] = [
      finished,
      Boolean(shown) || !running,
      !shown,
    ];
    view.element.hidden = !finished || Boolean(shown) || view.element.dataset.run !== id;
    if (shown) capture.show(state.session, shown);
    else capture.forget();
    if (changed.result([id, finished]) && finished) showResult(id).catch(complain);
  }

  function pick(key) {
    picked = key;
    show(state);
  }

  async function showResult(id) {
    const { outcome, mistakes } = await call("sessions/replay", {
      session: state.session,
      changes: {},
    });
    if (!outcome) throw new Error(mistakes.map((one) => one.message).join("\n"));
    view.element.dataset.run = id;
    show(state);
    await view.show(outcome, outcome.opens);
  }

  function showPrompt(due) {
    buttons = {};
    fill(
      prompt,
      state.prompt ? question(state.prompt, due) : state.running ? working(due) : ended(),
    );
  }

  function question({ id, kind, text, redo, answers, connection, findings }, due) {
    const labels = {
      continue: { doubt: "Keep it", review: "Finish" }[kind] ?? "Continue",
      redo: `Redo ${redo}`,
      all: "Redo all the standards",
      stop: "Stop",
    };
    const send = (answer) =>
      act("answer", { prompt: id, answer }).catch((error) =>
        error.status === 409 ? toast("That prompt was already answered.") : complain(error),
      );
    const own = answers.map((name) => [
      name,
      button(
        `large.${keys()[name] === "Enter" ? "primary" : ""}`,
        [labels[name], h("kbd", keys()[name])],
        () => send(name),
        { disabled: true },
      ),
    ]);
    buttons = Object.fromEntries(own);
    setTimeout(() => {
      for (const [, one] of own) one.disabled = false;
    }, SETTLING);
    const place = due && `Sweep ${state.stages.indexOf(due) + 1} of ${state.stages.length}`;
    const over =
      { doubt: "Check this before you go on", review: "Finish, or ask for more" }[kind] ?? place;
    return card(
      kind,
      over,
      text,
      connection,
      (findings ?? []).map((one) => h("p.reason", one.message, " ", one.advice)),
      h("div.row", kind === "reading" && reading(id), Object.values(buttons)),
      kind === "connect" && dropHint(),
    );
  }

  function reading(prompt) {
    const field = new Field({ key: "reading", label: "The reading", unit: "°C" }, () => {});
    const send = button("large.primary", "Measure", () =>
      act("reading", { prompt, text: field.value }).catch((error) => field.blame(error.message)),
    );
    field.input.addEventListener("keydown", (event) => event.key === "Enter" && send.click());
    setTimeout(() => field.input.focus(), SETTLING);
    return [field.element, send];
  }

  function working(due) {
    const { progress, stages } = state;
    if (progress)
      return card(
        "",
        "Do not touch the cables",
        progress.label === due?.name ? `Sweeping ${due.name}…` : `Now ${progress.label}…`,
        progress.label === due?.name && due.connection,
        bar,
        dropHint(),
      );
    const begun = stages.some((one) => one.take);
    return card(
      "",
      "Please wait",
      !due ? "Analysing…" : begun ? "Working…" : "Setting up the analyser…",
      null,
      bar,
    );
  }

  function ended() {
    const { session, begun, ending } = state;
    const resume = begun && button("primary.large", "Resume", () => act("resume", { session }));
    const kept = begun
      ? "What was measured is kept. You can go on now, or later from Sessions."
      : "Nothing was recorded.";
    return card(
      "ended",
      null,
      ending === "failed" ? "The run failed." : "The run is stopped.",
      null,
      h("p", kept),
      h("div.row", resume, backButton(state, "New run", "large")),
    );
  }

  return { element: frame.element, show, takesFiles, receive };
}

function card(kind, over, text, connection, ...rest) {
  const words = h(
    "div",
    over && h("h2", over),
    h(`h1.${text.length > 90 ? "long" : ""}`, { "aria-live": "assertive" }, text),
    rest,
  );
  return h(
    `div.card.prompt.${kind}.${connection ? "" : "plain"}`,
    words,
    connection && hookupDrawing(connection),
  );
}
