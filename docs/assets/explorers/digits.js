// Choose k, and compare the exact Fibonacci number with the float formula's answer.
import { build, fromUrl, quoted, toUrl } from "./shared.js";

const LIMIT = 100_000;

// F(k) and F(k + 1), by fast doubling.
function pair(k) {
  if (k === 0) return [0n, 1n];
  const [a, b] = pair(k >> 1);
  const [even, odd] = [a * (2n * b - a), a * a + b * b];
  return k % 2 ? [odd, even + odd] : [even, odd];
}

function floatFormula(k) {
  const [first, second] = [(1 + Math.sqrt(5)) / 2, (1 - Math.sqrt(5)) / 2];
  return Math.round((first ** k - second ** k) / (first - second));
}

function abridged(digits) {
  return digits.length > 24 ? `${digits.slice(0, 8)}…${digits.slice(-8)}` : digits;
}

export function mount(root) {
  const ui = build(root, `
    <div class="row">
      <label for="digits-k"><i>k</i></label>
      <input id="digits-k" data-part="k" type="text" inputmode="numeric" autocomplete="off">
      <input data-part="slider" type="range" min="0" max="150" aria-label="k, from 0 to 150">
    </div>
    <p data-part="error" role="alert"></p>
    <div data-part="results">
      <p class="heading"><i>A<sup>k</sup></i></p>
      <div class="matrix" data-part="matrix"><span></span><span></span><span></span><span></span></div>
      <p class="heading">Exact <i>F<sub>k</sub></i></p>
      <div class="digits" data-part="exact" tabindex="0"></div>
      <p class="heading">Float formula, in your browser</p>
      <div class="digits" data-part="float" tabindex="0"></div>
      <p data-part="verdict" role="status"></p>
    </div>`);

  function showFloat(k, exact) {
    const digits = String(exact);
    const size = `${digits.length.toLocaleString("en")} digit${digits.length > 1 ? "s" : ""}`;
    const value = floatFormula(k);
    if (!Number.isFinite(value)) {
      ui.float.textContent = "overflow";
      ui.verdict.textContent = `The exact value has ${size}, which is too large for a float.`;
      return;
    }
    const float = String(BigInt(value));
    // Once one digit is wrong, the rest are noise, even where they happen to agree.
    let good = 0;
    while (good < float.length && float[good] === digits[good]) good++;
    ui.float.textContent = float.slice(0, good);
    if (float === digits) {
      ui.verdict.textContent = `The formula is right, to all ${size}.`;
      return;
    }
    ui.float.appendChild(document.createElement("mark")).textContent = float.slice(good);
    ui.verdict.textContent = `Only the first ${good} of ${size} are right.`;
  }

  function update() {
    const text = ui.k.value.trim();
    const k = /^\d+$|^\d{1,3}(,\d{3})+$/.test(text) ? Number(text.replaceAll(",", "")) : NaN;
    const valid = k <= LIMIT;
    ui.results.hidden = !valid;
    ui.k.setAttribute("aria-invalid", !valid);
    ui.error.textContent = valid
      ? ""
      : `k must be a whole number from 0 to ${LIMIT.toLocaleString("en")}, not ${quoted(text)}.`;
    if (!valid) return;

    const [exact, next] = pair(k);
    ui.slider.value = k;
    ui.exact.textContent = exact;
    [next, exact, exact, next - exact].forEach((entry, i) => {
      ui.matrix.children[i].textContent = abridged(String(entry));
    });
    showFloat(k, exact);
    return k;
  }

  function change() {
    const k = update();
    if (k !== undefined) toUrl({ k });
  }

  ui.k.addEventListener("input", change);
  ui.slider.addEventListener("input", () => {
    ui.k.value = ui.slider.value;
    change();
  });
  ui.k.value = fromUrl("k", "100");
  update();
}
