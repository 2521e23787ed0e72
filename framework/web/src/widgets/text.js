import { element } from "../dom.js";

/**
 * @param {string} title
 * @param {string} [note]
 */
export function caption(title, note) {
  const stop = /[.?!]$/.test(title) ? "" : ".";
  return element("figcaption", {}, element("strong", {}, title + stop), note && ` ${note}`);
}

/**
 * A row of headline numbers.
 * @param {Fact[]} facts
 */
export function headlines(facts) {
  return element(
    "dl",
    { className: "headlines" },
    facts.map(([name, text]) =>
      element("div", {}, element("dt", {}, name), element("dd", {}, text)),
    ),
  );
}

/** @param {Fact[]} facts */
export function factList(facts) {
  const entries = facts.flatMap(([name, text]) => [
    element("dt", {}, name),
    element("dd", {}, text),
  ]);
  return facts.length > 0 && element("dl", { className: "facts" }, entries);
}

/**
 * Something that the reader must not miss.
 * @param {string} text
 */
export function notice(text) {
  return element("p", { className: "notice" }, text);
}
