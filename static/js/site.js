// Refuses a file that is too large before any of it is sent.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.maxBytes) return;
  const size = [...target.files].reduce((sum, file) => sum + file.size, 0);
  target.setCustomValidity(size > Number(target.dataset.maxBytes) ? target.dataset.tooLarge : "");
  if (target.files.length) target.reportValidity();
});

document.addEventListener("click", async ({ target }) => {
  if (!target.dataset.copy) return;
  const source = document.getElementById(target.dataset.copy);
  getSelection().selectAllChildren(source);
  // The clipboard is closed to pages on plain HTTP; there the selection has to do.
  if (!navigator.clipboard) return;
  await navigator.clipboard.writeText(source.textContent);
  target.textContent = target.dataset.done;
});

// On a narrow screen the preview is below the list, out of sight.
document.addEventListener("htmx:afterSwap", ({ target }) => {
  if (target.id === "preview") target.scrollIntoView({ block: "nearest" });
});
