// A saved reading keeps its own unit, so it shows that unit while its row's menu names another.
document.addEventListener("change", ({ target: menu }) => {
  if (!menu.dataset.rowUnit) return;
  const ending = ` ${menu.dataset.rowUnit}`;
  for (const box of menu.closest("tr").querySelectorAll("[data-stored]")) {
    const isBare = /^[^\p{L}]+$/u.test(box.defaultValue);
    if (!isBare || ![box.defaultValue, box.defaultValue + ending].includes(box.value)) continue;
    box.value = box.defaultValue + (menu.value === menu.dataset.rowUnit ? "" : ending);
  }
}, { capture: true });

// On a narrow screen, start at the month that is due, or else at the last that is over.
for (const pane of document.querySelectorAll(".year .scrolls")) {
  const cell = pane.querySelector("td:has([data-invalid]), td:has([data-due])") ?? [...pane.querySelectorAll("thead .over")].at(-1);
  const wanted = cell?.previousElementSibling?.matches(".amount") ? cell : cell?.previousElementSibling;
  if (wanted) pane.scrollLeft = wanted.offsetLeft - pane.querySelector(".amount").offsetWidth;
}
