// One game: its value, both strategies, and how the bounds closed.
import { distributionChart } from "../charts/bars.js";
import { probabilityColours } from "../charts/colour_bar.js";
import { graphChart } from "../charts/graph.js";
import { heatmapChart } from "../charts/heatmap.js";
import { linesChart } from "../charts/lines.js";
import { seriesStyle } from "../charts/theme.js";
import { element, section, sideBySide } from "../dom.js";
import { counted, formatNumber, formatSeconds, kMissing, sentences } from "../format.js";
import { extent } from "../statistics.js";
import { figureBlock } from "../widgets/figure.js";
import { tableBlock } from "../widgets/table.js";
import { factList, headlines, notice } from "../widgets/text.js";

/** Below this share of the scale, a double cannot tell a gap from none. */
const kSmallestGap = 1e-16;

/**
 * Rounds to a multiple of 1e-9 of the scale or so, which hides rounding noise and no more.
 * @param {number | null} payoff
 * @param {number} scale
 */
function formatPayoff(payoff, scale) {
  if (payoff === null) {
    return kMissing;
  }
  const unit = 10 ** (Math.floor(Math.log10(scale)) - 9);
  return formatNumber(+(Math.round(payoff / unit) * unit).toPrecision(15), 15);
}

/** @param {Game} game */
function valueSummary(game) {
  const { value, lower_bound, upper_bound, scale, status } = game;
  const gap =
    lower_bound === null || upper_bound === null ? null : Math.max(upper_bound - lower_bound, 0);
  const meaning = sentences(
    "Payoffs are player 1’s. Player 1’s strategy guarantees the lower bound against every reply, and player 2’s concedes at most the upper bound.",
    gap !== null &&
      `The gap is ${formatNumber(gap / scale, 2)} of the payoff scale, ${formatNumber(scale, 6)}.`,
    game.tolerance !== null && `The tolerance is ${formatNumber(game.tolerance)}.`,
  );
  return [
    status !== "optimal" &&
      notice(
        `The solver stopped short of the tolerance, with the status ${status}. The game’s value lies between the bounds, and these strategies may be that far from an equilibrium.`,
      ),
    headlines([
      ["Value", formatPayoff(value, scale)],
      ["Lower bound", formatPayoff(lower_bound, scale)],
      ["Upper bound", formatPayoff(upper_bound, scale)],
      ["Status", status],
      ["Method", game.method || kMissing],
      ["Time", formatSeconds(game.seconds)],
    ]),
    element("p", {}, meaning),
  ];
}

/** @param {View} view */
function probabilitiesIn(view) {
  if (view.kind === "graph") {
    return view.edges.map((edge) => edge[2]);
  }
  return view.kind === "table" ? [] : view.values.flat();
}

/**
 * @param {View} view
 * @param {number} player
 * @param {View | undefined} other the other player's counterpart, with which it shares its scale
 */
function viewBlock(view, player, other) {
  const title = `Player ${player + 1}: ${view.title}`;
  const comparable = other?.kind === view.kind && other.note === view.note;
  const probabilities = [view, ...(comparable ? [other] : [])].flatMap(probabilitiesIn);
  const highest = Math.max(extent(probabilities)[1], 0) || 1;
  switch (view.kind) {
    case "table":
      return tableBlock({
        title,
        note: view.note,
        columns: view.columns,
        rows: view.rows,
        pageSize: 12,
      });
    case "distribution":
      return figureBlock(
        title,
        view.note,
        distributionChart(view, seriesStyle(player).colour, highest),
      );
    case "graph":
      return figureBlock(
        title,
        sentences("Likelier edges are wider and darker.", view.note),
        graphChart(view, highest),
      );
    case "heatmap": {
      const chart = heatmapChart({
        x: { title: view.x_title, labels: view.x },
        y: { title: view.y_title, labels: view.y, upwards: false },
        values: view.values,
        colours: probabilityColours(probabilities),
        blankZeros: true,
      });
      return figureBlock(title, sentences("White cells are never played.", view.note), chart);
    }
  }
}

