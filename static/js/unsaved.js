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

  // If the connection drops on saving, the browser's error page takes the form's place. So the
  // tab keeps the typing until the answer comes.
  const SENDING = "sending";
  window.addEventListener("submit", ({ target: form, defaultPrevented }) => {
    if (defaultPrevented) return;
    const boxes = isUnsaved(form) ? [...form.elements].filter((box) => isEdited(box) && box.type !== "file") : [];
    const typed = boxes.map((box) => [box.name, box.value, box.checked]);
    if (typed.length) sessionStorage[SENDING] = JSON.stringify({ path: location.pathname, typed });
    sent = form;
  });
  const putBack = ({ typed }) => {
    const note = document.querySelector("[data-never-sent]");
    const homeless = typed.filter(([name, value, checked]) => {
      const box = [...document.getElementsByName(name)].find((own) => own.type !== "radio" || own.value === value);
      if (box) Object.assign(box, { value, checked }).classList.add("pasted");
      return !box;
    });
    note.append(homeless.map(([, value]) => value).join(" · "));
    note.hidden = false;
  };
  const waiting = JSON.parse(sessionStorage[SENDING] ?? "null");
  const wentBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  const isTheAnswer = waiting && !wentBack && document.referrer.split("?")[0] === location.origin + waiting.path;
  if (isTheAnswer || waiting?.path === location.pathname) delete sessionStorage[SENDING];
  if (!isTheAnswer && waiting?.path === location.pathname) putBack(waiting);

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
