// A sweep's measures against one or two of its factors, which the reader may choose.
import { kViridis } from "../charts/colour_bar.js";
import { dotsChart } from "../charts/dots.js";
import { heatmapChart } from "../charts/heatmap.js";
import { linesChart } from "../charts/lines.js";
import { kDistinctSeries } from "../charts/theme.js";
import { chooser, element, sideBySide } from "../dom.js";
import { formatCell, sentences } from "../format.js";
import { distinct, extent, median } from "../statistics.js";
import { figureBlock, livePanel } from "../widgets/figure.js";
import { binnedFactor, factorsOf, isSolved, summaryGrid } from "./sweep_factors.js";

/**
 * @typedef {import("./sweep_factors.js").Factor} Factor
 * @typedef {import("./sweep_factors.js").Summary} Summary
 * @typedef {import("../charts/axes.js").Scale & {name: string, of: (job: Job) => number | null}} Measure
 */

// More marks than these would be too small to see, and slow to draw.
const kMostLinePoints = 200;
const kMostHeatmapLevels = 60;
const kMostDotRows = 40;
/** Differences below this share of the largest number are rounding, not a trend. */
const kRounding = 1e-9;

/**
 * Whether positive numbers span so many powers of ten that a linear axis would crowd most of them.
 * @param {number[]} numbers
 */
function wantsLog(numbers) {
  const [least, most] = extent(numbers);
  return least > 0 && most > 20 * least && median(numbers) < most / 4;
}

/** @param {Job[]} jobs */
function methodsOf(jobs) {
  return distinct(jobs.flatMap(({ methods = {} }) => Object.keys(methods)));
}

/**
 * The value, the time, and whatever the steps added that differs between jobs.
 * @param {Sweep} sweep
 * @returns {Measure[]}
 */
function measuresOf({ measures, jobs }) {
  const unplotted = [
    "lower_bound",
    "upper_bound",
    "peak_bytes",
    ...methodsOf(jobs).map((method) => `${method}_seconds`),
  ];
  // Values that differ by less than their bounds do are drawn as equal.
  const [lower, upper] = unplotted.map((key) => measures.indexOf(key));
  const gaps = jobs
    .filter(({ status }) => isSolved(status))
    .map(({ numbers }) => Number(numbers[upper]) - Number(numbers[lower]));
  const widestGap = extent([0, ...gaps])[1];
  /** @type {(key: string, index: number) => Measure[]} */
  const plotted = (key, index) => {
    /** @param {Job} job */
    const of = (job) => job.numbers[index];
    const numbers = jobs.flatMap((job) => of(job) ?? []);
    if (unplotted.includes(key) || numbers.length === 0) {
      return [];
    }
    if (key === "seconds") {
      // A job that only benchmarks takes the sum of its methods' times, which says nothing.
      const isSum = jobs.some(({ methods, status }) => methods && status === "done");
      const time = { name: "Time", title: "Time (s)", of, log: wantsLog(numbers), fromZero: true };
      return isSum ? [] : [time];
    }
    if (key !== "value" && distinct(numbers).length === 1) {
      return [];
    }
    const name = key[0].toUpperCase() + key.slice(1).replaceAll("_", " ");
    const finest = Math.max(
      kRounding * extent(numbers.map(Math.abs))[1],
      key === "value" ? 2 * widestGap : 0,
    );
    return [{ name, title: name, of, finest }];
  };
  return measures.flatMap(plotted);
}

/**
 * @param {Summary[][]} grid
 * @param {ReturnType<typeof binnedFactor>[]} factors
 * @param {string} spreadNote what the picture shows where several jobs meet
 */
function summaryNote(grid, factors, spreadNote) {
  const binned = factors.filter(({ binWidth }) => binWidth > 1);
  return sentences(
    ...binned.map(({ name, binWidth }) => `${name} is in bins of ${binWidth} values.`),
    grid.flat().some(({ spread }) => spread) && spreadNote,
    grid.flat().some(({ spread }) => spread) &&
      grid.flat().some(({ trouble }) => trouble) &&
      "Only solved jobs count.",
  );
}

/**
 * @param {Job[]} jobs
 * @param {Measure} measure
 * @param {Factor[]} factors
 */
