// The forecasts arrive in place, so that what one types meanwhile is kept.
"use strict";

async function awaitForecasts(section) {
  for (let pause = 300; ; pause = Math.min(1.3 * pause, 3000)) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const answer = await fetchPage(section.dataset.address).catch(() => undefined);
    if (answer === null) return;
    if (answer?.status !== 200) continue;
    const isPending = answer.page.querySelector("main[data-live]") !== null;
    const fresh = answer.page.querySelector("#forecasts");
    section.className = fresh.className;
    if (fresh.innerHTML !== section.innerHTML) section.replaceChildren(...fresh.childNodes);
    if (!isPending) return;
  }
}

// A message links to a field, which may lie in a folded section.
function openField(event) {
  const link = event.target.closest("a[href^='#']");
  const field = link && document.getElementById(link.hash.slice(1));
  if (!field?.closest(".field")) return;
  event.preventDefault();
  field.closest("details")?.setAttribute("open", "");
  field.focus({ preventScroll: true });
  field.scrollIntoView({ block: "center" });
}

document.querySelectorAll("#forecasts[data-address]").forEach(awaitForecasts);
document.addEventListener("click", openField);
