// Pointing at a term, with the mouse or the arrow keys, to see its type or to select what it is in.

import { coloured } from "./colour.js";
import { commandAt, data, excerpt, innermost, lastFrom, lineAt, lineStarts } from "./data.js";
import { byId, dispatchKey, element } from "./elements.js";
import { select, selectSite, selection } from "./selection.js";
import { revealSource, shade, source } from "./source.js";
import { markerOf, offsetOfPiece } from "./typeset.js";

const tip = byId("tip");

/** The index of the term that the arrow keys move from. */
let cursor = -1;

/** @param {number} offset */
const termAt = (offset) => innermost(data.terms, offset, ([span]) => span);

/** @param {number} offset */
const siteAt = (offset) => innermost(data.sites, offset, ({ span }) => span);

/** @param {number} offset */
const firstTermFrom = (offset) => lastFrom(data.terms, offset - 1, ([span]) => span[0]) + 1;

function hideTip() {
  tip.hidden = true;
  shade("pointed", null);
}

/**
 * Puts the tooltip above the anchor, or below the anchor if there is no room above.
 * @param {Element} anchor
 */
function placeTip(anchor) {
  const { left, top, bottom } = anchor.getBoundingClientRect();
  tip.style.left = "0";
  const above = top - tip.offsetHeight - 8;
  tip.style.top = `${above > source.getBoundingClientRect().top ? above : bottom + 8}px`;
  tip.style.left = `${Math.max(8, Math.min(left - 10, innerWidth - tip.offsetWidth - 8))}px`;
}

/**
 * @param {number} index
 * @param {Element} [anchor]
 */
function showTip(index, anchor) {
  const [span, type] = data.terms[index];
  const uses = data.sites.filter((site) => site.span[0] === span[0] && site.span[1] === span[1]);
  const row = (/** @type {string} */ words, /** @type {string} */ text) =>
    element("div", [element("span.aside", [words]), coloured(text)]);
  const raised = uses.map(({ sup }) => row("used as ", sup));
  tip.replaceChildren(row(`${excerpt(span, 28)} : `, data.texts[type]), ...raised);
  tip.hidden = false;
  const [first] = shade("pointed", span);
  placeTip(anchor ?? first ?? source);
}

/** @param {number} index */
function moveCursor(index) {
  if (!data.terms[index]) return;
  cursor = index;
  const [span] = data.terms[cursor];
  const command = commandAt(span[0]);
  if (command !== selection.command) select({ command });
  source.focus();
  revealSource(span);
  showTip(cursor);
  byId("spoken").textContent = tip.innerText;
}

/** @param {1 | -1} direction */
function moveByLine(direction) {
  if (cursor < 0) return moveCursor(0);
  const line = lineAt(data.terms[cursor][0][0]);
  if (direction > 0) return moveCursor(firstTermFrom(lineStarts[line + 1] ?? Infinity));
  const earlier = data.terms[firstTermFrom(lineStarts[line]) - 1];
  if (earlier) moveCursor(firstTermFrom(lineStarts[lineAt(earlier[0][0])]));
}

/** @param {1 | -1} direction */
function moveBySite(direction) {
  const count = data.sites.length;
  if (count === 0) return;
  hideTip();
  selectSite((selection.site + direction + count) % count);
  cursor = firstTermFrom(data.sites[selection.site].span[0]);
  markerOf(selection.site).focus();
}

function chooseSiteAtCursor() {
  const span = data.terms[cursor]?.[0];
  const around = data.sites.findLastIndex((it) => it.span[0] <= span?.[0] && span[1] <= it.span[1]);
  if (around >= 0) selectSite(around);
}

/** @param {PointerEvent} event */
function onPoint({ target }) {
  const term = termAt(offsetOfPiece.get(target) ?? -1);
  if (term >= 0 && target instanceof Element) showTip(term, target);
  else hideTip();
}

/** @param {MouseEvent} event */
function onClick({ target }) {
  const offset = offsetOfPiece.get(target);
  if (offset === undefined || commandAt(offset) < 0) return;
  const site = siteAt(offset);
  cursor = Math.max(termAt(offset), firstTermFrom(offset) - 1);
  select({ command: commandAt(offset), ...(site >= 0 && { site }) });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  dispatchKey(event, {
    ArrowRight: () => moveCursor(cursor + 1),
    ArrowLeft: () => moveCursor(cursor - 1),
    ArrowDown: () => moveByLine(1),
    ArrowUp: () => moveByLine(-1),
    Home: () => moveCursor(0),
    End: () => moveCursor(data.terms.length - 1),
    Escape: hideTip,
    n: () => moveBySite(1),
    p: () => moveBySite(-1),
    ...(event.target === source && { Enter: chooseSiteAtCursor }),
  });
}

export function watchTerms() {
  source.addEventListener("pointerover", onPoint);
  source.addEventListener("click", onClick);
  source.addEventListener("keydown", onKey);
  source.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hideTip());
  for (const type of ["blur", "wheel", "touchmove"]) {
    source.addEventListener(type, hideTip, { passive: true });
  }
}
