// Starts the engine on the page's first message, and then answers each request in turn.
import { DownloadError, fetchedNow } from "./download.js";
import { startPython } from "./python.js";

const LOOK = 40; // milliseconds between one look at a token and the next

// No message can reach a busy worker. So the page sends a blob's address, and revokes it to say stop.
function watcher(token) {
  let looked = performance.now();
  return () => {
    if (performance.now() < looked + LOOK) return true;
    const isThere = Boolean(fetchedNow(token));
    looked = performance.now();
    return isThere;
  };
}

let engine;

self.onmessage = async ({ data: { manifest, request, token } }) => {
  try {
    if (request) return postMessage({ reply: engine.answer(request, token && watcher(token)) });
    engine = await startPython(manifest, (progress) => postMessage({ progress }));
    postMessage({ started: true });
  } catch (error) {
    const isDownload = error instanceof DownloadError || error.type === "NotFetched";
    // An ordinary Python exception leaves the engine as sound as it was.
    const isSound = Boolean(engine && error.type) && !isDownload;
    postMessage({ failed: isDownload ? "download" : String(error.message ?? error), isSound });
  }
};
