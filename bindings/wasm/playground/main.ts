/** Connects the controls, the engine and the link. */

import { PRESETS } from "./content.js";
import { byId, prose } from "./dom.js";
import { Engine } from "./engine.js";
import { Field, type Highlight } from "./field.js";
import type { LabelName } from "./labels.js";
import { label, language, pick, setLanguage } from "./language.js";
import { type Outcome, blank } from "./outcome.js";
import * as panels from "./panels.js";
import { BLANK, type State, fromLink, toLink } from "./state.js";

const fields = {
  pattern: new Field("pattern", { onChange, isOneLine: true }),
  text: new Field("text", { onChange }),
  template: new Field("template", { onChange, isOneLine: true }),
  regex: new Field("regex", { onChange, isOneLine: true, example: String.raw`/\b(jpe?g|png)\b/i` }),
};
const result = new Field("result", {});
const input = (id: string): HTMLInputElement => byId(id);
const presets = byId<HTMLSelectElement>("presets");
const engine = new Engine(show);

let state = BLANK;
let linkTimer: ReturnType<typeof setTimeout> | undefined;
let slowTimer: ReturnType<typeof setTimeout> | undefined;
let isLoading = false;

function onChange(): void {
  if (isLoading) return;
  const { pattern, text, template, regex } = fields;
  const options = {
    pcre: input("pcre").checked,
    ignoreCase: input("ignore-case").checked,
    unicode: input("characters").checked,
  };
  state = { pattern: pattern.value, text: text.value, template: template.value, regex: regex.value, ...options };
  const isCurrent = (preset: (typeof PRESETS)[number]): boolean => preset.state.pattern === state.pattern;
  presets.selectedIndex = PRESETS.findIndex(isCurrent) + 1;
  document.body.dataset.busy = "";
  byId("notice").textContent = "";
  clearTimeout(linkTimer);
  linkTimer = setTimeout(updateLink, 400);
  slowTimer ??= setTimeout(() => (byId("status").textContent = label("working")), 300);
  engine.run(state);
}

function load(loaded: State): void {
  isLoading = true;
  for (const name of ["pattern", "text", "template", "regex"] as const) fields[name].value = loaded[name];
  input("pcre").checked = loaded.pcre;
  input("ignore-case").checked = loaded.ignoreCase;
  input(loaded.unicode ? "characters" : "bytes").checked = true;
  isLoading = false;
  onChange();
}

function updateLink(): boolean {
  const { hash, hasText } = toLink(state, language());
  history.replaceState(null, "", hash);
  return hasText;
}

function status({ count, failure, marks, pattern }: Outcome): string {
  if (count === undefined) return failure ? label(failure) : pattern.error ? "" : label("noPattern");
  const marked = (marks.at(-1)?.match ?? -1) + 1;
  if (marked < count) return label("manyMatches", count, marked);
  return label(count === 0 ? "noMatch" : count === 1 ? "oneMatch" : "someMatches", count);
}

function show(given: Outcome | undefined): void {
  const outcome = given ?? blank();
  const { miss, marks, rows, translation, failure, count, isLinear } = outcome;
  clearTimeout(slowTimer);
  slowTimer = undefined;

  fields.pattern.remark(outcome.pattern, miss ? [{ ...miss.item, className: "failed" }] : []);
  fields.template.remark(outcome.template);
  fields.regex.remark(outcome.regex);
  const layer = (ofGroups: boolean): Highlight[] =>
    marks
      .filter((mark) => mark.group > 0 === ofGroups && (mark.group === 0 || mark.start < mark.end))
      .map((mark) => ({ start: mark.start, end: mark.end, className: panels.markClass(mark) }));
  if (miss) {
    const { start, end } = miss.attempt;
    const [next = ""] = state.text.slice(end, end + 2);
    const attempt = start < end ? [{ start, end, className: "attempt" }] : [];
    fields.text.highlight([...attempt, { start: end, end: end + next.length, className: "failed" }]);
  } else {
    fields.text.highlight(layer(true), layer(false));
  }
  result.value = outcome.result ?? "";

  const take = ({ source, unicode }: { source: string; unicode: boolean }): void => {
    load({ ...state, pattern: source, unicode, ignoreCase: false });
    fields.pattern.take(source);
  };
  byId("status").textContent = given ? status(outcome) : label("noEngine");
  byId("result-status").textContent = outcome.isResultCut ? label("cut") : failure && count ? label(failure) : "";
  byId("time").textContent = isLinear === undefined ? "" : label(isLinear ? "linear" : "notLinear");
  byId("matches-status").textContent = label(rows.length < marks.length ? "firstRows" : "byteOffsets");
  byId("miss").replaceChildren(miss ? panels.miss(miss, state) : "");
  byId("translation").replaceChildren(translation ? panels.translation(translation, take) : "");
  byId("explanation").replaceChildren(panels.explanation(outcome.outline, state.pattern));
  byId("matches").replaceChildren(panels.matches(rows));
  delete document.body.dataset.busy;
}

function speak(wanted: string): void {
  setLanguage(wanted);
  document.documentElement.lang = language() === "zh" ? "zh-Hans" : "en";
  document.title = `aardio-pattern ${label("playground")}`;
  for (const one of document.querySelectorAll<HTMLElement>("[data-label]")) {
    one.replaceChildren(...prose(label(one.dataset.label as LabelName)));
  }
  for (const one of document.querySelectorAll<HTMLElement>("[data-name]")) {
    one.ariaLabel = label(one.dataset.name as LabelName);
  }
  presets.replaceChildren(new Option(label("presets")), ...PRESETS.map(({ title }) => new Option(pick(title))));
  byId("reference").replaceChildren(...panels.reference());
}

function followLink(address: string): void {
  const link = fromLink(new URL(address).hash);
  speak(link.language ?? navigator.language);
  load(link.state ?? { ...BLANK, ...PRESETS[0]?.state });
}

for (const id of ["pcre", "ignore-case", "bytes", "characters"]) input(id).addEventListener("change", onChange);
presets.addEventListener("change", () => {
  const preset = PRESETS[presets.selectedIndex - 1];
  if (preset) load({ ...BLANK, regex: state.regex, pcre: state.pcre, ...preset.state });
});
byId("language").addEventListener("click", () => {
  speak(language() === "zh" ? "en" : "zh");
  onChange();
});
byId("link").addEventListener("click", async () => {
  const hasText = updateLink();
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  byId("notice").textContent = label(isCopied ? "copied" : "notCopied") + (hasText ? "" : label("textLeftOut"));
});
// By the time of the event, `updateLink` may have written over the address.
addEventListener("hashchange", ({ newURL }) => followLink(newURL));
followLink(location.href);
