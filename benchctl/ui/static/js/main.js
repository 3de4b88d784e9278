// The page: three screens under one bar.

import { follow, onActivity } from "./activity.js";
import { complain, toast } from "./dom.js";
import { benchScreen } from "./screens/bench.js";
import { filesScreen } from "./screens/files.js";
import { sessionsScreen } from "./screens/sessions.js";
import { call } from "./server.js";

const byId = (id) => document.getElementById(id);
addEventListener("unhandledrejection", (event) => complain(event.reason));
follow((online) => byId("offline").toggleAttribute("hidden", online));

const about = await call("about");
const screens = {
  files: filesScreen(about),
  bench: benchScreen(about),
  sessions: sessionsScreen(about),
};
byId("folder").textContent = `Folder: ${about.folder.split(/[\\/]/).at(-1) || about.folder}`;
byId("folder").title = `${about.folder}\nbenchctl ${about.version}`;
byId("screens").append(...Object.values(screens).map((screen) => screen.element));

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
  byId("bench-status").hidden = !running;
  byId("bench-status").textContent = prompt ? "The bench is waiting for you" : `Running: ${title}`;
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
