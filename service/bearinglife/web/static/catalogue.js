// The import of a catalogue table. It uses fetchPage of pages.js.
"use strict";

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

document.querySelectorAll("form[data-keeps-file]").forEach(keepFile);
