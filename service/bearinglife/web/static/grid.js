// The table of observations by keyboard. It also works without this.
"use strict";

const grid = document.querySelector(".grid");

// In a drop-down or a list of suggestions, the arrows keep their own meaning.
grid.addEventListener("keydown", (event) => {
  const cell = event.target.closest("td");
  if (!cell || !event.target.matches("input:not([list])")) return;
  const row = cell.parentElement;
  const next = { ArrowUp: row.previousElementSibling, ArrowDown: row.nextElementSibling }[event.key];
  const input = next?.cells[cell.cellIndex].querySelector("input:not([type=hidden]), textarea");
  if (!input) return;
  event.preventDefault();
  input.focus();
  input.select();
});

// A unit that is running has not failed.
grid.addEventListener("change", (event) => {
  const [status, running] = ["status", "running"].map((name) =>
    event.target.closest("tr").querySelector(`[name="row.${name}"]`),
  );
  if (event.target === running && running.checked) status.value = "suspension";
  if (event.target === status && status.value === "failure") running.checked = false;
});
