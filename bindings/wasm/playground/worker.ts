import { init } from "../js/index.js";
import { work } from "./outcome.js";
import type { State } from "./state.js";

addEventListener("message", async ({ data }: MessageEvent<{ module: Uint8Array<ArrayBuffer>; state: State }>) => {
  try {
    await init(data.module);
    postMessage(work(data.state));
  } catch (error) {
    reportError(error);
  }
});
