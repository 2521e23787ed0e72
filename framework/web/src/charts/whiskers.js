/**
 * A series of segments that show a spread. It shares `name` with the series of its points, so the
 * legend hides both together.
 * @param {string} name
 * @param {string} colour
 * @param {number[][]} segments each is x1, y1, x2, y2 and a shift downwards in pixels
 */
export function whiskers(name, colour, segments, lineWidth = 1.25) {
  /**
   * @param {unknown} _
   * @param {{value: (i: number) => number, coord: (point: number[]) => number[]}} api
   */
  const renderItem = (_, { value, coord }) => {
    const [[x1, y1], [x2, y2]] = [coord([value(0), value(1)]), coord([value(2), value(3)])];
    const shape = { x1, y1: y1 + value(4), x2, y2: y2 + value(4) };
    return { type: "line", shape, style: { stroke: colour, lineWidth } };
  };
  const encode = { x: [0, 2], y: [1, 3] };
  return {
    type: "custom",
    name,
    color: colour,
    silent: true,
    progressive: 0,
    renderItem,
    encode,
    data: segments,
  };
}
