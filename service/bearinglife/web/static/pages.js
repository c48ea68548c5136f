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

// A browser forgets a chosen file when it loads a page, so the import form is sent in place.
function keepFile(form) {
  const reading = form.querySelector("#reading");
  const untouched = reading.cloneNode(true);
  const file = form.elements.file;
  let previewed = null;

  function complain(text) {
    const notice = Object.assign(document.createElement("p"), { className: "notice error" });
    notice.setAttribute("role", "alert");
    notice.textContent = text;
    form.querySelector("#outcome").replaceChildren(notice);
  }

  // Answers about one file must not decide how another is read.
  file.addEventListener("change", () => {
    if (previewed !== null && previewed !== file.files[0]?.name) {
      reading.replaceChildren(...untouched.cloneNode(true).childNodes);
      previewed = null;
    }
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    try {
      const body = new FormData(form, event.submitter);
      const answer = await fetchPage(form.action, { method: "POST", body });
      if (answer === null) return;
      const fresh = answer.page.querySelector("#reading");
      if (fresh) reading.replaceChildren(...fresh.childNodes);
      else complain(answer.page.querySelector("[role=alert]")?.textContent ?? `Error ${answer.status}.`);
      previewed = file.files[0]?.name ?? "";
    } catch {
      file.value = "";
      complain("The file could not be sent: it has changed or is too large, or the service is away. Choose it again.");
    }
    form.ariaBusy = "false";
    form.querySelector("#outcome").focus();
  });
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
document.querySelectorAll("form[data-keeps-file]").forEach(keepFile);
document.querySelectorAll("input[data-most-megabytes]").forEach(limitSize);
document.querySelectorAll(".with-unit select").forEach(followUnit);
