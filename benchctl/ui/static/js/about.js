// What the console says about itself, and what was typed in its folder.

import { complain } from "./dom.js";
import { call, latest } from "./server.js";

export const about = await call("about");
export const SLAB = "extract";

/**
 * What the user entered. The console keeps it in the folder, so it is there on any day and port.
 * `adopt(theirs)`, if it is given, takes into the state what another tab has just kept.
 */
export function memory(name, fresh, adopt) {
  const state = { ...fresh, ...about.memory[name] };
  const tabs = new BroadcastChannel(name);
  let kept = JSON.stringify(state);
  let adopting = false;
  tabs.addEventListener("message", ({ data }) => {
    if (!adopt) return;
    adopting = true;
    adopt(JSON.parse(data));
    [kept, adopting] = [JSON.stringify(state), false];
  });
  const send = latest(() => call("remember", { name, state }));
  async function remember() {
    if (adopting || JSON.stringify(state) === kept) return;
    kept = JSON.stringify(state);
    tabs.postMessage(kept);
    await send().catch((error) => {
      kept = null;
      complain(new Error(`What you typed could not be kept: ${error.message}`));
    });
  }
  return [state, remember];
}
