// How the text in a form is read, shown under it while the reader types.
import { Stopped, engine } from "./engine.js";
import { element, notesOf, typeset } from "./forms.js";

const PAUSE = 250; // milliseconds without a key

function nodesOf(reply, caption) {
  if (reply.refused) return [element("p", `Not read yet: ${reply.refused.split("\n")[0]}`, { className: "caption" })];
  const question = element("p", `Asked: ${reply.question}`);
  const nodes = [element("p", caption, { className: "caption" }), typeset(reply.html)];
  return [...nodes, ...(reply.question ? [question] : []), ...notesOf(reply)];
}

export class Reading {
  #timer;
  #asking;

  // The first of the fields holds the text. `onShown` is called when its reading appears.
  constructor(holder, fields, caption, onShown) {
    Object.assign(this, { holder, fields, caption, onShown });
    for (const field of fields) field.addEventListener("input", () => this.#typed());
  }

  clear() {
    this.#cancel();
    this.holder.hidden = true;
  }

  #cancel() {
    clearTimeout(this.#timer);
    this.#asking?.abort();
  }

  #typed() {
    this.#cancel();
    if (this.fields[0].value.trim()) this.#timer = setTimeout(() => this.#read(), PAUSE);
    else this.clear();
  }

  async #read() {
    if (!this.holder.isConnected) return;
    const { signal } = (this.#asking = new AbortController());
    const request = { action: "read", ...Object.fromEntries(this.fields.map((field) => [field.name, field.value])) };
    try {
      const reply = await engine.ask(request, signal);
      this.holder.replaceChildren(...nodesOf(reply, this.caption));
      this.holder.hidden = false;
      this.onShown();
    } catch (error) {
      if (!(error instanceof Stopped)) this.clear(); // solving will say what is wrong
      else if (!signal.aborted) this.#typed(); // it gave way to other work
    }
  }
}
