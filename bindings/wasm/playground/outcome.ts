/** What the page shows for a state. It is worked out in the worker. */

import { BudgetError, Pattern, PatternError } from "../js/index.js";
import type { Group, Miss, Part, Remark, Span, Translation } from "../js/index.js";
import { Encoded } from "../js/text.js";
import type { State } from "./state.js";

/** About a second. */
const MAX_STEPS = 150_000_000;
const MOST_MARKS = 20_000;
/** The editor draws only the lines in view, but much of each. */
const MOST_MARKS_A_LINE = 2_000;
const MOST_ROWS = 300;
const LONGEST_RESULT = 2 << 20;

export interface Remarks {
  error?: Remark;
  warnings: Remark[];
}

/** A match, if `group` is 0, or one of its groups. */
export interface Mark extends Span {
  match: number;
  group: number;
}

export interface Row extends Span {
  match: number;
  group: number;
  text: string;
}

export interface Outcome {
  pattern: Remarks;
  template: Remarks;
  regex: Remarks;
  outline: Part[];
  isLinear?: boolean;
  /** Why the search, or else the replacement, did not finish. */
  failure?: "budget" | "room";
  count?: number;
  marks: Mark[];
  /** The first of the marks, in bytes. */
  rows: Row[];
  miss?: Miss | undefined;
  result?: string;
  isResultCut?: boolean;
  translation?: Translation;
}

export function blank(): Outcome {
  const [pattern, template, regex] = [{ warnings: [] }, { warnings: [] }, { warnings: [] }];
  return { pattern, template, regex, outline: [], marks: [], rows: [] };
}

export function work(state: State): Outcome {
  const outcome = blank();
  const noting = (remarks: Remarks, step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (error instanceof PatternError) remarks.error = { ...error, message: error.message };
      else outcome.failure = error instanceof BudgetError ? "budget" : "room";
    }
  };
  if (state.regex) noting(outcome.regex, () => translate(state.regex.toWellFormed(), state.pcre, outcome));
  if (state.pattern) {
    noting(outcome.pattern, () => {
      const { ignoreCase, unicode } = state;
      const pattern = new Pattern(state.pattern.toWellFormed(), { ignoreCase, unicode, maxSteps: MAX_STEPS });
      outcome.pattern.warnings = pattern.warnings();
      outcome.outline = pattern.outline().slice(0, MOST_ROWS);
      outcome.isLinear = pattern.isLinear;
      // As bytes, so that a match can split a character.
      const text = new Encoded<string>(state.text.toWellFormed());
      search(pattern, text, outcome);
      noting(outcome.template, () => replace(pattern, text.bytes, state.template.toWellFormed(), outcome));
    });
  }
  return outcome;
}

function search(pattern: Pattern, text: Encoded<string>, outcome: Outcome): void {
  const limit = Math.ceil(MOST_MARKS / (pattern.groupCount + 1));
  const matches = pattern.findAll(text.bytes, { limit });
  outcome.count = matches.length < limit ? matches.length : pattern.count(text.bytes);
  let [lineEnd, inLine] = [-1, 0];
  for (const [match, whole] of matches.entries()) {
    if (whole.start > lineEnd) [lineEnd, inLine] = [text.bytes.indexOf(10, whole.start) >>> 0, 0];
    if ((inLine += pattern.groupCount + 1) > MOST_MARKS_A_LINE) break;
    [whole, ...(whole.groups as Group<Uint8Array>[])].forEach(({ start, end, text: bytes }, group) => {
      let first = start;
      while (start < end && ((text.bytes[first] ?? 0) & 0xc0) === 0x80) first--;
      outcome.marks.push({ match, group, start: text.offset(first, true), end: text.offset(end, true) });
      if (outcome.rows.length < MOST_ROWS) outcome.rows.push({ match, group, start, end, text: shown(bytes, 200) });
    });
  }
  if (matches.length === 0) outcome.miss = pattern.whyNot(text.given);
}

function replace(pattern: Pattern, text: Uint8Array, template: string, outcome: Outcome): void {
  outcome.template.warnings = pattern.warnings(template);
  // Each replacement writes at least so much, and those past the end of what is shown are not needed.
  const least = template.replace(/\\(?:\d|(.))/gs, "$1").length;
  const result = pattern.replace(text, template, Math.floor(LONGEST_RESULT / least) + 1);
  outcome.result = shown(result, LONGEST_RESULT);
  outcome.isResultCut = result.length > LONGEST_RESULT;
}

/** It may be written bare, or as `/source/flags`. */
function translate(written: string, pcre: boolean, outcome: Outcome): void {
  const [, source = written, flags] = /^\/((?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\/[])+)\/([dgimsuvy]*)$/s.exec(written) ?? [];
  const has = (letter: string): boolean => flags?.includes(letter) ?? false;
  const placed = (remark: Remark): Remark => {
    if (flags === undefined) return remark;
    const suggestion = remark.suggestion && `/${remark.suggestion}/${flags}`;
    return Object.assign(remark, { start: remark.start + 1, end: remark.end + 1, suggestion });
  };
  try {
    const regex = new Pattern(source, {
      syntax: pcre ? "pcre" : "ecmascript",
      ignoreCase: has("i"),
      multiline: has("m"),
      dotAll: has("s"),
      unicode: has("u") || (pcre && /[^\0-\x7F]|\\[pP]|\\x\{/.test(source)),
      unicodeSets: has("v"),
      sticky: has("y"),
    });
    outcome.regex.warnings = regex.warnings().map(placed);
    outcome.translation = regex.toAardio();
  } catch (error) {
    throw error instanceof PatternError ? placed(error) : error;
  }
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The bytes as text, with `\xE4` for each one that is part of no character. */
function shown(bytes: Uint8Array, longest: number): string {
  const pieces: string[] = [];
  let [done, at] = [0, 0];
  while (at < Math.min(bytes.length, longest)) {
    const lead = bytes[at] ?? 0;
    const width = lead < 0x80 ? 1 : Math.clz32(~lead << 24);
    let length = 1;
    while (length < width && ((bytes[at + length] ?? 0) & 0xc0) === 0x80) length++;
    if (lead < 0x80 || (width > 1 && length === width)) {
      at += width;
    } else {
      pieces.push(decoder.decode(bytes.subarray(done, at)), `\\x${lead.toString(16).toUpperCase()}`);
      done = ++at;
    }
  }
  return pieces.join("") + decoder.decode(bytes.subarray(done, at)) + (at < bytes.length ? "…" : "");
}
