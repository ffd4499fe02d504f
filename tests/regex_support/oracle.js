// @ts-check
// Answers each line of standard input with what JavaScript's RegExp makes of it.
"use strict";

/** @typedef {{ source: string, flags: string, text: string, start: number, template: string }} Question */
/** @typedef {{ spans: (number[] | null)[][], replaced: string }} Answer */

// A subclass gets the standard's own `replace`. Node 20's fast one can crash under the `u` flag.
class PlainRegExp extends RegExp {
  /**
   * Node also finds empty matches inside a surrogate pair, which the standard rules out.
   * @param {string} text
   * @returns {RegExpExecArray | null}
   */
  exec(text) {
    const match = super.exec(text);
    if (!match || text.slice(0, match.index).isWellFormed()) return match;
    this.lastIndex = match.index + 1;
    return this.exec(text);
  }
}

/**
 * @param {Question} question `start` counts UTF-16 units.
 * @returns {Answer | null} Offsets count UTF-8 bytes; null if the source is refused.
 */
function answer({ source, flags, text, start, template }) {
  let regex;
  try {
    regex = new PlainRegExp(source, `${flags}gd`);
  } catch {
    return null;
  }
  const replaced = text.replace(regex, template).toWellFormed();
  /** @param {number} index */
  const offset = (index) => Buffer.byteLength(text.slice(0, index));
  regex.lastIndex = start;
  const spans = Array.from(text.matchAll(regex), (match) =>
    Array.from(match.indices ?? [], (span) => span?.map(offset) ?? null),
  );
  return { spans, replaced };
}

const lines = require("node:fs").readFileSync(0, "utf8").trimEnd().split("\n");
console.log(lines.map((line) => JSON.stringify(answer(JSON.parse(line)))).join("\n"));
