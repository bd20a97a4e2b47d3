// What the page's links, forms, cells and files do.
import "./board.js";
import { ask, byId, go, inTurn, post, say } from "./steps.js";

const pending = new WeakSet(); // A second press while a form is under way is no second step.

async function send(form, submitter) {
  const body = new FormData(form, submitter);
  const { maxBytes } = document.body.dataset;
  const file = form.querySelector("input[type=file]");
  if (file) file.value = "";
  if (body.get("file")?.size > Number(maxBytes)) return say(`The page takes files of up to ${maxBytes >> 20} MB.`);
  if (submitter && pending.has(form)) return;
  if (submitter) pending.add(form);
  form.closest("dialog:not(#cover)")?.close();
  await post(submitter?.getAttribute("formaction") ?? form.getAttribute("action"), body, form.elements);
  pending.delete(form);
}

function sendCell(input) {
  const { base } = document.body.dataset;
  const { row, column } = input.dataset;
  const { sheet } = input.closest("table").dataset;
  const value = input.type === "checkbox" && !input.checked ? "" : input.value;
  const query = new URL(input.closest("[data-address]").dataset.address, location.href).search;
  post(`${base}/cell`, new URLSearchParams({ sheet, row, column, value, screen: "setup" }), [input], query);
}

function find() {
  const form = byId("find");
  if (form) go(`${form.getAttribute("action")}?${new URLSearchParams(new FormData(form))}`);
}

function download(link) {
  inTurn(async () => {
    await ask(`${document.body.dataset.base}/progress`);
    location.href = link.href;
    if (link.matches("[data-goes-out]")) byId("gone-out")?.showModal();
  });
}

async function copy(button) {
  await navigator.clipboard.writeText(button.dataset.copy);
  button.textContent = "Copied";
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (submitter?.formMethod === "dialog") return;
  event.preventDefault();
  if (form === byId("find")) find();
  else if (form === byId("somebody")) go(byId("who").selectedOptions[0].dataset.address);
  else send(form, submitter);
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submit]")) send(target.form);
  else if (target.matches("[data-row]")) sendCell(target);
  else if (target.matches("[data-checks]")) byId(target.dataset.checks).checked = true;
  else if (target.closest("#settings") && !waitsToBeLeft(target)) sendSettings();
});

// A date changes with each digit of its year. Several days come back sorted, so they go together.
function waitsToBeLeft(field) {
  const hasSeveral = [...document.getElementsByName("day-date")].some(({ value }) => value);
  return field.closest(hasSeveral ? "#days" : "#days [type=date]");
}

document.addEventListener("focusout", ({ target, relatedTarget }) => {
  const part = waitsToBeLeft(target);
  const isChanged = () => [...byId("days").querySelectorAll("input")].some((k) => k.value !== k.defaultValue);
  if (part && !part.contains(relatedTarget) && isChanged()) sendSettings();
});

function sendSettings() {
  const form = byId("settings");
  post(`${document.body.dataset.base}/settings`, new FormData(form), form.elements);
}

let typing;
document.addEventListener("input", ({ target }) => {
  clearTimeout(typing);
  if (target.id === "q") typing = setTimeout(find, 200);
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const rows = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[key];
  if (key === "Enter" && target.dataset.presses) {
    event.preventDefault();
    byId(target.dataset.presses).click();
  } else if (rows && target.dataset.row && (key === "Enter" || !target.list)) {
    const row = target.closest("tr")[rows > 0 ? "nextElementSibling" : "previousElementSibling"];
    row?.querySelector(`[data-column="${target.dataset.column}"]`).focus();
    event.preventDefault();
    if (!row && key === "Enter" && target.value !== target.defaultValue) sendCell(target);
  }
});

document.addEventListener("click", (event) => {
  const target = event.target.closest("a[href], button, #toast");
  const isOwnLink = target?.origin === location.origin && !(event.ctrlKey || event.metaKey || event.shiftKey);
  if (!target) return;
  if (isOwnLink || event.detail > 1) event.preventDefault();
  if (event.detail > 1) return; // The second half of a double click.
  if (target.id === "toast") say("");
  else if (target.matches("[data-download]") && isOwnLink) download(target);
  else if (isOwnLink) go(target.href);
  else if (target.dataset.opens) byId(target.dataset.opens).showModal();
  else if (target.dataset.copy) inTurn(() => copy(target));
  else if (target.matches("[data-print]")) print();
});

addEventListener("afterprint", () => byId("gone-out")?.showModal());
document.addEventListener("cancel", ({ target }) => target.id === "offer" && send(byId("decline")), true);

// A file may land anywhere in a panel that takes one, or anywhere on the first screen.
function dropZone({ target }) {
  return target.closest(".panel")?.querySelector(".drop") ?? document.querySelector(".drop");
}

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  dropZone(event)?.classList.add("over");
});
document.addEventListener("dragleave", (event) => dropZone(event)?.classList.remove("over"));
document.addEventListener("drop", (event) => {
  const form = dropZone(event);
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (!form) return;
  form.classList.remove("over");
  form.elements.file.files = event.dataTransfer.files;
  send(form);
});
