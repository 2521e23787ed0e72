import { formatCell, formatNumber } from "../format.js";
import { gridLines, labelsAcross, numberAxis, titledAxis } from "./axes.js";
import { plainTooltip } from "./theme.js";

/**
 * A probability distribution.
 * @param {DistributionView} view
 * @param {string} colour
 * @param {number} highest the axis reaches this, so that two players' charts compare
 * @returns {import("../widgets/figure.js").Chart}
 */
export function distributionChart({ x_title, x, values }, colour, highest) {
  const tooltip = plainTooltip(({ dataIndex }) => [
    `Probability: ${formatNumber(values[dataIndex], 6)}`,
    `${x_title}: ${formatCell(x[dataIndex])}`,
  ]);
  /** @param {number} width */
  const layOut = (width) => {
    const [top, height] = [12, 240];
    const up = numberAxis({ title: "Probability", fromZero: true }, [highest], 7);
    const left = up.labelWidth + 36;
    const length = width - left - 20;
    const across = labelsAcross(x_title, x, length);
    const option = {
      tooltip,
      grid: { left, top, width: length, height },
      xAxis: across.axis,
      yAxis: { ...titledAxis("Probability", up.labelWidth + 16, height), ...up.axis },
      series: [
        { type: "bar", data: values, color: colour, barCategoryGap: "15%", barMaxWidth: 48 },
        gridLines([], up.ticks),
      ],
    };
    return { option, height: top + height + across.depth };
  };
  const rows = x.map((label, i) => [label, values[i]]);
  return { layOut, sheet: { columns: [x_title, "Probability"], rows } };
}