function sweepHeatmap(jobs, measure, factors) {
  const [x, y] = factors.map((factor) => binnedFactor(factor, kMostHeatmapLevels));
  const grid = summaryGrid(jobs, x, y, measure.of);
  const values = grid.map((row) => row.map(({ centre }) => centre));
  const numbers = values.flat().flatMap((value) => value ?? []);
  /** @type {[number, number, string][]} */
  const crosses = grid.flatMap((row, j) =>
    row.flatMap(({ trouble }, i) =>
      trouble ? [/** @type {[number, number, string]} */ ([i, j, trouble])] : [],
    ),
  );
  const chart = heatmapChart({
    x: { title: x.name, labels: x.labels },
    y: { title: y.name, labels: y.labels, upwards: y.ordered },
    values,
    colours: {
      ...measure,
      fromZero: false,
      ramp: kViridis,
      range: numbers.length > 0 ? extent(numbers) : [1, 1],
    },
    crosses,
  });
  const note = sentences(
    summaryNote(grid, [x, y], "A cell is the mean of its jobs."),
    crosses.length > 0 && "A cross marks a job that was not solved.",
  );
  return figureBlock(`${measure.name} by ${x.name} and ${y.name}`, note, chart);
}

/**
 * @param {Factor | undefined} factor that has a line for each value
 * @param {number} level
 * @param {string} otherwise
 */
function lineName(factor, level, otherwise) {
  return factor
    ? [factor.name, formatCell(factor.labels[level])].filter(Boolean).join(" = ")
    : otherwise;
}

/**
 * A line for each value of the second factor; or dots, where the first has no order.
 * @param {Job[]} jobs
 * @param {Measure} measure
 * @param {Factor[]} factors
 */
function sweepLines(jobs, measure, [first, second]) {
  const x = binnedFactor(first, kMostLinePoints);
  const grid = summaryGrid(jobs, x, second, measure.of);
  const lines = grid.map((row, style) => ({
    name: lineName(second, style, measure.name),
    style,
    points: row.flatMap(({ centre, spread, unsolvedCentre, trouble }, i) => [
      ...(centre === null ? [] : [{ x: x.centres[i], y: centre, spread, trouble: undefined }]),
      ...(unsolvedCentre === null
        ? []
        : [{ x: x.centres[i], y: unsolvedCentre, spread: undefined, trouble }]),
    ]),
  }));
  const title = `${measure.name} against ${x.name}`;
  const note = summaryNote(
    grid,
    [x],
    "A point is the mean of its jobs, and its whisker their range.",
  );
  if (x.ordered || x.labels.length > kMostDotRows) {
    const axis = x.numeric ? { log: wantsLog(x.centres) } : { labels: x.labels };
    return figureBlock(
      title,
      note,
      linesChart({ x: { title: x.name, ...axis }, y: measure, lines }),
    );
  }
  const series = lines.map(({ name, style, points }) => ({
    name,
    style,
    dots: points.map(({ x: row, y, spread, trouble }) => ({
      row,
      x: y,
      spread,
      ...(trouble && { mark: /** @type {const} */ ("not solved"), remark: trouble }),
    })),
  }));
  return figureBlock(
    title,
    note,
    dotsChart({ x: measure, rows: { title: x.name, labels: x.labels }, series }),
  );
}

/**
 * Where the first factor counts in ones, as a budget may: how much each step adds to the value.
 * @param {Job[]} jobs
 * @param {Measure} value
 * @param {Factor[]} factors
 */
function stepGains(jobs, value, [x, second]) {
  const counts = x.labels.map(Number);
  const isCount = x.numeric && !x.repeats && counts.every((count, i) => count === counts[0] + i);
  if (!isCount || counts.length < 3 || counts.length > kMostLinePoints) {
    return false;
  }
  const lines = summaryGrid(jobs, x, second, value.of).map((row, style) => ({
    name: lineName(second, style, "Gain"),
    style,
    points: row.flatMap(({ centre }, i) => {
      const next = row[i + 1]?.centre ?? null;
      return centre === null || next === null ? [] : [{ x: counts[i], y: next - centre }];
    }),
  }));
  const y = { title: "Gain in value", finest: value.finest, fromZero: true };
  return (
    lines.some(({ points }) => points.length > 0) &&
    figureBlock(
      `The worth of one more, against ${x.name}`,
      "How much the value rises if that is raised by one.",
      linesChart({ x: { title: x.name }, y, lines }),
    )
  );
}

