// A job that ends reloads its page, which would cancel a link that was just followed or a file on its way up.
"use strict";

(() => {
  // A download also looks like leaving, and nothing tells the page that it has stayed.
  const LEAVING_MS = 60_000;
  let leftAt = -Infinity;

  addEventListener("beforeunload", () => (leftAt = Date.now()));
  addEventListener("pageshow", () => (leftAt = -Infinity));
  document.addEventListener("htmx:beforeOnLoad", (event) => {
    const movesOn = ["HX-Refresh", "HX-Redirect"].some((name) => event.detail.xhr.getResponseHeader(name));
    if (movesOn && event.target.matches(".job") && Date.now() < leftAt + LEAVING_MS) event.preventDefault();
  });
})();
