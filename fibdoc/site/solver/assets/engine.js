// The window's one handle on the worker. It outlives a page where the theme navigates instantly.

const GRACE = 1000; // milliseconds that unwanted work may take, before its worker is thrown away

export class Stopped extends Error {}

const isReading = (job) => job.request.action === "read";
const keyOf = (request) => JSON.stringify(Object.entries(request).filter(([, value]) => value).sort());

class Engine {
  state = "off"; // then "downloading", unless it is cached, "starting" and "ready"
  progress = 0;
  #worker;
  #running;
  #waiting = [];
  #watchers = new Set();
  #mayWarm = true;

  // Serve the page that has this manifest, and forget what any page before it asked.
  serve(manifest) {
    if (manifest === this.manifest) return this;
    this.manifest = manifest;
    this.#watchers.clear();
    for (const job of this.#jobs) this.#drop(job);
    return this;
  }

  // Call this now, and whenever the state or the progress changes.
  watch(watcher) {
    this.#watchers.add(watcher);
    watcher();
  }

  // Start before anything is asked, unless the last download failed or was stopped.
  warm() {
    if (this.#mayWarm) this.#start();
  }

  // Give up a download that nothing is waiting for.
  rest() {
    if (this.state === "ready" || !this.#waiting.every(isReading)) return;
    this.#mayWarm = false;
    this.#discard();
  }

  // The reply, which the build may have made already. Rejects with `Stopped` once `signal` aborts.
  async ask(request, signal) {
    const built = await this.#built(request, signal);
    if (signal.aborted) throw new Stopped();
    return built ?? new Promise((resolve, reject) => this.#queue({ request, resolve, reject }, signal));
  }

  async #built(request, signal) {
    const example = this.manifest.examples.find((each) => keyOf(each.request) === keyOf(request));
    return example && fetch(example.url, { signal }).then((response) => response.json()).catch(() => undefined);
  }

  get #jobs() {
    return this.#running ? [this.#running, ...this.#waiting] : [...this.#waiting];
  }

  // A reading never starts the engine, and gives way to anything else.
  #queue(job, signal) {
    signal.addEventListener("abort", () => this.#drop(job));
    if (!isReading(job)) {
      for (const other of this.#jobs.filter(isReading)) this.#drop(other);
      this.#mayWarm = true;
      this.#start();
    }
    this.#waiting.push(job);
    this.#next();
  }

  #next() {
    if (this.state !== "ready" || this.#running || !this.#waiting.length) return;
    const job = (this.#running = this.#waiting.shift());
    if (isReading(job)) job.token = URL.createObjectURL(new Blob(["wanted"]));
    this.#worker.postMessage({ request: job.request, token: job.token });
  }

  // A reading stops by itself when its token goes. Other work cannot be interrupted.
  #drop(job) {
    job.reject(new Stopped());
    this.#waiting = this.#waiting.filter((each) => each !== job);
    if (job !== this.#running) return;
    URL.revokeObjectURL(job.token);
    setTimeout(() => {
      if (job !== this.#running) return;
      this.#discard();
      if (this.#waiting.length) this.#start();
    }, GRACE);
  }

  #start() {
    if (this.#worker) return;
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onerror = () => this.#fail(new Error("download"));
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.postMessage({ manifest: this.manifest });
    this.#become("starting");
  }

  #receive({ progress, started, reply, failed, isSound }) {
    if (progress !== undefined) return this.#become(progress < 1 ? "downloading" : "starting", progress);
    if (failed && !isSound) return this.#fail(new Error(failed));
    if (started) this.#become("ready");
    else {
      const job = this.#running;
      this.#running = undefined;
      URL.revokeObjectURL(job.token);
      if (failed) job.reject(new Error(failed));
      else job.resolve(reply);
    }
    this.#next();
  }

  #fail(error) {
    for (const job of this.#jobs) job.reject(error);
    this.#waiting = [];
    this.#mayWarm = false;
    this.#discard();
  }

  #discard() {
    this.#worker?.terminate();
    this.#worker = this.#running = undefined;
    this.#become("off");
  }

  #become(state, progress = 0) {
    Object.assign(this, { state, progress });
    for (const watcher of this.#watchers) watcher();
  }
}

export const engine = new Engine();
