// The panel for the typing derivation of the selected command.

import { coloured } from "./colour.js";
import { placeLink, refill, rulesChoice, shapeChoice, stepper } from "./controls.js";
import { data, excerpt } from "./data.js";
import { element, section } from "./elements.js";
import { selectSpan, selection } from "./selection.js";
import { Tree } from "./tree.js";

/** @import { Command } from "./data.js" */

const REJECTED = "This command has an error, or uses one that has, so it has no derivation.";
const NO_TERM = "This command has no term, so there is nothing to derive.";

/** @param {Command} command */
function commandHeader({ span }) {
  const choose = (/** @type {number} */ index) => selectSpan(data.commands[index].span);
  return element("header.subject", [
    element("div.bar", [
      element("p.aside", ["The command at ", placeLink(span)]),
      stepper("command", selection.command, data.commands.length, choose),
    ]),
    element("h2.claim", [coloured(excerpt(span))]),
  ]);
}

/** @param {HTMLElement} panel */
export function typingPanel(panel) {
  return () => {
    const command = data.commands[selection.command];
    if (!command) return refill(panel, [element("p.empty", ["Choose a command in the source."])]);
    const trees = command.proofs.map((proof) => new Tree(proof[selection.rules]));
    const choices = element("div.choices", [rulesChoice(), shapeChoice()]);
    const body =
      trees.length > 0
        ? section("Derivation", [choices, ...trees.map((tree) => tree.node)])
        : element("p.empty", [command.kind === "rejected" ? REJECTED : NO_TERM]);
    refill(panel, [commandHeader(command), body]);
    for (const tree of trees) tree.open();
  };
}
