// The page: three screens under one bar.

import { about } from "./about.js";
import { follow, onActivity } from "./activity.js";
import { button, complain, dialog, fill, h, toast } from "./dom.js";
import { showHelp } from "./help.js";
import { askDetails } from "./report.js";
import { benchScreen } from "./screens/bench.js";
import { filesScreen } from "./screens/files.js";
import { sessionsScreen } from "./screens/sessions.js";
import { call } from "./server.js";

const byId = (id) => document.getElementById(id);
const status = byId("bench-status");
addEventListener("unhandledrejection", (event) => complain(event.reason));
follow((online) => byId("offline")?.toggleAttribute("hidden", online));

const screens = { files: filesScreen(), bench: benchScreen(), sessions: sessionsScreen() };
fill(
  byId("tools"),
  button("", "Report details", askDetails),
  button("", "Help", showHelp),
  button("", "Quit", askToQuit),
);
byId("folder").textContent = `Folder: ${about.folder.split(/[\\/]/).at(-1) || about.folder}`;
byId("folder").title = `${about.folder}\nbenchctl ${about.version}`;
byId("screens").append(...Object.values(screens).map((screen) => screen.element));

function askToQuit() {
  const running = !status.hidden;
  const quit = async () => {
    await call("quit");
    const words = "Your files, your sessions and what you typed are kept. You can close this page.";
    fill(document.body, h("div.welcome", h("h1", "The console has ended"), h("p", words)));
  };
  dialog(
    "Quit the console?",
    running && h("p", "The bench will stop. What was measured is kept, and can be resumed."),
    h("div.row", button("primary", running ? "Stop and quit" : "Quit now", quit)),
  );
}

/** An address ends in #screen, or in #screen/what-to-open. */
function route() {
  const [wanted, ...rest] = location.hash.slice(1).split("/");
  const name = Object.hasOwn(screens, wanted) ? wanted : "files";
  for (const [key, screen] of Object.entries(screens)) screen.element.hidden = key !== name;
  for (const link of document.querySelectorAll(".top nav a"))
    link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  screens[name].enter(decodeURIComponent(rest.join("/")));
}
addEventListener("hashchange", route);
route();

onActivity(({ running, prompt, title }) => {
  status.hidden = !running;
  status.textContent = prompt ? "The bench is waiting for you" : `Running: ${title}`;
  document.title = prompt ? "● benchctl: waiting for you" : "benchctl";
});

// A file may be dropped anywhere, on any screen.
const hasFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener(
  "dragleave",
  (event) => event.relatedTarget || document.body.classList.remove("dragging"),
);
addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  const toBench = !screens.bench.element.hidden && screens.bench.takesFiles();
  if (!toBench) location.hash = "files";
  const folder = [...event.dataTransfer.items].some((one) => one.webkitGetAsEntry()?.isDirectory);
  if (folder) toast("Drop the files themselves, not their folder.");
  else screens[toBench ? "bench" : "files"].receive([...event.dataTransfer.files]);
});
