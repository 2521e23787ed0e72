import { element } from "../dom.js";
import { shortened } from "../format.js";

/** A parameter at the top of a page takes at most about one line. */
export const kMostBriefLetters = 120;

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
 * Facts that run on along a line, each cut short if it is long.
 * @param {Fact[]} facts
 */
export function briefFacts(facts) {
  const entries = facts.map(([name, text]) =>
    element(
      "div",
      {},
      element("dt", {}, name),
      element("dd", {}, shortened(text, kMostBriefLetters)),
    ),
  );
  return facts.length > 0 && element("dl", { className: "brief" }, entries);
}

/**
 * Something that the reader must not miss.
 * @param {string} text
 */
export function notice(text) {
  return element("p", { className: "notice" }, text);
}
