// Small behaviours that pages ask for with data attributes, since the security policy allows no inline script.
"use strict";

document.addEventListener("change", (event) => {
  if (event.target.closest("[data-submit-on-change]")) event.target.form?.requestSubmit();
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
    event.stopPropagation();
  }
}, true);

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) print();
  for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(event.target);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = false;
});

// htmx is silent when a request fails, which would look like a saved change.
document.addEventListener("htmx:afterRequest", (event) => {
  document.getElementById("request-failed").hidden = Boolean(event.detail.successful);
});

// A table that scrolls must be reachable by keyboard.
document.addEventListener("htmx:load", () => {
  for (const box of document.querySelectorAll(".table-wrap")) box.tabIndex = 0;
});

let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = [...document.querySelectorAll("main details:not([open], .no-print)")];
  for (const details of openedForPrint) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of openedForPrint) details.open = false;
});
