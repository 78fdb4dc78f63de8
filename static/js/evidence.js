// Attaches files to the value or the section on which they are dropped.
(() => {
  const form = document.getElementById("evidence");
  const { uploads, existing } = form.elements;
  if (!uploads) return;
  const BOX = "[name=addresses]:enabled";
  document.getElementById("drop-hint").hidden = false;

  const placeOf = ({ target }) => {
    const place = target.closest?.(".line") ?? target.closest?.(".ledger thead")?.closest(".ledger");
    return place?.querySelector(BOX) ? place : null;
  };
  const isOurs = ({ target, dataTransfer }) => dataTransfer.types.includes("Files") && target !== uploads;
  const light = (place) => {
    form.querySelector(".drop-target")?.classList.remove("drop-target");
    place?.classList.add("drop-target");
  };

  // Anywhere else a drop is refused, or the browser would leave the page to show the file.
  document.addEventListener("dragover", (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = placeOf(event) ? "copy" : "none";
    light(placeOf(event));
  });
  document.addEventListener("dragleave", () => light(null));
  document.addEventListener("drop", (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    light(null);
    const place = placeOf(event);
    if (!place) return;
    for (const box of form.querySelectorAll(BOX)) box.checked = place.contains(box);
    existing.value = "";
    uploads.files = event.dataTransfer.files;
    uploads.dispatchEvent(new Event("change", { bubbles: true }));  // which checks their size
    form.requestSubmit();
  });

  // A file on a table supports its rows already.
  form.addEventListener("formdata", ({ formData }) => {
    const ticked = formData.getAll("addresses");
    formData.delete("addresses");
    for (const address of ticked) {
      const [table, row] = address.split(".");
      if (!row || !ticked.includes(table)) formData.append("addresses", address);
    }
  });
})();
