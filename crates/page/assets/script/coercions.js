// The panel for one coercion site: the subtyping, its derivation, its coercion and its fate.

import { coloured } from "./colour.js";
import { placeLink, refill, rulesChoice, shapeChoice, stepper } from "./controls.js";
import { data, excerpt } from "./data.js";
import { button, element, section } from "./elements.js";
import { selectSite, selection } from "./selection.js";
import { Tree, judgement } from "./tree.js";

/** @import { Site } from "./data.js" */

const COERCIONS_AT_ONCE = 8;

const NO_SITES = "No term of this program is used at a supertype, so it needs no coercion.";
const NO_PROOF =
  "No use of T-Sub stands here. The translation adds this coercion itself, to bring a value " +
  "to the form in which it is kept, or back from it.";

/** @param {Site} site */
function verdict({ fate, work }) {
  const [title, detail] = {
    remains: ["Remains at run time", `It ${work}.`],
    removed: ["Optimised away", "It costs nothing at run time."],
    unknown: ["Not compiled", "No code was made for it."],
  }[fate];
  const icon = element(`span.marker.${fate}`, [], { "aria-hidden": "true" });
  return element(`p.verdict.${fate}`, [icon, element("strong", [title]), " ", detail]);
}

/**
 * A coercion's definition, and then those of the coercions that it calls.
 * @param {number} first
 */
function definitions(first) {
  const reached = new Set([first]);
  for (const index of reached) for (const used of data.coercions[index].uses) reached.add(used);
  const pending = [...reached];
  const list = element("div.definitions", [], { tabindex: "-1" });
  const extend = () => {
    for (const index of pending.splice(0, COERCIONS_AT_ONCE)) {
      const { rule, text } = data.coercions[index];
      list.append(element("div", [element("pre", [coloured(text)]), element("span.rule", [rule])]));
    }
    if (pending.length === 0 && document.activeElement === more) list.focus();
    more.textContent = `${pending.length} more`;
    more.hidden = pending.length === 0;
  };
  const more = button("more", [], extend);
  extend();
  return element("div.figure", [list, more]);
}

/** @param {Site} site */
function summary(site) {
  const term = element("code", [coloured(excerpt(site.span))]);
  return element("header.subject", [
    element("div.bar", [
      element("p.aside", ["At ", placeLink(site.span), ", the coercion of ", term]),
      stepper("coercion", selection.site, data.sites.length, selectSite),
    ]),
    element("h2.claim", [judgement([site.sub, site.sup])]),
    verdict(site),
  ]);
}

/** @param {HTMLElement} panel */
export function coercionsPanel(panel) {
  return () => {
    const site = data.sites[selection.site];
    if (!site) return refill(panel, [element("p.empty", [NO_SITES])]);
    const tree = site.proof && new Tree(site.proof[selection.rules]);
    const proof = tree
      ? [element("div.choices", [rulesChoice(), shapeChoice()]), tree.node]
      : [element("p.aside", [NO_PROOF])];
    const coercion = site.coercion !== null && section("Coercion", [definitions(site.coercion)]);
    refill(panel, [summary(site), section("Derivation", proof), coercion]);
    tree?.open();
  };
}
