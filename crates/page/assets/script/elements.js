// Making and finding elements. Strings only ever become text nodes, so no program can add markup.

/** @typedef {Node | string | null | false} Child */

/**
 * @param {string} kind A tag and its classes, as in `p.note`.
 * @param {Child[]} children
 * @param {Record<string, string>} attributes
 */
export function element(kind, children = [], attributes = {}) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  if (classes.length > 0) made.className = classes.join(" ");
  for (const name in attributes) made.setAttribute(name, attributes[name]);
  for (const child of children) if (child) made.append(child);
  return made;
}

/**
 * @param {string} classes
 * @param {Child[]} children
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function button(classes, children, action, attributes = {}) {
  const made = element(`button.${classes}`, children, { type: "button", ...attributes });
  made.addEventListener("click", action);
  return made;
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * A headed part of a panel.
 * @param {string} title
 * @param {Child[]} children
 */
export function section(title, children) {
  return element("section.part", [element("h3", [title]), ...children]);
}

/**
 * Prose in which `backticks` mark code, as they do in the compiler's messages.
 * @param {string} text
 * @returns {Child[]}
 */
export function prose(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", [part]) : part));
}

/**
 * Scrolls to an element, unless its top is in sight already.
 * @param {Element} target
 * @param {Element} scroller
 * @param {ScrollLogicalPosition} block
 */
export function reveal(target, scroller, block) {
  const [{ top }, frame] = [target.getBoundingClientRect(), scroller.getBoundingClientRect()];
  if (top < frame.top || top > frame.bottom - 64) target.scrollIntoView({ block });
}

/**
 * Lines in a box that the browser lays out only when it comes into sight.
 * @param {string} kind
 * @param {Child[]} children
 * @param {number} lines
 */
export function deferred(kind, children, lines) {
  return element(`${kind}.deferred`, children, { style: `--lines: ${lines}` });
}

export const DEFERRED_LINES = 100;

/**
 * Runs the action that an event's key names, if it names one.
 * @param {KeyboardEvent} event
 * @param {Record<string, () => void>} actions
 */
export function dispatchKey(event, actions) {
  if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
  event.preventDefault();
  actions[event.key]();
}
