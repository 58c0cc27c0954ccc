import { describe, expect, test } from "vitest";
import { boundingBox } from "../../geometry/box.ts";
import { indexedColour } from "../../geometry/formats/colours.ts";
import { detectFormat, readDrawing } from "../../geometry/formats/read.ts";
import { readText } from "../../geometry/formats/text.ts";
import { pointOf } from "../../geometry/strokes/arcs.ts";
import { checked, circle, dxf, fixture, line, PLATE, svg } from "../support/drawings.ts";
import { expectClose, range } from "../support/numbers.ts";

const read = async (content, layers?) => readDrawing(await readText(content), layers);
/** The innermost names of the strokes, each once. */
const taken = async (content, layers?) => {
  const { strokes } = await read(content, layers);
  return [...new Set(strokes.map(({ names }) => names.at(-1)))].join(" ");
};
const square = (id, more = "") => `<rect id="${id}" width="2" height="2" ${more}/>`;
const block = (name, ...entities) => [0, "BLOCK", 2, name, entities, 0, "ENDBLK"];

describe("whole files", () => {
  test.each([
    ["css-comment.svg", 6400],
    ["css-order.svg", 6000],
    ["css-translatex.svg", 6000],
    ["switch.svg", 6000],
    ["transform-origin.svg", 6396],
    ["inner-percent.svg", 6300],
    ["charref-path.svg", 6400],
    ["ns-prefix.svg", 6400],
    ["hidden-bad-use.svg", 6400],
    ["spline-degree9.dxf", 7.2],
    ["amp-label.svg", 6400, ["Cut & drill"]],
    ["charref-label.svg", 6400, ["Außen"]],
    ["cp1252.dxf", 6400, ["Œil–1"]],
    ["hidden-child.svg", 6400, ["plate"]],
    ["tilted-insert-other-layer.dxf", 6400, ["CUT"]],
  ])("%s has the area %d", async (name, area, layers?) => {
    const report = await checked(fixture(name), { layers });
    expectClose(report.area / area, 1, 1e-12);
    expect(report.warnings).toEqual([]);
  });

  test.each([
    ["clip.svg", /a clip-path may cut a shape.*once, on line 1/],
    ["root-stretch.svg", /units of 1 mm in x, 0.5 mm in y/],
    ["tilted-lines.dxf", /not parallel to the xy plane.*2 times, first on line 46/],
  ])("%s gives a warning", async (name, warning) => {
    expect((await checked(fixture(name))).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("a viewBox that meets a lower page takes its scale from the height", async () => {
    expect((await checked(fixture("units-meet.svg"))).drawing.units).toBe("0.5 mm");
  });

  test("a drawing without curves tells what it has", async () => {
    await expect(read(fixture("hatch-only.dxf"))).rejects.toThrow("no lines or curves; left out: 1 HATCH, 1 REGION");
    await expect(read(fixture("hidden-child.svg"))).rejects.toThrow(/1 hidden; .* if it is chosen: "old", "plate"/);
  });
});

describe("SVG style sheets", () => {
  const body = `<g class="top">${square("a", 'class="p q"')}<g>${square("b", 'class="p" data-kind="x;y"')}</g></g>
    <circle id="c" r="1" display="inline" style="visibility:visible"/>`;
  test.each([
    ["/* } .q { */ .p { /* ; */ display: none }", "c"],
    [".q {display:none} .p {display:inline}", "a b c"],
    [".p.q {display:none} .p {display:inline}", "b c"],
    ["#b {display:inline} g rect.p.p {display:none}", "b c"],
    ["[id=b] {display:inline} .p {display:none}", "c"],
    [".p {display:none ! important} #a {display:inline}", "c"],
    [".top > rect {display:none}", "b c"],
    [".top &gt; g rect {display:none}", "a c"],
    ['[data-kind="x;y"], g + circle {display:none}', "a"],
    ["rect:not(.q), rect:hover, rect::before, rect:focus {display:none}", "a c"],
    ["* {visibility:hidden}", "c"],
    ["circle {visibility:hidden !important}", "a b"],
    [".top {visibility:hidden} #b {visibility:visible}", "b c"],
    ["#a {display:none} #a {display:nonsense}", "b c"],
    ["svg {--shown: none} #a {display: var(--shown)} #b {display: var(--other, none)}", "c"],
    ["@import url(a;b.css); @font-face {src: url(x)} @media print {#a {display:none}} #b {display:none}", "a c"],
    ["@media screen, print { #a {display:none} #b {display:none} }", "c"],
    ["@layer x, y; @layer y {.p {display:none}} @layer x {#a {display:inline}} .p:not(.q) {display:inline}", "b c"],
    ['<![CDATA[ .top>rect {content:"<g> &amp; }"; display:none} ]]>', "b c"],
  ])("%s", async (sheet, shown) => expect(await taken(svg(`<style>${sheet}</style>${body}`))).toBe(shown));
});

test("a selector with countless ways to fail is refused in good time", async () => {
  const body = `<style>a ${"g ".repeat(25)}rect {display:none}</style>${"<g>".repeat(55)}${square("a")}${"</g>".repeat(55)}`;
  await expect(read(svg(body))).rejects.toThrow(/line 1: the selectors .* take too long/);
});

describe("SVG placement", () => {
  const rect = (more = "") => `<rect x="1" y="2" width="4" height="6" ${more}/>`;
  const styled = (style) => rect(`style="${style}"`);
  test.each([
    [styled("transform: translateY(1in) translateX(10%)"), [3, 98, 7, 104]],
    [styled("font-size: 50%; transform: translate(1em, 1rem)"), [9, 18, 13, 24]],
    [styled("transform: rotate(0.25turn) scaleX(200%)"), [-8, 2, -2, 10]],
    [styled("transform: skew(50grad)"), [3, 2, 13, 8]],
    [styled("transform: rotateX(60deg) translateZ(0)"), [1, 1, 5, 4]],
    [styled("transform: rotate3d(1, 1, 0, 180deg)"), [2, 1, 8, 5]],
    [styled("translate: 10px; rotate: 90deg; scale: 2"), [-6, 2, 6, 10]],
    [styled("transform: scale(2); transform-origin: top right"), [-18, 4, -10, 16]],
    [styled("transform: scale(2); transform-origin: center; transform-box: fill-box"), [-1, -1, 7, 11]],
    [styled("transform: scale(2); transform-box: stroke-box; stroke: red; stroke-width: 2"), [2, 3, 10, 15]],
    [styled("x: 3px; height: 50%"), [3, 2, 7, 12]],
    [rect('transform="scale(2)" style="transform: none"'), [1, 2, 5, 8]],
    [rect('transform="scale(2)" style="transform: translate(5, 5)"'), [2, 4, 10, 16]],
    [rect('transform="scale(2)" transform-origin="5,5"'), [2, 4, 10, 16]],
    ['<g style="transform: translateY(100%); transform-box: fill-box"><path d="M0 0Q1 4 2 0"/></g>', [0, 2, 2, 6]],
    ['<svg x="1" width="50%" height="4"><rect width="50%" height="50%"/></svg>', [1, 0, 6, 2]],
    ['<symbol id="s"><rect width="50%" height="50%"/></symbol><use href="#s" width="8" height="2"/>', [0, 0, 4, 1]],
    [`<svg x="1" width="10em">${rect()}</svg>`, [2, 2, 6, 8]],
  ])("%s", async (body, expected) => {
    const { strokes } = await read(svg(body));
    const { minX, minY, maxX, maxY } = boundingBox(strokes.flatMap(({ arc }) => arc.map(pointOf)));
    expectClose([minX, -maxY, maxX, -minY], expected, 1e-12);
  });

  test.each([
    [styled("transform: perspective(9px) rotateY(9deg)"), /line 1: .*in perspective/],
    [styled("transform: translate(calc(1px + 2px))"), /line 1: .*not a transform that can be read/],
  ])("refuses %s", (body, message) => expect(read(svg(body))).rejects.toThrow(message));

  test.each([
    ['width="100mm" height="50mm" viewBox="0 0 100 100"', "0.5 mm"],
    ['width="100mm" height="50mm" viewBox="0 0 100 100" preserveAspectRatio="xMinYMin slice"', "mm"],
    ['width="100mm" height="5cm" viewBox="0 0 100 100" preserveAspectRatio="none"', "1 mm in x, 0.5 mm in y"],
    ['width="100%" height="2e1in" viewBox="0 0 100 10"', "2 in"],
    ['width="1in" height="2in"', "0.01042 in"],
    ['width="100" height="50" viewBox="0 0 100 100"', undefined],
  ])("the units of %s", async (root, units) => {
    expect((await read(`<svg ${root}>${rect()}</svg>`)).units).toBe(units);
  });

  test("the page is the viewBox, or else the width and height", async () => {
    const pageOf = async (root) => (await read(`<svg ${root}>${rect()}</svg>`)).page;
    expect(await pageOf('viewBox="1 2 30 40"')).toEqual({ minX: 1, minY: -42, maxX: 31, maxY: -2 });
    expect(await pageOf('width="1in" height="50"')).toEqual({ minX: 0, minY: -50, maxX: 96, maxY: 0 });
    expect(await pageOf('width="100%" height="100%"')).toBeUndefined();
  });
});

describe("SVG clips", () => {
  const disc = '<circle cx="5" cy="5" r="2" transform="rotate(30 5 5)"/>';
  const clipped = (inside, more = "") =>
    `<clipPath id="c" ${more}>${inside}</clipPath><g clip-path="url(#c)">${disc}</g>`;
  const masked = (inside, more = "") => `<mask id="m" ${more}>${inside}</mask><g style="mask: url('#m')">${disc}</g>`;
  const white = '<rect width="9" height="9" fill="#fff"/>';
  test.each([
    [clipped('<rect x="3" y="3" width="4" height="4"/>'), undefined],
    [clipped('<rect x="3" y="3" width="3.99" height="4"/>'), "a clip-path"],
    [clipped('<path d="M0 0V9H9V0z"/>'), undefined],
    [clipped('<path d="M0 0V9H9V0z"/>', 'transform="translate(4)"'), "a clip-path"],
    [clipped('<path d="M0 0V9H9V0zM4 4H6V6H4z"/>'), "a clip-path"],
    [clipped('<path d="M0 0V9H9L5 5L9 0z"/>'), "a clip-path"],
    [clipped('<circle cx="5" cy="5" r="2.1"/>'), undefined],
    [clipped('<rect width="1" height="1"/>', 'clipPathUnits="objectBoundingBox"'), undefined],
    [clipped('<rect width="0.5" height="1"/>', 'clipPathUnits="objectBoundingBox"'), "a clip-path"],
    [clipped('<path d="nonsense"/>'), "a clip-path"],
    [`<defs>${white.replace("<rect", '<rect id="w"')}</defs>${clipped('<use href="#w"/>')}`, undefined],
    [`<g clip-path="url(#gone)">${disc}</g>`, undefined],
    [`<g style="clip-path: inset(10%)">${disc}</g>`, "a clip-path"],
    [`${square("a")}<g display="none">${clipped("")}</g>`, undefined],
    [masked(white), undefined],
    [masked(white, 'maskUnits="userSpaceOnUse" x="0" y="0" width="5" height="9"'), "a mask"],
    [masked(`${white}<circle cx="5" cy="5" r="1"/>`), "a mask"],
    [`<svg x="1" width="7" height="7">${disc}</svg>`, undefined],
    [`<svg x="1" width="6" height="7">${disc}</svg>`, "an inner viewport"],
    [`<svg x="1" width="6" height="7" overflow="visible">${disc}</svg>`, undefined],
  ])("%s", async (body, kind) => {
    const expected = kind ? [`${kind} may cut a shape, which is read whole (once, on line 1)`] : [];
    expect((await read(svg(body))).warnings).toEqual(expected);
  });
});

describe("SVG structure", () => {
  test("a switch draws the first child whose conditions hold", async () => {
    const children = `<title/><foreignObject requiredExtensions="x"/>${square("a", 'systemLanguage="de"')}
      ${square("b", 'systemLanguage="fr, en-GB"')}${square("c")}`;
    expect(await taken(svg(`<switch>${children}</switch>`))).toBe("b");
    expect(await taken(svg(`<switch>${children}</switch>`), ["c"])).toBe("c");
  });

  test("prefixes go by their namespaces", async () => {
    const text = `<s:svg xmlns:s="http://www.w3.org/2000/svg" xmlns:i="http://www.inkscape.org/namespaces/inkscape"
      xmlns:o="urn:other"><s:circle i:label="a" r="1"/><o:circle id="b" r="2"/></s:svg>`;
    expect(await taken(text)).toBe("a");
    expect(detectFormat("<!-- from an <svg> file --><xml/>")).toBe("gismo");
  });

  test("references are replaced once, and other entities never", async () => {
    const text = svg(square("&lt;&#x1F600;&amp;lt;&quot;&own;"), '<!DOCTYPE svg [<!ENTITY own "x">]>');
    expect(await taken(text)).toBe('<😀&lt;"&own;');
  });

  test("a style that lies in an entity gives a warning", async () => {
    const text = svg(square("a", 'style="&st0;"'), '<!DOCTYPE svg [<!ENTITY st0 "display:none">]>');
    expect((await read(text)).warnings).toEqual([expect.stringMatching(/a style names an entity/)]);
  });

  test("the declared encoding is used", async () => {
    const text = svg(square("\u00d1\u00eb\u00ee\u00e9"), '<?xml version="1.0" encoding="windows-1251"?>');
    expect(await taken(Buffer.from(text, "latin1"))).toBe("Слой");
  });

  test.each([
    '<use href="#gone"/>',
    '<use href="#bad"/>',
    '<g transform="spin(3)"><circle r="1"/></g>',
    '<svg viewBox="a b" x="?"><circle r="1"/></svg>',
    '<path d="M0"/>',
  ])("%s is refused only where it is wanted", async (fault) => {
    const text = (more) => svg(`${square("a")}<g id="bad" ${more}>${fault}</g>`);
    expect(await taken(text('display="none"'))).toBe("a");
    expect(await taken(text('visibility="hidden"'))).toBe("a");
    expect(await taken(text(""), ["a"])).toBe("a");
    await expect(read(text(""))).rejects.toThrow(/^line 1: /);
  });

  test.each(['display="none"', 'visibility="hidden"'])("choosing shows what %s hides", async (hiding) => {
    const text = svg(`${square("a")}<g id="old" ${hiding}>${square("b")}${square("c", 'display="none"')}
      <use href="#a"/></g>`);
    expect(await taken(text, ["old"])).toBe("b a");
    expect(await taken(text, ["b", "c"])).toBe("b c");
    expect((await read(text, ["a"])).strokes).toHaveLength(4);
  });
});

describe("SVG paint", () => {
  test.each([
    ["", "", "#000000", false, false],
    ['stroke="red" stroke-dasharray="2"', "", "#ff0000", true, false],
    ['stroke="red" stroke-dasharray="2 1"', 'stroke-dasharray="none"', "#ff0000", false, false],
    ['stroke="red"', 'stroke-dasharray="2, 0"', "#ff0000", false, false],
    ['stroke="red"', 'stroke-dasharray="2 -1"', "#ff0000", false, false],
    ['stroke-dasharray="2 1"', 'fill="#00F"', "#0000ff", false, false],
    ['stroke="currentColor" color="red"', 'color="rgb(0 50% 255 / 0.5)"', "#0080ff", false, false],
    ["", 'style="stroke: hsl(0.5turn, 100%, 50%)"', "#00ffff", false, false],
    ['fill="white"', "", "#ffffff", false, true],
    ['fill="none"', "", undefined, false, true],
    ['fill="transparent"', 'stroke="red" stroke-opacity="0"', "#ff0000", false, true],
    ['fill="white"', 'stroke="red" stroke-width="0"', "#ffffff", false, true],
    ['fill="white"', 'stroke="#fff"', "#ffffff", false, true],
    ['opacity="0"', 'fill="red"', "#ff0000", false, true],
    ["", 'fill="url(#gradient)"', undefined, false, false],
  ])("a group with %s around %s", async (outer, own, colour, isDashed, isBlank) => {
    const { strokes, colours } = await read(svg(`<g ${outer}>${square("a", own)}</g>`));
    expect(strokes[0]).toMatchObject({ isDashed, isBlank, names: ["a"] });
    expect(colours).toEqual(colour ? [colour] : []);
  });

  test("colours are chosen like layers, which come first", async () => {
    const text = svg(`${square("a", 'stroke="red" fill="blue"')}<defs>${square("b")}</defs><use href="#b" fill="blue"/>
      ${square("lime")}${square("d", 'fill="lime"')}${square("e", 'fill="red" display="none"')}`);
    for (const red of ["#f00", "#FF0000", "ff0000", "Red"]) expect(await taken(text, [red])).toBe("a");
    expect(await taken(text, ["blue", "d"])).toBe("b d");
    expect(await taken(text, ["lime"])).toBe("lime");
    expect((await read(text, ["red"])).layers).toEqual(["a", "b", "lime", "d", "e"]);
    await expect(read(text, ["pink"])).rejects.toThrow(
      /"pink" or has the colour #ffc0cb; .*colour: #ff0000, #0000ff, #000000, #00ff00\)/,
    );
  });
});

describe("DXF", () => {
  test("a layer is one group under all its spellings", async () => {
    const { groups } = await checked(fixture("layer-case.dxf"));
    expect(groups.Cut).toEqual(groups.CUT);
    expect(new Set(groups.Cut)).toEqual(new Set([...groups.outer, ...groups.holes]));
    expect((await read(fixture("layer-case.dxf"))).layers).toEqual(["Cut"]);
  });

  test.each([
    ["ANSI_1250", "\u00a3\u00f3d\u009f", "Łódź"],
    ["dos850", "Au\u00e1en", "Außen"],
    ["DOS866", "\u0091\u00ab\u00ae\u00a9", "Слой"],
    ["ISO8859-2", "\u00a3", "Ł"],
    ["ANSI_932", "\u0082\u00a0", "あ"],
    ["unheard-of", "\u0080", "€"],
    ["ANSI_1252", "\\M+5D6D0\\U+00e9", "中é"],
  ])("the code page %s", async (page, written, name) => {
    const text = dxf([circle(0, 0, 1, 8, written)], { header: [9, "$DWGCODEPAGE", 3, page] });
    expect(await taken(Buffer.from(text, "latin1"))).toBe(name);
  });

  const vertex = (x, z) => [0, "VERTEX", 10, x, 20, 0, 30, z];
  test.each([
    ["a LINE", (z) => line(0, 0, 1, 0, 30, 5, 31, 5 + z)],
    ["a 3D POLYLINE", (z) => [0, "POLYLINE", 70, 8, vertex(0, 5), vertex(1, 5 + z), 0, "SEQEND"]],
    ["an ELLIPSE", (z) => [0, "ELLIPSE", 10, 0, 20, 0, 30, 5, 11, 1, 21, 0, 31, z, 40, 0.5]],
    ["a fitted SPLINE", (z) => [0, "SPLINE", 11, 0, 21, 0, 31, 5, 11, 1, 21, 0, 31, 5 + z]],
    ["a SPLINE", (z) => [0, "SPLINE", 71, 1, 40, 0, 40, 0, 40, 1, 40, 1, 10, 0, 20, 0, 30, 5, 10, 1, 20, 0, 30, 5 + z]],
  ])("%s that slopes gives a warning", async (_, entity) => {
    expect((await read(dxf([entity(0.1)]))).warnings).toEqual([expect.stringMatching(/not parallel to the xy plane/)]);
    expect((await read(dxf([entity(1e-7)]))).warnings).toEqual([]);
    expect((await read(dxf([PLATE, entity(0.1)]), ["plate"])).warnings).toEqual([]);
  });

  test("splines are read up to the highest degree of a patch", async () => {
    // The graph of 1 − (1 − t)ⁿ − tⁿ over a base of n has the area n (n − 1) / (n + 1).
    const arch = (n) => {
      const knots = range(2 * n + 2).map((k) => [40, k > n ? 1 : 0]);
      const points = range(n + 1).map((k) => [10, k, 20, k % n === 0 ? 0 : 1]);
      return dxf([[0, "SPLINE", 71, n, knots, points], line(0, 0, n, 0)]);
    };
    expectClose((await checked(arch(12))).area, (12 * 11) / 13, 1e-11);
    await expect(read(arch(13))).rejects.toThrow(/line \d+: a SPLINE's degree .* from 1 to 12, not 13/);
  });

  test.each([
    ["a missing block", [2, "gone"]],
    ["a block that holds itself", [2, "self"]],
    ["a tilt", [2, "b", 210, 1, 230, 0]],
    ["a bad number", [2, "b", 10, "x"]],
    ["a huge array", [2, "b", 70, 1000, 71, 1000]],
  ])("an INSERT with %s is refused only where it is wanted", async (_, pairs) => {
    const blocks = [block("b", circle(0, 0, 1)), block("self", [0, "INSERT", 2, "self"])];
    const text = (flags) =>
      dxf([PLATE, [0, "INSERT", 8, "notes", pairs]], { blocks, tables: [0, "LAYER", 2, "notes", 70, flags] });
    expect(await taken(text(1))).toBe("plate");
    expect(await taken(text(0), ["plate"])).toBe("plate");
    await expect(read(text(0))).rejects.toThrow(/^line \d+: /);
  });

  test("every copy of an array is taken or counted", async () => {
    const blocks = [block("b", circle(0, 0, 1, 8, "cut"), circle(0, 0, 2))];
    const text = dxf([PLATE, [0, "INSERT", 8, "notes", 2, "b", 70, 3, 44, 5]], { blocks });
    expect((await read(text, ["plate"])).leftOut).toEqual({ "other layers": 6 });
    expect((await read(text, ["cut"])).strokes).toHaveLength(12);
  });

  const tables = [
    [0, "LTYPE", 2, "Mine", 49, 0.5, 49, -0.25],
    [0, "LTYPE", 2, "DOTLESS", 73, 0],
    [0, "LAYER", 2, "axes", 62, 1, 6, "MINE"],
    [0, "LAYER", 2, "true", 62, 1, 420, 0x123456],
  ];
  test.each([
    [[], undefined, "#000000", false],
    [[8, "Axes"], undefined, "#ff0000", true],
    [[8, "axes", 62, 256, 6, "ByLayer"], undefined, "#ff0000", true],
    [[8, "axes", 62, 5, 6, "Continuous"], undefined, "#0000ff", false],
    [[8, "true", 6, "DOTLESS"], undefined, "#123456", false],
    [[62, 1, 420, 0xff, 6, "CENTER2"], undefined, "#0000ff", true],
    [[62, 0, 6, "ACAD_ISO04W100"], undefined, "#000000", true],
    [[], [8, "axes", 62, 3, 6, "CONTINUOUS"], "#ff0000", true],
    [[62, 0, 6, "BYBLOCK"], [62, 3, 6, "HIDDEN"], "#00ff00", true],
    [[8, "true", 62, 0, 6, "BYBLOCK"], [8, "axes"], "#ff0000", true],
  ])("the pen of %j in the INSERT %j", async (own, insert, colour, isDashed) => {
    const entity = circle(0, 0, 1, ...own);
    const text = dxf([insert ? [0, "INSERT", 2, "b", insert] : entity], { tables, blocks: [block("b", entity)] });
    const { strokes, colours } = await read(text, [colour]);
    expect([colours, strokes[0].isDashed]).toEqual([[colour], isDashed]);
  });

  test("index 7 is both black and white, and the others follow the palette", async () => {
    const text = dxf([PLATE, circle(2, 2, 1, 8, "a", 62, 1), circle(5, 2, 1, 8, "b", 62, 255)]);
    expect(await taken(text, ["black"])).toBe("plate");
    expect(await taken(text, ["white"])).toBe("plate b");
    expectClose((await checked(text, { layers: ["plate", "red"] })).area, 60 - Math.PI, 1e-12);
    expect([10, 11, 15, 21, 30, 52, 170].map(indexedColour).join(" ")).toBe(
      "#ff0000 #ff7f7f #994c4c #ff9f7f #ff7f00 #cccc00 #0000ff",
    );
  });
});
