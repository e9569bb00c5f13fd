// The solver's forms. Text from the reader or the address only ever reaches a field or a text node.
import { engine } from "./engine.js";
import { Feedback, TEXT, copy, element, loadStyles, markOf, showCost, typeset } from "./forms.js";
import { Reading } from "./reading.js";

const LONGEST = 5000; // digits that are shown; a longer number is offered as a file

const drafts = new Map(); // by page and box, what was typed and not sent, for a reader who comes back

const EXAMPLES = '<div class="line examples" role="group" aria-label="Examples" hidden><span>Examples</span></div>';
const READING = '<div class="reading" role="group" aria-label="How your text is read" hidden></div>';
const PROBLEM = (id) => `${EXAMPLES}
  <form data-action="solve">
    <label for="${id}-problem">A recurrence, a system, a matrix or a list of terms, and any questions</label>
    <textarea id="${id}-problem" name="problem" rows="2" ${TEXT} required></textarea>
    <div class="line">
      <button class="main">Solve</button>
      <select name="method" aria-label="Method">
        <option value="">Method: as the problem suggests</option>
        <option value="matrix">Method: the matrix</option>
        <option value="characteristic">Method: characteristic equation</option>
      </select>
      <span class="cost"></span>
    </div>
  </form>${READING}
  <section class="solution steps" aria-label="Answer" hidden></section>
  <div class="line tools" hidden>
    <button data-copy="latex">Copy LaTeX</button><button data-copy="markdown">Copy Markdown</button>
    <button data-copy="link">Copy a link</button><button data-print>Print</button>
    <span role="status"></span>
  </div>
  <details>
    <summary>Check your own answer, or get one term</summary>
    <form data-action="check">
      <label for="${id}-formula">Your answer, or a formula if nothing is asked. Checking it does not show the solution.</label>
      <div class="line"><input id="${id}-formula" name="formula" ${TEXT} required><button>Check</button></div>
    </form>
    <form data-action="term">
      <label for="${id}-index">The index of an exact term, such as 100 or 10^5</label>
      <div class="line"><input id="${id}-index" name="index" ${TEXT} required><button>Get the term</button></div>
    </form>
  </details>
  <section class="solution steps working" aria-label="Working" hidden></section>`;
const IDENTITY = (id) => `${EXAMPLES}
  <form data-action="prove">
    <label for="${id}-claim">An identity. F, L and φ are known.</label>
    <textarea id="${id}-claim" name="claim" rows="2" ${TEXT} required></textarea>
    <label for="${id}-where">Definitions of any other sequences, matrices or numbers</label>
    <input id="${id}-where" name="where" ${TEXT}>
    <div class="line"><button class="main">Prove</button><span class="cost"></span></div>
  </form>${READING}`;

function term({ label, text, html }) {
  const shown = html ? typeset(html) : element("p", text, { className: "digits" });
  if (!(text?.length > LONGEST)) return [element("p", `${label} is`), shown];
  shown.textContent = `${text.slice(0, 40)} … ${text.slice(-40)}`;
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  const link = element("a", `Save all ${text.length.toLocaleString("en")} characters`, { href, download: "term.txt" });
  return [element("p", `${label} is`), shown, link];
}

