// Columns of tables and how their numbers are shown.
import { alignedFormat, formatNumber, formatRatio, formatSeconds } from "../format.js";

export const kMegabyte = 1e6;

/** @type {import("./table.js").Column} */
export const kMemoryColumn = {
  title: "Peak memory",
  csvTitle: "Peak memory (bytes)",
  format: (bytes) => `${formatNumber(+(bytes / kMegabyte).toPrecision(3))} MB`,
};

/** @param {string} title */
export function secondsColumn(title) {
  return { title, csvTitle: `${title} (s)`, format: formatSeconds };
}

/**
 * Columns whose decimal points align.
 * @param {string[]} titles
 * @param {Cell[][]} rows
 */
export function alignedColumns(titles, rows) {
  return titles.map((title, i) => ({
    title,
    format: alignedFormat(
      rows.map((row) => row[i]),
      5,
    ),
  }));
}

/** @param {string} title */
export function ratioColumn(title) {
  return { title, format: formatRatio };
}
