// During a run: the latest result, the table so far, and a series' plots.

import { button, complain, fill, h } from "../dom.js";
import { findingsByKind, notice } from "../findings.js";
import { readout } from "../outcome.js";
import { Plots } from "../plot.js";
import { comparisonSheet } from "../sheets.js";

/** `ask(request)` answers the prompt with a request, and `correct()` goes to that form. */
export function boardView(ask, correct) {
  const [words, table, plots] = [h("div.findings"), h("div"), new Plots()];
  const charts = h("div.card.views", plots.element);
  const element = h("div.outcome.board", words, charts, table);

  function show({ board, check, prompt, simulated, more }) {
    const { latest, failures } = board;
    const remedies = (name) =>
      prompt?.requests
        ? [
            button("small", `Measure ${name} again`, () => ask({ kind: "again", name })),
            more?.slabs && button("small", "Change the thickness…", () => correct(name)),
          ]
        : [];
    const verify = button("small", "Verify it now", () => ask({ kind: "verify" }));
    fill(
      words,
      latest && [
        readout(latest, { simulated }),
        latest.verdicts.map((one) =>
          notice(one.passed ? "sound" : "invalid", one.passed ? "PASS" : "FAIL", ` ${one.text}`),
        ),
        findingsByKind(latest.findings),
      ],
      latest?.needs_attention && h("div.row", remedies(latest.sample ?? latest.name)),
      failures.map(({ source, message }) =>
        notice("invalid", "No result", `${source}: ${message}`, remedies(source)),
      ),
      check && notice("note", "Drift", check, prompt?.requests ? [verify] : []),
    );
    fill(table, board.table && comparisonSheet({ comparison: board.table, results: [] }));
    charts.hidden = board.charts.length === 0;
    plots.show(board.charts).catch(complain);
  }
  return { element, show };
}
