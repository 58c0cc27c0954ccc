// Random problems that cross the features, each of which can be stated in any frame and any units.
import * as fc from "fast-check";
import { annularSector, splitPatch } from "../../geometry/index.ts";
import { MULTIPLIERS } from "../../solver/mortar/multipliers.ts";
import { mapPoints, rectangle } from "./problems.ts";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
const three = (each) => fc.tuple(each, each, each);
const polar = (r, angle) => [r * Math.cos(angle), r * Math.sin(angle)];

/** Patch a meets b and c in a T-junction. `inside` has points in a, b, c and a again. Only the arc a.u0 lets a roller turn. */
const LAYOUTS = {
  blocks: {
    patches: [rectangle("a", 1, 0, 2, 1), rectangle("b", 2, 0, 3, 0.4), rectangle("c", 2, 0.4, 3, 1)],
    inside: [
      [1.3, 0.2],
      [2.6, 0.3],
      [2.4, 0.8],
      [1.8, 0.7],
    ],
    lengthOfEnd: 0.4,
  },
  arcs: {
    patches: [
      annularSector("a", [1, 2], [0, 1]),
      ...splitPatch(annularSector("outer", [2, 3], [0, 1]), "v", 0.5, ["b", "c"]),
    ],
    inside: [polar(1.3, 0.2), polar(2.6, 0.3), polar(2.4, 0.8), polar(1.8, 0.7)],
    lengthOfEnd: 1.5,
  },
};

const KINDS = { poisson: "heat", "poisson-axisymmetric": "heat", "plane-stress": "plane", "plane-strain": "plane" };
const kindOf = (physics) => KINDS[physics] ?? "ring";
export const isRevolved = (physics) => physics.includes("axisymmetric");

/** Each support with the rigid motions that it leaves to heat, to plane elasticity and to an elastic body of revolution. */
const SUPPORTS = {
  none: { leaves: { heat: 1, plane: 3, ring: 1 }, entries: () => [] },
  value: { leaves: { heat: 0, plane: 0, ring: 0 }, entries: ({ zero }) => [{ on: "a.u0", value: zero }] },
  point: {
    leaves: { heat: 0, plane: 1, ring: 0 },
    entries: ({ zero, place }) => [{ on: { point: place([1.5, 0.1]) }, value: zero }],
  },
  roller: { leaves: { plane: 1, ring: 0 }, entries: () => [{ on: ["a.v0", "b.v0"], normal: 0 }] },
  spring: { leaves: { heat: 0, plane: 0, ring: 0 }, entries: ({ spring }) => [{ on: "a.u0", ...spring(3) }] },
  "a spring that is zero": {
    leaves: { heat: 1, plane: 3, ring: 1 },
    entries: ({ spring }) => [{ on: "a.u0", ...spring("(x > 1e12 ? 1 : 0)") }],
  },
  "springs by direction": {
    leaves: { plane: 0, ring: 0 },
    entries: ({ perLength }) => [{ on: "a.u0", spring: { normal: perLength(3), tangential: perLength(1) } }],
  },
  "a rigid side": { leaves: { heat: 1, plane: 3, ring: 1 }, entries: () => [{ on: "a.u0", rigid: true }] },
  absorption: { leaves: { heat: 0 }, entries: () => [], absorption: 2 },
  "an absorption that is zero": { leaves: { heat: 1 }, entries: () => [], absorption: "(x > 1e12 ? 1 : 0)" },
};

