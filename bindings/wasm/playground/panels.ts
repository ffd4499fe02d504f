/** The parts of the page that only show something. */

import type { Miss, Part, Translation } from "../js/index.js";
import { REFERENCE } from "./content.js";
import { button, code, element, prose } from "./dom.js";
import { label, pick, words } from "./language.js";
import type { Row } from "./outcome.js";
import type { State } from "./state.js";

const excerpt = (text: string, start: number, end: number): string =>
  text.slice(start, Math.min(end, start + 60)) + (end > start + 60 ? "…" : "");

export function markClass({ match, group }: { match: number; group: number }): string {
  return group === 0 ? `match-${match % 2}` : `group-${(group - 1) % 4}`;
}

export function explanation(outline: Part[], pattern: string): HTMLElement {
  const row = ({ start, end, depth, meaning }: Part): HTMLElement => {
    const cells = [[code(excerpt(pattern, start, end))], prose(words(meaning))];
    const made = element("tr", depth === 0 ? "first" : "", ...cells.map((cell) => element("td", "", ...cell)));
    made.style.setProperty("--depth", String(Math.min(depth, 8)));
    return made;
  };
  return element("table", "", ...outline.map(row));
}

export function matches(rows: Row[]): HTMLElement {
  const row = (one: Row): HTMLElement => {
    const name = one.group === 0 ? label("match", one.match + 1) : label("group", one.group);
    const cells = [name, `${one.start}–${one.end}`, one.text ? code(one.text, markClass(one)) : label("empty")];
    return element("tr", one.group === 0 ? "first" : "", ...cells.map((cell) => element("td", "", cell)));
  };
  return element("table", "", ...rows.map(row));
}

export function miss({ attempt, item, needs, isPartial }: Miss, { pattern, text }: State): HTMLElement {
  const [next] = text.slice(attempt.end, attempt.end + 2);
  const sentences = [
    attempt.start < attempt.end && label("gotThrough", excerpt(text, attempt.start, attempt.end)),
    label("needs", excerpt(pattern, item.start, item.end), words(needs)),
    next === undefined ? label("textEnds") : label("textHas", next),
    isPartial && label("partial"),
  ];
  const lines = sentences.map((sentence) => sentence && element("p", "", ...prose(sentence)));
  return element("div", "remark", element("h3", "", label("whyNot")), ...lines);
}

export function translation(exact: Translation, take: (chosen: Translation) => void): HTMLElement {
  const offer = (one: Translation): HTMLElement =>
    button(label(one.unicode ? "takeByCharacters" : "take"), one.source, () => take(one));
  const simpler = exact.withAsciiSpaces;
  const more = simpler ? [element("p", "", ...prose(label("invisible"))), offer(simpler)] : [];
  return element("div", "remark", element("h3", "", label("translated")), offer(exact), ...more);
}

export function reference(): HTMLElement[] {
  return REFERENCE.map(({ title, rows }) => {
    const entries = rows.flatMap(([syntax, ...meaning]) => [
      element("dt", "", code(syntax)),
      element("dd", "", ...prose(pick(meaning))),
    ]);
    return element("div", "", element("h3", "", pick(title)), element("dl", "", ...entries));
  });
}
