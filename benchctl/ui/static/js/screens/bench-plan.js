// What a run will ask for, as a card for each connection.

import { button, h } from "../dom.js";
import { hookupDrawing } from "../hookup-drawing.js";

const MOST_CARDS = 12;

export function planCards(stages) {
  const all = connections(stages);
  const showAll = () => rest.replaceWith(...all.map(planCard).slice(MOST_CARDS));
  const rest = h("li.card", button("link", `Show the other ${all.length - MOST_CARDS}`, showAll));
  return [all.slice(0, MOST_CARDS).map(planCard), all.length > MOST_CARDS && rest];
}

/** The stages that need something connected, each with the number of sweeps that it gives. */
function connections(stages) {
  const found = [];
  for (const stage of stages) {
    if (stage.instruction || found.length === 0) found.push({ ...stage, sweeps: 0 });
    found.at(-1).sweeps += 1;
  }
  return found;
}

function planCard({ name, instruction, connection, sweeps }, at) {
  const heading = h(
    "div.row",
    h("span.number", `${at + 1}`),
    h("b.grow", name),
    sweeps > 1 && h("span.tag", `${sweeps} sweeps`),
  );
  return h("li.card", heading, hookupDrawing(connection), h("p.hint", instruction));
}