/** Loads that are spread out. Those that `balance` may also act on a free body. */
const LOADS = {
  total: {
    kinds: ["heat", "plane", "ring"],
    keys: ({ force }) => ({ boundary: [{ on: "b.u1", total: force([2, -1]) }] }),
  },
  flux: { kinds: ["heat"], keys: ({ stress }) => ({ boundary: [{ on: "b.u1", flux: 2 * stress }] }) },
  traction: {
    kinds: ["plane", "ring"],
    keys: ({ vector, stress }) => ({ boundary: [{ on: "b.u1", traction: vector([2 * stress, -stress]) }] }),
  },
  pressure: { kinds: ["plane", "ring"], keys: ({ stress }) => ({ boundary: [{ on: "c.u1", pressure: stress }] }) },
  source: {
    kinds: ["heat", "plane", "ring"],
    keys: ({ vector, stress, length }) => ({ source: vector([stress / length, (2 * stress) / length]) }),
  },
  sources: {
    kinds: ["heat", "plane", "ring"],
    keys: ({ force }) => ({ sources: [{ in: ["c", "a"], total: force([2, -1]) }] }),
  },
  gravity: {
    kinds: ["plane", "ring"],
    keys: ({ vector, stress, length }) => ({ gravity: vector([0, -stress / length]) }),
  },
  "on an interface": {
    kinds: ["heat", "plane", "ring"],
    keys: ({ vector, stress, isHeat }) => ({
      interfaces: [{ between: ["a", "c"], [isHeat ? "flux" : "traction"]: vector([stress, 2 * stress]) }],
    }),
  },
  interference: {
    kinds: ["plane", "ring"],
    balances: true,
    keys: ({ length }) => ({ interfaces: [{ between: ["a", "b"], interference: 0.1 * length }] }),
  },
  temperature: { kinds: ["plane", "ring"], balances: true, keys: () => ({ temperature: 0.7 }) },
  "in and out": {
    kinds: ["heat"],
    balances: true,
    keys: ({ force }) => ({
      boundary: [
        { on: "b.u1", total: force([2]) },
        { on: "c.v1", total: force([-2]) },
      ],
    }),
  },
};

/** The stiffnesses of the joint between a and b, along its normal and its tangent. The large ones are beyond the penalty. */
const JOINTS = [undefined, undefined, [2, 0.5], [1e9, 3], [1e6, 1e6]];

const material = fc.record({
  modulus: between(0.5, 20),
  thickness: between(0.3, 3),
  density: between(0.5, 4),
  angle: between(0, 3),
  isAnisotropic: fc.boolean(),
});

export const cases = fc
  .constantFrom("poisson", "poisson-axisymmetric", "plane-stress", "plane-strain", "axisymmetric")
  .chain((physics) => {
    const kind = kindOf(physics);
    const supports = Object.keys(SUPPORTS).filter((name) => kind in SUPPORTS[name].leaves);
    return fc.constantFrom(...supports).chain((support) => {
      const rigidModes = SUPPORTS[support].leaves[kind];
      const loads = Object.keys(LOADS).filter(
        (name) => LOADS[name].kinds.includes(kind) && (rigidModes === 0 || LOADS[name].balances),
      );
      return fc.record({
        physics: fc.constant(physics),
        support: fc.constant(support),
        rigidModes: fc.constant(rigidModes),
        load: fc.constantFrom(...loads),
        layout: fc.constantFrom(...Object.keys(LAYOUTS)),
        joint: fc.constantFrom(...JOINTS),
        materials: three(material),
        subdivisions: three(fc.integer({ min: 2, max: 6 })),
        degree: fc.integer({ min: 2, max: 3 }),
        slaves: fc.shuffledSubarray(["a", "b", "c"], { minLength: 3 }),
        multipliers: fc.constantFrom(...MULTIPLIERS),
        solver: fc.constantFrom("direct", "multigrid"),
      });
    });
  });

export const PLAIN = { shift: [0, 0], turn: 0, length: 1, stress: 1, order: [0, 1, 2] };
export const frames = fc.record({
  shift: fc.tuple(between(-30, 30), between(-30, 30)),
  turn: between(0, 6.2),
  length: fc.constantFrom(1e-3, 1, 25.4, 1000),
  stress: fc.constantFrom(1e-6, 1, 2e11),
  order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
});

function materialOf(physics, { modulus, thickness, density, angle, isAnisotropic }, { turn, length, stress }) {
  const e = modulus * stress;
  const shared = { density, angle: angle + turn, ...(!isRevolved(physics) && { thickness: thickness * length }) };
  if (kindOf(physics) === "heat") {
    const tensor = [
      [e, e / 4],
      [e / 4, e / 2],
    ];
    return { ...shared, conductivity: isAnisotropic ? tensor : e };
  }
  const elastic = { ...shared, young: e, poisson: 0.3, expansion: thickness / 10 };
  return isAnisotropic && physics === "plane-stress" ? { ...elastic, young: [e, e / 3], shear: e / 4 } : elastic;
}

