// A practice box. Its first problems were typeset by the build, so they need no engine.
import { engine } from "./engine.js";
import { Feedback, TEXT, copy, element, markOf, showCost, typeset } from "./forms.js";

const PRACTICE = (id) => `
  <div class="line">
    <label for="${id}-kind">Kind</label><select id="${id}-kind"></select>
    <button type="button" data-do="next">Another problem</button>
  </div>
  <div class="fetching"></div>
  <section class="posed" aria-label="The problem" aria-live="polite" tabindex="-1"></section>
  <form data-action="check">
    <label for="${id}-answer">Your answer</label>
    <div class="line"><input id="${id}-answer" ${TEXT} required><button class="main">Check</button></div>
    <p class="cost"></p>
  </form>
  <div class="line tools">
    <button type="button" data-do="hint">Hint</button><button type="button" data-do="solve">Show the solution</button>
    <button type="button" data-do="link">Copy a link</button><span role="status"></span>
  </div>
  <section class="hints" aria-label="Hints" aria-live="polite"></section>
  <div class="helping"></div>
  <section class="solution" aria-label="Solution" tabindex="-1" hidden></section>`;

export class Practice {
  // If the address is not its own, as beside a solver's box, it neither reads nor writes that.
  constructor(root, id, stock, ownsAddress) {
    root.innerHTML = PRACTICE(id);
    Object.assign(this, { root, stock, ownsAddress, seen: new Set() });
    [this.kind, this.answer] = [this.part("select"), this.part("input")];
    for (const [kind, title] of new Map(this.stock.map((card) => [card.kind, card.title]))) {
      this.kind.append(new Option(title, kind));
    }
    this.fetching = new Feedback(this.part(".fetching"), {}, this.kind);
    this.marking = new Feedback(this.part("form"), { formula: this.answer }, this.answer);
    this.helping = new Feedback(this.part(".helping"), {}, this.answer);
    showCost(this.part(".cost"));

    this.kind.onchange = () => this.next();
    for (const button of root.querySelectorAll("[data-do]")) button.onclick = () => this[button.dataset.do]();
    this.part("form").onsubmit = (event) => {
      event.preventDefault();
      this.check();
    };
    this.part("[data-do=link]").hidden = !ownsAddress;
    this.open(new URLSearchParams(ownsAddress ? location.search : ""));
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  // The address may name a kind, and may carry a problem.
  open(query) {
    const problem = query.get("problem");
    const stocked = this.stock.find((card) => card.problem === problem);
    this.kind.value = stocked?.kind ?? query.get("kind");
    if (this.kind.selectedIndex < 0) this.kind.selectedIndex = 0;
    if (stocked) return this.show(stocked);
    if (!problem) return this.next();
    this.show({ problem }); // as text, until the engine has typeset it
    this.#ask(this.fetching, { action: "card", problem }, (card) => (this.#pose(card), []));
  }

  next() {
    const stocked = this.stock.find((card) => card.kind === this.kind.value && !this.seen.has(card.problem));
    if (stocked && !(this.card && engine.state === "ready")) {
      this.fetching.clear();
      return this.show(stocked);
    }
    const [seed] = crypto.getRandomValues(new Uint32Array(1));
    this.#ask(this.fetching, { action: "exercise", kind: this.kind.value, seed }, (card) => {
      if (card.problem === this.card.problem) this.next();
      else this.show(card);
      return [];
    });
  }

  // A new problem: the address follows it, and nothing said about the last one stays.
  show(card) {
    for (const feedback of [this.marking, this.helping]) feedback.clear();
    this.seen.add(card.problem);
    this.answer.value = "";
    this.answer.removeAttribute("aria-invalid");
    this.part(".hints").replaceChildren();
    this.part(".solution").hidden = true;
    this.part(".tools [role]").textContent = "";
    this.#pose(card);
    if (!this.ownsAddress || !this.root.isConnected) return; // the reader may be on another page by now
    const url = new URL(location.href);
    url.searchParams.set("kind", this.kind.value);
    url.searchParams.set("problem", card.problem);
    history.replaceState(history.state, "", (this.address = url.href));
  }

  #pose(card) {
    this.card = card;
    const question = element("p", card.question, { className: "question" });
    this.part(".posed").replaceChildren(...(card.html ? [typeset(card.html), question] : [element("p", card.problem)]));
    this.part("form label").textContent = card.form ? `Your answer: ${card.form}` : "Your answer";
  }

  check() {
    const request = { action: "check", problem: this.card.problem, formula: this.answer.value };
    this.#ask(this.marking, request, (reply) => {
      const onclick = () => (this.part(".posed").focus(), this.next());
      return [...markOf(reply), ...(reply.right ? [element("button", "Next problem", { type: "button", onclick })] : [])];
    }, () => this.check());
  }

  hint() {
    const hints = this.part(".hints");
    const add = (card) => {
      const next = card.hints[hints.children.length];
      if (next) hints.append(typeset(next));
      return hints.children.length < card.hints.length ? [] : [element("p", "That is all the working.")];
    };
    if (this.card.hints) this.helping.outcome.replaceChildren(...add(this.card));
    else this.#ask(this.helping, { action: "card", problem: this.card.problem }, (card) => (this.#pose(card), add(card)));
  }

  solve() {
    this.#ask(this.helping, { action: "solution", problem: this.card.problem }, ({ html }) => {
      Object.assign(this.part(".solution"), { innerHTML: html, hidden: false }).focus();
      return [];
    });
  }

  link() {
    copy(this.address, this.part(".tools [role]"));
  }

  #ask(feedback, request, shown, again = () => this.#ask(feedback, request, shown)) {
    feedback.run(request, shown, again);
  }
}
