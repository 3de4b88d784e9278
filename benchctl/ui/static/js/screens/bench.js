// The Bench screen shows the set-up, unless the bench is doing something or has just done it.

import { onActivity } from "../activity.js";
import { h } from "../dom.js";
import { doctorPane } from "./bench-doctor.js";
import { livePane } from "./bench-live.js";
import { runPane } from "./bench-run.js";
import { setupPane } from "./bench-setup.js";

export function benchScreen() {
  const setup = setupPane();
  const panes = { run: runPane(), watch: livePane(), doctor: doctorPane() };
  const all = [setup, ...Object.values(panes)];
  const element = h(
    "div.whole",
    { id: "bench" },
    all.map((pane) => pane.element),
  );
  let state = null;

  function show() {
    if (element.hidden || !state) return;
    const shown = panes[state.kind] ?? setup;
    for (const pane of all) pane.element.hidden = pane !== shown;
    shown.show(state);
  }

  for (const pane of all) pane.element.hidden = true;
  element.hidden = true;
  onActivity((next) => {
    state = next;
    show();
  });
  return { element, enter: show, takesFiles: panes.run.takesFiles, receive: panes.run.receive };
}
