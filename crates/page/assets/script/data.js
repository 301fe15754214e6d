// What the compiler says of the program, and ways to look things up in it. The types here mirror
// the Rust types in `data.rs`.

/**
 * @typedef {[start: number, end: number]} Span UTF-16 offsets, in one space for all files.
 * @typedef {{name: string, start: number, text: string}} SourceFile
 * @typedef {{algorithmic: number, declarative: number}} Proof The index in `steps` of each view's root.
 * @typedef {[span: Span, type: number]} Term
 * @typedef {"remains" | "removed" | "unknown"} Fate
 * @typedef {{rule: string, text: string, uses: number[]}} Coercion
 * @typedef {{name: string, span: Span | null, text: string}} Listing
 *
 * @typedef {object} Step
 * @property {number[]} parts Indices in `texts`: the parts of `Γ ⊢ t : T` or of `S <: T`.
 * @property {number} rule An index in `texts`: the rule's name or, at a leaf that fails, the reason.
 * @property {number[]} [premises]
 * @property {Span} [span]
 * @property {boolean} [fails]
 *
 * @typedef {object} Command
 * @property {Span} span
 * @property {string} name
 * @property {"function" | "value" | "term" | "declaration" | "rejected"} kind
 * @property {Proof[]} proofs
 * @property {string} translation
 *
 * @typedef {object} Site
 * @property {Span} span
 * @property {string} sub
 * @property {string} sup
 * @property {Proof | null} proof
 * @property {number | null} coercion
 * @property {Fate} fate
 * @property {string | null} work
 *
 * @typedef {object} Problem
 * @property {"error" | "warning"} severity
 * @property {string} title
 * @property {Span | null} span
 * @property {string} label
 * @property {[Span, string][]} related
 * @property {string[]} notes
 * @property {string | null} help
 * @property {number | null} refutation The root step of the derivation that fails.
 *
 * @typedef {object} Data Terms, commands and sites are in source order, outermost first.
 * @property {SourceFile[]} files
 * @property {string[]} texts
 * @property {Step[]} steps
 * @property {Term[]} terms
 * @property {Command[]} commands
 * @property {Site[]} sites
 * @property {Coercion[]} coercions
 * @property {Problem[]} problems
 * @property {Record<string, Listing[]> | null} listings A rejected program has none.
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** The offset of each line of every file. */
export const lineStarts = data.files.flatMap(({ start, text }) => [
  start,
  ...Array.from(text.matchAll(/\n/g), (newline) => start + newline.index + 1),
]);

/**
 * The index of the last item that starts at or before `offset`, or -1.
 * @template T
 * @param {T[]} items
 * @param {number} offset
 * @param {(item: T) => number} startOf
 */
export function lastFrom(items, offset, startOf) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (startOf(items[middle]) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * The index of the innermost item whose span holds `offset`, or -1.
 * @template T
 * @param {T[]} items
 * @param {number} offset
 * @param {(item: T) => Span} spanOf
 */
export function innermost(items, offset, spanOf) {
  let index = lastFrom(items, offset, (item) => spanOf(item)[0]);
  while (index >= 0 && spanOf(items[index])[1] <= offset) index -= 1;
  return index;
}

/** @param {number} offset */
export function lineAt(offset) {
  return lastFrom(lineStarts, offset, (start) => start);
}

/** @param {number} offset */
export function commandAt(offset) {
  return innermost(data.commands, offset, (command) => command.span);
}

/** @param {number} offset */
function fileAt(offset) {
  return data.files[lastFrom(data.files, offset, (file) => file.start)];
}

/** @param {Span} span */
export function sourceText([start, end]) {
  const file = fileAt(start);
  return file.text.slice(start - file.start, end - file.start);
}

/**
 * Where a span starts, in words. The file is named only if it is an import.
 * @param {Span} span
 */
export function place([start]) {
  const file = fileAt(start);
  const line = `line ${lineAt(start) - lineAt(file.start) + 1}`;
  return file === data.files[0] ? line : `${file.name}, ${line}`;
}

/**
 * The start of a span's text, on one line.
 * @param {Span} span
 */
export function excerpt(span, limit = 56) {
  const characters = [...sourceText(span).slice(0, 8 * limit).replace(/\s+/g, " ")];
  return characters.slice(0, limit).join("") + (characters.length > limit ? "…" : "");
}
