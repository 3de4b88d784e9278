// Findings, and other messages that look like them.

import { h, sentence } from "./dom.js";
import { findingCode, withTerms } from "./help.js";

/**
 * `actions` are buttons that go beside it. Advice names the command line's flags, and
 * `fieldLink(key)` may give what to show in the place of one.
 */
function finding({ severity, heading, code, message, where, advice }, actions, fieldLink) {
  const linked = (part, at) => (at % 2 && fieldLink?.(part.slice(2).replaceAll("-", "_"))) || part;
  const repeated = actions.length > 0 && advice.startsWith("Try --");
  return h(
    `div.finding.${severity}`,
    h("b", heading),
    h("p", withTerms(message), where && ` At ${where}.`),
    h(
      "p.hint",
      !repeated && advice.split(/(--[a-z][a-z-]+)/).map(linked),
      " ",
      h("code", findingCode(code)),
    ),
    actions.length > 0 && h("div.actions", actions),
  );
}

/**
 * Of findings of one kind, such as each notch of a sweep, the first, with the rest folded into it.
 * `actions(code)` gives the buttons for a kind.
 */
export function findingsByKind(findings, actions = () => [], fieldLink = null) {
  const kinds = Map.groupBy(findings, ({ code, severity, advice }) =>
    [code, severity, advice].join(),
  );
  const line = ({ message, where }) => h("p", message, where && ` At ${where}.`);
  return [...kinds.values()].map(([first, ...rest]) => {
    const element = finding(first, actions(first.code), fieldLink);
    if (rest.length)
      element.append(h("details", h("summary", `${rest.length} more like it`), rest.map(line)));
    return element;
  });
}

/** `tone` is a severity, or "sound". */
export function notice(tone, title, text, actions = []) {
  return h(
    `div.finding.${tone}`,
    h("b", title),
    h("p", sentence(text)),
    actions.length > 0 && h("div.actions", actions),
  );
}

export const problem = (text) => notice("invalid", "Error", text);
