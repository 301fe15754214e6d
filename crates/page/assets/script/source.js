// The source pane: each problem under its line, and the selection shaded.

import { data, lineAt } from "./data.js";
import { button, byId, element, prose, reveal } from "./elements.js";
import { follow, selectProblem, selection } from "./selection.js";
import { fileFrame, lines, markerOf, piecesIn, typeset } from "./typeset.js";

/** @import { Span } from "./data.js" */

export const source = byId("source");

/** @type {Map<string, HTMLElement[]>} The elements that currently have each class that moves. */
const holders = new Map();

/** @param {Span} span */
function linesOf([start, end]) {
  return lines.slice(lineAt(start), lineAt(Math.max(start, end - 1)) + 1);
}

/**
 * Takes a class from the elements that have it, and gives it to others.
 * @param {string} name
 * @param {HTMLElement[]} nodes
 */
function moveClass(name, nodes) {
  for (const node of holders.get(name) ?? []) node.classList.remove(name);
  for (const node of nodes) node.classList.add(name);
  holders.set(name, nodes);
}

/**
 * Highlights a span with the named class, in place of the last span. With no span, it only clears.
 * @param {"pointed" | "chosen"} name
 * @param {Span | null | undefined} span
 */
export function shade(name, span) {
  const nodes = span ? piecesIn(span) : [];
  moveClass(name, nodes);
  return nodes;
}

/** @param {Span} span */
export function revealSource([start]) {
  reveal(lines[lineAt(start)], source, "center");
}

function markProblems() {
  data.problems.forEach(({ severity, span, title, label, help }, index) => {
    if (!span) return;
    for (const node of piecesIn(span)) node.classList.add("wrong", severity);
    const heading = element("strong", [`${severity}: `, ...prose(title)]);
    const detail = label || help;
    const words = [heading, detail && element("span", prose(detail))];
    const callout = button(`callout.${severity}`, words, () => selectProblem(index));
    linesOf(span).at(-1)?.append(callout);
  });
}

/** Only the chosen marker is a tab stop. Otherwise thousands of stops could precede the panels. */
function markChosenSite() {
  const site = selection.tab === "coercions" ? data.sites[selection.site] : undefined;
  const chosen = site ? [markerOf(selection.site)] : [];
  for (const previous of holders.get("current-marker") ?? []) previous.tabIndex = -1;
  for (const next of chosen) next.tabIndex = 0;
  moveClass("current-marker", chosen);
  shade("chosen", site?.span);
}

export function showSource() {
  const frames = data.files.map(fileFrame);
  typeset();
  markProblems();
  source.replaceChildren(...frames);
  follow((change) => {
    const command = data.commands[selection.command];
    moveClass("current", command ? linesOf(command.span) : []);
    markChosenSite();
    if (change.span) revealSource(change.span);
  });
}
