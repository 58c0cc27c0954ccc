import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { findChromium, HOW_TO_GET_ONE, launchChromium, settled } from "../scripts/chromium.mjs";
import type { Section, Target } from "./report.ts";

const PAGE = "dist/viewer.html";
const STEPS = 41;

/** Moves a control point of `curved-interface` to and fro, and reads the worker's own time for each solve. */
export async function viewer(): Promise<Section> {
  const size: Target = ["the page without results, MB", statSync(PAGE).size / 1e6, 2];
  if (!findChromium()) return { targets: [size], notes: [`To time the worker, ${HOW_TO_GET_ONE}.`] };
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(pathToFileURL(PAGE).href);
    const workerTime = async (): Promise<number> => {
      await settled(page);
      return Number(/\d+/.exec(await page.locator("#status").innerText()));
    };
    const times: number[] = [];
    for (let step = 0; step <= STEPS; step++) {
      times.push(await workerTime());
      // Software rendering shares the cores with the worker, so each frame is left to finish.
      await page.waitForTimeout(300);
      await page.getByRole("button", { name: /Control point 2/ }).press(step % 2 === 0 ? "ArrowRight" : "ArrowLeft");
    }
    await page.selectOption("#example", "annulus-benchmark");
    const annulus = await workerTime();
    const median = times.slice(1).toSorted((a, b) => a - b)[STEPS >> 1];
    return {
      targets: [
        size,
        ["first solve in the worker, ms", times[0]],
        ["re-solve in the worker, median ms", median, 50],
        ["re-solve / first solve", median / times[0]],
        ["the annulus in the worker, with its display mesh, seconds", annulus / 1000],
      ],
    };
  } finally {
    await browser.close();
  }
}
