import { formatCell, formatNumber } from "../format.js";
import { extent } from "../statistics.js";
import { gridLines, labelsAcross, numberAxis, titledAxis } from "./axes.js";
import { plainTooltip } from "./theme.js";

/** In pixels. Gaps between thinner bars would show as stripes. */
const kThinnestSpacedBar = 8;

/** Among this many bars, a spike or two this many times the next would flatten all the others. */
const kSpikes = { amongBars: 40, most: 2, factor: 10 };

/**
 * What an axis must cover to show `numbers`, and a sentence on the view's bars that go beyond it.
 * @param {DistributionView} view
 * @param {number[]} numbers the view's, and those of any view that shares its axis
 */
export function barRange({ x, values }, numbers) {
  const [least, most] = extent(numbers);
  const tallest = numbers.filter((number) => number > 0).sort((a, b) => b - a);
  const next = tallest[kSpikes.most];
  const top =
    tallest.length >= kSpikes.amongBars && most > kSpikes.factor * next ? 1.5 * next : most;
  const spikes = values.flatMap((value, i) =>
    value > top ? [`${formatCell(x[i])} reaches ${formatNumber(value)}`] : [],
  );
  return {
    range: [least, top],
    note: spikes.length > 0 && `The axis is cut short: ${spikes.join(", and ")}.`,
  };
}

/**
 * Bars of probabilities, or of what the view names.
 * @param {DistributionView} view
 * @param {string} colour
 * @param {number[]} range the axis covers this, so that two players' charts compare
 * @returns {import("../widgets/figure.js").Chart}
 */
export function distributionChart({ x_title, y_title = "Probability", x, values }, colour, range) {
  const tooltip = plainTooltip(({ dataIndex }) => [
    `${y_title}: ${formatNumber(values[dataIndex], 6)}`,
    `${x_title}: ${formatCell(x[dataIndex])}`,
  ]);
  /** @param {number} width */
  const layOut = (width) => {
    const [top, height] = [12, 240];
    const up = numberAxis({ title: y_title }, [0, ...range], 7);
    const left = up.labelWidth + 40;
    const length = width - left - 20;
    const across = labelsAcross(x_title, x, length);
    const spacing =
      length > kThinnestSpacedBar * x.length
        ? { barCategoryGap: "15%" }
        : { barCategoryGap: "0%", itemStyle: { borderColor: colour, borderWidth: 0.75 } };
    const option = {
      tooltip,
      grid: { left, top, width: length, height },
      xAxis: across.axis,
      yAxis: { ...titledAxis(y_title, up.labelWidth + 20, height), ...up.axis },
      series: [
        { type: "bar", data: values, color: colour, ...spacing, barMaxWidth: 48 },
        gridLines([], up.ticks),
      ],
    };
    return { option, height: top + height + across.depth };
  };
  const rows = x.map((label, i) => [label, values[i]]);
  return { layOut, sheet: { columns: [x_title, y_title], rows } };
}