/**
 * The players' views in pairs, pictures before tables.
 * @param {Player[]} players
 */
function viewBlocks(players) {
  return [false, true].flatMap((tables) => {
    const [first, second] = players.map(({ views }) =>
      views.filter(({ kind }) => (kind === "table") === tables),
    );
    return Array.from({ length: Math.max(first.length, second.length) }, (_, i) =>
      sideBySide([
        first[i] && viewBlock(first[i], 0, second[i]),
        second[i] && viewBlock(second[i], 1, first[i]),
      ]),
    );
  });
}

/**
 * @param {Player} player
 * @param {number} index
 */
function likeliestTable({ likeliest, support }, index) {
  let sum = 0;
  const mixed = counted(support, "pure strategy", "pure strategies");
  /** @param {number} probability */
  const format = (probability) =>
    probability < 1e-4 ? formatNumber(probability, 2) : probability.toFixed(4);
  return tableBlock({
    title: `Player ${index + 1}: likeliest pure strategies`,
    note:
      likeliest.length < support
        ? `The first ${likeliest.length} of ${mixed}.`
        : `The mixture has ${mixed}.`,
    columns: [{ title: "Probability", format }, { title: "Cumulative", format }, "Action"],
    rows: likeliest.map(([probability, action]) => [probability, (sum += probability), action]),
    pageSize: likeliest.some(([, action]) => action.length > 200) ? 4 : 8,
  });
}

/** @param {Game} game */
function convergenceFigures({ history, history_note, scale, tolerance }) {
  const unit = (history.at(-1)?.[0] ?? 0) < 1 ? { name: "ms", size: 1e-3 } : { name: "s", size: 1 };
  const x = { title: `Time (${unit.name})`, fromZero: true };
  /** @param {(lower: number | null, upper: number | null) => number | null} heightOf */
  const pointsOf = (heightOf) =>
    history.flatMap(([seconds, lower, upper]) => {
      const y = heightOf(lower, upper);
      return y === null ? [] : [{ x: seconds / unit.size, y }];
    });
  const gaps = pointsOf((lower, upper) =>
    lower === null || upper === null ? null : Math.max((upper - lower) / scale, kSmallestGap),
  );
  if (gaps.length === 0) {
    return null;
  }
  const bounds = linesChart({
    x,
    y: { title: "Player 1’s payoff", finest: scale * 1e-3 },
    steps: true,
    lines: [
      { name: "Lower bound", style: 0, points: pointsOf((lower) => lower) },
      { name: "Upper bound", style: 1, points: pointsOf((_, upper) => upper) },
    ],
  });
  const gap = linesChart({
    x,
    y: { title: "Gap ÷ scale", log: true },
    steps: true,
    lines: [{ name: "Gap", style: 0, points: gaps }],
    reference: tolerance ? { y: tolerance, text: "tolerance" } : undefined,
  });
  const once = gaps.length === 1 && "One certificate was enough.";
  const floored =
    gaps.some(({ y }) => y === kSmallestGap) &&
    `Gaps below ${formatNumber(kSmallestGap)} are drawn there.`;
  return sideBySide([
    figureBlock(
      "Bounds over time",
      sentences("The best certified bounds so far.", once, history_note),
      bounds,
    ),
    figureBlock(
      "Gap over time",
      sentences("The upper bound less the lower.", floored, history_note),
      gap,
    ),
  ]);
}

/**
 * @param {Game} game
 * @param {typeof section} [part] makes a headed part
 */
export function gameSections(game, part = section) {
  return [
    ...game.notes.map(notice),
    ...valueSummary(game),
    part("Strategies", viewBlocks(game.players), sideBySide(game.players.map(likeliestTable))),
    part("Convergence", convergenceFigures(game)),
    part("The game", factList(game.parameters)),
  ];
}
