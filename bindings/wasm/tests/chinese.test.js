// Every phrase that the engine says about the project's own test patterns must have its Chinese.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { Pattern, init } from "aardio-pattern";
import { buildSync } from "esbuild";

import { cases, read } from "./support.js";

await init();
const entryPoints = [fileURLToPath(new URL("../playground/language.ts", import.meta.url))];
const [bundle] = buildSync({ entryPoints, bundle: true, write: false, format: "esm" }).outputFiles;
const { message, setLanguage, words } = await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);
setLanguage("zh");

const inManual = (path) => [...read(path).matchAll(/`([^`\n]+)`/g)].map(([, span]) => span.replaceAll("\\|", "|"));
const inRust = (path) =>
  [...read(path).matchAll(/r#"(.*?)"#|r"(.*?)"|"([^"\\\n]*)"/g)].map((found) => found.slice(1).join(""));

/** Those of the phrases in which English is left, outside of what they quote. */
function untranslated(sources, options) {
  const phrases = new Set();
  const note = (remark) => {
    const { title, details } = message(remark.message);
    [title, ...details].forEach((phrase) => phrases.add(phrase));
  };
  for (const [source, one] of sources.flatMap((text) => options.map((each) => [text, each]))) {
    try {
      const pattern = new Pattern(source, one);
      pattern.warnings().forEach(note);
      if (one.syntax) {
        pattern.toAardio();
      } else {
        pattern.outline().forEach(({ meaning }) => phrases.add(words(meaning)));
        phrases.add(words(pattern.whyNot("\x01")?.needs ?? "byte"));
        const group = new Pattern("(a)");
        group.warnings(source).forEach(note);
        group.replace("a", source);
      }
    } catch (error) {
      note(error);
    }
  }
  assert.ok(phrases.size > 30);
  const isEnglish = (phrase) => !/[一-龥]/.test(phrase) || /[a-z],? [a-z]{2}/.test(phrase.replace(/`.+?`/g, ""));
  return [...phrases].filter(isEnglish);
}

test("patterns and templates", () => {
  const sources = [...cases("tests/cases/"), ...cases("tests/cases/characters/")].flatMap((one) => one.pattern ?? []);
  sources.push(...inManual("PATTERNS.md"), ...inManual("docs/warnings.md"), ...inRust("tests/library/warnings.rs"));
  assert.deepEqual(
    untranslated(sources, [{ unicode: false }, { unicode: true }, { unicode: false, ignoreCase: true }]),
    [],
  );
});

test("regular expressions", () => {
  const sources = cases("tests/regex_cases/").flatMap((one) => /^\/(.*)\/\w*$/s.exec(one.literal)?.[1] ?? []);
  sources.push(...inManual("docs/warnings.md"), ...inRust("tests/library/deciding/translating.rs"));
  const flags = [
    {},
    { unicodeSets: true },
    { ignoreCase: true },
    { ignoreCase: true, unicode: true },
    { sticky: true },
  ];
  assert.deepEqual(
    untranslated(
      sources,
      flags.map((one) => ({ syntax: "ecmascript", ...one })),
    ),
    [],
  );
});

test("PCRE's regular expressions", () => {
  const sources = cases("tests/regex_cases/").flatMap((one) => /^\/(.*)\/\w*$/s.exec(one.literal)?.[1] ?? []);
  sources.push(...inManual("docs/regex.md"), ...inManual("docs/translating.md"), ...inRust("tests/library/pcre.rs"));
  assert.deepEqual(
    untranslated(
      sources,
      [false, true].map((unicode) => ({ syntax: "pcre", unicode })),
    ),
    [],
  );
});
