// Reads a block of cells from the clipboard: its headings, its months, its units and its totals.

export const turned = (rows) => rows[0].map((_, column) => rows.map((cells) => cells[column]));
export const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase().replace(/\s+/g, " ").trim();

// Spreadsheets put tabs between cells, and quotes around a cell that holds a tab or a new line.
export function cellsOf(text) {
  const unquoted = text.replace(/(?<=^|[\t\n])"((?:[^"]|"")*)"(?=$|[\t\r\n])/g, (_, cell) =>
    cell.replace(/\s+/g, " ").replaceAll('""', '"'));
  const rows = unquoted.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t"));
  const width = Math.max(...rows.map((cells) => cells.length));
  return rows.map((cells) => Array.from({ length: width }, (_, column) => (cells[column] ?? "").trim()));
}

const NOTHING = /^(nil|n\.?\/?a\.?|none|null|nan|x|tbc|tbd|ไม่มี|khong( co)?)$/;
// The whole label, since a buyer may be called "Total Oil".
const TOTAL = /^((grand|sub|year|annual) ?)?(totals?|sum|ytd|to date|average|tong( cong)?|cong|รวม(ทั้ง\S+)?)( \d{4})?:?$/;
export const isWord = (text) => /^\p{L}/u.test(text) && !NOTHING.test(folded(text));
export const isTotal = (text) => TOTAL.test(folded(withoutUnit(text)));

const MONTH_NAMES = new Map([["sept", 9]]);
const bare = (name) => folded(name).replace(/[.\s]/g, "");
for (const language of ["en", "th", "pt", "es", "fr", "de", "id"]) {
  for (const style of ["short", "long"]) {
    const names = new Intl.DateTimeFormat(language, { month: style });
    for (let month = 1; month <= 12; month++) MONTH_NAMES.set(bare(names.format(new Date(2001, month - 1, 15))), month);
  }
}

// Gives the month that a heading names, and its year as written, which may be none.
export function monthOf(heading) {
  const text = folded(withoutUnit(heading));
  const [, first, second, year] = text.match(/^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)$/) ?? [];
  if (year) {
    // A month is dated by its first day or a late one. Any other date could be read two ways.
    const [low, high] = [Number(first), Number(second)].sort((a, b) => a - b);
    return { month: high > 12 || high === low ? low : low === 1 ? high : 0, year };
  }
  let found = text.match(/^(?<year>\d{4})[-/](?<month>\d\d?)(?:[-/]\d\d?)?$/) ??
    text.match(/^(?<month>\d\d?)[-/](?<year>\d{4})$/) ??
    text.match(/^(?:thang|t) ?(?<month>\d\d?)(?:[-/ ](?<year>\d{4}|\d\d))?$/);
  let month = Number(found?.groups.month);
  if (!found) {
    found = text.match(/^(?:\d\d?[-/ ])?(?<name>\D+?)[-/ ']*(?<year>\d{4}|\d\d)?$/);
    month = found && MONTH_NAMES.get(bare(found.groups.name));
  }
  return month >= 1 && month <= 12 ? { month, year: found.groups.year } : null;
}

// Says if a heading's month is the one with a key such as 2026-04, in our era or the Buddhist.
export function isMonth({ month, year }, key) {
  const [ownYear, ownMonth] = key.split("-").map(Number);
  return month === ownMonth && (!year || [ownYear, ownYear + 543].some((own) => String(own).endsWith(year)));
}

// "Month 9 10 11" heads months as "Sep Oct Nov" does.
export function withMonthsNamed(cells) {
  const isNumbered = /^(months?|thang|เดือน|mes)$/.test(folded(cells[0]));
  return isNumbered ? cells.map((text) => (/^\d\d?$/.test(text) ? `T${text}` : text)) : cells;
}

const UNIT = "(?:[km]wh|[gmt]j|k?l|lit(?:re|er)s?|m[3³]|kg|t|tonnes?|tons?|[kt]g?co[2₂]e?|ลิตร|ตัน|lít|tấn)";
const ENDING = new RegExp(`[([]([^()[\\]\\d][^()[\\]]{0,11})[)\\]]$|(?:^|[ ,]+(?:in )?)(${UNIT}(?:/\\w+)?)$`, "iu");

// A heading's unit stands at its end: "Diesel (l)", "Grid, kWh" or just "Litres".
export const unitIn = (heading = "") => heading.match(ENDING)?.slice(1).find(Boolean) ?? "";
export const withoutUnit = (heading) => heading.replace(ENDING, "").trim();
export const areUnits = (cells) => cells.some(Boolean) && cells.every((text) => !text || (unitIn(text) && !withoutUnit(text)));

// Says if each row ends in the sum of its other numbers, of which there are at least three.
export function endsInSums(rows, decimalMark) {
  const number = (text) => Number(text.replace(new RegExp(`[^\\d${decimalMark}]`, "g"), "").replace(",", "."));
  return rows.every((cells) => {
    const parts = cells.slice(0, -1).map(number).filter(Boolean);
    return parts.length >= 3 && Math.abs(parts.reduce((sum, part) => sum + part) / number(cells.at(-1)) - 1) < 1e-6;
  });
}
