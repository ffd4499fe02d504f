/** Fits one of the engine's phrases to the entries of `messages.ts`. */

import { MESSAGES } from "./messages.js";

const ENTRIES = MESSAGES.map(([english, chinese]) => ({ parts: english.split(/(«#?»|‹›)/), chinese }));

/** `undefined` if no entry fits. */
export function inChinese(english: string, known = new Map<string, string | undefined>()): string | undefined {
  if (!known.has(english)) {
    let chinese: string | undefined;
    for (const entry of ENTRIES) {
      const values = fit(entry.parts, english, known);
      chinese = values && entry.chinese.replace(/«(\d)»/g, (_, index) => values[index - 1] ?? "");
      if (chinese !== undefined) break;
    }
    known.set(english, chinese);
  }
  return known.get(english);
}

/** The values of the gaps. The parts are a text, a gap, a text and so on. */
function fit(
  [before = "", gap, ...later]: string[],
  english: string,
  known: Map<string, string | undefined>,
): string[] | undefined {
  if (!gap || !english.startsWith(before)) return !gap && english === before ? [] : undefined;
  const rest = english.slice(before.length);
  for (let end = 1; end <= rest.length; end++) {
    const others = rest.startsWith(later[0] ?? "", end) && fit(later, rest.slice(end), known);
    const value = others && fill(gap, rest.slice(0, end), known);
    if (others && value) return [value, ...others];
  }
  return undefined;
}

function fill(gap: string, text: string, known: Map<string, string | undefined>): string | undefined {
  if (gap === "‹›") return inChinese(text, known);
  return gap === "«»" || /^\d+$/.test(text) ? text : undefined;
}
