// What the reader has chosen. The source and the panels meet only here: any of them may change the
// selection, and all of them follow it.

import { commandAt, data } from "./data.js";

/** @import { Span } from "./data.js" */

export const selection = {
  tab: "",
  command: -1,
  site: -1,
  problem: -1,
  /** @type {Span | null} The part of the source to bring into sight. */
  span: null,
  /** @type {"algorithmic" | "declarative"} */
  rules: "algorithmic",
  /** @type {"tree" | "outline"} */
  shape: matchMedia("(max-width: 34rem)").matches ? "outline" : "tree",
};

/** @typedef {Partial<typeof selection>} Change */

/** @type {((change: Change) => void)[]} */
const followers = [];

/** @param {(change: Change) => void} follower */
export function follow(follower) {
  followers.push(follower);
}

/** @param {Change} change */
export function select(change) {
  Object.assign(selection, change);
  for (const follower of followers) follower(change);
}

/**
 * Selects a part of the source, and the command that it is in.
 * @param {Span} span
 * @param {Change} more
 */
export function selectSpan(span, more = {}) {
  select({ span, command: commandAt(span[0]), ...more });
}

/** @param {number} site */
export function selectSite(site) {
  selectSpan(data.sites[site].span, { site, tab: "coercions" });
}

/** @param {number} problem */
export function selectProblem(problem) {
  const { span } = data.problems[problem];
  if (span) selectSpan(span, { problem, tab: "problems" });
  else select({ problem, tab: "problems" });
}
