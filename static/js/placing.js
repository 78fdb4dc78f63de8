// Decides which box each pasted cell goes into. Months and names that the block has come before
// positions. Each function gives the pairs of box and text, and the remarks to show.
import { endsInSums, folded, isMonth, isTotal, isWord, monthOf, turned, unitIn, withMonthsNamed } from "./block.js";

export class Refusal extends Error {}

const takesNumbers = (box) => box?.inputMode === "decimal";
const isHeading = (text) => isWord(text) || monthOf(text);
const areHeadings = (cells) => cells.some(Boolean) && cells.filter(Boolean).every(isHeading);

// An empty cell leaves what is there. A number takes its heading's unit, unless it has its own.
function pair(box, text, unit) {
  if (!text) return [];
  if (!box) throw new Refusal("too-large");
  const hasUnit = box.form.elements[`${box.name}:unit`]?.value !== "";
  return [[box, unit && hasUnit && takesNumbers(box) && !/[\p{L}%]/u.test(text) ? `${text} ${unit}` : text]];
}

function withoutTotals(rows, headings, labels, remarks) {
  const keeps = (names) => (_, at) => !(names && isTotal(names[at]) && remarks.add("totals"));
  return [
    rows.filter(keeps(labels)).map((cells) => cells.filter(keeps(headings))),
    headings?.filter(keeps(headings)),
    labels?.filter(keeps(labels)),
  ];
}

// `lines` has each amount's name and boxes, with the months across.
export function inMonths(block, lines, [top, left], decimalMark) {
  const remarks = new Set();
  const [corner, ...down] = withMonthsNamed(turned(block)[0]);
  const along = block[0].slice(1);
  const monthsGoDown = down.some(monthOf) || (monthOf(corner) && along.some(Boolean) && !areHeadings(along));
  let rows = monthsGoDown ? turned(block) : block;
  let [headings, labels] = [withMonthsNamed(rows[0]), null];
  if (rows.length > 1 && areHeadings(headings)) rows = rows.slice(1);
  else headings = null;
  if (rows[0].length > 1 && areHeadings(turned(rows)[0])) {
    [labels, rows, headings] = [turned(rows)[0], rows.map((cells) => cells.slice(1)), headings?.slice(1)];
  }
  [rows, headings, labels] = withoutTotals(rows, headings, labels, remarks);
  if (!headings && rows.length && endsInSums(rows, decimalMark)) {
    rows = rows.map((cells) => cells.slice(0, -1));
    remarks.add("totals");
  }

  const keys = lines[0].boxes.map((box) => box.dataset.month);
  const isDated = headings?.some(monthOf);
  const columnOf = (at) => {
    if (!isDated) return left + at;
    const month = monthOf(headings[at]);
    const isIt = (key) => month && isMonth(month, key);
    // A period that starts within a month has that month twice.
    const from = keys.findIndex((key, column) => column >= left + at && isIt(key));
    if (!keys.some(isIt)) throw new Refusal("other-months");
    return from < 0 ? keys.findIndex(isIt) : from;
  };
  const lineOf = (at) => {
    const words = folded(labels?.[at].replace(/[([].*[)\]]/, "") ?? "").match(/[\p{L}\p{M}\d]+/gu) ?? [];
    const named = lines.filter((line) => words.length && words.every((word) => folded(line.name).includes(word)));
    if (labels && named.length !== 1) remarks.add("by-position");
    return named.length === 1 ? named[0] : lines[top + at];
  };
  if (headings && !isDated) remarks.add("by-position");
  const targets = rows.map((_, at) => lineOf(at));
  if (targets.some((line, at) => line && targets.indexOf(line) !== at)) throw new Refusal("same-row");
  const pairs = rows.flatMap((cells, row) => cells.flatMap((text, at) =>
    text ? pair(targets[row]?.boxes[columnOf(at)], text, unitIn(headings?.[at]) || unitIn(labels?.[row])) : []));
  return { pairs, remarks };
}

// A row with a name goes to the row of that name, or else to a new one, so none is ever renamed.
export async function inTable(block, readLines, [top, left], addRows) {
  const remarks = new Set();
  const boxes = readLines()[top].boxes.slice(left);
  let [rows, headings] = [block, null];
  if (block.length > 1 && areHeadings(block[0].filter((_, at) => takesNumbers(boxes[at])))) {
    [headings, ...rows] = block;
    remarks.add("by-position");
  }
  [rows, headings] = withoutTotals(rows, headings?.with(0, left ? headings[0] : ""), left ? null : turned(rows)[0], remarks);
  rows = left ? rows : rows.filter((cells) => cells.some(Boolean));
  if (rows.some((cells) => cells.slice(boxes.length).some(Boolean))) throw new Refusal("too-large");

  const choose = () => {
    const lines = readLines();
    if (left) return rows.map((_, at) => lines[top + at]);
    const free = new Set(lines);
    const take = (suits) => [...free].find((line) => suits(line.boxes) && free.delete(line));
    const named = rows.map(([name]) => name && take(([box]) => folded(box.value) === folded(name)));
    return named.map((line) => line || take((own) => own.every((box) => !box.value)));
  };
  const lacking = choose().filter((line) => !line).length;
  if (lacking) await addRows(lacking);
  const pairs = choose().flatMap((line, row) => rows[row].flatMap((text, at) =>
    pair(line?.boxes[left + at], text, unitIn(headings?.[at]))));
  return { pairs, remarks };
}
