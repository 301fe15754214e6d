// Derivations as inference trees that fold. Steps are shared, so a tree can be exponentially larger
// than its data: the premises of a step get their elements only when it is first unfolded.

import { coloured } from "./colour.js";
import { data } from "./data.js";
import { button, element, prose } from "./elements.js";
import { selection } from "./selection.js";
import { shade } from "./source.js";

/** @import { Step } from "./data.js" */

/** How many steps appear at first, and at each "Unfold more". */
const STEPS_AT_ONCE = 48;

/** A tree that is too wide shrinks this far, and then scrolls. */
const SMALLEST_ZOOM = 0.8;

/** A margin on the zoom, because text does not shrink exactly in proportion. */
const ZOOM_MARGIN = 0.02;

/** A judgement this short stays on one line, even if the tree must shrink for it. */
const SHORT_JUDGEMENT = 22;

/** A side of a judgement with more characters than this may itself break across lines. */
const LONG_SIDE = 30;

/**
 * A judgement, in sides between which a line may break.
 * @param {string[]} parts
 */
export function judgement(parts) {
  const signs = parts.length === 2 ? ["", "<: "] : ["", "⊢ ", ": "];
  const sides = [element("span.side")];
  parts.forEach((part, index) => {
    const isContext = parts.length === 3 && index === 0;
    const mayBreak = index > 0 && parts.slice(index - 1).join("").length > SHORT_JUDGEMENT;
    if (mayBreak) sides.push(element("span.side"));
    else if (index > 0) sides.at(-1)?.append(" ");
    const text = isContext ? element("span.context", [part]) : coloured(part);
    sides.at(-1)?.append(element("span.sign", [signs[index]]), text);
  });
  for (const side of sides) side.classList.toggle("long", side.textContent.length > LONG_SIDE);
  return element("span.judgement", sides.flatMap((side) => [" ", side]).slice(1));
}

/** @param {Step} step */
function conclusion({ parts, span }) {
  const made = element("div.conclusion", [judgement(parts.map((part) => data.texts[part]))]);
  made.addEventListener("pointerenter", () => shade("pointed", span));
  made.addEventListener("pointerleave", () => shade("pointed", null));
  return made;
}

/** One use of a rule. The stylesheet makes either shape of tree from the same elements. */
class Inference {
  /** @type {Inference[]} */
  premises = [];
  isOpen = false;

  /** @param {number} index */
  constructor(index) {
    const step = data.steps[index];
    this.steps = step.premises ?? [];
    this.fails = step.fails;
    this.above = element("div.premises");
    this.rule = this.label(step);
    this.node = element(step.fails ? "div.inference.fails" : "div.inference");
    this.node.append(conclusion(step), this.rule, this.above);
    if (this.steps.length > 0) this.setOpen(false);
  }

  /** @param {Step} step */
  label({ rule, fails, span }) {
    const name = data.texts[rule];
    if (this.steps.length === 0) return element(fails ? "span.reason" : "span.rule", prose(name));
    const made = button("rule", [name], () => this.setOpen(!this.isOpen));
    made.addEventListener("focus", () => shade("pointed", span));
    made.addEventListener("blur", () => shade("pointed", null));
    return made;
  }

  /** @param {boolean} open */
  setOpen(open) {
    this.isOpen = open;
    this.rule.setAttribute("aria-expanded", String(open));
    if (open && this.premises.length === 0) {
      this.premises = this.steps.map((premise) => new Inference(premise));
    }
    this.above.replaceChildren();
    if (open) for (const premise of this.premises) this.above.append(premise.node);
    else this.above.append(this.ellipsis());
  }

  /** The `…` that unfolds a step. It is no tab stop, because the rule's name unfolds the step too. */
  ellipsis() {
    const made = element("span.ellipsis", ["⋯"], { "aria-hidden": "true", title: "Unfold" });
    made.addEventListener("click", () => this.setOpen(true));
    return made;
  }

  /** The folded steps in sight, nearest first. */
  frontier() {
    /** @type {Inference[]} */
    const seen = [this];
    for (const each of seen) if (each.isOpen) for (const it of each.premises) seen.push(it);
    return seen.filter((each) => !each.isOpen && each.steps.length > 0);
  }
}

export class Tree {
  /** @param {number} step */
  constructor(step) {
    this.root = new Inference(step);
    this.frame = element(`div.derivation.${selection.shape}`, [this.root.node], {
      role: "group",
      "aria-label": "Derivation",
      tabindex: "0",
    });
    this.more = button("more", ["Unfold more"], () => this.unfold(() => true));
    this.node = element("div.figure", [this.frame, this.more]);
    this.frame.addEventListener("click", () => this.fit());
  }

  /** Unfolds the path to a failure, then whatever else fits. The tree must be in the document. */
  open() {
    /** @type {Inference | undefined} */
    let next = this.root;
    for (let depth = 0; next?.steps.length && depth < STEPS_AT_ONCE; depth += 1) {
      next.setOpen(true);
      next = next.premises.find((premise) => premise.fails);
    }
    this.unfold(() => this.room() > SMALLEST_ZOOM + ZOOM_MARGIN);
  }

  /**
   * Unfolds the nearest steps.
   * @param {() => boolean} isAcceptable Asked after each unfolding, which is undone if it says no.
   */
  unfold(isAcceptable) {
    const pending = this.root.frontier();
    let shown = 0;
    for (const inference of pending) {
      if (shown >= STEPS_AT_ONCE) break;
      inference.setOpen(true);
      shown += inference.steps.length;
      if (!isAcceptable()) inference.setOpen(false);
      else for (const next of inference.premises) if (next.steps.length > 0) pending.push(next);
    }
    this.fit();
    this.centre();
  }

  /** Scrolls sideways to the failure, or else to the conclusion. */
  centre() {
    const target = this.frame.querySelector(".reason") ?? this.root.node;
    const [box, frame] = [target, this.frame].map((it) => it.getBoundingClientRect());
    this.frame.scrollLeft += (box.left + box.right - frame.left - frame.right) / 2;
  }

  /** The share of the tree's full width that its frame has room for. */
  room() {
    this.root.node.style.zoom = "1";
    return this.frame.clientWidth / this.frame.scrollWidth;
  }

  fit() {
    const scrolled = this.frame.scrollLeft;
    const room = this.room();
    if (room < 1) this.root.node.style.zoom = String(Math.max(SMALLEST_ZOOM, room - ZOOM_MARGIN));
    this.frame.scrollLeft = scrolled;
    const isWhole = this.root.frontier().length === 0;
    if (isWhole && document.activeElement === this.more) this.frame.focus();
    this.more.hidden = isWhole;
  }
}
