// The controls that several panels have.

import { place } from "./data.js";
import { button, element } from "./elements.js";
import { select, selectSpan, selection } from "./selection.js";

/** @import { Span } from "./data.js" */

/**
 * A link to a part of the source.
 * @param {Span} span
 */
export function placeLink(span) {
  return button("place", [place(span)], () => selectSpan(span));
}

/**
 * Previous and Next buttons that step through `count` items, and wrap around at the ends.
 * @param {string} noun
 * @param {number} index
 * @param {number} count
 * @param {(index: number) => void} choose
 */
export function stepper(noun, index, count, choose) {
  const step = (/** @type {string} */ name, /** @type {number} */ target) =>
    button(`arrow.${name.toLowerCase()}`, [], () => choose(target % count), {
      "aria-label": `${name} ${noun}`,
      "data-key": name,
    });
  const position = element("span", [`${index + 1} of ${count}`]);
  const previous = step("Previous", Math.max(index, 0) + count - 1);
  return element("div.stepper", [previous, position, step("Next", index + 1)]);
}

/**
 * A group of buttons that sets one member of the selection.
 * @template {"rules" | "shape"} Setting
 * @param {Setting} setting
 * @param {[(typeof selection)[Setting], string][]} options Each value, and what it means.
 */
function choice(setting, options) {
  const buttons = options.map(([value, title]) =>
    button("option", [value], () => select({ [setting]: value }), {
      "aria-pressed": String(selection[setting] === value),
      "data-key": value,
      title,
    }),
  );
  return element("div.choice", buttons, { role: "group", "aria-label": setting });
}

export function rulesChoice() {
  return choice("rules", [
    ["algorithmic", "The rules of chapter 16"],
    ["declarative", "The rules of chapter 15"],
  ]);
}

export function shapeChoice() {
  return choice("shape", [
    ["tree", "Premises above their conclusion"],
    ["outline", "Premises indented under their conclusion"],
  ]);
}

/**
 * Replaces a panel's contents. If a control had the focus, its successor gets it.
 * @param {HTMLElement} panel
 * @param {(Node | null | false)[]} children
 */
export function refill(panel, children) {
  const focused = panel.contains(document.activeElement) ? document.activeElement : null;
  panel.replaceChildren(...children.filter((child) => child instanceof Node));
  if (!focused) return;
  const successor = panel.querySelector(`[data-key="${focused.getAttribute("data-key")}"]`);
  (successor instanceof HTMLElement ? successor : panel).focus({ preventScroll: true });
}
