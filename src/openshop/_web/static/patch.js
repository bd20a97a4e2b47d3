// Turns the screen into a newer one in place, so that the focus, the scrolling and any typing stay.

// The fields that hold something which no step has taken yet.
const typed = new WeakSet();
document.addEventListener("input", ({ target }) => typed.add(target));

const isTicked = (field) => field.type === "checkbox" || field.type === "radio";
const valueOf = (field) => (isTicked(field) ? field.checked : field.value);

// Returns what to call once a step has taken these fields as they are now.
export function sending(fields) {
  const values = [...fields].map((field) => [field, valueOf(field)]);
  return () => values.forEach(([field, value]) => valueOf(field) === value && typed.delete(field));
}

export function patch(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.matches("dialog[open]")) return;
  const isField = old.matches("input:not([type=file]), select, textarea");
  const isAsGiven = isTicked(old) ? old.checked === old.defaultChecked : old.value === old.defaultValue;
  const value = isField && valueOf(typed.has(old) && !isAsGiven ? old : fresh);
  patchAttributes(old, fresh);
  patchChildren(old, fresh);
  if (isField && valueOf(old) !== value) old[isTicked(old) ? "checked" : "value"] = value;
}

function patchAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

// Nodes are paired by their kind and id, in order. One that moved would lose the focus, so none does.
function patchChildren(old, fresh) {
  const key = (node) => `${node.nodeName} ${node.getAttribute?.("id") ?? ""}`;
  const wanted = [...fresh.childNodes];
  const keys = new Set(wanted.map(key));
  const left = [...old.childNodes];
  for (const node of wanted) {
    while (left.length && !keys.has(key(left[0]))) left.shift().remove();
    const mayLookAhead = node.nodeType === Node.ELEMENT_NODE && node.hasAttribute("id");
    const at = (mayLookAhead ? left : left.slice(0, 1)).findIndex((each) => key(each) === key(node));
    if (at < 0) {
      old.insertBefore(node, left[0] ?? null);
    } else {
      left.splice(0, at).forEach((each) => each.remove());
      patch(left.shift(), node);
    }
  }
  left.forEach((each) => each.remove());
}
