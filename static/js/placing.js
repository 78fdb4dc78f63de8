// Decides which box each pasted cell goes into. Months and names that the block has come before
// positions. Each function gives the pairs of box and text, and the remarks to show.
import {
  areUnits, endsInSums, folded, isMonth, isTotal, isWord, monthOf, turned, unitIn, withMonthsNamed, withoutUnit,
} from "./block.js";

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

// The one of `names` that holds all the words of a heading, if there is just one.
function named(heading, names) {
  const words = folded(withoutUnit(heading)).match(/[\p{L}\p{M}\d]+/gu) ?? [];
  const hasAll = (name) => words.length && words.every((word) => folded(name).includes(word));
  const found = names.filter(hasAll);
  const exact = found.find((name) => folded(withoutUnit(name)) === folded(withoutUnit(heading)));
  return names.indexOf(exact ?? (found.length === 1 ? found[0] : null));
}

// A line of units under the headings belongs to them.
function withUnitsJoined(rows) {
  if (rows.length < 3 || !areUnits(rows[1].slice(1))) return rows;
  return [rows[0].map((text, at) => (at && rows[1][at] ? `${text} (${unitIn(rows[1][at])})` : text)), ...rows.slice(2)];
}

function withoutClashes(pairs) {
  if (new Set(pairs.map(([box]) => box)).size < pairs.length) throw new Refusal("same-cell");
  return pairs;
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
  let rows = turned(withUnitsJoined(turned(withUnitsJoined(monthsGoDown ? turned(block) : block))));
  let [headings, labels, unit] = [withMonthsNamed(rows[0]), null, ""];
  if (rows.length > 1 && areHeadings(headings)) rows = rows.slice(1);
  else headings = null;
  if (rows[0].length > 1 && areHeadings(turned(rows)[0])) {
    unit = unitIn(headings?.[0]);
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
    if (!keys.some(isIt)) throw new Refusal("other-months", { cause: headings[at] });
    return from < 0 ? keys.findIndex(isIt) : from;
  };
  const lineOf = (at) => {
    const found = labels ? named(labels[at], lines.map((line) => line.name)) : -1;
    if (labels && found < 0) remarks.add("by-position");
    return lines[found < 0 ? top + at : found];
  };
  if (headings && !isDated) remarks.add("by-position");
  const unitOf = (row, at) => unitIn(headings?.[at]) || unitIn(labels?.[row]) || unit;
  const pairs = rows.flatMap((cells, row) => cells.flatMap((text, at) =>
    text ? pair(lineOf(row)?.boxes[columnOf(at)], text, unitOf(row, at)) : []));
  return { pairs: withoutClashes(pairs), remarks };
}

// A row with a name goes to the row of that name, or else to a new one, so none is ever renamed.
export async function inTable(block, readLines, [top, left], addRows) {
  const remarks = new Set();
  const { boxes, columns } = readLines()[top];
  let [rows, headings] = [withUnitsJoined(block), null];
  const overNumbers = rows[0].filter((_, at) => takesNumbers(boxes[left + at]));
  if (rows.length > 1 && areHeadings(overNumbers)) [headings, ...rows] = rows;
  [rows, headings] = withoutTotals(rows, headings?.with(0, left ? headings[0] : ""), left ? null : turned(rows)[0], remarks);
  rows = left ? rows : rows.filter((cells) => cells.some(Boolean));
  const columnOf = (at) => {
    const found = headings && (left || at) ? named(headings[at], columns) : left + at;
    if (found < 0) remarks.add("by-position");
    return found < 0 ? left + at : found;
  };
  const place = (line, cells) => cells.flatMap((text, at) =>
    text ? pair(line?.boxes[columnOf(at)], text, unitIn(headings?.[at])) : []);
  for (const cells of rows) withoutClashes(place({ boxes }, cells)); // before any row is added

  const choose = () => {
    const lines = readLines();
    if (left) return rows.map((_, at) => lines[top + at]);
    const free = new Set(lines);
    const take = (suits) => [...free].find((line) => suits(line.boxes) && free.delete(line));
    const own = rows.map(([name]) => name && take(([box]) => folded(box.value) === folded(name)));
    return own.map((line) => line || take((others) => others.every((box) => !box.value)));
  };
  const lacking = choose().filter((line) => !line).length;
  if (lacking) await addRows(lacking);
  return { pairs: choose().flatMap((line, row) => place(line, rows[row])), remarks };
}
