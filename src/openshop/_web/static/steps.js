// The server renders every screen. This fetches them without a reload, one after another.
import { patch, sending } from "./patch.js";

const ENDED =
  "openshop has been closed, so nothing happened. Your work is kept: start openshop again, and try once more.";
let queue = Promise.resolve();
let waiting = 0;

export const byId = (id) => document.getElementById(id);

export function say(text) {
  byId("toast").textContent = text;
}

export function inTurn(work) {
  waiting += 1;
  document.documentElement.setAttribute("aria-busy", "true");
  queue = queue.then(work).catch((error) => say(error.message));
  queue = queue.then(() => --waiting || document.documentElement.removeAttribute("aria-busy"));
  return queue;
}

export async function ask(address, options) {
  const response = await fetch(address, options).catch(() => Promise.reject(new Error(ENDED)));
  if (response.status === 403) throw new Error(await response.text());
  return response;
}

export function go(address) {
  return inTurn(() => show(address));
}

// `fields` are those whose values the body has.
export function post(action, body, fields = [], query = location.search) {
  const taken = sending(fields);
  body.set("query", query);
  body.set("time-zone-here", Intl.DateTimeFormat().resolvedOptions().timeZone);
  return inTurn(() => {
    body.set("version", document.body.dataset.version);
    return show(action, { method: "POST", body }, taken);
  });
}

const pathOf = ({ dataset }) => (dataset.base ? `${dataset.base}/${dataset.screen}` : "/new");

async function show(address, options, taken) {
  const response = await ask(address, options);
  say("");
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const url = new URL(response.url);
  const searching = page.getElementById("searching");
  if (searching && page.body.dataset.base === document.body.dataset.base) {
    taken?.();
    document.body.dataset.version = page.body.dataset.version;
    return cover(searching, url);
  }
  if (!page.querySelector("#message .error")) taken?.();
  const faulty = document.querySelector("[aria-invalid]")?.id;
  const isNew = pathOf(page.body) !== pathOf(document.body) || whoIn(url) !== whoIn(location);
  byId("cover")?.close();
  if (isNew) {
    document.body.replaceWith(page.body);
    scrollTo(0, 0);
  } else {
    patch(document.body, page.body);
  }
  document.title = page.title;
  if (document.activeElement === document.body) byId("main").focus({ preventScroll: true });
  remember(url, isNew);
  arrive(isNew ? undefined : faulty);
}

const whoIn = ({ search }) => ["of", "who"].map((name) => new URLSearchParams(search).get(name)).join();

function remember(address, isNew) {
  const url = new URL(address);
  url.pathname = pathOf(document.body);
  url.searchParams.delete("token");
  history[isNew ? "pushState" : "replaceState"](null, "", url);
}

// Shows what calls for attention. `faulty` is the cell that was at fault before.
function arrive(faulty) {
  const cell = document.querySelector("[aria-invalid]");
  const hit = document.querySelector(".found");
  if (document.querySelector("#message .error")) byId("message").scrollIntoView({ block: "nearest" });
  else if (cell && cell.id !== faulty) cell.scrollIntoView({ block: "nearest", inline: "center" });
  else if (hit && document.activeElement.id === "q") hit.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (byId("offer") && !byId("offer").open) byId("offer").showModal();
  if (byId("searching")) watch(byId("searching"), byId("searching").dataset.done);
}

// A search is shown over the screen, which then stays as it was.
function cover(panel, url) {
  if (byId("searching")) return;
  const dialog = Object.assign(document.createElement("dialog"), { id: "cover", ariaLabel: "Planning" });
  dialog.addEventListener("cancel", (event) => event.preventDefault());
  dialog.append(panel);
  document.body.append(dialog);
  dialog.showModal();
  watch(panel, url.href);
}

function watch(panel, address) {
  const poll = async () => {
    if (!panel.isConnected) return;
    const response = await ask(panel.dataset.progress).finally(() => watch(panel, address));
    const { done, status, seconds } = response.ok ? await response.json() : { done: true };
    if (done) return show(address);
    panel.querySelector("#status").textContent = `${status} (${seconds} s)`;
    const bar = panel.querySelector("progress");
    if (bar.hasAttribute("max")) bar.value = seconds;
  };
  setTimeout(() => panel.isConnected && inTurn(poll), 150);
}

addEventListener("popstate", () => location.reload());
remember(location.href, false);
arrive();
