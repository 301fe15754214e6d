// The panels for the translation, the IR, CLIF and assembly: a block for each definition, linked
// to the command that it came from.

import { coloured } from "./colour.js";
import { placeLink } from "./controls.js";
import { commandAt, data, place } from "./data.js";
import { DEFERRED_LINES, deferred, element, prose, reveal } from "./elements.js";
import { selectSpan, selection } from "./selection.js";

/**
 * @import { Language } from "./colour.js"
 * @import { Command, Listing } from "./data.js"
 */

/**
 * Why a command has no block.
 * @param {Command} command
 */
function whyNoListing({ kind, name, span }) {
  const subject = name ? `\`${name}\`` : `The term at ${place(span)}`;
  if (kind === "declaration") return `${subject} is only a declaration, and leaves no code.`;
  const reason =
    kind === "function"
      ? "it was inlined where it is called, or is never called"
      : "what is left of it runs in the program's entry code";
  return `${subject} has no function of its own: ${reason}.`;
}

/**
 * An observer that colours a listing when it scrolls into view. The plain text is there from the
 * start, so that the browser's search finds it.
 * @param {Language} language
 */
function colouringObserver(language) {
  const observer = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      observer.unobserve(target);
      target.replaceChildren(coloured(target.textContent ?? "", language));
    }
  });
  return observer;
}

/**
 * @param {Listing} listing
 * @param {IntersectionObserver} observer
 */
function block({ name, span, text }, observer) {
  const origin = span ? placeLink(span) : element("span.aside", ["shared code"]);
  const made = element("section.block", [element("header", [element("h3", [name]), origin])]);
  const rows = text.trimEnd().split("\n");
  for (let first = 0; first < rows.length; first += DEFERRED_LINES) {
    const some = rows.slice(first, first + DEFERRED_LINES);
    observer.observe(made.appendChild(deferred("pre", [some.join("\n")], some.length)));
  }
  if (span) made.addEventListener("click", () => selectSpan(span));
  return made;
}

/**
 * @param {HTMLElement} panel
 * @param {Listing[]} listings
 * @param {Language} language
 */
export function listingsPanel(panel, listings, language) {
  const observer = colouringObserver(language);
  const blocks = listings.map((listing) => block(listing, observer));
  const owners = listings.map(({ span }) => (span ? commandAt(span[0]) : null));
  const notice = element("p.notice", [], { role: "status" });
  const scroller = element("div.blocks", blocks, { tabindex: "0", role: "group" });
  scroller.ariaLabel = "Definitions";
  panel.append(notice, scroller);
  return () => {
    const command = data.commands[selection.command];
    const own = blocks.filter((each, index) =>
      each.classList.toggle("current", owners[index] === selection.command),
    );
    const words = command && own.length === 0 ? prose(whyNoListing(command)) : [];
    notice.replaceChildren(element("span", words));
    notice.hidden = words.length === 0;
    if (own.length > 0 && !own.some((each) => each.matches(":hover, :focus-within"))) {
      reveal(own[0], scroller, "start");
    }
  };
}

/** @returns {Listing[]} */
export function translations() {
  return data.commands
    .filter(({ translation }) => translation !== "")
    .map(({ name, span, translation }) => ({ name: name || "term", span, text: translation }));
}
