// A browser forgets a chosen file when it loads a page, so the import form is sent in place.
"use strict";

function previewInPlace(form) {
  const reading = form.querySelector("#reading");
  const untouched = reading.cloneNode(true);
  const file = form.elements.file;
  let previewedName = null;
  let previewedState = null;
  let newest = 0;

  // A file's time and size tell it from another of the same name.
  const state = () =>
    JSON.stringify(
      [...new FormData(form)].map(([name, value]) =>
        value instanceof File ? [value.name, value.size, value.name && value.lastModified] : [name, value],
      ),
    );

  function complain(text) {
    const notice = Object.assign(document.createElement("p"), { className: "notice error" });
    notice.setAttribute("role", "alert");
    notice.textContent = text;
    reading.replaceChildren(notice, ...untouched.cloneNode(true).childNodes);
  }

  async function send(submitter) {
    const turn = ++newest;
    const isImport = submitter?.name === "confirm";
    form.ariaBusy = "true";
    // An import must not be overtaken by another request.
    reading.inert = isImport;
    try {
      const answer = await fetchPage(form.action, { method: "POST", body: new FormData(form, submitter) });
      if (answer === null || turn !== newest) return;
      const focused = document.activeElement;
      const fresh = answer.page.querySelector("#reading");
      if (fresh) reading.replaceChildren(...fresh.childNodes);
      else complain(answer.page.querySelector("[role=alert]")?.textContent ?? `Error ${answer.status}.`);
      previewedName = file.files[0]?.name ?? "";
      previewedState = fresh && answer.status === 200 ? state() : null;
      reading.inert = false;
      const again = focused.matches("select") && document.getElementById(focused.id);
      (again || form.querySelector("#outcome")).focus({ preventScroll: Boolean(again) });
    } catch {
      if (turn !== newest) return;
      file.value = "";
      complain("The file could not be sent: it has changed or is too large, or the service is away. Choose it again.");
    }
    reading.inert = false;
    form.ariaBusy = "false";
  }

  form.addEventListener("change", (event) => {
    if (event.target === file) {
      // Answers about one file must not decide how another is read.
      if (previewedName !== null && previewedName !== file.files[0]?.name) {
        reading.replaceChildren(...untouched.cloneNode(true).childNodes);
        previewedName = null;
      }
      if (file.files.length) send();
    } else if (event.target.closest(".sheet")) {
      send();
    }
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.submitter?.name === "confirm" || state() !== previewedState) send(event.submitter);
  });
}

document.querySelectorAll("form[data-import]").forEach(previewInPlace);
