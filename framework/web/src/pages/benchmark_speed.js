// Whole solves: the speed-up of one method over each of the others.
import { dotsChart } from "../charts/dots.js";
import { chooser, element } from "../dom.js";
import { counted, formatNumber, sentences } from "../format.js";
import { distinct, extent } from "../statistics.js";
import { ratioColumn } from "../widgets/columns.js";
import { figureBlock, livePanel } from "../widgets/figure.js";
import { tableBlock } from "../widgets/table.js";
import { isOptimal, overCommonCases, pairedTimings } from "./benchmark_statistics.js";

/** @typedef {{method: string, style: number, pairs: ReturnType<typeof pairedTimings>}} Baseline */

/** A chart with a row for each case is drawn in parts of this many. */
const kCasesPerChart = 60;

/**
 * A chart with a row for each name. With many names, the reader chooses a part.
 * @param {string[]} names
 * @param {(names: string[]) => HTMLElement} figureOf
 */
export function inParts(names, figureOf) {
  const starts = names.map((_, i) => i).filter((i) => i % kCasesPerChart === 0);
  const parts = starts.map(
    (start) => `${start + 1}–${Math.min(start + kCasesPerChart, names.length)}`,
  );
  let part = 0;
  return livePanel((redraw) => [
    parts.length > 1 &&
      element(
        "div",
        { className: "controls" },
        chooser(`Of the ${names.length} rows, show`, parts, part, (index) => {
          part = index;
          redraw();
        }),
      ),
    figureOf(names.slice(starts[part], starts[part] + kCasesPerChart)),
  ]);
}

/**
 * A ratio as a dot, or none if it is unknown.
 * @param {import("./benchmark_statistics.js").Ratio} ratio
 * @param {number} row
 * @returns {import("../charts/dots.js").Dot[]}
 */
export function ratioDots({ ratio, spread, bound }, row) {
  const remark = bound && `${bound}: one side ran out of time`;
  return ratio === null || row < 0 ? [] : [{ row, x: ratio, spread, mark: bound, remark }];
}

/**
 * @param {Baseline[]} baselines
 * @param {string} reference
 */
function speedUpTable(baselines, reference) {
  const rows = baselines.map(({ method, pairs }) => {
    const { count, centre, range } = overCommonCases(pairs);
    const differences = pairs.flatMap(({ ours, theirs }) =>
      isOptimal(ours) && isOptimal(theirs) && ours.value !== null && theirs.value !== null
        ? [Math.abs(ours.value - theirs.value)]
        : [],
    );
    return [
      method,
      centre,
      ...(range ?? [null, null]),
      pairs.length,
      count,
      pairs.filter(({ theirs }) => !isOptimal(theirs)).length,
      pairs.filter(({ ours }) => !isOptimal(ours)).length,
      differences.length > 0 ? extent(differences)[1] : null,
    ];
  });
  return tableBlock({
    title: `Speed-up of ${reference} over each baseline`,
    note: "The geometric mean and the range cover only the cases that both solved. Above 1, the baseline is slower.",
    columns: [
      "Baseline",
      ...["Geometric mean", "Least", "Greatest"].map(ratioColumn),
      "Cases",
      "Both solved",
      "Baseline unsolved",
      `${reference} unsolved`,
      { title: "Values differ by", format: (difference) => formatNumber(difference, 2) },
    ],
    rows,
  });
}

/**
 * @param {Baseline[]} baselines
 * @param {string} reference
 */
function meanSpeedUpFigure(baselines, reference) {
  const summaries = baselines.map(({ pairs }) => overCommonCases(pairs));
  const dots = summaries.flatMap(({ centre, range, count }, row) =>
    centre === null
      ? []
      : [{ row, x: centre, spread: range, remark: `over ${counted(count, "case")}` }],
  );
  const labels = baselines.map(
    ({ method, pairs }, i) => `${method} (${summaries[i].count} of ${pairs.length})`,
  );
  const chart = dotsChart({
    x: { title: `Speed-up of ${reference}`, log: true, unit: "×" },
    rows: { title: "Baseline", labels },
    series: [{ name: "Geometric mean", style: 0, dots }],
    reference: 1,
  });
  const note =
    "The geometric mean and the range over the cases that both solved, which are counted in brackets.";
  return figureBlock("Mean speed-up", note, chart);
}

/**
 * @param {Baseline[]} baselines
 * @param {string} reference
 */
function caseSpeedUpFigure(baselines, reference) {
  const pairs = baselines.flatMap((baseline) => baseline.pairs);
  const unknown = pairs.filter(({ ratio }) => ratio === null).length;
  const note = sentences(
    `Each baseline’s median time over that of ${reference}; whiskers span the repetitions.`,
    pairs.some(({ bound }) => bound) && "A hollow arrow is a bound from a time-out.",
    unknown > 0 && `Failures leave ${counted(unknown, "ratio")} unknown; they are listed above.`,
  );
  return inParts(distinct(pairs.map(({ ours }) => ours.name)), (cases) => {
    const series = baselines.map((baseline) => ({
      name: baseline.method,
      style: baseline.style,
      dots: baseline.pairs.flatMap((pair) => ratioDots(pair, cases.indexOf(pair.ours.name))),
    }));
    const x = { title: `Speed-up of ${reference}`, log: true, unit: "×" };
    const chart = dotsChart({ x, rows: { title: "Case", labels: cases }, series, reference: 1 });
    return figureBlock("Speed-up on each case", note, chart);
  });
}

/**
 * @param {Timing[]} solves
 * @param {string[]} methods all of the run's, in the order of their colours
 */
export function speedUpPanel(solves, methods) {
  const present = methods.filter((method) => solves.some((timing) => timing.method === method));
  let reference = present[0];
  if (present.length < 2) {
    return null;
  }
  return livePanel((redraw) => {
    const baselines = methods
      .map((method, style) => ({ method, style, pairs: pairedTimings(solves, method, reference) }))
      .filter(({ method, pairs }) => method !== reference && pairs.length > 0);
    const control = chooser("Speed-up of", present, present.indexOf(reference), (index) => {
      reference = present[index];
      redraw();
    });
    const blocks = [meanSpeedUpFigure, speedUpTable, caseSpeedUpFigure];
    return [
      element("div", { className: "controls" }, control),
      ...(baselines.length > 0
        ? blocks.map((block) => block(baselines, reference))
        : [element("p", {}, `No other method ran on the cases of ${reference}.`)]),
    ];
  });
}
