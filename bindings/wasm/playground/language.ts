/** The page's language. The engine speaks English, and `messages.ts` has its words in Chinese. */

import { LABELS, type LabelName } from "./labels.js";
import { inChinese } from "./translate.js";

/** English, and Chinese. */
export type Both = readonly [string, string];

let current: "en" | "zh" = "en";

export const language = (): "en" | "zh" => current;

export function setLanguage(tag: string): void {
  current = tag.startsWith("zh") ? "zh" : "en";
}

export const pick = ([english, chinese]: Both): string => (current === "zh" ? chinese : english);

export function label(name: LabelName, ...values: (string | number)[]): string {
  return pick(LABELS[name]).replace(/«(\d)»/g, (_, index) => values[index - 1]?.toLocaleString("en") ?? "");
}

export const words = (english: string): string => (current === "zh" ? inChinese(english) : undefined) ?? english;

/** The parts of an error or a warning, without the lines that the page shows in its own way. */
export function message(english: string): { title: string; details: string[] } {
  const [first = "", ...lines] = english.split("\n");
  const [title = "", detail] = first.split(/: (.*)/s);
  const help = lines.find((line) => line.startsWith("help: "))?.slice("help: ".length);
  const sentence = (text: string): string => words(text).replace(/^[a-z]/, (letter) => letter.toUpperCase());
  return { title: sentence(title), details: [detail, help].filter((text) => text !== undefined).map(sentence) };
}
