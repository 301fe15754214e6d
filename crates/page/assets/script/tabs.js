// The tabs beside the source. A panel is built when it is first shown.

import { coercionsPanel } from "./coercions.js";
import { data } from "./data.js";
import { drawnPanel } from "./drawn.js";
import { byId, dispatchKey } from "./elements.js";
import { listingsPanel, translations } from "./listings.js";
import { problemsPanel } from "./problems.js";
import { follow, select, selection } from "./selection.js";
import { typingPanel } from "./typing.js";

/**
 * Each function builds a panel, and returns a function that updates the panel to match the selection.
 * @type {Record<string, (panel: HTMLElement) => () => void>}
 */
const BUILDERS = {
  problems: problemsPanel,
  coercions: coercionsPanel,
  typing: typingPanel,
  translation: (panel) => listingsPanel(panel, translations(), "lambda"),
  ir: (panel) => listingsPanel(panel, data.listings?.ir ?? [], "ir"),
  clif: (panel) => listingsPanel(panel, data.listings?.clif ?? [], "clif"),
  assembly: (panel) => listingsPanel(panel, data.listings?.assembly ?? [], "assembly"),
  generic: drawnPanel,
  graph: drawnPanel,
};

/** @type {Record<string, () => void>} */
const updaters = {};

/** The tabs that this program has. */
const tabs = Array.from(byId("tabs").children, (tab) => tab.id.replace("tab-", ""));

/** What the open panel last showed. Until that changes the panel is not rebuilt, so its folds stay. */
let showing = "";

function showTab() {
  const { tab, site, problem, command, rules, shape } = selection;
  const subject = { coercions: site, problems: problem }[tab] ?? command;
  const wanted = [tab, subject, rules, shape].join();
  if (wanted === showing) return;
  showing = wanted;
  for (const name of tabs) {
    byId(`tab-${name}`).ariaSelected = String(name === tab);
    byId(`tab-${name}`).tabIndex = name === tab ? 0 : -1;
    byId(`panel-${name}`).hidden = name !== tab;
  }
  updaters[tab] ??= BUILDERS[tab](byId(`panel-${tab}`));
  updaters[tab]();
}

/** @param {number} index */
function focusTab(index) {
  select({ tab: tabs[(index + tabs.length) % tabs.length] });
  byId(`tab-${selection.tab}`).focus();
}

export function watchTabs() {
  tabs.forEach((name, index) => {
    byId(`tab-${name}`).addEventListener("click", () => focusTab(index));
    byId(`tab-${name}`).addEventListener("keydown", (event) =>
      dispatchKey(event, {
        ArrowRight: () => focusTab(index + 1),
        ArrowLeft: () => focusTab(index - 1),
        Home: () => focusTab(0),
        End: () => focusTab(-1),
      }),
    );
  });
  follow(showTab);
}
