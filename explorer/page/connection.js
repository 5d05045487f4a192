// The address, refusals, and coming back after the connection drops.

import { setText } from "../kit/dom.js";
import { addressOf } from "../link/link.js";

// Safari allows a hundred changes of address in thirty seconds.
const ADDRESS_MILLISECONDS = 350;
const RETRY_MILLISECONDS = 1500;
// A network that fails silently never closes the socket.
const SILENCE_MILLISECONDS = 45_000;

function writeHistory(method, state, address) {
  try {
    history[method](state, "", address);
  } catch {
    // A sandboxed frame may not change its address, and the page works without.
  }
}

/**
 * Keeps the address in step with the state, with an entry in the browser's history for each of its steps. A page that
 * is `framed` shares that history with its host, and so adds nothing to it.
 */
export function connectAddress(link) {
  let [timer, written, unwritten] = [null, 0, null];
  function write() {
    clearTimeout(timer);
    if (unwritten) writeHistory("replaceState", { depth: history.state?.depth ?? 0, place: unwritten.place }, unwritten.address);
    [timer, written, unwritten] = [null, performance.now(), null];
  }
  link.on(
    ["query", "fragment", "place", "rested", "acknowledged"],
    () => {
      // While the user is going back, the entry on show is not the one that the server is speaking of.
      if (link.data.setup.embedded || link.requests.some(({ kind }) => kind === "open")) return;
      const [{ name: place, isNew } = {}, address] = [link.data.place, addressOf(link)];
      if (isNew && !link.data.setup.framed && place !== (unwritten ?? history.state)?.place) {
        write();
        writeHistory("pushState", { depth: (history.state?.depth ?? 0) + 1, place }, address);
      }
      if (address === location.href && place === history.state?.place) return void (unwritten = null);
      unwritten = { place, address };
      if (link.moving) return;
      const wait = written + ADDRESS_MILLISECONDS - performance.now();
      if (wait <= 0) write();
      else timer ??= setTimeout(write, wait);
    },
    ["setup", "query"],
  );
  // A link that differs only after the "#" loads nothing by itself, and nor do Back and Forward.
  addEventListener("popstate", () => {
    if (!link.data.setup || link.data.setup.embedded) return;
    unwritten = null;
    link.request("open", { address: location.search + location.hash, place: history.state?.place ?? null });
  });
}

export function connectAlerts(root, link) {
  const banner = root.querySelector("#alert");
  link.on("alert", (message) => {
    banner.hidden = false;
    setText(banner.querySelector("[role=alert]"), message);
  });
  const dismiss = () => {
    if (banner.hidden) return;
    banner.hidden = true;
    setText(banner.querySelector("[role=alert]"), "");
  };
  banner.querySelector("button").addEventListener("click", dismiss);
  link.on("requested", () => link.requests.at(-1).values?.view || dismiss());
}

export function watchConnection(root, link, bokehDocument) {
  let lost = false;
  async function comeBack() {
    if (lost || link.data.setup?.embedded) return;
    lost = true;
    root.classList.add("offline");
    link.data.alert = "The connection to the server was lost. This page will come back as it was once the server answers.";
    link.emit(["alert"]);
    // A static file shows that the server is up, without opening a session there.
    const probe = document.querySelector("script[src*='bokeh']").src;
    const answers = () => fetch(probe, { method: "HEAD", cache: "no-store" }).then(({ ok }) => ok, () => false);
    do await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS * (1 + Math.random() / 2)));
    while (!(await answers()));
    location.reload();
  }
  bokehDocument.on_event("connection_lost", comeBack);
  let silence;
  link.on(["requested", "acknowledged"], () => {
    clearTimeout(silence);
    if (link.requests.length) silence = setTimeout(comeBack, SILENCE_MILLISECONDS);
  });
}
