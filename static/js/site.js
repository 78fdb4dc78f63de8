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
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(source.textContent);
  } catch {
    // Pages on plain HTTP have no `clipboard`, but may still copy what is selected.
    isCopied = document.execCommand("copy");
  }
  target.textContent = isCopied ? target.dataset.done : target.dataset.failed;
});

// A form is sent once. Its buttons are not disabled, or the pressed one's name would be left out.
(() => {
  // No event says that the answer was a download, and some browsers have none for Stop.
  const PATIENCE_MS = 30_000;
  let timer;
  const release = () => {
    for (const form of document.querySelectorAll("form[data-sending]")) delete form.dataset.sending;
  };

  // Before all other listeners, so that they never hear of the second time.
  window.addEventListener("submit", (event) => {
    if (!("sending" in event.target.dataset)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }, { capture: true });

  // After them, since one may have taken the form over or held it back.
  window.addEventListener("submit", ({ target: form, defaultPrevented }) => {
    if (defaultPrevented || form.getAttribute("method") !== "post") return;
    form.dataset.sending = "";
    clearTimeout(timer);
    timer = setTimeout(release, PATIENCE_MS);
  });

  // What is typed now would not go with it, and the answer would wipe it out.
  for (const type of ["beforeinput", "paste", "click"]) {
    window.addEventListener(type, (event) => {
      if (!event.target.closest?.("form[data-sending] :is(input, textarea, select)")) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    }, { capture: true });
  }
  window.addEventListener("pageshow", ({ persisted }) => { if (persisted) release(); });
  window.navigation?.addEventListener("navigateerror", release);
})();

// The server proposes this zone to someone who signs in without having one.
if ("signingIn" in document.body.dataset) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  document.cookie = `time_zone=${zone}; path=/; SameSite=Lax`;
}

// On a narrow screen the preview is below the list, out of sight.
document.addEventListener("htmx:afterSwap", ({ target }) => {
  if (target.id === "preview") target.scrollIntoView({ block: "nearest" });
});
