"use strict";

// data-when="kind=trend,growth trend=logistic" shows a block only while each named field has one of its values.
function showWhatApplies() {
  for (const block of document.querySelectorAll("form [data-when]")) {
    const fields = block.closest("form").elements;
    block.hidden = !block.dataset.when.split(" ").every((condition) => {
      const [name, values] = condition.split("=");
      return values.split(",").includes(fields[name].value);
    });
  }
}

document.addEventListener("input", showWhatApplies);
document.addEventListener("htmx:load", showWhatApplies);
showWhatApplies();

// A page that Back restores would show the figures, and send the version, from before its last change.
addEventListener("pageshow", (event) => {
  if (event.persisted && document.getElementById("step")) location.reload();
});

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-back]") && document.referrer.startsWith(location.origin) && history.length > 1) {
    event.preventDefault();
    history.back();
  }
});

// A form beside the step posts the version that the step last saved.
document.addEventListener("htmx:oobAfterSwap", () => {
  for (const field of document.querySelectorAll("form[data-as-seen] :is([name=plan], [name=version])")) {
    field.value = document.querySelector(`#seen [name=${field.name}]`).value;
  }
});
