// The tables of values on the review and evidence pages.
(() => {
  const LINE_BOX = ".line [type=checkbox]:enabled";
  const SECTION_BOX = ".ledger thead [type=checkbox]";
  const boxesUnder = (box) => [...box.closest("table").querySelectorAll(LINE_BOX)];

  // Moves through the values by keyboard. The keys work only while the focus is in the list or nowhere.
  document.addEventListener("keydown", (event) => {
    const { target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || target.matches("textarea, select")) return;
    const line = target.closest(".line");
    const move = (by) => {
      const boxes = [...document.querySelectorAll(LINE_BOX)];
      const side = by > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
      const beyond = boxes.filter((box) => !line?.contains(box) && target.compareDocumentPosition(box) & side);
      const next = target === document.body ? boxes[0] : beyond.at(by > 0 ? 0 : -1);
      next?.focus({ preventScroll: true });
      next?.scrollIntoView({ block: "center" });
    };
    const keys = {
      j: () => move(1),
      k: () => move(-1),
      e: () => line?.querySelector(".file")?.click(),
      f: () => line?.querySelector("[data-finding]")?.click(),
    };
    if (target === document.body || target.closest(".ledger, .filters")) keys[event.key]?.();
  });

  // A section's box shows whether all, some or none of its lines are ticked.
  const sumUp = () => {
    for (const box of document.querySelectorAll(SECTION_BOX)) {
      const ticks = boxesUnder(box).map((one) => one.checked);
      box.checked = ticks.every(Boolean);
      box.indeterminate = !box.checked && ticks.some(Boolean);
      box.hidden = false;
    }
  };
  const before = new WeakMap();
  document.addEventListener("change", ({ target }) => {
    if (target.matches(SECTION_BOX)) {
      before.set(target, boxesUnder(target).map((box) => [box, box.checked]));
      for (const box of boxesUnder(target)) box.checked = target.checked;
    } else if (target.matches(LINE_BOX)) {
      before.set(target, [[target, !target.checked]]);
    }
    sumUp();
  });
  window.addEventListener("pageshow", sumUp);

  // A tick that did not reach the server must not stay on the screen.
  document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
    const ticked = target.elements?.checked;
    if (!ticked || detail.successful) return;
    for (const [box, was] of before.get(ticked)) box.checked = was;
    sumUp();
    if (detail.xhr.status === 401) location.reload();
  });

  // The preview takes its room from the tables, which moves the line that opened it.
  let opener;
  const isBeside = () => getComputedStyle(document.querySelector(".side")).position === "sticky";
  document.addEventListener("htmx:afterSwap", ({ target, detail }) => {
    if (target.id !== "preview") return;
    opener = detail.requestConfig.elt;
    if (isBeside()) opener.scrollIntoView({ block: "center", behavior: "instant" });
  });
  document.querySelector("[data-closes-preview]")?.addEventListener("click", () => {
    document.getElementById("preview").replaceChildren();
    opener.focus({ preventScroll: true });
    opener.scrollIntoView({ block: "center", behavior: "instant" });
  });
})();
