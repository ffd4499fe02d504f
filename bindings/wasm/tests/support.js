import fs from "node:fs";

export const ROOT = new URL("../../../", import.meta.url);

export const read = (path) => fs.readFileSync(new URL(path, ROOT), "utf8");

/** The cases of one file, or of all in a folder. */
export function cases(path) {
  const names = path.endsWith("/")
    ? fs.readdirSync(new URL(path, ROOT)).filter((name) => name.endsWith(".jsonl"))
    : [""];
  return names
    .flatMap((name) =>
      read(path + name)
        .trimEnd()
        .split("\n"),
    )
    .map((line) => JSON.parse(line));
}
