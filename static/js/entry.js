// Comforts for the forms of values. Everything here also works, more slowly, without JavaScript.
(() => {
  const form = document.querySelector("form[data-sheet]");
  if (!form) return;

  form.addEventListener("change", ({ target }) => {
    const chosen = target.dataset.published && target.selectedOptions[0];
    if (!chosen?.value) return;
    const box = form.elements[target.dataset.published];
    box.value = chosen.value;
    form.elements[`${box.name}:unit`].value = chosen.dataset.unit;
    form.elements[`${box.name}:source`].value = chosen.dataset.source;
  }, { capture: true });

  // "Add a row" is a submit button for browsers without JavaScript; here htmx takes it.
  form.addEventListener("click", (event) => {
    if (event.target.closest("button[name=add]")) event.preventDefault();
  });

  // A file that is chosen or dropped goes at once, with whatever has been typed.
  document.addEventListener("change", ({ target }) => {
    if (target.type !== "file" || !target.files.length) return;
    if (target.checkValidity()) return form.requestSubmit();
    target.closest("details")?.setAttribute("open", "");
    target.reportValidity();
    target.value = "";
  });
  const zoneOf = (event) => event.dataTransfer.types.includes("Files") && event.target.closest("[data-drop]");
  const mark = (zone) => {
    for (const other of form.querySelectorAll("[data-drop]")) other.classList.toggle("dropping", other === zone);
  };
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault(); // or a near miss would open the file in place of the form
    mark(zoneOf(event));
  });
  document.addEventListener("dragleave", (event) => { if (!event.relatedTarget) mark(null); });
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    mark(null);
    const box = zoneOf(event) && form.elements[zoneOf(event).dataset.drop];
    if (!box) return;
    box.files = event.dataTransfer.files;
    box.dispatchEvent(new Event("change", { bubbles: true }));
  });

  // A column is in view while it applies to any row.
  const fitColumns = () => {
    for (const table of form.querySelectorAll(".rows table")) {
      const lines = [...table.querySelectorAll("tr.boxes")];
      table.querySelectorAll("thead th").forEach((heading, column) => {
        const cells = lines.map((line) => line.cells[column]);
        const about = [...form.querySelectorAll(`[data-about="${heading.id}"]`)];
        const isFolded = heading.matches(".folded") && !cells.some((cell) => cell.querySelector("[data-needed]"));
        const isHidden = cells.every((cell) => cell.querySelector(".feedback[data-hidden]"));
        for (const part of [heading, ...cells, ...about]) {
          part.hidden = isHidden;
          part.classList.toggle("folded", isFolded);
        }
      });
    }
    for (const needed of form.querySelectorAll(".fold [data-needed]")) needed.closest(".fold").open = true;
  };
  fitColumns();
  form.addEventListener("htmx:afterSettle", fitColumns);

  // A check can add or hide lines. Mid-click, that would move the target from under the pointer.
  let pressed = false;
  document.addEventListener("mousedown", (event) => { pressed = !event.target.closest("select"); });
  document.addEventListener("mouseup", () => { pressed = false; });
  form.addEventListener("htmx:confirm", (event) => {
    if (!pressed) return;
    event.preventDefault();
    document.addEventListener("mouseup", () => setTimeout(event.detail.issueRequest), { once: true });
  });

  // A check that a newer one replaced, or that saving cut short, says nothing of the connection.
  let isLeaving = false;
  form.addEventListener("submit", () => { isLeaving = true; });
  window.addEventListener("pageshow", () => { isLeaving = false; });
  const offline = form.querySelector("[data-offline]");
  form.addEventListener("htmx:sendError", () => { offline.hidden = isLeaving; });
  form.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
    if (!xhr.status) return;
    offline.hidden = true;
    form.querySelector("[data-signed-out]").hidden = xhr.status !== 401;
  });

  form.querySelector("[data-invalid], .conflict")?.scrollIntoView({ block: "center", inline: "center" });
})();
