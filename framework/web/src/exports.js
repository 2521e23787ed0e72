// Tables as CSV, Markdown and LaTeX. In each, a text stays a text.
import { element } from "./dom.js";

/** @typedef {{columns: string[], rows: Cell[][]}} Sheet */

/**
 * @template Header
 * @param {{columns: Header[], rows: Cell[][]}} sheet
 */
export function withoutEmptyColumns({ columns, rows }) {
  const used = columns.map((_, i) => rows.some((row) => row[i] !== null));
  return {
    columns: columns.filter((_, i) => used[i]),
    rows: rows.map((row) => row.filter((_, i) => used[i])),
  };
}

const kFraction = /^([-−]?)(\d+)\/(\d+)$/;

/**
 * Numbers keep their full precision. A text that a spreadsheet would run as a formula gets a
 * leading apostrophe, as in the program's own CSV files, and so does a fraction, which it would
 * take for a date.
 * @param {Sheet} sheet
 * @param {boolean[]} [fractions] for each column
 */
export function toCsv({ columns, rows }, fractions = []) {
  /** @type {(cell: Cell, column: number) => string} */
  const field = (cell, column) => {
    if (typeof cell !== "string") {
      return cell === null ? "" : String(cell);
    }
    const isFormula = /^'*\s*[=+\-@]/.test(cell) && !Number.isFinite(+cell);
    const text = isFormula || (fractions[column] && kFraction.test(cell)) ? `'${cell}` : cell;
    return /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return [columns, ...rows].map((row) => `${row.map(field).join(",")}\n`).join("");
}

/**
 * @param {string[][]} lines the header, then the rows
 * @param {boolean[]} numeric for each column
 */
export function toMarkdown(lines, numeric) {
  /** @param {string} text */
  const escape = (text) => text.replace(/[\\`*_[\]<>|&~$]/g, "\\$&").replace(/\s+/g, " ");
  const [header, ...body] = lines.map((line) => line.map(escape));
  const rule = numeric.map((right) => (right ? "---:" : ":---"));
  return [header, rule, ...body].map((line) => `| ${line.join(" | ")} |\n`).join("");
}

/** @type {Record<string, string>} */
const kLatexSpellings = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // After \\ or a rule, these two would be read as the command's options.
  "[": "{[}",
  "*": "{*}",
  "−": "$-$",
  "×": "$\\times$",
  "≥": "$\\geq$",
  "≤": "$\\leq$",
  "→": "$\\to$",
  µ: "$\\mu$",
  "–": "--",
  "…": "\\ldots{}",
  ...Object.fromEntries([..."&%$#_{}"].map((letter) => [letter, `\\${letter}`])),
};

/**
 * A `tabular` for the booktabs package.
 * @param {string[][]} lines the header, then the rows
 * @param {boolean[]} numeric for each column
 * @param {boolean[]} fractions for each column
 */
export function toLatex(lines, numeric, fractions) {
  /** @param {string} text */
  const escape = (text) =>
    [...text.replace(/[\s\p{Cc}]+/gu, " ").replace(/-(?=-)/g, "-\0")]
      .map((letter) => (letter === "\0" ? "{}" : (kLatexSpellings[letter] ?? letter)))
      .join("");
  /** @type {(text: string, column: number) => string} */
  const typeset = (text, column) => {
    const parts = fractions[column] && kFraction.exec(text);
    return parts ? `$${parts[1] && "-"}\\frac{${parts[2]}}{${parts[3]}}$` : escape(text);
  };
  const [header, ...body] = lines.map((line) => `${line.map(typeset).join(" & ")} \\\\\n`);
  const alignment = numeric.map((right) => (right ? "r" : "l")).join("");
  return (
    `% Needs \\usepackage{booktabs}\n\\begin{tabular}{${alignment}}\n` +
    `\\toprule\n${header}\\midrule\n${body.join("")}\\bottomrule\n\\end{tabular}\n`
  );
}

const kFileTypes = {
  CSV: { extension: "csv", type: "text/csv" },
  Markdown: { extension: "md", type: "text/markdown" },
  LaTeX: { extension: "tex", type: "application/x-tex" },
  SVG: { extension: "svg", type: "image/svg+xml" },
};

/**
 * A button that saves a file named after `title`.
 * @param {keyof kFileTypes} format
 * @param {string} title
 * @param {() => string} contents
 */
export function downloadButton(format, title, contents) {
  const { extension, type } = kFileTypes[format];
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["report"];
  const onclick = () => {
    const href = URL.createObjectURL(new Blob([contents()], { type: `${type};charset=utf-8` }));
    element("a", { href, download: `${words.join("-").slice(0, 80)}.${extension}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return element("button", { type: "button", title: `Download as ${format}`, onclick }, format);
}
