// Comforts for the entry forms. Everything here also works, more slowly, without JavaScript.
(() => {
  const form = document.querySelector("form[data-sheet]");
  if (!form) return;
  let unsaved = form.hasAttribute("data-unsaved");

  form.addEventListener("input", () => { unsaved = true; });
  form.addEventListener("submit", () => { unsaved = false; });
  window.addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });

  // Following a link saves first.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']");
    if (!link || !unsaved || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    form.elements.go.value = link.getAttribute("href");
    form.requestSubmit();
  });
  // The Back button may bring the page back with `go` still set.
  window.addEventListener("pageshow", () => { form.elements.go.value = ""; });

  form.addEventListener("click", (event) => {
    const reference = event.target.closest("[data-reference]")?.dataset;
    if (!reference) return;
    const box = form.elements[reference.reference];
    box.value = reference.number;
    form.elements[`${box.name}:unit`].value = reference.unit;
    form.elements[`${box.name}:source`].value = reference.source;
    event.target.closest("details").open = false;
    box.focus();
    for (const type of ["input", "change"]) box.dispatchEvent(new Event(type, { bubbles: true }));
  });

  // "Add a row" is a submit button for browsers without JavaScript; here htmx takes it.
  form.addEventListener("click", (event) => {
    if (event.target.closest("button[name=add]")) event.preventDefault();
  });

  // A check can add or hide lines. Mid-click, that would move the target from under the pointer.
  let pressed = false;
  document.addEventListener("mousedown", (event) => { pressed = !event.target.closest("select"); });
  document.addEventListener("mouseup", () => { pressed = false; });
  form.addEventListener("htmx:confirm", (event) => {
    if (!pressed) return;
    event.preventDefault();
    document.addEventListener("mouseup", () => setTimeout(event.detail.issueRequest), { once: true });
  });

  form.addEventListener("htmx:afterRequest", ({ detail }) => {
    form.querySelector("[data-signed-out]").hidden = detail.xhr.status !== 401;
    form.querySelector("[data-offline]").hidden = detail.xhr.status !== 0;
  });

  form.querySelector(".feedback[data-invalid], .conflict")?.scrollIntoView({ block: "center" });
})();
