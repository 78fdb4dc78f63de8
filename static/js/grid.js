// Spreads a block of cells pasted from a spreadsheet over the grid, from the focused cell on.
document.querySelector("[data-grid]").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/(\r?\n)+$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const grid = [...event.currentTarget.tBodies[0].rows].map((row) => [...row.querySelectorAll("input")]);
  const top = grid.findIndex((row) => row.includes(event.target));
  const left = grid[top].indexOf(event.target);
  let block = text.split(/\r?\n/).map((line) => line.split("\t"));
  // Twelve months side by side go down the column.
  if (block.length === 1 && block[0].length > grid[0].length) block = block[0].map((cell) => [cell]);
  const fits = block.every((cells, row) => grid[top + row]?.[left + cells.length - 1]);
  document.querySelector("[data-overflow]").hidden = fits;
  if (!fits) return;
  block.forEach((cells, row) => cells.forEach((cell, column) => {
    grid[top + row][left + column].value = cell.trim();
  }));
});
