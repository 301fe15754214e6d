// The panel for one error or warning, with the derivation that fails if there is one.

import { placeLink, refill, shapeChoice, stepper } from "./controls.js";
import { data } from "./data.js";
import { element, prose, section } from "./elements.js";
import { selectProblem, selection } from "./selection.js";
import { Tree } from "./tree.js";

/** @import { Problem } from "./data.js" */

/** @param {Problem} problem */
function headline({ severity, span, title, label }) {
  const kind = element(`span.severity.${severity}`, [severity]);
  return element("header.subject", [
    element("div.bar", [
      element("p.aside", span ? [kind, " at ", placeLink(span)] : [kind]),
      stepper("problem", selection.problem, data.problems.length, selectProblem),
    ]),
    element("h2", prose(title)),
    label && element("p.label", prose(label)),
  ]);
}

/** @param {Problem} problem */
function remarks({ related, notes, help }) {
  const rows = [
    ...related.map(([span, text]) => ({ lead: placeLink(span), text })),
    ...notes.map((text) => ({ lead: "note", text })),
    ...(help ? [{ lead: "help", text: help }] : []),
  ];
  const cells = rows.flatMap((it) => [element("dt", [it.lead]), element("dd", prose(it.text))]);
  return rows.length > 0 && element("dl.remarks", cells);
}

/** @param {HTMLElement} panel */
export function problemsPanel(panel) {
  return () => {
    const problem = data.problems[selection.problem];
    const tree = problem.refutation === null ? null : new Tree(problem.refutation);
    const choices = element("div.choices", [shapeChoice()]);
    const attempt = tree && section("Where the derivation fails", [choices, tree.node]);
    refill(panel, [headline(problem), remarks(problem), attempt]);
    tree?.open();
  };
}
