// Makes a table of boxes behave like a spreadsheet: it takes a pasted block, and the arrow keys.
for (const table of document.querySelectorAll("[data-grid]")) {
  const status = table.closest(".scrolls").parentElement.querySelector("[data-pasted]");
  let last = null; // the latest paste, while it can be undone

  // Boxes that do not apply to a row keep their place, so that columns stay in line.
  const lines = () => [...table.rows]
    .filter((row) => !row.closest("tbody:has(.remove :checked)"))
    .map((row) => [...row.querySelectorAll("[data-cell]")].filter((box) => box.closest("td").offsetParent))
    .filter((boxes) => boxes.length);
  const placeOf = (box, grid) => {
    const row = grid.findIndex((boxes) => boxes.includes(box));
    return [row, grid[row].indexOf(box)];
  };
  const say = (...parts) => {
    status.hidden = !parts.length;
    for (const part of status.children) part.hidden = !parts.includes(part.dataset.say);
  };
  const changed = (box) => {
    for (const type of ["input", "change"]) box.dispatchEvent(new Event(type, { bubbles: true }));
  };
  const turned = (block) => block[0].map((_, column) => block.map((cells) => cells[column]));
  const isWord = (text) => /^\p{L}/u.test(text);
  const takesNumbers = (box) => box?.inputMode === "decimal";

  // Spreadsheets put tabs between cells, and quotes around a cell that holds a tab or a new line.
  const read = (text) => {
    const unquoted = text.replace(/(?<=^|[\t\n])"((?:[^"]|"")*)"(?=$|[\t\r\n])/g, (_, cell) =>
      cell.replace(/\s+/g, " ").replaceAll('""', '"'));
    const rows = unquoted.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t"));
    const width = Math.max(...rows.map((cells) => cells.length));
    return rows.map((cells) => Array.from({ length: width }, (_, column) => (cells[column] ?? "").trim()));
  };

  // Words where numbers belong, along the top or down the left, are headings.
  const withoutHeadings = (block, boxes) => {
    const over = block[0].filter((text, column) => text && takesNumbers(boxes[column] ?? boxes.at(-1)));
    const isMonth = (text) => /^\d{4}-\d\d|^\d\d?\/\d\d?\/?\d{2,4}$/.test(text);
    const isHeading = (text) => isWord(text) || isMonth(text);
    const rows = block.length > 1 && over.length && over.every(isHeading) ? block.slice(1) : block;
    const hasLabels = takesNumbers(boxes[0]) && rows[0].length > 1 && rows.every(([text]) => isHeading(text));
    return hasLabels ? rows.map((cells) => cells.slice(1)) : rows;
  };

  const fill = async (start, block) => {
    let grid = lines();
    const [top, left] = placeOf(start, grid);
    const lacking = top + block.length - grid.length;
    const isTooWide = block.some((cells) => cells.slice(grid[top].length - left).some(Boolean));
    if (lacking > 0 && table.dataset.moreRows && !isTooWide) {
      await htmx.ajax("GET", `${table.dataset.moreRows}?rows=${lacking}`, { source: status, target: table, swap: "beforeend" });
      await new Promise((done) => setTimeout(done, htmx.config.defaultSettleDelay * 2));
      grid = lines();
    }
    const cells = block.flatMap((texts, row) => texts.map((text, column) => [grid[top + row]?.[left + column], text]));
    if (cells.some(([box, text]) => !box && text)) return null;
    const before = cells.filter(([box]) => box).map(([box, text]) => {
      const old = box.value;
      box.value = text;
      box.classList.add("pasted");
      return [box, old];
    });
    changed(start);
    return before;
  };

  const undo = () => {
    for (const [box, old] of last.before) {
      box.value = old;
      box.classList.remove("pasted");
    }
    changed(last.start);
  };

  const paste = async (start, block, remarks) => {
    const before = await fill(start, block);
    const canTurn = table.dataset.moreRows ? [] : ["turn"];
    last = { start, block, remarks, before: before ?? [] };
    say(...(before ? ["done", ...remarks, ...canTurn, "undo"] : ["too-large", ...canTurn]));
  };

  table.addEventListener("paste", (event) => {
    if (!event.target.matches("input[data-cell]")) return;
    const block = read(event.clipboardData.getData("text/plain"));
    if (block.length === 1 && block[0].length === 1) return;
    event.preventDefault();
    const grid = lines();
    const [top, left] = placeOf(event.target, grid);
    const values = withoutHeadings(block, grid[top].slice(left));
    paste(event.target, values, values === block ? [] : ["headings"]);
  });

  status?.addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    undo();
    say();
    if (target.dataset.say === "turn") paste(last.start, turned(last.block), last.remarks);
  });

  table.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step || !event.target.matches("input[data-cell]")) return;
    event.preventDefault();
    const grid = lines();
    const [row, column] = placeOf(event.target, grid);
    grid[row + step]?.[column]?.focus();
    grid[row + step]?.[column]?.select();
  });
}
