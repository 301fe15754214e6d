// Links the graph of base types, which comes ready drawn, to the `coerce` commands.

import { placeLink } from "./controls.js";
import { commandAt } from "./data.js";
import { selectSpan, selection } from "./selection.js";

/** @import { Span } from "./data.js" */

/** @param {HTMLElement} panel */
export function graphPanel(panel) {
  const axioms = Array.from(panel.querySelectorAll("[data-span]"), (node) => {
    /** @type {Span} */
    const span = JSON.parse(node.getAttribute("data-span") ?? "");
    node.addEventListener("click", () => selectSpan(span));
    node.querySelector(".origin")?.append(placeLink(span));
    return { node, command: commandAt(span[0]) };
  });
  return () => {
    for (const { node, command } of axioms) {
      node.classList.toggle("current", command === selection.command);
    }
  };
}
