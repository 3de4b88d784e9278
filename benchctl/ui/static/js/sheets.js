// The tabs of an outcome that hold tables, not plots.

import { h, sentence, table } from "./dom.js";
import { findingCode, method, withTerms } from "./help.js";

const section = (title, ...content) => h("section", h("h2", title), content);
const facts = (title, rows) =>
  rows.length > 0 &&
  section(
    title,
    table(
      null,
      rows.map(([label, text]) => [withTerms(label), text]),
    ),
  );

export function uncertaintySheet({ budget, what_ifs: whatIfs }) {
  const size = (text, share) =>
    h(
      "span.share",
      text,
      h("meter", { value: share, title: `${Math.round(100 * share)} % of the variance` }),
    );
  const rows = budget.terms.map((term) => [
    withTerms(term.name),
    ...term.sizes.map((text, at) => size(text, term.shares[at])),
  ]);
  const combined = ["combined", ...budget.combined].map((text) => h("b", text));
  const omitted = [...whatIfs, ...budget.not_included];
  return [
    section(
      "Where the ± comes from",
      table(["Source", ...budget.quantities], [...rows, combined]),
      h(
        "p.hint",
        "Each is one standard uncertainty of the median; the 95 % interval is 1.96 times the combined one. A bar is the share of the variance.",
      ),
    ),
    omitted.length > 0 &&
      section(
        "Not in the ±",
        h(
          "ul",
          omitted.map((text) => h("li", sentence(text))),
        ),
      ),
  ];
}

export function detailsSheet(outcome, result) {
  return [
    result && facts("Set-up and figures", result.details),
    outcome.sections.map((one) => facts(one.title, one.details)),
    facts("Provenance", outcome.provenance),
  ];
}

/** `open(index)` shows one of the results. */
export function comparisonSheet(outcome, open) {
  const [heading, ...rows] = outcome.comparison;
  const cell = (text, column, row) => {
    if (heading[column] === "Trust" && text) return h(`span.tag.${text}`, text);
    if (heading[column] === "Method") return method(text);
    if (heading[column] === "Findings")
      return text.split(", ").map((code, at) => [at > 0 && ", ", findingCode(code)]);
    if (text.includes(" (median ")) return text.split(/ (?=\()/).map((part) => h("div", part));
    return column === 0 && row < outcome.results.length
      ? h("button.link", { onclick: () => open(row) }, text)
      : text;
  };
  const body = rows.map((cells, row) => cells.map((text, column) => cell(text, column, row)));
  const spread = (column) => rows.some((cells) => cells[column].includes(" ± "));
  const headed = heading.map((text, column) => (spread(column) ? `${text} (± at 95 %)` : text));
  return h("div.card.comparison", table(headed, body));
}
