// Makes a table of boxes behave like a spreadsheet: it takes a pasted block, and the arrow keys.
import { cellsOf, turned } from "./block.js";
import { Refusal, inMonths, inTable } from "./placing.js";

for (const table of document.querySelectorAll("[data-grid]")) {
  const status = table.closest(".scrolls").parentElement.querySelector("[data-pasted]");
  const shape = table.dataset.grid; // rows, months-across or months-down
  let last = null; // the latest paste, while it can be undone

  // Columns that are not needed yet, such as a density, count if they come after all the others.
  const boxesIn = (row) => {
    const boxes = [...row.querySelectorAll("[data-cell]")];
    const isShown = (box) => box.closest("td").offsetParent;
    return boxes.filter((box, at) => isShown(box) || (at > boxes.findLastIndex(isShown) && !box.closest(".folded")));
  };
  const lines = () => [...table.rows]
    .filter((row) => !row.closest("tbody:has(.remove :checked)"))
    .map((row) => ({ name: row.querySelector("th a")?.textContent ?? "", boxes: boxesIn(row) }))
    .map((line) => ({ ...line, columns: line.boxes.map((box) => box.labels[0]?.textContent) }))
    .filter(({ boxes }) => boxes.length);
  const placeOf = (box, grid) => {
    const row = grid.findIndex(({ boxes }) => boxes.includes(box));
    return [row, grid[row].boxes.indexOf(box)];
  };
  const say = (...parts) => {
    status.hidden = !parts.length;
    for (const part of status.children) part.hidden = !parts.includes(part.dataset.say);
    status.scrollIntoView({ block: "nearest" });
  };
  const changed = (box) => {
    for (const type of ["input", "change"]) box.dispatchEvent(new Event(type, { bubbles: true }));
  };

  const addRows = async (count) => {
    await htmx.ajax("GET", `${table.dataset.moreRows}?rows=${count}`, { source: status, target: table, swap: "beforeend" });
    await new Promise((done) => setTimeout(done, htmx.config.defaultSettleDelay * 2));
  };
  const placed = (start, block) => {
    if (shape === "rows") return inTable(block, lines, placeOf(start, lines()), addRows);
    const mark = start.form.elements.number_format.value === "comma" ? "," : ".";
    if (shape === "months-across") return inMonths(block, lines(), placeOf(start, lines()), mark);
    const name = (box) => document.getElementById(box.getAttribute("aria-labelledby").split(" ")[0]).textContent;
    const across = turned(lines().map(({ boxes }) => boxes)).map((boxes) => ({ name: name(boxes[0]), boxes }));
    return inMonths(turned(block), across, placeOf(start, across), mark);
  };

  const paste = async (start, block) => {
    last = { start, block, before: [] };
    try {
      const { pairs, remarks } = await placed(start, block);
      if (pairs.some(([box, text]) => box.defaultValue && box.value !== text)) remarks.add("replaces");
      for (const [box, text] of pairs) {
        last.before.push([box, box.value]);
        box.value = text;
        box.classList.add("pasted");
      }
      changed(start);
      say("done", ...remarks, "turn", "undo");
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      status.querySelector("[data-say=other-months] q").textContent = error.cause ?? "";
      say(error.message, "turn");
    }
  };

  table.addEventListener("paste", (event) => {
    if (!event.target.matches("input[data-cell]")) return;
    const block = cellsOf(event.clipboardData.getData("text/plain"));
    if (block.length === 1 && block[0].length === 1) return;
    event.preventDefault();
    paste(event.target, block);
  });

  status.addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    for (const [box, old] of last.before) {
      box.value = old;
      box.classList.remove("pasted");
    }
    changed(last.start);
    say();
    if (target.dataset.say === "turn") paste(last.start, turned(last.block));
  });

  // Enter goes down a month's column, and saves at its foot. Left and right leave a box at its ends.
  table.addEventListener("keydown", (event) => {
    const box = event.target;
    if (!box.matches("input[data-cell]") || event.shiftKey || event.altKey || event.ctrlKey) return;
    const step = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      Enter: shape !== "rows" && [1, 0],
      ArrowLeft: box.selectionEnd === 0 && [0, -1],
      ArrowRight: box.selectionStart === box.value.length && [0, 1],
    }[event.key];
    const [row, column] = placeOf(box, lines());
    const next = step && lines()[row + step[0]]?.boxes[column + step[1]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  });
}
