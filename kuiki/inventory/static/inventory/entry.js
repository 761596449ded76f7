// The grid of values: pasting from Excel, changing a row's unit, adding rows, and moving with the keyboard.
"use strict";

(() => {
  const MOST_FIELDS = 9500; // the server refuses a larger form, and what was typed would be lost
  const form = document.getElementById("entry");
  const body = form.querySelector(".grid tbody");
  const unitsByMember = JSON.parse(document.getElementById("units-by-member").textContent);
  const blankRow = [...body.querySelectorAll("tr.new")].at(-1)?.cloneNode(true);
  const valuesOf = (row) => [...row.querySelectorAll("[data-value]")];
  const membersOf = (row) => [...row.querySelectorAll("[data-member]")];
  const fold = (text) => text.normalize("NFKC").replace(/\s/g, "").toLowerCase();
  const unitShown = new WeakMap([...body.querySelectorAll("[data-unit]")].map((unit) => [unit, unit.selectedOptions[0]]));
  let unsaved = "unsaved" in form.dataset;

  function edited(field) {
    unsaved = true;
    if (!field.matches("[data-value]")) return;
    field.classList.add("edited");
    delete field.dataset.stored;
  }

  function addRow() {
    const row = blankRow.cloneNode(true);
    const numbers = [...body.querySelectorAll("tr.new")].map((each) => Number(each.dataset.line.slice(3)));
    row.dataset.line = `new${Math.max(...numbers) + 1}`;
    for (const field of row.querySelectorAll("[name]")) {
      field.name = field.name.replace(/^new\d+/, row.dataset.line);
      field.removeAttribute("aria-invalid");
      if (field.matches("input")) field.defaultValue = "";
      else if (field.matches("[data-member]")) field.value = "";
    }
    body.append(row);
    fitUnits(row);
    return row;
  }

  function fitUnits(row) {
    const units = membersOf(row).map((member) => member.value && unitsByMember[member.value]).find(Array.isArray) ?? unitsByMember[""];
    const picker = row.querySelector("[data-unit]");
    if (!units || String(units.map(([id]) => id)) === String([...picker.options].map((option) => option.value))) return;
    const picked = picker.selectedIndex > 0 && picker.value;
    picker.replaceChildren(...units.map(([id, label]) => new Option(label, id, false, id === picked)));
  }

  // Stored values keep their amount; what has just been typed keeps its digits, as it is what the unit is chosen for.
  function convertRow(picker) {
    const [before, after] = [unitShown.get(picker)?.dataset, picker.selectedOptions[0].dataset];
    unitShown.set(picker, picker.selectedOptions[0]);
    if (!before?.base) return;
    const convert = (text) => {
      if (!/^-?[\d,.]+$/.test(text)) return text;
      const number = Number(text.replaceAll(",", "")) * before.scale / after.scale;
      return number.toLocaleString("en-US", { maximumSignificantDigits: 15 });
    };
    for (const field of valuesOf(picker.closest("tr"))) {
      if (before.base !== after.base) field.removeAttribute("placeholder");
      else {
        if ("stored" in field.dataset) field.value = convert(field.value);
        if (field.placeholder) field.placeholder = convert(field.placeholder);
      }
    }
  }

  // Excel separates cells with tabs, and quotes a cell that holds a line break.
  function cellsOf(text) {
    const flat = text.replace(/(?<=^|[\t\n])"((?:[^"]|"")*)"(?=[\t\r\n]|$)/g, (_, cell) => cell.replaceAll('""', '"').replace(/\s+/g, " "));
    return flat.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  }

  const optionFor = (select, text) => [...select.options].find((option) => [fold(option.text), fold(option.value)].includes(fold(text)));

  // All of the block or none of it: a part silently dropped would look like a complete entry.
  // Gives the id of the notice that says why not.
  function paste(start, block) {
    const fieldsOf = start.matches("[data-member]") ? (row) => [...membersOf(row), ...valuesOf(row)] : valuesOf;
    const first = start.closest("tr");
    const column = fieldsOf(first).indexOf(start);
    const rows = [...body.rows].slice(first.sectionRowIndex);
    const fits = block.every((cells, number) => {
      const row = rows[number] ?? blankRow;
      const fields = row ? fieldsOf(row).slice(column) : [];
      return cells.every((text, at) => !text || (fields[at] && (!fields[at].options || optionFor(fields[at], text))));
    });
    const added = Math.max(0, block.length - rows.length) * first.querySelectorAll("[name]").length;
    if (!fits) return "paste-problem";
    if (form.elements.length + added > MOST_FIELDS) return "paste-too-large";
    block.forEach((cells, number) => {
      const row = rows[number] ?? addRow();
      fieldsOf(row).slice(column, column + cells.length).forEach((field, at) => {
        field.value = field.options ? optionFor(field, cells[at]).value : cells[at];
        edited(field);
      });
      if (row.matches(".new")) fitUnits(row);
    });
    return "";
  }

  document.addEventListener("paste", (event) => {
    const start = document.activeElement;
    const text = event.clipboardData.getData("text/plain");
    if (!start.matches("[data-value]:not([readonly]), [data-member]") || !(start.options || /[\t\n]/.test(text))) return;
    event.preventDefault();
    const refusal = paste(start, cellsOf(text));
    for (const notice of form.querySelectorAll("#paste-problem, #paste-too-large")) notice.hidden = notice.id !== refusal;
  });

  body.addEventListener("input", (event) => event.target.matches("[data-unit]") || edited(event.target));
  body.addEventListener("change", ({ target }) => {
    if (target.matches("[data-unit]")) convertRow(target);
    else if (target.matches("[data-member]")) fitUnits(target.closest("tr"));
  });

  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) membersOf(addRow())[0].focus();
    if (!target.matches("[data-fill]")) return;
    const fields = valuesOf(target.closest("tr"));
    const last = fields.findLastIndex((field) => field.value);
    for (const field of last < 0 ? [] : fields.slice(last + 1)) {
      field.value = fields[last].value;
      edited(field);
    }
  });

  // As in Excel, Enter moves down and does not send the form. While composing Japanese, it belongs to the input method.
  body.addEventListener("keydown", (event) => {
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || event.isComposing || !event.target.matches("[data-value]")) return;
    event.preventDefault();
    const row = event.target.closest("tr");
    const next = body.rows[row.sectionRowIndex + step];
    if (next) valuesOf(next)[valuesOf(row).indexOf(event.target)].select();
  });

  // A link from a missing input, or a refusal, leads to the very cell.
  const year = new URLSearchParams(location.search).get("year");
  const pointedTo = valuesOf(body.querySelector("tr.selected") ?? body).find((field) => field.name.endsWith(`-${year}`));
  const start = body.querySelector("[aria-invalid]") ?? (unsaved ? null : pointedTo);
  start?.focus({ preventScroll: unsaved });
  start?.scrollIntoView({ block: "nearest", inline: "nearest" });

  form.addEventListener("submit", () => { unsaved = false; });
  addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });
})();
