// A run's captures: the list of steps, and one capture drawn beside its check.

import { button, complain, fill, h } from "./dom.js";
import { findingsByKind, notice } from "./findings.js";
import { Plots } from "./plot.js";
import { call } from "./server.js";

function stateOf(stage) {
  if (stage.findings.some((one) => one.severity !== "note")) return "doubted";
  return stage.after_wrong ? "unsure" : "done";
}

/** `due` and `shown` are keys, and `pick(key)` hears a click on a stage that is captured. */
export function stepList(stages, { due, shown, pick }) {
  const step = (stage, at) => {
    const state = stage.take ? stateOf(stage) : stage.key === due ? "due" : "";
    const [mark, words] = {
      done: ["✓", "captured"],
      doubted: ["!", "looks wrong"],
      unsure: ["?", "in doubt"],
      due: [`${at + 1}`, "next"],
    }[state] ?? [`${at + 1}`];
    const content = [h("span.number", mark), h("span.grow", stage.name), h("span.hint", words)];
    return h(
      "li",
      button(`${state}.${stage.key === shown ? "shown" : ""}`, content, () => pick(stage.key), {
        disabled: !stage.take,
      }),
    );
  };
  return h("ol.steps", stages.map(step));
}

export class CaptureView {
  #plots = new Plots();
  #check = h("aside");
  #drawn = null;
  element = h("div.card.capture", this.#plots.element, this.#check);

  show(session, stage) {
    fill(
      this.#check,
      h("h2", "Check"),
      stage.after_wrong && unsure(stage),
      findingsByKind(stage.findings),
      !stage.after_wrong && stage.findings.length === 0 && passed(stage),
    );
    const wanted = `${session}/${stage.take}`;
    if (wanted === this.#drawn) return;
    this.#drawn = wanted;
    call("sessions/capture", { session, key: stage.key })
      .then((chart) => wanted === this.#drawn && this.#plots.show([{ ...chart, name: wanted }]))
      .catch((error) => wanted === this.#drawn && complain(error));
  }

  forget() {
    this.#drawn = null;
  }
}

function unsure({ after_wrong: name }) {
  return notice("doubt", "In doubt", `This cannot be trusted, because '${name}' looks wrong.`);
}

function passed({ checked }) {
  return checked
    ? notice("sound", "No problem found", "Each standard is checked against those before it.")
    : notice("note", "Recorded", "It is checked in the analysis of its sample.");
}
