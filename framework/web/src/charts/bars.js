import { formatCell, formatNumber } from "../format.js";
import { gridLines, labelsAcross, numberAxis, titledAxis } from "./axes.js";
import { plainTooltip } from "./theme.js";

/** In pixels. Gaps between thinner bars would show as stripes. */
const kThinnestSpacedBar = 8;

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
    const barCategoryGap = length > kThinnestSpacedBar * x.length ? "15%" : "0%";
    const option = {
      tooltip,
      grid: { left, top, width: length, height },
      xAxis: across.axis,
      yAxis: { ...titledAxis(y_title, up.labelWidth + 20, height), ...up.axis },
      series: [
        { type: "bar", data: values, color: colour, barCategoryGap, barMaxWidth: 48 },
        gridLines([], up.ticks),
      ],
    };
    return { option, height: top + height + across.depth };
  };
  const rows = x.map((label, i) => [label, values[i]]);
  return { layOut, sheet: { columns: [x_title, y_title], rows } };
}
