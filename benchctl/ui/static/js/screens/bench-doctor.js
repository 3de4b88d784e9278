// What `doctor` found: each command of the driver, and whether the analyser took it.

import { fill, h, table } from "../dom.js";
import { notice, problem } from "../findings.js";
import { jobFrame } from "./bench-frame.js";

const TONES = { ok: "sound", refused: "invalid", unavailable: "doubtful" };

export function doctorPane() {
  const report = h("div.findings");
  const help = h(
    "section",
    h(
      "p",
      "The doctor tries every command that benchctl sends to this analyser, and makes one short sweep. Use it before the first run on a new bench.",
    ),
  );
  const frame = jobFrame(help, report);

  function show(state) {
    frame.show(state);
    fill(
      report,
      state.examination
        ? examination(state.examination)
        : state.running && notice("note", "Wait", "Trying each command…"),
    );
  }
  return { element: frame.element, show };
}

function examination({ identity, trials, passed, verdict, problem: stopped, transcript }) {
  const refused = trials.filter((one) => one.status === "refused");
  const row = ({ status, key, command, reason, unconfirmed }) => [
    h(`span.tag.${TONES[status] ?? ""}`, status),
    key,
    [
      h("code", command),
      h("p.hint", reason),
      unconfirmed && h("p.hint", `Unconfirmed: ${unconfirmed}`),
    ],
  ];
  const mend = "The command below prints a driver file in which you can correct them.";
  return [
    passed && notice("sound", "Passed", verdict),
    stopped && problem(stopped),
    refused.length > 0 &&
      problem(`The analyser refused: ${refused.map((one) => one.key).join(", ")}. ${mend}`),
    identity &&
      trials.length > 0 &&
      h(
        "div.card",
        h("h2", identity),
        table(
          ["Status", "Purpose", "Command"],
          [...refused, ...trials.filter((one) => !refused.includes(one))].map(row),
        ),
      ),
    transcript.length > 0 &&
      h(
        "details.card",
        h("summary", "The whole exchange"),
        h("pre.transcript", transcript.join("\n")),
      ),
  ];
}
