// No form loses its typing when the page is left. One with a hidden `go` is saved on following a
// link. For any other, and for Back or closing the tab, the browser asks first.
(() => {
  let sent = null;

  const isEdited = (box) => {
    if (!box.name || box.type === "hidden") return false;
    if (box.options) {
      const shown = [...box.options].findLast((option) => option.defaultSelected) ?? box.options[0];
      return !box.multiple && shown && !shown.selected;
    }
    if (["checkbox", "radio"].includes(box.type)) return box.checked !== box.defaultChecked;
    return "defaultValue" in box && box.value !== box.defaultValue;
  };
  // A form that came back refused holds typing too.
  const isUnsaved = (form) =>
    form !== sent &&
    form.getAttribute("method") === "post" &&
    !form.matches("[data-saves-itself], :has([type=password])") &&
    (form.matches("[data-unsaved], :has(.is-invalid, .alert-danger)") || [...form.elements].some(isEdited));
  const unsaved = () => [...document.forms].filter(isUnsaved);

  window.addEventListener("submit", (event) => { if (!event.defaultPrevented) sent = event.target; });
  window.addEventListener("input", () => { sent = null; });
  window.addEventListener("beforeunload", (event) => { if (unsaved().length) event.preventDefault(); });

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']:not([target], [download])");
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const form = unsaved().find((form) => form.elements.go);
    if (!form) return;
    event.preventDefault();
    form.elements.go.value = link.getAttribute("href");
    form.requestSubmit();
    form.elements.go.value = "";
  });
  window.addEventListener("pageshow", () => { sent = null; });
})();
