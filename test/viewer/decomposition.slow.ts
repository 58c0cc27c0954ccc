// Subdomains and the steps of their solvers, in the page.
import { describe, expect, test } from "vitest";
import { hasChromium, useBrowser } from "../support/browser.ts";
import { workspace } from "../support/command.ts";

const { json, succeed, path } = workspace();

describe.runIf(hasChromium)("in Chromium", () => {
  const { openPage, act } = useBrowser({ viewport: { width: 1000, height: 700 } });
  const pictureOf = (page) =>
    act(page.waitForTimeout(50)).then(() => page.evaluate(() => document.querySelector("#canvas").toDataURL()));

  test("splitting and IETI-DP give the command's steps, and the slider goes through them", async () => {
    const page = await openPage();
    await page.getByText("Domain decomposition").click();
    expect(await page.locator("#iterations").isHidden()).toBe(true);
    await act(page.getByRole("button", { name: "Split patches" }).click());
    await act(page.selectOption("#solver", "ieti"));
    const { solver } = json("solve curved-interface --split 1 --solver ieti");
    expect(await page.locator("#solver-note").textContent()).toContain(`ieti, ${solver.iterations} iterations`);

    const solved = await pictureOf(page);
    await page.locator("#iteration").fill("0");
    expect(await page.locator("#captions").textContent()).toContain(`step 0 of ${solver.iterations} · residual 1.0e+0`);
    expect(await pictureOf(page)).not.toBe(solved);
    await page.locator("#iteration").press("End");
    expect(await page.locator("#captions").textContent()).toContain("unknowns");
    expect(await pictureOf(page)).toBe(solved);

    await page.getByLabel("Colour the subdomains").check();
    expect(await pictureOf(page)).not.toBe(solved);
    expect(await page.locator("#bar").isHidden()).toBe(true);
  });

  test("a saved page has the split model and its steps", async () => {
    succeed("solve cook-membrane --split 1 --solver ieti --html steps.html");
    const page = await openPage(path("steps.html"));
    const { solver, energy } = json("solve cook-membrane --split 1 --solver ieti");
    expect(await page.locator("#solver").inputValue()).toBe("ieti");
    expect(await page.locator("#iteration").getAttribute("max")).toBe(String(solver.iterations));
    const again = json("solve - --solver ieti", { input: await page.locator("#text").inputValue() });
    expect(again.energy).toBe(energy);
  });

  test("a solver that cannot take the model says why", async () => {
    const page = await openPage();
    await act(page.selectOption("#example", "brick-wall"));
    await page.getByText("Domain decomposition").click();
    await act(page.selectOption("#solver", "dirichlet-neumann"));
    expect(await page.locator("#mistake").textContent()).toContain("only a slave or only a master");
  });
});
