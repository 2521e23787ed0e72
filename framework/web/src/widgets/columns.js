// Columns of tables whose numbers are shown with a unit.
import { formatNumber, formatRatio, formatSeconds } from "../format.js";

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

/** @param {string} title */
export function ratioColumn(title) {
  return { title, format: formatRatio };
}
