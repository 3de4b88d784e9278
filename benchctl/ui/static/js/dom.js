// Building elements. Text only ever becomes a text node, so no name can be read as markup.

const SVG = "http://www.w3.org/2000/svg";

/** An element from "tag.class.class", then optionally its attributes, then its children. */
export const h = (name, ...rest) => build((tag) => document.createElement(tag), name, rest);
export const svg = (name, ...rest) =>
  build((tag) => document.createElementNS(SVG, tag), name, rest);

function build(create, name, rest) {
  const [tag, ...classes] = name.split(".");
  const element = create(tag);
  element.classList.add(...classes.filter(Boolean));
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key.startsWith("aria-") && value != null) element.setAttribute(key, value);
    else if (value != null && value !== false)
      element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, rest);
}

/** Replace the children. Lists are flattened, and what is false or empty is left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

/** As `fill`, for a list that is drawn again: the keyboard stays at the same place in it. */
export function refill(element, ...children) {
  const controls = () => [...element.querySelectorAll("button, input")];
  const at = controls().indexOf(document.activeElement);
  fill(element, children);
  controls()[at]?.focus({ preventScroll: true });
  return element;
}

/** A button that is busy until its action ends, and shows what went wrong. */
export function button(name, label, action, attributes = {}) {
  const element = h(`button.${name}`, { type: "button", ...attributes }, label);
  element.addEventListener("click", async () => {
    const done = action();
    if (!(done instanceof Promise)) return;
    element.disabled = true;
    element.setAttribute("aria-busy", "true");
    await done.catch(complain);
    element.disabled = false;
    element.removeAttribute("aria-busy");
  });
  return element;
}

export function table(heading, rows) {
  const line = (cells) =>
    h(
      "tr",
      cells.map((cell, at) => h(heading || at ? "td" : "th", cell)),
    );
  const head =
    heading &&
    h(
      "thead",
      h(
        "tr",
        heading.map((cell) => h("th", cell)),
      ),
    );
  return h("table", head, h("tbody", rows.map(line)));
}

/** A window over the page. It is thrown away when it closes. */
export function dialog(title, ...content) {
  const close = button("remove", "×", () => element.close(), { "aria-label": "Close" });
  const element = h(
    "dialog",
    { "aria-label": title, onclose: () => element.remove() },
    h("header.heading", h("h1.grow", title), close),
    content,
  );
  document.body.append(element);
  element.showModal();
  return element;
}

/** A box to type in, and a test of whether some texts hold each of its words. */
export function searchBox(label, changed) {
  const element = h("input", {
    type: "search",
    placeholder: label,
    "aria-label": label,
    oninput: changed,
  });
  function finds(...texts) {
    const text = texts.flat().join(" ").toLowerCase();
    const words = element.value.toLowerCase().split(/\s+/);
    return words.every((word) => text.includes(word));
  }
  return { element, finds };
}

export function toast(message) {
  const toasts = document.getElementById("toasts");
  if ([...toasts.children].some((one) => one.textContent === message)) return;
  const note = h("p", { onclick: () => note.remove() }, message);
  toasts.append(note);
  setTimeout(() => note.remove(), 9000);
}

export const complain = (error) => toast(sentence(error.message));

/** A message of the command line's, which starts small, as a sentence. A file's name stays. */
export const sentence = (text) =>
  text.replace(/^[a-z](?=[a-z']*\s)/, (first) => first.toUpperCase());

export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** The strip that shows the command which does the same as the view. */
export function commandStrip() {
  const code = h("code");
  const copy = button("small", "Copy", async () => {
    await navigator.clipboard.writeText(code.textContent);
    toast("Copied. Run it in the console's folder.");
  });
  const element = h("footer.command", h("span", "Same as"), code, copy);
  const show = (command) => {
    code.textContent = code.title = command ?? "";
    element.hidden = !command;
  };
  return { element, show };
}
