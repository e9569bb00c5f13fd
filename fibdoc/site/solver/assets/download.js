// The engine's files: from the browser's cache or the site, checked, and unpacked.

export class DownloadError extends Error {}

const { fetch } = self; // kept, since python.js replaces the global one

async function matches(bytes, { size, sha256 }) {
  if (bytes.length !== size) return false;
  if (!crypto.subtle) return true; // a plain http:// site has only the size to go by
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return [...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("") === sha256;
}

async function fetched(file, options, progress) {
  const chunks = [];
  try {
    const response = await fetch(file.url, options);
    if (!response.ok) throw new Error();
    for (const reader = response.body.getReader(); ; ) {
      const { value, done } = await reader.read();
      if (done) break;
      chunks.push(value);
      progress(value.length);
    }
  } catch {
    throw new DownloadError();
  }
  const bytes = new Uint8Array(await new Blob(chunks).arrayBuffer());
  if (!(await matches(bytes, file))) throw new DownloadError();
  return bytes;
}

async function unpacked(bytes) {
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// The cache, without the files of any other release. There is none on a plain http:// site.
async function openCache({ cacheName, files }) {
  const cache = await self.caches?.open(cacheName).catch(() => undefined);
  const current = new Set(files.map((file) => file.url));
  for (const request of (await cache?.keys()) ?? []) {
    if (!current.has(request.url)) await cache.delete(request);
  }
  return cache;
}

// A promise of each file's contents, by its name. `report` is told the fraction that has come from the site.
export async function download(manifest, report) {
  const cache = await openCache(manifest);
  const total = manifest.files.reduce((sum, file) => sum + file.size, 0);
  let loaded = 0;

  async function contents(file) {
    const kept = await cache?.match(file.url).then((response) => response?.arrayBuffer()).catch(() => undefined);
    // gzip has a checksum, so a damaged copy is fetched again.
    const sound = kept?.byteLength === file.size && (await unpacked(kept).catch(() => undefined));
    if (sound) return (loaded += file.size), sound;
    const progress = (count) => report((loaded += count) / total);
    const bytes = await fetched(file, { cache: cache ? "no-store" : "default" }, progress);
    const keeping = cache?.put(file.url, new Response(bytes)).catch(() => {}); // a full disk only costs time
    return (await Promise.all([unpacked(bytes), keeping]))[0];
  }

  return Object.fromEntries(manifest.files.map((file) => [file.name, contents(file)]));
}

// A file's contents, or undefined. This waits, for Python's sake: an import cannot be resumed later.
export function fetchedNow(url) {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", url, false);
    Object.assign(request, { responseType: "arraybuffer", timeout: 60_000 }).send();
  } catch {
    return undefined;
  }
  return request.status === 200 ? new Uint8Array(request.response) : undefined;
}
