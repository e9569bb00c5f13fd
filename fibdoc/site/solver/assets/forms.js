// What every box shares. Text from the reader or the address only ever reaches a field or a text node.
import { Stopped, engine } from "./engine.js";

export const TEXT = 'autocomplete="off" autocapitalize="off" spellcheck="false"';
const FEEDBACK = `
  <div class="line busy" hidden>
    <progress aria-label="Progress"></progress><span role="status"></span><button type="button">Stop</button>
  </div>
  <div class="outcome" aria-live="polite"></div>`;

export function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

// Markup that the package wrote. What the reader typed is inside it as mathematics, or escaped.
export function typeset(html) {
  return element("div", "", { innerHTML: html });
}

// Instant navigation takes the sheet away again at each page.
export function loadStyles() {
  const href = new URL("solver.css", import.meta.url).href;
  if ([...document.styleSheets].some((sheet) => sheet.href === href)) return;
  const sheet = element("link", "", { rel: "stylesheet", href });
  return new Promise((resolve) => document.head.append(Object.assign(sheet, { onload: resolve, onerror: resolve })));
}

// Keep a line saying what the engine costs, or how far it has got.
export function showCost(line) {
  const { megabytes, runtime } = engine.manifest;
  const status = new Text();
  line.append(status, " ", element("a", "Licences", { href: `${runtime}licences.txt` }));
  engine.watch(() => {
    status.data = {
      off: `It runs in your browser, after one download of ${megabytes} MB.`,
      downloading: `Downloading the solver: ${Math.floor(100 * engine.progress)}% of ${megabytes} MB.`,
      starting: "The solver is starting in your browser.",
      ready: "The solver is ready in your browser.",
    }[engine.state];
  });
}

export function markOf({ right, reason }) {
  const mark = element("p", ` ${reason}`);
  mark.prepend(element("span", right ? "Right." : "Not right.", { className: right ? "right" : "wrong" }));
  return [mark];
}

export function notesOf({ notes }) {
  const list = element("ul", "", { className: "notes", ariaLabel: "Notes" });
  list.append(...notes.map((note) => element("li", note)));
  return notes.length ? [list] : [];
}

export async function copy(text, status) {
  try {
    await navigator.clipboard.writeText(text);
    status.textContent = "Copied.";
  } catch {
    const field = element("textarea", "", { value: text, readOnly: true, ariaLabel: "Text to copy" });
    status.replaceChildren("Copy this: ", field);
    field.select();
  }
}

// Select the character that a refusal names. Python counts code points, and fields do not.
function pointAt(field, message) {
  const place = message.match(/\(at character (\d+)\)/);
  field.setAttribute("aria-invalid", "true");
  field.focus();
  if (!place) return;
  const [start, end] = [place[1] - 1, +place[1]].map((n) => [...field.value].slice(0, n).join("").length);
  field.setSelectionRange(start, end);
}

// The progress of a request, and then its outcome. Both go at the end of `holder`.
export class Feedback {
  #asking;

  constructor(holder, fields, home) {
    holder.insertAdjacentHTML("beforeend", FEEDBACK);
    const [busy, outcome] = [...holder.children].slice(-2);
    Object.assign(this, { fields, home, busy, outcome }); // focus goes `home` from a button that goes
    busy.querySelector("button").onclick = () => {
      this.#asking.abort();
      engine.rest();
    };
    engine.watch(() => this.#progress());
  }

  // `shown` makes nodes of the reply, and `again` repeats all this.
  async run(request, shown, again) {
    this.clear();
    const asking = (this.#asking = new AbortController());
    for (const field of Object.values(this.fields)) field.removeAttribute("aria-invalid");
    this.busy.hidden = false;
    const [reply, error] = await engine.ask(request, asking.signal).then((reply) => [reply], (error) => [undefined, error]);
    if (this.#asking !== asking) return; // a newer request has this place now
    if (this.busy.contains(document.activeElement)) this.home.focus();
    this.busy.hidden = true;
    if (error) this.outcome.replaceChildren(...this.#failure(error, again));
    else this.outcome.replaceChildren(...notesOf(reply), ...(reply.refused ? this.#refusal(reply, again) : shown(reply)));
  }

  // Forget what was said, and drop any request that is still to be answered.
  clear() {
    this.#asking?.abort();
    this.#asking = undefined;
    this.busy.hidden = true;
    this.outcome.replaceChildren();
  }

  #progress() {
    const [bar, status] = this.busy.children;
    if (engine.state === "downloading") bar.value = engine.progress;
    else bar.removeAttribute("value");
    const text = { downloading: "Downloading the solver…", starting: "Starting Python…" }[engine.state] ?? "Working…";
    if (status.textContent !== text) status.textContent = text;
  }

  // The message, and a button for each text that it offers, which asks again with that text.
  #refusal({ refused, field: name, offers }, again) {
    const field = this.fields[name];
    if (field) pointAt(field, refused);
    const row = element("div", "", { className: "line offers", hidden: !(field && offers.length) });
    for (const [caption, text] of offers) {
      const onclick = () => {
        field.value = text;
        this.home.focus();
        again();
      };
      row.append(element("button", `Read it as ${caption}`, { type: "button", onclick }));
    }
    return [element("pre", refused, { className: "refusal", tabIndex: 0 }), row];
  }

  #failure(error, again) {
    if (error instanceof Stopped) return [element("p", "Stopped.")];
    const text =
      error.message === "download"
        ? "The solver could not be downloaded. Check your connection. If it keeps failing, reload the page. "
        : `The solver failed: ${error.message.trim().split("\n").pop()} `;
    return [element("p", text, { className: "wrong" }), element("button", "Try again", { type: "button", onclick: again })];
  }
}
