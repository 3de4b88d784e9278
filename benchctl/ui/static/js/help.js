// Explanations, one click away: of a term, a method, a finding or a field.

import { about } from "./about.js";
import { button, dialog, fill, h, searchBox, sentence } from "./dom.js";

const { Terms, Methods, Findings } = about.explanations;
const GLOSSARY = new Map(
  Object.entries(Terms).flatMap(([term, text]) =>
    term
      .split(" = ")[0]
      .split(", ")
      .map((name) => [name.toLowerCase(), [term, text]]),
  ),
);
const WORDS = [...GLOSSARY.keys()].filter((one) => /^[\w -]{3,}$/.test(one));
const ANY_TERM = new RegExp(`(?<![\\w'-])(${WORDS.join("|")})(?![\\w'-])`, "i");

export function explain(title, text) {
  const all = button("link", "All terms, methods and findings", () => {
    shown.close();
    showHelp();
  });
  const shown = dialog(title, h("p", sentence(text)), h("p", all));
}

/** `words`, which open their explanation if there is one. */
export const explained = (words, title, text) =>
  text ? button("term", words, () => explain(title, text), { title: "What is this?" }) : words;

export const term = (words, name = words) =>
  explained(words, ...(GLOSSARY.get(name.toLowerCase()) ?? []));
export const findingCode = (code) => explained(code, code, Findings[code]);
export const method = (name) =>
  explained(name, name, Methods[name] ?? GLOSSARY.get(name.toLowerCase())?.[1]);

/** A text in which each term of the glossary is explained. */
export const withTerms = (text) =>
  text.split(ANY_TERM).map((part, at) => (at % 2 ? term(part) : part));

export function showHelp() {
  const entries = h("div.glossary");
  const search = searchBox("Search the help", show);
  function show() {
    const section = ([kind, table]) => {
      const found = Object.entries(table).filter((entry) => search.finds(entry));
      const lines = found.map(([name, text]) => [h("dt", name), h("dd", sentence(text))]);
      return found.length > 0 && [h("h2", kind), h("dl", lines)];
    };
    fill(entries, Object.entries(about.explanations).map(section));
  }
  show();
  dialog("Help", search.element, entries).classList.add("wide");
  search.element.focus();
}
