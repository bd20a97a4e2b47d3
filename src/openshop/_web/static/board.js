// Moving a visit: by dragging it, or in its dialog.
import { ask, byId, inTurn, post } from "./steps.js";

const DRAG_PIXELS = 6;
const EDGE_PIXELS = 40;
let drag = null;

async function placesFor({ visit, lane = "" }) {
  const response = await ask(`${document.body.dataset.base}/places?${new URLSearchParams({ visit, lane })}`);
  return response.headers.get("Content-Type").includes("json") ? response.json() : [];
}

// `chosen` is a place that was picked by dragging.
function openDialog(about, places, chosen) {
  const { elements } = byId("move");
  const stay = about.place ? [{ place: about.place, label: `${about.time}: fix it where it is` }] : [];
  const offered = [...stay, ...places];
  if (chosen && !offered.some(({ place }) => place === chosen.place)) offered.unshift(chosen);
  elements.place.replaceChildren(...offered.map(optionFor));
  elements.place.value = (chosen ?? offered[0])?.place ?? "";
  [elements.visit.value, elements.lane.value, elements.time.value] = [about.visit, about.lane ?? "", ""];
  elements.place.hidden = !offered.length;
  byId("no-place").hidden = places.length > 0;
  byId("visit-title").textContent = `${about.job} with ${about.machine}`;
  Object.assign(byId("visit-person"), { href: about.person, textContent: `Hours or absence of ${about.job}` });
  nameTheButton();
  byId("visit").showModal();
}

function optionFor({ place, label, kind = "" }) {
  return Object.assign(new Option(label, place), { className: kind });
}

function nameTheButton() {
  const { place, time } = byId("move").elements;
  const isSwap = !time.value && place.selectedOptions[0]?.className === "swap";
  byId("put").textContent = isSwap ? "Swap them" : "Put it there";
}

document.addEventListener("input", ({ target }) => target.closest("#move") && nameTheButton());

document.addEventListener("click", ({ target, detail }) => {
  const about = target.closest("button[data-visit]")?.dataset;
  if (about && detail < 2 && !drag?.label) inTurn(async () => openDialog({ ...about }, await placesFor(about)));
});

document.addEventListener("pointerdown", (event) => {
  const button = event.target.closest(".board button[data-visit]");
  const isHeld = button && event.button === 0 && event.pointerType !== "touch";
  drag = isHeld ? { button, about: { ...button.dataset }, x: event.clientX, y: event.clientY } : null;
});

document.addEventListener("pointermove", (event) => {
  if (!drag || !event.buttons) return;
  if (!drag.label && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < DRAG_PIXELS) return;
  if (!drag.label) pickUp(drag);
  drag.label.style.translate = `${event.clientX + 12}px ${event.clientY + 12}px`;
  document.querySelector(".board .over")?.classList.remove("over");
  cellAt(event)?.classList.add("over");
  scrollAtEdges(event);
});

function pickUp(held) {
  held.label = Object.assign(document.createElement("div"), { className: "held", textContent: held.about.job });
  document.body.append(held.label);
  byId("board").classList.add("dragging");
  held.button.parentElement.classList.add("source");
  inTurn(async () => {
    held.places = await placesFor(held.about);
    const kinds = new Map(held.places.map(({ place, kind }) => [place, kind]));
    for (const cell of held.label.isConnected ? document.querySelectorAll(".board td[data-place]") : []) {
      if (kinds.has(cell.dataset.place)) cell.dataset.offers = kinds.get(cell.dataset.place);
    }
  });
}

function scrollAtEdges({ clientX, clientY }) {
  const { left, right, top, bottom } = byId("board").getBoundingClientRect();
  const towards = (at, first, last) => (at < first + EDGE_PIXELS ? -15 : at > last - EDGE_PIXELS ? 15 : 0);
  byId("board").scrollBy(towards(clientX, left, right), towards(clientY, top, bottom));
}

const cellAt = ({ clientX, clientY }) => document.elementFromPoint(clientX, clientY)?.closest(".board td[data-place]");

function putDown() {
  drag.label.remove();
  byId("board").classList.remove("dragging");
  for (const cell of document.querySelectorAll(".board td")) {
    cell.classList.remove("over", "source");
    delete cell.dataset.offers;
  }
}

document.addEventListener("pointerup", (event) => {
  const [held, cell] = [drag, cellAt(event)];
  if (held?.label?.isConnected) {
    putDown();
    if (cell && cell.dataset.place !== held.about.place) dropOn(cell, held);
  }
  setTimeout(() => drag === held && (drag = null)); // The click that follows is no click.
});

function dropOn(cell, held) {
  const { place } = cell.dataset;
  const other = cell.querySelector("button")?.dataset;
  if (other) {
    const label = `${other.time}: swap with ${other.job}`;
    inTurn(() => openDialog(held.about, held.places ?? [], { place, label, kind: "swap" }));
  } else {
    const { visit, lane } = held.about;
    post(byId("move").getAttribute("action"), new URLSearchParams({ visit, lane, place, screen: "plan" }));
  }
}

document.addEventListener("keydown", ({ key }) => key === "Escape" && drag?.label?.isConnected && putDown());
