// The answer boxes in a lesson. This is loaded when one is first used.
import { engine } from "./engine.js";
import { Feedback, element, loadStyles, markOf } from "./forms.js";

const feedbacks = new WeakMap();

export async function check(box, manifest) {
  await loadStyles();
  engine.serve(manifest);
  const formula = box.querySelector("input");
  if (!feedbacks.has(box)) {
    const holder = box.appendChild(element("div", "", { className: "solver" }));
    feedbacks.set(box, new Feedback(holder, { formula }, formula));
  }
  const request = { action: "box", ...JSON.parse(box.dataset.box), formula: formula.value };
  feedbacks.get(box).run(request, markOf, () => check(box, manifest));
}
