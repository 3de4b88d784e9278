// An outcome: the answer, its trust and its findings first, then its plots and tables.

import { button, complain, fill, h, refill, sentence } from "./dom.js";
import { findingsByKind, notice } from "./findings.js";
import { method, term, withTerms } from "./help.js";
import { Plots } from "./plot.js";
import { save } from "./report.js";
import { call } from "./server.js";
import { comparisonSheet, detailsSheet, uncertaintySheet } from "./sheets.js";

const NAMES = {
  "ε′": "permittivity",
  "ε″": "loss factor",
  "tan δ": "loss tangent",
  "μ′": "permeability",
  "μ″": "magnetic loss",
  σ: "conductivity",
};
const MOST_CHIPS = 12;
const DOWNLOADS = [
  ["html", "Report", "One page that opens in any browser"],
  ["xlsx", "Tables", "A workbook of every value"],
  ["zip", "All files", "The report, plots, CSV, JSON and Touchstone"],
];

export class OutcomeView {
  #plots = new Plots();
  #head = h("div.findings");
  #tabs = h("div.tabs", { role: "tablist" });
  #sheet = h("div.sheets");
  #help = h("p.hint");
  #tab = null;
  #turn = 0;

  /** `tryIt` applies a proposal, `chose` hears which result is opened; see `finding` for `fieldLink`. */
  constructor({ tryIt, chose, fieldLink } = {}) {
    Object.assign(this, { tryIt, chose, fieldLink });
    const saves = DOWNLOADS.map(([kind, label, title]) =>
      button("small", `↓ ${label}`, () => save(this.outcome, kind), { title }),
    );
    const views = h(
      "div.card.views",
      h("header", this.#tabs, saves),
      this.#plots.element,
      this.#help,
      this.#sheet,
    );
    this.element = h("div.outcome", this.#head, views);
  }

  /** `index` is the result to open, or null for all of them side by side. */
  async show(outcome, index) {
    this.outcome = outcome;
    this.index = outcome.results.length === 1 ? 0 : outcome.results[index] ? index : null;
    const result = outcome.results[this.index];
    this.element.classList.remove("working");
    refill(
      this.#head,
      outcome.results.length > 1 && this.#chips(),
      result
        ? readout(result, outcome)
        : outcome.comparison && comparisonSheet(outcome, (at) => this.#open(at)),
      outcome.results.length === 0 && outcome.simulated && h("p", simulatedTag(outcome)),
      outcome.failures.map((one) =>
        notice("invalid", "Error", `No result for ${one.source}: ${one.message}`),
      ),
      result && this.#findings(result),
      findingsByKind(outcome.findings.filter((one) => !result?.findings.some(sameAs(one)))),
    );
    await this.#showTab();
  }

  /** A newer outcome is on its way. */
  expect() {
    this.element.classList.add("working");
  }

  #open(index) {
    this.chose?.(index);
    this.show(this.outcome, index).catch(complain);
  }

  #chips() {
    const chip = (label, index) =>
      button("small", label, () => this.#open(index), { "aria-pressed": index === this.index });
    const simulated = this.index === null && this.outcome.simulated && simulatedTag(this.outcome);
    const { results } = this.outcome;
    const list = () =>
      h(
        "select",
        { "aria-label": "Open a result", onchange: (event) => this.#open(+event.target.value) },
        h("option", { selected: this.index === null, disabled: true }, `${results.length} results`),
        results.map((one, at) => h("option", { value: at, selected: at === this.index }, one.name)),
      );
    return h(
      "div.row.chips",
      chip("Side by side", null),
      results.length > MOST_CHIPS ? list() : results.map((one, at) => chip(one.name, at)),
      simulated,
    );
  }

  #findings(result) {
    const offered = this.tryIt ? [...result.proposals] : [];
    const buttons = (code) => {
      const taken = offered.filter((one) => one.finding === code);
      for (const one of taken) offered.splice(offered.indexOf(one), 1);
      return taken.map((one) => button("small.primary", one.label, () => this.tryIt(one)));
    };
    const shown = findingsByKind(result.findings, buttons, this.fieldLink);
    const unspoken =
      result.other_readings.length > 0 && !result.proposals.some((one) => one.finding);
    const others = `Other readings of the data: ${result.other_readings.join("; ")}.`;
    return [
      result.verdicts.map((one) =>
        notice(one.passed ? "sound" : "invalid", one.passed ? "PASS" : "FAIL", ` ${one.text}`),
      ),
      shown,
      unspoken && result.trust !== "invalid" && notice("note", "Note", others, buttons(null)),
    ];
  }

  /** The tab that the user chose is kept for as long as the outcome has one of that name. */
  async #showTab() {
    const { outcome, index } = this;
    const result = outcome.results[index];
    const groups = (result ?? outcome).groups;
    const sheets = {
      ...(result?.budget && { Uncertainty: () => uncertaintySheet(result) }),
      Details: () => detailsSheet(outcome, result),
    };
    const names = [...groups, ...Object.keys(sheets)];
    const tab = names.includes(this.#tab) ? this.#tab : names[0];
    const choose = (name) => {
      this.#tab = name;
      this.#showTab().catch(complain);
    };
    refill(
      this.#tabs,
      names.map((name) =>
        button("", name, () => choose(name), { role: "tab", "aria-selected": name === tab }),
      ),
    );
    this.#plots.element.hidden = this.#help.hidden = tab in sheets;
    this.#sheet.hidden = !(tab in sheets);
    const turn = ++this.#turn;
    if (tab in sheets) fill(this.#sheet, sheets[tab]());
    else {
      const asked = { outcome: outcome.id, result: index, group: tab };
      const { charts } = await call("charts", asked);
      if (turn !== this.#turn) return;
      const banded = charts.some((chart) => chart.series.some((one) => one.half_width));
      const curves = charts[0]?.series.length;
      const valid = outcome.results.filter((one) => one.groups.includes(tab)).length;
      fill(
        this.#help,
        !result && curves < valid && `The first ${curves} of ${valid} results are drawn. `,
        banded && "Each band is a 95 % interval. ",
        "Point at a curve for its values. Drag to zoom, and double-click to go back.",
      );
      await this.#plots.show(
        charts,
        async (...zoom) => (await call("charts", { ...asked, zoom })).charts[0],
      );
    }
    this.element.dataset.drawn = `${outcome.id} ${index} ${tab}`;
  }
}

const sameAs = (one) => (other) => other.message === one.message && other.where === one.where;

function simulatedTag({ duration }) {
  return h(
    "span.tag.simulated",
    { title: duration && `On the bench this would take ${duration}.` },
    "SIMULATED",
  );
}

export function readout(result, outcome) {
  return h(
    `div.readout.${result.trust}`,
    h(
      "div",
      h(
        "div.row",
        h("h1", result.name),
        (outcome.simulated || result.simulated) && simulatedTag(outcome),
      ),
      h(
        `div.answers.${result.answers.length > 2 ? "many" : ""}`,
        result.answers.length ? result.answers.map(answer) : figures(result),
      ),
      h(
        "p.hint",
        "Method: ",
        method(result.method),
        `${result.basis.slice(result.method.length)}.`,
      ),
      result.what_ifs.map((text) => h("p.hint", `Not in the ±: ${text}.`)),
    ),
    h(
      "div.trust",
      h("strong", term(result.trust)),
      h("p.hint", withTerms(sentence(result.meaning))),
    ),
  );
}

/** A device has no permittivity, so its first figures stand in the readout. */
function figures(result) {
  const shown = result.trust === "invalid" ? [] : result.details.slice(0, 4);
  return shown.map(([label, value]) =>
    h("div.answer", h("span.hint", withTerms(label)), h("span.value", value)),
  );
}

function answer({ label, value, truth }) {
  const [, main, rest] = value.match(/^(.*?)((?: [±(].*)?)$/);
  return h(
    "div.answer",
    h("span.symbol", term(label, label.replace(/[′″]/, ""))),
    h("span.hint", NAMES[label], rest.includes("±") && [", ", term("± at 95 %", "u")]),
    h("span.value", h("b", main), rest.startsWith(" (") ? h("small", rest.slice(2, -1)) : rest),
    truth && h("span.hint", `simulated truth ${truth}`),
  );
}
