import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "chrome.exe",
  "msedge.exe",
];

export const HOW_TO_GET_ONE =
  "install Chromium (on Debian: apt install chromium), or set ISOMORTAR_CHROMIUM to a Chrome or Chromium program";

/** The browser that ISOMORTAR_CHROMIUM names, or the first on the PATH. */
export function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return (
    process.env.ISOMORTAR_CHROMIUM ||
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path))
  );
}

/** Starts it headless, with software WebGL and with no traffic of its own. */
export function launchChromium() {
  const args = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND",
  ];
  return chromium.launch({ executablePath: findChromium(), args });
}

/** Waits until the viewer has shown the answer to its last request. */
export async function settled(page) {
  await page.waitForSelector('#stage[aria-busy="false"]', { timeout: 120_000 });
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}
