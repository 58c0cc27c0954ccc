import {
  CanvasTexture,
  DoubleSide,
  LinearFilter,
  LineBasicMaterial,
  PointsMaterial,
  ShaderMaterial,
  type Texture,
} from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { type ColourScale, type Palette, PALETTES, scheme } from "./colours.ts";

/** The thick lines, with their names in the legend. */
export const MARKED_LINES = {
  slave: { label: "slave side", colour: "#e8368f", width: 2 },
  master: { label: "master side", colour: "#38bdf8", width: 2 },
  glued: { label: "glued", colour: "#9aa5b1", width: 2 },
  prescribed: { label: "value prescribed", colour: "#6b7787", width: 7 },
  loaded: { label: "load given", colour: "#f97316", width: 7 },
};
export type MarkedLine = keyof typeof MARKED_LINES;

export const isCondition = (kind: MarkedLine): boolean => kind === "prescribed" || kind === "loaded";

const VERTEX_SHADER = `
attribute float place;
varying float vPlace;
varying vec3 vNormal;
void main() {
  vPlace = place;
  vNormal = normalMatrix * normal;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}`;

// The light is set so that a surface facing the viewer has exactly the bar's colour.
const FRAGMENT_SHADER = `
uniform sampler2D colours;
uniform vec3 contours; // offset, step, strength
varying float vPlace;
varying vec3 vNormal;
void main() {
  vec3 colour = texture2D(colours, vec2(vPlace, 0.5)).rgb;
  vec3 normal = normalize(vNormal.z < 0.0 ? -vNormal : vNormal + vec3(0.0, 0.0, 1e-6));
  vec3 light = normalize(vec3(-0.35, 0.5, 0.8));
  colour *= 0.55 + 0.45 * max(dot(normal, light), 0.0) / light.z;
  float level = (vPlace - contours.x) / contours.y;
  float spread = fwidth(level);
  float line = 1.0 - min(abs(fract(level + 0.5) - 0.5) / max(spread, 1e-9), 1.0);
  float inside = step(0.004, vPlace) * step(vPlace, 0.996) * step(1e-5, spread) * (1.0 - smoothstep(0.2, 0.5, spread));
  gl_FragColor = vec4(colour * (1.0 - line * inside * contours.z), 1.0);
}`;

// Knot lines are light on dark colours, and dark on light ones.
const KNOT_SHADER = `
uniform sampler2D colours;
uniform float opacity;
varying float vPlace;
void main() {
  float brightness = dot(texture2D(colours, vec2(vPlace, 0.5)).rgb, vec3(0.3, 0.6, 0.1));
  gl_FragColor = vec4(vec3(brightness > 0.66 ? 0.25 : 1.0), opacity);
}`;

function colourTexture(palette: Palette): Texture {
  const canvas = Object.assign(document.createElement("canvas"), { width: 256, height: 1 });
  const context = canvas.getContext("2d")!;
  for (let i = 0; i < canvas.width; i++) {
    context.fillStyle = PALETTES[palette](i / (canvas.width - 1));
    context.fillRect(i, 0, 1, 1);
  }
  return Object.assign(new CanvasTexture(canvas), { minFilter: LinearFilter, generateMipmaps: false });
}

/** Every material of the scene. They are made once, and live as long as the page. */
export class Materials {
  private readonly textures = new Map<Palette, Texture>();
  private readonly uniforms = {
    colours: { value: null as Texture | null },
    contours: { value: [0, 1, 0] },
    opacity: { value: 1 },
  };
  readonly surface = new ShaderMaterial({
    vertexShader: VERTEX_SHADER,
    fragmentShader: FRAGMENT_SHADER,
    uniforms: this.uniforms,
    side: DoubleSide,
    polygonOffset: true,
    polygonOffsetFactor: 3,
    polygonOffsetUnits: 8,
  });
  readonly knots = new ShaderMaterial({
    vertexShader: VERTEX_SHADER,
    fragmentShader: KNOT_SHADER,
    uniforms: this.uniforms,
    transparent: true,
  });
  readonly outline = new LineBasicMaterial({ color: "#1f2933" });
  readonly undeformed = new LineBasicMaterial({ color: "#7b8794", depthTest: false, transparent: true });
  readonly ground = new LineBasicMaterial({ color: "#9aa5b1" });
  readonly net = new LineBasicMaterial({ color: "#b91c1c", depthTest: false, transparent: true });
  readonly netPoints = new PointsMaterial({
    color: "#b91c1c",
    size: 6,
    sizeAttenuation: false,
    depthTest: false,
    transparent: true,
  });
  private readonly thick = new Map<MarkedLine, LineMaterial>();

  marked(kind: MarkedLine): LineMaterial {
    const { colour, width } = MARKED_LINES[kind];
    // The lines of conditions are drawn first and leave no depth, so the surface covers their inner half, and a peak shows.
    if (!this.thick.has(kind))
      this.thick.set(kind, new LineMaterial({ color: colour, linewidth: width, depthWrite: !isCondition(kind) }));
    return this.thick.get(kind)!;
  }

  /** Knot lines fade as they crowd. */
  update({ palette, contours }: ColourScale, showContours: boolean, elements: number): void {
    if (!this.textures.has(palette)) this.textures.set(palette, colourTexture(palette));
    this.outline.color.set(scheme().ink);
    this.uniforms.colours.value = this.textures.get(palette)!;
    this.uniforms.contours.value = [contours.offset, contours.step, showContours ? 0.6 : 0];
    this.uniforms.opacity.value = Math.max(0.05, Math.min(0.55, 13 / Math.sqrt(elements)));
  }
}
