// What a run, the live trace and the doctor share.

import { act } from "../activity.js";
import { button, commandStrip, fill, h } from "../dom.js";
import { notice, problem } from "../findings.js";

export const backButton = (state, label = "Back to the set-up", kind = "") =>
  button(kind, label, () => act("dismiss", { id: state.id }));

/** A screen whose side has the job's title, what the engine has told, and then `side`. */
export function jobFrame(side, stage) {
  const [title, notices, foot, command] = [
    h("section.title"),
    h("section"),
    h("section.foot"),
    commandStrip(),
  ];
  const failure = h("div.findings");
  const element = h(
    "div.screen",
    h("aside.side", title, notices, side, foot),
    h("main.stage", failure, stage),
    command.element,
  );
  const changes = onChange();

  function show(state, back) {
    const { id, running, stopping, ending } = state;
    if (!changes([id, running, stopping, state.notices])) return;
    fill(
      title,
      h("div.row", h("h1", state.title), state.simulated && h("span.tag.simulated", "SIMULATED")),
      h("p.hint", state.session),
    );
    fill(
      notices,
      state.notices.map((text) => notice("note", "Note", text)),
    ).hidden = state.notices.length === 0;
    fill(failure, ending === "failed" && problem(state.reason));
    const stop = button("", stopping ? "Stopping…" : "Stop", () => act("stop", { id }), {
      disabled: stopping,
    });
    fill(foot, running ? stop : backButton(state, back));
    command.show(state.command);
  }
  return { element, show };
}

/** A function that says whether its argument differs from the one before. */
export function onChange() {
  let before;
  return (value) => {
    const [old, now] = [before, JSON.stringify(value)];
    before = now;
    return now !== old;
  };
}

/** Call `action(key)` for a plain key press while `element` is on the screen. A held key counts once. */
export function onKey(element, action) {
  addEventListener("keydown", (event) => {
    if (!element.checkVisibility() || event.ctrlKey || event.metaKey || event.altKey) return;
    if (document.querySelector("dialog[open]")) return;
    if (event.repeat && event.key === "Enter") event.preventDefault();
    if (!event.repeat && action(event.key.toLowerCase(), event)) event.preventDefault();
  });
}
