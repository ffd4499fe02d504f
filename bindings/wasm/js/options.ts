/** How a source is compiled, and checks of what the caller passed. */

import { NONE } from "./module.js";
import type { Text } from "./text.js";

const SYNTAXES = ["aardio", "ecmascript", "ox", "pcre"] as const;
const FLAGS = ["ignoreCase", "unicode", "multiline", "dotAll", "unicodeSets", "sticky"] as const;

export interface Options {
  /** `"aardio"` by default. */
  syntax?: (typeof SYNTAXES)[number];
  ignoreCase?: boolean;
  /** Character mode. It is on for a source that is a string; in ECMAScript it is the flag `u`. */
  unicode?: boolean;
  /** This and the next three are for regular expressions. */
  multiline?: boolean;
  dotAll?: boolean;
  unicodeSets?: boolean;
  sticky?: boolean;
  /** The budget of each call. By default 300,000,000, and 1,000 for each byte of the text. */
  maxSteps?: number;
}

export function checkOptions(options: Options): void {
  const { syntax = "aardio", maxSteps = 0 } = options;
  if (!SYNTAXES.includes(syntax)) throw new RangeError(`the syntax is one of ${SYNTAXES.join(", ")}`);
  const unknown = Object.keys(options).find((key) => ![...FLAGS, "syntax", "maxSteps"].includes(key));
  if (unknown) throw new RangeError(`there is no option ${unknown}`);
  count(maxSteps, "maxSteps");
}

/** The flags and the syntax, as the module takes them. */
export function optionNumbers(source: Text, options: Options): [number, number] {
  const { syntax = "aardio" } = options;
  const all = { ...options, unicode: options.unicode ?? (typeof source === "string" && syntax !== "ecmascript") };
  return [FLAGS.reduce((bits, name, bit) => (all[name] ? bits | (1 << bit) : bits), 0), SYNTAXES.indexOf(syntax)];
}

export function count(value: number, name: string): number {
  if (!(value >= 0) || Math.floor(value) !== value) throw new RangeError(`${name} must be a whole number from 0`);
  return Math.min(value, NONE);
}
