// Starts the page, on its first error or else its first coercion.

import { data } from "./data.js";
import { byId } from "./elements.js";
import { select, selectProblem, selectSite } from "./selection.js";
import { showSource } from "./source.js";
import { watchTabs } from "./tabs.js";
import { watchTerms } from "./terms.js";

/** The page follows the system's theme until the reader switches it. */
function watchTheme() {
  const toggle = byId("theme");
  const isDark = () => toggle.ariaPressed === "true";
  toggle.ariaPressed = String(matchMedia("(prefers-color-scheme: dark)").matches);
  toggle.addEventListener("click", () => {
    toggle.ariaPressed = String(!isDark());
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
  });
}

function selectOpening() {
  const error = data.problems.findIndex(({ severity }) => severity === "error");
  const command = data.commands.findIndex(({ proofs }) => proofs.length > 0);
  select({ site: 0, problem: 0, command: Math.max(command, 0) });
  watchTabs();
  if (error >= 0) selectProblem(error);
  else if (data.sites.length > 0) selectSite(0);
  else select({ tab: "typing" });
}

showSource();
watchTerms();
watchTheme();
selectOpening();
