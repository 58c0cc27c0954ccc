// The tutorial's link, set up in the viewer as a user would. A test and a picture of the manual share it.
import { readFileSync } from "node:fs";
import { settled } from "./chromium.mjs";

const tutorial = readFileSync(new URL("../docs/tutorial.md", import.meta.url), "utf8");

/** The text of one of the tutorial's files. */
export const tutorialFile = (name) => tutorial.split(` ${name}\n`)[1].split("```")[0];

/** Where a point of the model lies on the page. It must be seen from above, and cover the canvas' middle row at two places. */
async function locator(page) {
  const { x, y, width, height } = await page.locator("#canvas").boundingBox();
  const read = async (left) => {
    await page.mouse.move(left, y + height / 2 - 70);
    return /at \((\S+), (\S+)\)/
      .exec(await page.locator("#readout").textContent())
      .slice(1)
      .map(Number);
  };
  const [left, right] = [x + 0.35 * width, x + 0.45 * width];
  const [from, to] = [await read(left), await read(right)];
  const zoom = (right - left) / (to[0] - from[0]);
  return (px, py) => [left + zoom * (px - from[0]), y + height / 2 - 70 - zoom * (py - from[1])];
}

/** Drops the drawing, leaves its centre line out, clamps its bore and loads its pin. It returns where points lie on the page. */
export async function loadLink(page) {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "link.svg"));
    return transfer;
  }, tutorialFile("link.svg"));
  await page.dispatchEvent("#canvas", "drop", { dataTransfer });
  const warning = page.locator("#warnings").getByText("with a free end");
  await warning.waitFor();
  await page.getByLabel("centre").uncheck();
  await warning.waitFor({ state: "detached" });
  await page.selectOption("#physics", "plane-stress");
  for (const [label, value] of [
    ["Young's modulus", "70000"],
    ["Poisson's ratio", "0.33"],
    ["Thickness", "6"],
  ]) {
    await page.getByLabel(label).fill(value);
    await page.keyboard.press("Enter");
  }
  await settled(page);
  const at = await locator(page);
  await page.mouse.click(...at(10.3, 0));
  await page.getByRole("button", { name: "Add", exact: true }).click();
  await settled(page);
  await page.mouse.click(...at(85.3, 0));
  await page.selectOption("#kind", "Bearing");
  await page.getByLabel("Force y").fill("-500");
  await page.keyboard.press("Enter");
  await settled(page);
  return at;
}