/**
 * A line for each method that a benchmark step timed. Each timing counts as a job of its own.
 * @param {Job[]} jobs
 * @param {string[]} measures the sweep's
 * @param {Factor} factor
 */
function methodTimes(jobs, measures, factor) {
  const methods = methodsOf(jobs);
  const timings = jobs.flatMap((job) =>
    Object.entries(job.methods ?? {}).map(([method, status]) => ({
      ...job,
      status,
      numbers: [job.numbers[measures.indexOf(`${method}_seconds`)], methods.indexOf(method)],
    })),
  );
  /** @type {Measure} */
  const time = {
    name: "Time of each method",
    title: "Time (s)",
    log: true,
    of: ({ numbers }) => numbers[0],
  };
  /** @type {Factor} */
  const method = {
    name: "",
    labels: methods,
    numeric: false,
    ordered: false,
    repeats: false,
    levelOf: ({ numbers }) => Number(numbers[1]),
  };
  return methods.length > 0 && sweepLines(timings, time, [factor, method]);
}

/**
 * @param {Job[]} jobs
 * @param {Measure[]} measures
 * @param {Factor[]} shown one factor or two
 */
function measureFigures(jobs, measures, shown) {
  const fewLines = shown.length === 1 || shown[1].labels.length <= kDistinctSeries;
  const value = measures.find(({ name }) => name === "Value");
  return [
    shown.length === 2 && sideBySide(measures.map((measure) => sweepHeatmap(jobs, measure, shown))),
    fewLines && sideBySide(measures.map((measure) => sweepLines(jobs, measure, shown))),
    fewLines && value && stepGains(jobs, value, shown),
  ];
}

/** A list of more values than this is no way to choose one. */
const kMostChoices = 200;

/** @param {Sweep} sweep */
export function sweepFigures(sweep) {
  const measures = measuresOf(sweep);
  const rank = (/** @type {Factor} */ { repeats, ordered }) =>
    2 * Number(repeats) + Number(!ordered);
  const factors = factorsOf(sweep).sort(
    (a, b) => rank(a) - rank(b) || b.labels.length - a.labels.length,
  );
  if (factors.length === 0 || measures.length + methodsOf(sweep.jobs).length === 0) {
    return null;
  }
  /** @type {{first: Factor, second: Factor | undefined}} */
  const axes = { first: factors[0], second: factors[1]?.repeats ? undefined : factors[1] };
  // Off the axes, a factor is held at one value. At -1 it is averaged over, as suits a seed.
  const held = new Map(factors.map((factor) => [factor, factor.repeats ? -1 : 0]));

  return livePanel((redraw) => {
    const shown = axes.second ? [axes.first, axes.second] : [axes.first];
    const others = factors.filter((factor) => factor !== axes.first);
    const rest = [...held].filter(([factor]) => !shown.includes(factor));
    const jobs = sweep.jobs.filter((job) =>
      rest.every(([factor, level]) => level < 0 || factor.levelOf(job) === level),
    );
    const controls = [
      chooser(
        "Plot against",
        factors.map(({ name }) => name),
        factors.indexOf(axes.first),
        (i) => {
          [axes.first, axes.second] = [
            factors[i],
            axes.second === factors[i] ? axes.first : axes.second,
          ];
          redraw();
        },
      ),
      chooser(
        "and",
        ["nothing else", ...others.map(({ name }) => name)],
        others.findIndex((factor) => factor === axes.second) + 1,
        (i) => {
          axes.second = others[i - 1];
          redraw();
        },
      ),
      ...rest.map(([factor, level]) => {
        const values = factor.labels.slice(0, kMostChoices).map((label) => formatCell(label));
        return chooser(`with ${factor.name}`, ["averaged over", ...values], level + 1, (i) => {
          held.set(factor, i - 1);
          redraw();
        });
      }),
    ];
    return [
      factors.length > 1 && element("div", { className: "controls" }, controls),
      methodTimes(jobs, sweep.measures, axes.first),
      ...measureFigures(jobs, measures, shown),
    ];
  });
}
