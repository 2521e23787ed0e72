// A run: the jobs in trouble, the charts, the table of all jobs, and a few jobs in full.
import { chooser, element, section, subsection } from "../dom.js";
import { withoutEmptyColumns } from "../exports.js";
import { alignedFormat, counted, formatSeconds } from "../format.js";
import { total } from "../statistics.js";
import { livePanel } from "../widgets/figure.js";
import { kMemoryColumn, secondsColumn } from "../widgets/columns.js";
import { tableBlock } from "../widgets/table.js";
import { briefFacts, headlines } from "../widgets/text.js";
import { gameSections } from "./game.js";
import { isSolved, keyTitle } from "./sweep_factors.js";

/**
 * @param {Sweep} sweep
 * @param {(status: string) => boolean} isCounted
 */
function jobCount({ status_counts }, isCounted = () => true) {
  return total(status_counts.map(([status, count]) => (isCounted(status) ? count : 0)));
}

/** @param {Sweep} sweep */
export function sweepOverview(sweep) {
  const time = sweep.measures.indexOf("seconds");
  const counts = [...sweep.status_counts].sort((a, b) => +isSolved(b[0]) - +isSolved(a[0]));
  /** @type {Fact[]} */
  const facts = [["Jobs", jobCount(sweep).toLocaleString("en")]];
  for (const [status, count] of counts) {
    facts.push([status, count.toLocaleString("en")]);
  }
  if (sweep.jobs.length === jobCount(sweep)) {
    facts.push([
      "Time in all",
      formatSeconds(total(sweep.jobs.map(({ numbers }) => numbers[time] ?? 0))),
    ]);
  }
  return [briefFacts(sweep.parameters), headlines(facts)];
}

/** @param {Sweep} sweep */
export function troubleSection(sweep) {
  const { troubles } = sweep;
  if (troubles.length === 0) {
    return null;
  }
  const count = jobCount(sweep, (status) => !isSolved(status));
  const logs = troubles.filter(({ log }) => log.trim() !== "");
  return section(
    "Failed and unfinished jobs",
    tableBlock({
      title: `${counted(count, "job")} did not reach a solution`,
      note:
        troubles.length < count ? `The first ${troubles.length} are listed, failures first.` : "",
      columns: ["Job", "Settings", "Status", "Reason", "Folder"],
      rows: troubles.map(({ number, settings, status, reason, folder }) => [
        number,
        settings,
        status,
        reason,
        folder,
      ]),
      pageSize: 8,
      isFlagged: () => true,
    }),
    logs.length > 0 &&
      element(
        "details",
        {},
        element("summary", {}, `The end of the log of ${counted(logs.length, "job")}`),
        logs.flatMap(({ number, settings, log }) => [
          element("h3", {}, `Job ${number}: ${settings}`),
          element("pre", {}, log),
        ]),
      ),
  );
}

/** @param {Sweep} sweep */
function jobTable(sweep) {
  const { keys, measures, jobs } = sweep;
  /** @type {(title: string, index: number) => import("../widgets/table.js").Column} */
  const measureColumn = (title, index) => {
    if (title.endsWith("_seconds")) {
      return secondsColumn(title.replace(/_seconds$/, " time"));
    }
    if (title === "seconds" || title === "peak_bytes") {
      return title === "seconds"
        ? secondsColumn("time")
        : { ...kMemoryColumn, title: "peak memory" };
    }
    return {
      title,
      format: alignedFormat(
        jobs.map(({ numbers }) => numbers[index]),
        8,
      ),
    };
  };
  const { columns, rows } = withoutEmptyColumns({
    columns: [
      "job",
      ...keys.map(({ name }) => keyTitle(sweep, name)),
      "status",
      { title: "exact value", hasFractions: true },
      ...measures.map(measureColumn),
    ],
    rows: jobs.map(({ number, at, status, exact_value, numbers }) => [
      number,
      ...at.map((index, key) => keys[key].labels[index]),
      status,
      exact_value ?? null,
      ...numbers,
    ]),
  });
  return tableBlock({
    title: "Every job",
    note: "A click on a heading sorts by that column.",
    columns,
    rows,
    isFlagged: (row) => !isSolved(String(row[keys.length + 1])),
  });
}

/** @param {Sweep} sweep */
function gameBrowser(sweep) {
  const { games } = sweep;
  const names = games.map(({ number, settings }) => `${number}: ${settings}`);
  const partial = `This page holds the strategies of ${counted(games.length, "job")}. For any other, give “duelfield report” the result.json in the folder that results.csv names.`;
  let chosen = 0;
  return livePanel((redraw) => [
    games.length < jobCount(sweep) && element("p", {}, partial),
    element(
      "div",
      { className: "controls" },
      chooser("Job", names, chosen, (index) => {
        chosen = index;
        redraw();
      }),
    ),
    ...gameSections(games[chosen].game, subsection),
  ]);
}

/** @param {Sweep} sweep */
export function jobSections(sweep) {
  return [
    section("Jobs", jobTable(sweep)),
    sweep.games.length > 0 && section("One job in full", gameBrowser(sweep)),
  ];
}
