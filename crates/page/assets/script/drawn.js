// Links a panel that comes ready drawn, such as the graph of base types, to the source.

import { placeLink } from "./controls.js";
import { commandAt } from "./data.js";
import { selectSpan, selection } from "./selection.js";

/** @import { Span } from "./data.js" */

/** @param {HTMLElement} panel */
export function drawnPanel(panel) {
  const links = Array.from(panel.querySelectorAll("[data-span]"), (node) => {
    /** @type {Span} */
    const span = JSON.parse(node.getAttribute("data-span") ?? "");
    node.addEventListener("click", () => selectSpan(span));
    node.querySelector(".origin")?.append(placeLink(span));
    return { node, command: commandAt(span[0]) };
  });
  return () => {
    for (const { node, command } of links) {
      node.classList.toggle("current", command === selection.command);
    }
  };
}
