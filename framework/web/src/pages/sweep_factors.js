// What a sweep varies, and its jobs' numbers gathered along one or two of those factors.
import { formatCell } from "../format.js";
import { distinct, extent, mean } from "../statistics.js";

/**
 * A swept key, or several that change in step, with its values in the order of an axis.
 * @typedef {object} Factor
 * @property {string} name
 * @property {Label[]} labels
 * @property {boolean} numeric whether the labels are numbers, in ascending order
 * @property {boolean} ordered whether a line through the values means something
 * @property {boolean} repeats
 * @property {(job: Job) => number} levelOf an index into the labels
 *
 * The jobs at one place of a chart.
 * @typedef {object} Summary
 * @property {number | null} centre the mean over the solved jobs
 * @property {[number, number] | undefined} spread their range, if there are several
 * @property {number | null} unsolvedCentre the mean over the other jobs that have the measure
 * @property {string} trouble the other jobs' statuses
 */

/** @param {string} status */
export function isSolved(status) {
  return status === "optimal" || status === "done";
}

/**
 * What the config calls a key, or else `otherwise`.
 * @param {Sweep} sweep
 * @param {string} key
 */
export function keyTitle({ key_titles }, key, otherwise = key) {
  const dotted = key.replaceAll("[", ".").replaceAll("]", "");
  return key_titles.find(([labelled]) => labelled === dotted)?.[1] ?? otherwise;
}

/**
 * The lists of numbers, all of one length, that the labels spell; or null.
 * @param {Label[]} labels
 * @returns {number[][] | null}
 */
function numberLists(labels) {
  const lists = labels.map(
    (label) => /^\[([-\d., e+]+)\]$/.exec(String(label))?.[1].split(",").map(Number) ?? [],
  );
  const alike = lists.every(
    (list) => list.length === lists[0].length && list.every(Number.isFinite),
  );
  return alike && lists[0].length > 0 ? lists : null;
}

/**
 * Lists that differ in one place only, as [100, 80] and [100, 90] do, make a numeric axis.
 * @param {Sweep} sweep
 * @param {number} position of the key
 * @returns {Factor}
 */
function factorOf(sweep, position) {
  const key = sweep.keys[position];
  const lists = numberLists(key.labels);
  const varying = lists?.[0].flatMap((first, i) =>
    lists.some((list) => list[i] !== first) ? [i] : [],
  );
  const [name, values] =
    lists && varying?.length === 1
      ? [`${key.name}[${varying[0]}]`, lists.map((list) => list[varying[0]])]
      : [key.name, key.labels];
  const numeric = values.every((value) => typeof value === "number");
  const order = values.map((_, i) => i).sort((a, b) => (numeric ? +values[a] - +values[b] : 0));
  const levels = new Map(order.map((index, level) => [index, level]));
  return {
    name: keyTitle(sweep, name, keyTitle(sweep, key.name, name)),
    labels: order.map((index) => values[index]),
    numeric,
    ordered: numeric || lists !== null,
    repeats: key.repeats,
    levelOf: (job) => levels.get(job.at[position]) ?? 0,
  };
}

/**
 * The keys that vary. Of keys that change in step, as paired lists do, one stands for all; the
 * first numeric one is preferred.
 * @param {Sweep} sweep
 */
export function factorsOf(sweep) {
  const { keys, jobs } = sweep;
  /** @type {Factor[]} */
  const factors = [];
  for (const factor of keys
    .map((_, i) => factorOf(sweep, i))
    .filter(({ labels }) => labels.length > 1)) {
    /** @param {Factor} other */
    const inStep = (other) =>
      other.labels.length === factor.labels.length &&
      distinct(jobs.map((job) => `${other.levelOf(job)} ${factor.levelOf(job)}`)).length ===
        factor.labels.length;
    const twin = factors.findIndex(inStep);
    if (twin < 0) {
      factors.push(factor);
    } else if (factor.numeric && !factors[twin].numeric) {
      factors[twin] = factor;
    }
  }
  return factors;
}

/**
 * Merges neighbouring values, so that at most `most` remain.
 * @param {Factor} factor
 * @param {number} most
 * @returns {Factor & {binWidth: number, centres: number[]}}
 */
export function binnedFactor(factor, most) {
  const binWidth = Math.ceil(factor.labels.length / most);
  const bins = Array.from({ length: Math.ceil(factor.labels.length / binWidth) }, (_, bin) =>
    factor.labels.slice(bin * binWidth, (bin + 1) * binWidth),
  );
  return {
    ...factor,
    binWidth,
    labels: bins.map((bin) =>
      bin.length === 1 ? bin[0] : `${formatCell(bin[0])}–${formatCell(bin[bin.length - 1])}`,
    ),
    centres: bins.map((bin, i) => (factor.numeric ? mean(bin.map(Number)) : i)),
    levelOf: (job) => Math.floor(factor.levelOf(job) / binWidth),
  };
}

/**
 * @param {Job[]} jobs
 * @param {(job: Job) => number | null} measure
 * @returns {Summary}
 */
function summarise(jobs, measure) {
  const others = jobs.filter((job) => !isSolved(job.status));
  const [solved, unsolved] = [jobs.filter((job) => isSolved(job.status)), others].map((some) =>
    some.flatMap((job) => measure(job) ?? []),
  );
  const statuses = distinct(others.map(({ status }) => status)).join(", ");
  return {
    centre: solved.length > 0 ? mean(solved) : null,
    spread: solved.length > 1 ? extent(solved) : undefined,
    unsolvedCentre: unsolved.length > 0 ? mean(unsolved) : null,
    trouble:
      others.length > 0 && jobs.length > 1
        ? `${others.length} of ${jobs.length} jobs: ${statuses}`
        : statuses,
  };
}

/**
 * A summary for each value of `second`, if there is one, and within that each value of `first`.
 * @param {Job[]} jobs
 * @param {Factor} first
 * @param {Factor | undefined} second
 * @param {(job: Job) => number | null} measure
 */
export function summaryGrid(jobs, first, second, measure) {
  /** @type {Job[][][]} */
  const grid = (second?.labels ?? [""]).map(() => first.labels.map(() => []));
  for (const job of jobs) {
    grid[second?.levelOf(job) ?? 0][first.levelOf(job)].push(job);
  }
  return grid.map((row) => row.map((cell) => summarise(cell, measure)));
}