/**
 * A case in a frame. Values scale like lengths there, and moduli like `stress`. It gives the problem with its spread
 * load and with pairs of point loads that balance, and the means to take results back to the plain frame.
 */
export function stated(each, given) {
  const { physics, layout, support, load, joint, materials, subdivisions, degree, slaves, multipliers, solver } = each;
  const frame = isRevolved(physics) ? { ...given, turn: 0, shift: [0, given.shift[1]] } : given;
  const { shift, turn, length, stress, order } = frame;
  const { patches, inside, lengthOfEnd } = LAYOUTS[layout];
  const isHeat = kindOf(physics) === "heat";
  const turned = ([x, y], by) => [Math.cos(by) * x - Math.sin(by) * y, Math.sin(by) * x + Math.cos(by) * y];
  const place = (point) => turned(point, turn).map((c, k) => length * (c + shift[k]));
  const vector = (parts) => (isHeat ? parts[0] : turned(parts, turn));
  const force = (parts) => vector(parts.map((part) => part * stress * length ** 2));
  const perLength = (value) => `${value} * ${stress / length}`;
  const spring = (k) => (isHeat ? { convection: { coefficient: perLength(k) } } : { spring: perLength(k) });
  const tools = { ...frame, place, vector, force, spring, perLength, isHeat, zero: vector([0, 0]) };

  const byName = (values) => Object.fromEntries(patches.map(({ name }, k) => [name, values[k]]));
  const { entries, absorption } = SUPPORTS[support];
  const lawOf = ([normal, tangential]) => (isHeat ? { conductance: normal } : { spring: { normal, tangential } });
  const unloaded = {
    physics,
    geometry: { patches: order.map((k) => mapPoints(patches, place)[k]) },
    mesh: { degree, patches: byName(subdivisions.map((count) => ({ subdivisions: count }))) },
    material: {
      ...(absorption && { absorption: `${absorption} * ${stress / length ** 2}` }),
      patches: byName(materials.map((own) => materialOf(physics, own, frame))),
    },
    boundary: entries(tools),
    interfaces: joint ? [{ between: ["b", "a"], ...lawOf(joint.map(perLength)) }] : [],
    coupling: { slaves, multipliers },
    free: each.rigidModes > 0,
    probes: inside.map(place),
  };
  /** Two opposite forces along the line between two of the points. */
  const pairOf = (from, to) => {
    const along = isHeat ? [1] : inside[to].map((c, k) => c - inside[from][k]);
    const back = along.map((c) => -c);
    return {
      boundary: [
        { on: { point: place(inside[to]) }, total: force(along) },
        { on: { point: place(inside[from]) }, total: force(back) },
      ],
      workOn: (values) => along.reduce((sum, c, k) => sum + c * (values[to][k] - values[from][k]), 0),
    };
  };
  const spread = LOADS[load].keys(tools);
  // A law changes how its interface is coupled, so it stays under the other loads, with no overlap.
  const idle = load === "interference" ? [{ ...spread.interfaces[0], interference: 0 }] : [];
  const plain = (value, unit) => (isHeat ? [value] : turned(value, -turn)).map((part) => part / unit);
  return {
    options: { solver },
    spread,
    pairs: [pairOf(0, 1), pairOf(2, 3)],
    lengthOfEnd,
    under: (...loads) => ({
      ...unloaded,
      ...Object.fromEntries(loads.flatMap(Object.entries).filter(([key]) => key !== "workOn")),
      boundary: [...unloaded.boundary, ...loads.flatMap(({ boundary = [] }) => boundary)],
      interfaces: [...unloaded.interfaces, ...(loads.includes(spread) ? (spread.interfaces ?? []) : idle)],
    }),
    plainResults: ({ probes, energy, loads, reactions }) => ({
      values: probes.map(({ value }) => plain(value, length)),
      energy: energy / (stress * length ** 3),
      loads: plain(loads, stress * length ** 2),
      reactions: reactions.map(({ value }) => plain(value, stress * length ** 2)),
    }),
    plainEigenvalues: ({ modes }) => modes.map(({ eigenvalue }) => (eigenvalue * length ** 2) / stress),
  };
}
