// Conveniences; every page works without them.
"use strict";

async function fetchPage(address, options) {
  const response = await fetch(address, options);
  if (response.redirected) {
    location.replace(response.url);
    return null;
  }
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return { status: response.status, page };
}

// A page that waits for a job fetches itself again until the job has ended.
async function keepLive(main) {
  let shown = main.innerHTML;
  for (let pause = 300; ; pause = Math.min(1.3 * pause, 2000)) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const answer = await fetchPage(location.href).catch(() => undefined);
    if (answer === null) return;
    // The service may be restarting, and the job goes on all the same.
    if (answer?.status !== 200) continue;
    const fresh = answer.page.querySelector("main");
    // A true reload, so that figures are drawn again too.
    if (!fresh.hasAttribute("data-live")) return location.reload();
    if (fresh.innerHTML === shown) continue;
    shown = fresh.innerHTML;
    const focused = document.activeElement.id;
    main.replaceChildren(...fresh.childNodes);
    if (focused) document.getElementById(focused)?.focus();
  }
}

// The label follows the chosen unit, and an empty field offers the unit last chosen for it.
function followUnit(select) {
  const field = select.closest(".field");
  const show = () => (field.querySelector(".unit").textContent = select.value);
  const last = localStorage.getItem(select.name);
  const isOffered = [...select.options].some((option) => option.value === last);
  if (isOffered && !field.querySelector("input").value) select.value = last;
  show();
  select.addEventListener("change", () => {
    show();
    localStorage.setItem(select.name, select.value);
  });
}

// A file that is too large is refused before it is sent, so that the form keeps its text.
function limitSize(input) {
  input.addEventListener("change", () => {
    const megabytes = Number(input.dataset.mostMegabytes);
    const large = [...input.files].find((file) => file.size > megabytes * 2 ** 20);
    input.setCustomValidity(large ? `${large.name} is larger than the limit of ${megabytes} MB.` : "");
    input.reportValidity();
  });
}

document.querySelectorAll("main[data-live]").forEach(keepLive);
document.querySelectorAll("input[data-most-megabytes]").forEach(limitSize);
document.querySelectorAll(".with-unit select").forEach(followUnit);
