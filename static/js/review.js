// Moves through the values by keyboard. The keys work only while the focus is in the list or nowhere.
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("textarea, select")) return;
  const lines = [...document.querySelectorAll(".line:has([name=checked])")];
  const line = event.target.closest(".line");
  const move = (by) => {
    const next = lines[line ? lines.indexOf(line) + by : 0];
    next?.querySelector("[name=checked]").focus({ preventScroll: true });
    next?.scrollIntoView({ block: "center" });
  };
  const keys = {
    j: () => move(1),
    k: () => move(-1),
    e: () => line?.querySelector(".file")?.click(),
    f: () => line?.querySelector("[data-finding]")?.click(),
  };
  if (line || event.target === document.body) keys[event.key]?.();
});

// A tick that did not reach the server must not stay on the screen.
document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
  const box = target.elements?.checked;
  if (!box || detail.successful) return;
  box.checked = !box.checked;
  if (detail.xhr.status === 401) location.reload();
});

// Ticks save themselves, but a statement or a note that is being written does not.
let isSending = false;
document.addEventListener("submit", (event) => { isSending = !event.defaultPrevented; });
window.addEventListener("beforeunload", (event) => {
  const boxes = [...document.querySelectorAll("textarea")];
  if (!isSending && boxes.some((box) => box.value !== box.defaultValue)) event.preventDefault();
});
