import { element } from "../dom.js";
import { downloadButton, toCsv, toLatex, toMarkdown } from "../exports.js";
import { counted, formatCell } from "../format.js";
import { caption } from "./text.js";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {(number: number) => string} [format] for the column's numbers
 * @property {string} [csvTitle] where the raw numbers need their unit named
 * @property {boolean} [hasFractions] whether its texts are exact numbers, such as "62/129"
 *
 * @typedef {object} Table
 * @property {string} title
 * @property {string} [note]
 * @property {(Column | string)[]} columns
 * @property {Cell[][]} rows
 * @property {number} [pageSize]
 * @property {(row: Cell[]) => boolean} [isFlagged] marks rows that need attention
 *
 */

/** Tables with more rows than this get a filter. */
const kRowsWorthFiltering = 30;
const kCollator = new Intl.Collator("en", { numeric: true });

/**
 * Numbers come before texts and missing cells come last, whatever the direction.
 * @param {Cell} a
 * @param {Cell} b
 * @param {number} sign
 */
function compareCells(a, b, sign) {
  if (typeof a === "number" && typeof b === "number") {
    return sign * (a - b);
  }
  if (typeof a === "string" && typeof b === "string") {
    return sign * kCollator.compare(a, b);
  }
  const kinds = ["number", "string", "object"];
  return kinds.indexOf(typeof a) - kinds.indexOf(typeof b);
}

/** @param {Cell} cell */
function sizeOfFraction(cell) {
  const [above, below = 1] = String(cell).split("/").map(Number);
  return Number.isNaN(above / below) ? cell : above / below;
}

/**
 * Only a long text may break, so that a narrow table scrolls and does not crush its columns.
 * @param {string} text
 */
function lengthClass(text) {
  return text.length > 24 ? "long" : "short";
}

/** A sortable table that shows one page of rows at a time, and exports all that pass its filter. */
class TableWidget {
  /** @param {Table} table */
  constructor(table) {
    this.table = table;
    this.columns = table.columns.map((title) => (typeof title === "string" ? { title } : title));
    this.fractions = this.columns.map((column) => column.hasFractions === true);
    this.numeric = this.fractions.map(
      (exact, i) => exact || table.rows.some((row) => typeof row[i] === "number"),
    );
    this.pageSize = table.pageSize ?? 20;
    this.rows = table.rows;
    this.page = 0;
    this.order = { column: -1, sign: 1 };
    this.filter = "";
    this.headers = this.columns.map(({ title }, i) =>
      element(
        "th",
        { scope: "col", className: this.numeric[i] ? "number" : "" },
        element("button", { type: "button", title: "Sort", onclick: () => this.sortBy(i) }, title),
      ),
    );
    this.body = element("tbody");
    this.pager = element("span", { className: "pager" });
  }

  /** @param {Cell[]} row */
  texts(row) {
    return this.columns.map(({ format }, i) => {
      const cell = row[i] ?? null;
      if (this.fractions[i] && typeof cell === "string") {
        return cell.replace("-", "−");
      }
      return format && typeof cell === "number" ? format(cell) : formatCell(cell);
    });
  }

  /** @param {number} column */
  sortBy(column) {
    this.order = { column, sign: this.order.column === column ? -this.order.sign : 1 };
    this.headers.forEach((header) => header.removeAttribute("aria-sort"));
    this.headers[column].setAttribute(
      "aria-sort",
      this.order.sign > 0 ? "ascending" : "descending",
    );
    this.select();
  }

  select() {
    const { column, sign } = this.order;
    this.rows = this.table.rows.filter(
      (row) => !this.filter || row.join("\n").toLowerCase().includes(this.filter),
    );
    if (column >= 0) {
      const key = this.fractions[column] ? sizeOfFraction : (/** @type {Cell} */ cell) => cell;
      this.rows.sort((a, b) => compareCells(key(a[column]), key(b[column]), sign));
    }
    this.showPage(0);
  }

  /** @param {number} page */
  showPage(page) {
    const first = page * this.pageSize;
    const shown = this.rows.slice(first, first + this.pageSize);
    this.body.replaceChildren(
      ...shown.map((row) =>
        element(
          "tr",
          { className: this.table.isFlagged?.(row) ? "flagged" : "" },
          this.texts(row).map((text, i) =>
            element("td", { className: this.numeric[i] ? "number" : lengthClass(text) }, text),
          ),
        ),
      ),
    );
    /** @type {(text: string, step: number, disabled: boolean) => HTMLElement} */
    const turn = (text, step, disabled) =>
      element("button", { disabled, onclick: () => this.showPage(page + step) }, text);
    const last = first + shown.length;
    const rowCount = counted(this.rows.length, "row");
    if (this.rows.length > this.pageSize) {
      const place = `${first + 1}–${last} of ${rowCount}`;
      this.pager.replaceChildren(
        turn("Previous", -1, page === 0),
        turn("Next", 1, last === this.rows.length),
        place,
      );
    } else {
      this.pager.replaceChildren(this.filter ? rowCount : "");
    }
  }

  filterBox() {
    const oninput = () => {
      this.filter = box.value.toLowerCase();
      this.select();
    };
    const box = element("input", {
      type: "search",
      name: "filter",
      placeholder: "Filter",
      ariaLabel: "Filter the rows",
      oninput,
    });
    return box;
  }

  downloads() {
    const { title } = this.table;
    const lines = () => [this.columns.map((c) => c.title), ...this.rows.map((r) => this.texts(r))];
    const columns = this.columns.map((column) => column.csvTitle ?? column.title);
    return element(
      "span",
      { className: "downloads" },
      downloadButton("CSV", title, () => toCsv({ columns, rows: this.rows }, this.fractions)),
      downloadButton("Markdown", title, () => toMarkdown(lines(), this.numeric)),
      downloadButton("LaTeX", title, () => toLatex(lines(), this.numeric, this.fractions)),
    );
  }
}

/** @param {Table} table */
export function tableBlock(table) {
  const widget = new TableWidget(table);
  widget.showPage(0);
  const head = element("thead", {}, element("tr", {}, widget.headers));
  return element(
    "figure",
    { className: "table" },
    caption(table.title, table.note),
    element("div", { className: "scroller" }, element("table", {}, head, widget.body)),
    element(
      "div",
      { className: "tools" },
      table.rows.length > kRowsWorthFiltering && widget.filterBox(),
      widget.pager,
      widget.downloads(),
    ),
  );
}
