// Builds and updates elements. Text only ever becomes a text node.

/** @type {WeakMap<Element, Record<string, any>>} */
const handlers = new WeakMap();

/**
 * A function is the handler of the event that its key names. A style goes through the CSSOM, as the content policy demands.
 * @template {HTMLElement | SVGElement} T @param {T} element @param {Props} props @param {Child[]} children
 */
function fill(element, props, children) {
  for (const [name, value] of Object.entries(props)) {
    if (value === null || value === undefined || value === false) continue;
    if (typeof value === 'function') handlers.set(element, { ...handlers.get(element), [name]: value });
    else if (name === 'style') element.style.cssText = `${value}`;
    else element.setAttribute(name, value === true ? '' : `${value}`);
  }
  Object.assign(element, handlers.get(element));
  for (const child of nodes(children)) element.append(child);
  return element;
}

/** @param {Child} child @returns {Node[]} */
function nodes(child) {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child === null || child === undefined || child === false || child === '') return [];
  return [child instanceof Node ? child : document.createTextNode(`${child}`)];
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Props} props @param {Child[]} children */
export const h = (tag, props = {}, ...children) => fill(document.createElement(tag), props, children);

/** @template {keyof SVGElementTagNameMap} K @param {K} tag @param {Props} props @param {Child[]} children */
export const svg = (tag, props = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), props, children);

/**
 * Makes the children like the wanted ones in place, which keeps focus, scrolling and selected text. An element with a
 * `data-key` is never reused for another key, so that the button that has the focus does not become another job's.
 * @param {Element} parent @param {Child} content
 */
export function update(parent, content) {
  const wanted = nodes(content);
  const keys = new Set(wanted.map(keyOf));
  const keyed = new Map();
  for (const old of [...parent.children].filter(keyOf)) {
    if (keys.has(keyOf(old))) keyed.set(keyOf(old), old);
    else old.remove();
  }
  wanted.forEach((fresh, at) => {
    const here = parent.childNodes[at] ?? null;
    const old = keyOf(fresh) ? keyed.get(keyOf(fresh)) : here && !keyOf(here) ? here : null;
    keyed.delete(keyOf(fresh));
    const kept = old?.nodeName === fresh.nodeName ? copy(old, fresh) : fresh;
    if (kept !== here) parent.insertBefore(kept, here);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/** @param {Node} node */
const keyOf = node => (node instanceof Element ? node.getAttribute('data-key') : null);

/** @param {any} old @param {any} fresh @returns {Node} */
function copy(old, fresh) {
  if (!(old instanceof HTMLElement || old instanceof SVGElement)) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return old;
  }
  for (const name of old.getAttributeNames().filter(each => !fresh.hasAttribute(each))) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (name === 'style') old.style.cssText = value;
    else if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  for (const name of Object.keys(handlers.get(old) ?? {})) Object.assign(old, { [name]: null });
  handlers.set(old, handlers.get(fresh) ?? {});
  Object.assign(old, handlers.get(old));
  update(old, [...fresh.childNodes]);
  return old;
}

/** Waits for a pause in typing. @param {() => unknown} act */
export function afterTyping(act) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(act, 250);
  };
}
