/**
 * @typedef {Node | string | null | false | undefined | ChildList} Child
 * @typedef {Child[]} ChildList
 */

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function nodesOf(child) {
  return Array.isArray(child) ? child.flatMap(nodesOf) : child ? [child] : [];
}

/**
 * Makes an element. Strings become text nodes, so users' text is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...nodesOf(children));
  return node;
}

/** @param {"h2" | "h3"} tag */
function sectionsHeadedBy(tag) {
  /**
   * A headed section, or nothing if it would be empty.
   * @param {string} heading
   * @param {Child[]} children
   */
  return (heading, ...children) => {
    const content = nodesOf(children);
    return content.length > 0 ? element("section", {}, element(tag, {}, heading), content) : null;
  };
}
export const section = sectionsHeadedBy("h2");
export const subsection = sectionsHeadedBy("h3");

/**
 * Puts blocks in two columns where the page is wide enough.
 * @param {Child[]} blocks
 */
export function sideBySide(blocks) {
  const present = nodesOf(blocks);
  return present.length > 1 ? element("div", { className: "pair" }, present) : present[0];
}

/**
 * A labelled drop-down list.
 * @param {string} label
 * @param {string[]} choices
 * @param {number} chosen
 * @param {(index: number) => void} onChoice
 */
export function chooser(label, choices, chosen, onChoice) {
  const select = element(
    "select",
    { name: label, onchange: () => onChoice(select.selectedIndex) },
    choices.map((choice, index) => element("option", { selected: index === chosen }, choice)),
  );
  return element("label", { className: "chooser" }, element("span", {}, label), select);
}
