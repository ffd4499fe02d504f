/** All that the user has entered, and its form in a link. */

export interface State {
  pattern: string;
  text: string;
  template: string;
  regex: string;
  /** The regex is PCRE's, and not JavaScript's. */
  pcre: boolean;
  ignoreCase: boolean;
  unicode: boolean;
}

export const BLANK: State = {
  pattern: "",
  text: "",
  template: "",
  regex: "",
  pcre: false,
  ignoreCase: false,
  unicode: false,
};

/** Chromium takes links of 2 MiB. */
const LONGEST_LINK = 1_000_000;

export function toLink(state: State, language: string): { hash: string; hasText: boolean } {
  const write = (text: string): string => {
    const entries = Object.entries({ ...state, text, language }).filter(([key, value]) => value || key === "pattern");
    return `#${new URLSearchParams(entries.map(([key, value]) => [key, value === true ? "1" : String(value)]))}`;
  };
  const whole = state.text.length > LONGEST_LINK ? undefined : write(state.text);
  return whole && whole.length <= LONGEST_LINK ? { hash: whole, hasText: true } : { hash: write(""), hasText: false };
}

export function fromLink(hash: string): { state: State | undefined; language: string | null } {
  const given = new URLSearchParams(hash.slice(1));
  const text = (key: keyof State): string => given.get(key) ?? "";
  const state = {
    pattern: text("pattern"),
    text: text("text"),
    template: text("template"),
    regex: text("regex"),
    pcre: given.has("pcre"),
    ignoreCase: given.has("ignoreCase"),
    unicode: given.has("unicode"),
  };
  return { state: given.has("pattern") ? state : undefined, language: given.get("language") };
}