class Solver {
  constructor(root, id) {
    // The page lists the examples, each as a name and then its fields.
    const examples = [...root.querySelectorAll("li:has(code)")].map((item) => {
      const values = [...item.querySelectorAll("code")].map((code) => code.textContent);
      const before = new Range();
      before.setStart(item, 0);
      before.setEndBefore(item.querySelector("code"));
      return { name: String(before).trim().replace(/:$/, "") || values[0], values };
    });
    const isIdentity = root.dataset.solver === "identity";
    root.innerHTML = (isIdentity ? IDENTITY : PROBLEM)(id);
    Object.assign(this, { root, main: root.querySelector("form"), id });
    this.fields = Object.fromEntries([...root.querySelectorAll("[name]")].map((each) => [each.name, each]));
    this.names = [...this.main.querySelectorAll("[name]")].map((each) => each.name);

    showCost(this.part(".cost"));
    this.feedbacks = [...root.querySelectorAll("form")].map((form) => this.#wire(form));
    const caption = isIdentity ? "Read as follows, and not yet proved" : "Read as follows";
    const typed = [...this.main.querySelectorAll("textarea, input")];
    this.reading = new Reading(this.part(".reading"), typed, caption, () => this.#outdate());
    for (const { name, values } of examples) {
      const onclick = () => this.fill(values);
      this.part(".examples").append(element("button", name, { type: "button", onclick }));
      this.part(".examples").hidden = false;
    }
    const keepDraft = () => drafts.set(this.#place, this.names.map((name) => this.fields[name].value));
    for (const field of typed) field.addEventListener("input", keepDraft);
    this.fields.method?.addEventListener("change", () => this.link && this.main.requestSubmit());
    for (const button of root.querySelectorAll("[data-copy]")) button.onclick = () => this.#copy(button.dataset.copy);
    root.querySelector("[data-print]")?.addEventListener("click", () => print());
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  // A draft belongs to the address at which it was typed, so a link to another problem wins.
  get #place() {
    const linked = new URLSearchParams(location.search).get(this.names[0]);
    return [location.pathname, this.id, this.names[0], linked].join(" ");
  }

  // Take up the reader's unsent text, or else what a link asks.
  open(query) {
    const linked = this.names.map((name) => query.get(name));
    if (linked[0] && !drafts.has(this.#place)) this.fill(linked);
    else this.enter(drafts.get(this.#place) ?? linked);
  }

  fill(values) {
    this.enter(values);
    this.main.requestSubmit();
  }

  enter(values) {
    this.names.forEach((name, i) => (this.fields[name].value = values[i] ?? ""));
    if (this.fields.method?.selectedIndex < 0) this.fields.method.value = ""; // a link named no method
  }

  // The text has a new reading, so what was said of it no longer holds.
  #outdate() {
    this.feedbacks[0].outcome.replaceChildren();
    if (this.part(".solution:not([hidden])")) {
      this.part(".reading").append(element("p", "The solution below is for the earlier text.", { className: "caption" }));
    }
  }

  #wire(form) {
    const feedback = new Feedback(form, this.fields, form.querySelector("button"));
    form.onsubmit = (event) => {
      event.preventDefault();
      if (this.main.reportValidity()) this.#run(form, feedback);
    };
    form.querySelector("textarea")?.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    });
    return feedback;
  }

  #run(form, feedback) {
    const request = { action: form.dataset.action };
    for (const each of [this.main, form]) {
      for (const field of each.querySelectorAll("[name]")) request[field.name] = field.value;
    }
    if (form === this.main) this.#forget(request);
    feedback.run(request, (reply) => this.#shown(form, reply), () => form.requestSubmit());
  }

  // A new problem: the address follows it, and nothing said about the last one stays.
  #forget(request) {
    drafts.delete(this.#place);
    const url = new URL(location.href);
    for (const name of this.names) {
      if (request[name]) url.searchParams.set(name, request[name]);
      else url.searchParams.delete(name);
    }
    history.replaceState(history.state, "", url);
    for (const each of [this.reading, ...this.feedbacks]) each.clear();
    for (const each of this.root.querySelectorAll(".solution, .tools")) each.hidden = true;
    this.link = url.href;
  }

  #shown(form, reply) {
    if (reply.reason) return markOf(reply);
    if (reply.false) return [element("p", "False.", { className: "wrong" }), element("p", reply.false)];
    if (reply.terms) return reply.terms.flatMap(term);
    if (form.dataset.action === "solve") return this.#solved(reply);
    return [element("p", "Proved.", { className: "right" }), typeset(reply.html)];
  }

  #solved(reply) {
    this.reply = reply;
    const answer = Object.assign(this.part(".solution"), { innerHTML: reply.html, hidden: false });
    Object.assign(this.part(".working"), { innerHTML: reply.working, hidden: !reply.working });
    this.part(".tools [role]").textContent = "";
    this.part(".tools").hidden = false;
    // On a phone it would arrive out of sight. A reader who has moved on is not brought back.
    const isBelow = answer.getBoundingClientRect().top > 0.8 * innerHeight;
    if (isBelow && this.root.contains(document.activeElement)) answer.scrollIntoView({ block: "nearest" });
    return [element("p", "Solved. The answer is below.", { className: "spoken" })];
  }

  #copy(what) {
    copy(what === "link" ? this.link : this.reply[what], this.part(".tools [role]"));
  }
}

async function practise(root, id, ownsAddress) {
  const stock = engine.ask({ action: "stock" }, new AbortController().signal);
  const [{ Practice }, { cards }] = await Promise.all([import("./practice.js"), stock]);
  new Practice(root, id, cards, ownsAddress);
}

export async function mount(roots, manifest) {
  engine.serve(manifest);
  await loadStyles();
  for (const root of roots.filter((each) => each.isConnected)) {
    const kind = root.dataset.solver;
    const place = roots.filter((each) => each.dataset.solver === kind).indexOf(root);
    const id = `${kind === "practice" ? kind : "solver"}${place || ""}`;
    root.classList.add("solver");
    if (kind === "practice") {
      const fail = () => root.prepend("The problems could not be loaded. Reload the page to try again.");
      const ownsAddress = !place && !roots.some((each) => each.dataset.solver === "problem");
      practise(root, id, ownsAddress).then(() => root.classList.add("live"), fail);
      continue;
    }
    // A link is for the first box of its kind.
    new Solver(root, id).open(new URLSearchParams(place ? "" : location.search));
    root.classList.add("live");
  }
}
