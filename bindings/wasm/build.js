// Builds the package and the playground into dist/. With --open, it then opens the playground.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const TARGET = "wasm32-unknown-unknown";

process.chdir(path.dirname(fileURLToPath(import.meta.url)));

/** @type {(command: string, args: string[], env?: Record<string, string>) => void} */
function run(command, args, env = {}) {
  const shell = process.platform === "win32" && command === "npm";
  if (spawnSync(command, args, { stdio: "inherit", shell, env: { ...process.env, ...env } }).status !== 0) {
    console.error(`failed: ${command} ${args.join(" ")}`);
    process.exit(1);
  }
}

/** @type {(file: string) => string} */
const read = (file) => fs.readFileSync(file, "utf8");

/** With rustup's target if that is installed, and else with Debian's compiler and library source. */
function buildModule() {
  const folder = path.resolve("../../target/wasm");
  const args = ["build", "--locked", "--profile", "binding", "--target", TARGET, "-p", "aardio-pattern-wasm"];
  const env = {
    CARGO_TARGET_DIR: folder,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: "-C target-feature=+simd128 -C strip=symbols",
  };
  const libraries = execFileSync("rustc", ["--print", "target-libdir", "--target", TARGET], { encoding: "utf8" });
  if (fs.existsSync(libraries.trim())) {
    run("cargo", args, env);
  } else if (fs.existsSync("/usr/lib/rustlib/src/rust/library")) {
    const own = execFileSync("rustc", ["--print", "target-libdir"], { encoding: "utf8" });
    run("/usr/bin/cargo", [...args, "-Zbuild-std=std,panic_abort"], {
      ...env,
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: path.join(own.trim(), "../bin/rust-lld"),
    });
  } else {
    console.error(`Rust lacks the target for WebAssembly. Add it with: rustup target add ${TARGET}`);
    console.error("On Debian 12, this will also do: apt-get install rustc-web cargo-web rust-web-src");
    process.exit(1);
  }
  fs.copyFileSync(path.join(folder, TARGET, "binding/apat_wasm.wasm"), "dist/apat.wasm");
}

/** One file that holds all, since a page that is opened from a disk may load nothing else. */
async function buildPage() {
  const esbuild = await import("esbuild");
  /** @type {(entry: string, define?: Record<string, string>) => string} */
  const bundle = (entry, define = {}) => {
    const { outputFiles } = esbuild.buildSync({
      entryPoints: [`playground/${entry}`],
      bundle: true,
      minify: true,
      write: false,
      define: { "import.meta.url": '""', ...define },
    });
    return outputFiles[0]?.text ?? "";
  };
  const script = bundle("main.ts", {
    WORKER_SOURCE: JSON.stringify(bundle("worker.ts")),
    MODULE_BASE64: JSON.stringify(fs.readFileSync("dist/apat.wasm", "base64")),
  });
  /** @type {Record<string, string>} */
  const parts = {
    script,
    style: bundle("style.css"),
    hash: createHash("sha256").update(script).digest("base64"),
    notice: read("node_modules/@codemirror/view/LICENSE"),
    unicode: read("dist/LICENSE-UNICODE"),
  };
  const page = read("playground/index.html").replace(/%([a-z]+)%/g, (whole, name) => parts[name] ?? whole);
  fs.writeFileSync("dist/playground.html", page);
}

if (!fs.existsSync("node_modules")) run("npm", ["ci", "--no-audit", "--no-fund"]);
fs.mkdirSync("dist", { recursive: true });
for (const name of ["APACHE", "MIT", "UNICODE"]) fs.copyFileSync(`../../LICENSE-${name}`, `dist/LICENSE-${name}`);
buildModule();
run(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "js"]);
await buildPage();

const address = pathToFileURL("dist/playground.html").href;
console.log(`The playground is ${address}`);
if (process.argv.includes("--open")) {
  const opener = { darwin: "open", win32: "explorer" }[String(process.platform)] ?? "xdg-open";
  spawn(opener, [address], { detached: true, stdio: "ignore" })
    .on("error", () => console.log("Open that in a browser."))
    .unref();
}
