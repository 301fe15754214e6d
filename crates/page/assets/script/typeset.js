// Renders the source as lines of tokens, with a marker at each coercion site. Lines are filled in the
// background, but a request for some offset fills them up to that offset at once.
//
// Sites can nest as deeply as terms do, which is too deep for elements. So a line is a flat row of
// runs of tokens, and each run is marked for the innermost site that contains it.

import { tokens } from "./colour.js";
import { data, lastFrom, lineAt, lineStarts } from "./data.js";
import { DEFERRED_LINES, button, deferred, element } from "./elements.js";
import { selectSite } from "./selection.js";

/**
 * @import { SourceFile, Span } from "./data.js"
 * @typedef {{start: number, node: HTMLElement}} Piece A token, or a part of one.
 */

const CHARACTERS_AT_ONCE = 8000;

/** @type {Piece[]} */
const pieces = [];
/** @type {Map<EventTarget | null, number>} */
export const offsetOfPiece = new Map();
/** @type {HTMLElement[]} The element of each line in `lineStarts`. */
export const lines = [];
/** @type {HTMLElement[]} The marker of each site. */
const markers = [];

const FATES = { remains: "remains", removed: "optimised away", unknown: "not compiled" };

/** Every offset at which a piece must start. */
function boundaries() {
  const spans = [
    ...data.terms.map(([span]) => span),
    ...[...data.sites, ...data.problems].flatMap(({ span }) => (span ? [span] : [])),
  ];
  return new Set([...spans.flat(), ...lineStarts]);
}

/**
 * The tokens of a file, cut at some offsets.
 * @param {SourceFile} file
 * @param {Set<number>} cuts
 */
function* cutTokens(file, cuts) {
  for (const token of tokens(file.text, "lambda")) {
    for (let start = token.start, end = start + 1; end <= token.end; end += 1) {
      if (end < token.end && !cuts.has(file.start + end)) continue;
      const text = file.text.slice(start, end).replace(/\r?\n$/, "");
      yield { kind: token.kind, start: file.start + start, text };
      start = end;
    }
  }
}

function* allTokens() {
  const cuts = boundaries();
  for (const file of data.files) yield* cutTokens(file, cuts);
}

/** @param {number} index */
function marker(index) {
  const { sub, sup, fate } = data.sites[index];
  return button(`marker.${fate}`, [], () => selectSite(index), {
    "aria-label": `Coercion from ${sub} to ${sup}, ${FATES[fate]}`,
    tabindex: "-1",
  });
}

/** Fills the lines from left to right, and knows which sites it is inside. */
class Typesetter {
  /** @type {number[]} */
  inside = [];
  line = -1;
  /** @type {HTMLElement | null} */
  run = null;
  pending = allTokens();
  /** The start of the last token that has been rendered. */
  reached = 0;

  /** @param {number} offset */
  setThrough(offset) {
    while (this.reached <= offset) {
      const { value: token } = this.pending.next();
      if (token) this.add(token);
      this.reached = token ? token.start : Infinity;
    }
  }

  /** @param {{kind: string, start: number, text: string}} token */
  add({ kind, start, text }) {
    while (lineStarts[this.line + 1] <= start) [this.line, this.run] = [this.line + 1, null];
    this.crossSites(start);
    if (text === "") return;
    const node = element(kind ? `span.${kind}` : "span", [text]);
    const isIndentation = start === lineStarts[this.line] && text.trim() === "";
    (isIndentation ? this.code : (this.run ??= this.startRun())).append(node);
    pieces.push({ start, node });
    offsetOfPiece.set(node, start);
  }

  get code() {
    return /** @type {HTMLElement} */ (lines[this.line].firstChild);
  }

  /** @param {number} offset */
  crossSites(offset) {
    while (data.sites[this.inside.at(-1) ?? -1]?.span[1] <= offset) {
      this.inside.pop();
      this.run = null;
    }
    while (data.sites[markers.length]?.span[0] <= offset) {
      this.inside.push(markers.length);
      const made = marker(markers.length);
      markers.push(made);
      this.code.append(element("span.glued", [made]));
      this.run = null;
    }
  }

  startRun() {
    const site = data.sites[this.inside.at(-1) ?? -1];
    if (!site) return this.code;
    const depth = String(Math.min(this.inside.length, 3));
    return this.code.appendChild(element(`span.site.${site.fate}`, [], { "data-depth": depth }));
  }
}

/**
 * A file's heading and its lines, as yet empty.
 * @param {SourceFile} file
 */
export function fileFrame(file) {
  const count = lineAt(file.start + file.text.length) - lines.length + 1;
  const imported = file !== data.files[0] && element("span.tag", ["imported"]);
  const frame = element("section.file", [element("h2", [element("bdi", [file.name]), imported])]);
  for (let first = 0; first < count; first += DEFERRED_LINES) {
    const rows = Array.from({ length: Math.min(DEFERRED_LINES, count - first) }, (_, row) =>
      element("div.line", [element("code")], { "data-number": String(first + row + 1) }),
    );
    lines.push(...rows);
    frame.append(deferred("div", rows, rows.length));
  }
  return frame;
}

const typesetter = new Typesetter();

/** Fills the lines of the files' frames, a few screens in each turn of the event loop. */
export function typeset() {
  if (typesetter.reached === Infinity) return;
  typesetter.setThrough(typesetter.reached + CHARACTERS_AT_ONCE);
  setTimeout(typeset);
}

/** @param {Span} span */
export function piecesIn([start, end]) {
  typesetter.setThrough(end);
  const before = (/** @type {number} */ offset) => lastFrom(pieces, offset - 1, (it) => it.start);
  return pieces.slice(before(start) + 1, before(end) + 1).map(({ node }) => node);
}

/** @param {number} site */
export function markerOf(site) {
  typesetter.setThrough(data.sites[site].span[0]);
  return markers[site];
}
