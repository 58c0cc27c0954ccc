// From the problem's list of interfaces to the laws of each interface.
import { type Contact, swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { Layout } from "../../geometry/layout.ts";
import { findPatches } from "../../geometry/patch-names.ts";
import type { Segment } from "../../geometry/sides.ts";
import { InputError, type KeyPath } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { type Action, type Condition, LOAD, OVERLAP } from "../conditions/condition.ts";
import { isExact, type Site } from "../conditions/kind.ts";
import { LAWS } from "../conditions/kinds.ts";
import { Scope } from "../expression/scope.ts";
import { fromInside } from "../expression/switches.ts";
import type { InterfaceData, InterfaceLaw } from "../mortar/interface.ts";
import type { InterfaceEntry } from "../problem/types.ts";
import type { SideData } from "../quadrature/side-data.ts";
import { IMPLIED } from "../terms/term.ts";
import { readKeys } from "./entries.ts";
import type { CompiledPhysics } from "./physics.ts";
import { sideCompiler } from "./side-data.ts";

/** The laws by either stretch of their interface, and what they put in as conditions on both. */
export function compileLaws(
  entries: readonly InterfaceEntry[],
  layout: Layout,
  physics: CompiledPhysics,
  scope: Scope,
  warnings: string[],
): { laws: InterfaceData["laws"]; loads: Condition[] } {
  const { tolerance } = layout;
  const compile = sideCompiler(layout, scope, warnings);
  const laws = new Map<Segment, InterfaceLaw>();
  const loads: Condition[] = [];
  for (const [entry, { between: names, ...keys }] of entries.entries()) {
    const path = ["interfaces", entry] as const;
    const [exact] = Object.entries(keys).find(([, value]) => [value].flat().some(isExact)) ?? [];
    if (exact)
      throw new InputError('cannot be "exact" on an interface; give its expression', { path: [...path, exact] });
    const statements = readKeys(LAWS, keys, path, physics, scope);
    const contacts = contactsBetween(layout, names, [...path, "between"]);
    for (const { key, action, components, data, checks } of statements) {
      const parts = contacts.flatMap((contact) => {
        const { first, second } = contact;
        const earlier = laws.get(first)?.keys ?? [];
        if (earlier.includes(key))
          throw new InputError(
            `is given a second time for the interface of ${first.side.label} and ${second.side.label}; keep one`,
            { path: [...path, key] },
          );
        // The two touch only over the lesser thickness. The second is read from its own side.
        const measures = [first, second].map(({ side }, k) =>
          fromInside(scope, physics.forms[side.patch].measure, k === 0 ? tolerance : -tolerance),
        );
        const area = measures[0] === measures[1] ? measures[0] : scope.algebra.apply("min", ...measures);
        const weight = scope.algebra.product(area, scope.expr(action === LOAD ? 0.5 : 1));
        const onFirst = compile(first, data(first.side.patch, NO_SITE), action.isPerArea ? weight : undefined, checks);
        const both = [onFirst, mirrored(onFirst, contact)];
        [first, second].forEach((stretch, k) =>
          laws.set(stretch, { ...laws.get(stretch), keys: [...earlier, key], ...roleOf(action, both[k]) }),
        );
        return both;
      });
      if (action === LOAD) loads.push({ entry: IMPLIED, key, action, components, parts, points: [] });
    }
  }
  return { laws, loads };
}

/** A law's data are those of each point, and cannot depend on its interfaces as a whole. */
const NO_SITE: Site = {
  stretches: [],
  points: 0,
  integrate: () => {
    throw new Error("a law has no site to integrate over");
  },
  warn: () => {},
};

function roleOf(action: Action, data: SideData): Partial<InterfaceLaw> {
  if (action.axes) return { stiffness: { ...data, axes: action.axes } };
  if (action === LOAD) return { load: data };
  if (action === OVERLAP) return { overlap: data };
  throw new Error("the action of a law must be LOAD, OVERLAP or resisting");
}

/** The interfaces between two patches or regions, each with the first of those as its first side. */
function contactsBetween({ patches, interfaces }: Layout, names: readonly string[], path: KeyPath): Contact[] {
  const [first, second] = names.map((name, k) => new Set(findPatches(patches, name, [...path, k])));
  const shared = [...first].find((patch) => second.has(patch));
  if (shared !== undefined)
    throw new InputError(`should name two different things, but both hold patch ${quote(patches[shared].name)}`, {
      path,
    });
  const contacts = interfaces
    .flatMap((contact) => [contact, swapSides(contact)])
    .filter((contact) => first.has(contact.first.side.patch) && second.has(contact.second.side.patch));
  const pair = names.map(quote).join(" and ");
  if (contacts.length === 0)
    throw new InputError(`${pair} share no interface; "isomortar check" lists those that there are`, { path });
  if (contacts.some(({ period }) => period))
    throw new InputError(
      `${pair} also meet across periodic sides, which take no law; let the cell end inside one of them`,
      { path },
    );
  return contacts;
}

/** The data of a contact's first side, on its second. It is still given the first one's normal. */
function mirrored(onFirst: SideData, contact: Contact): SideData {
  const across = new Correspondence(contact);
  const flipped = (normal?: Float64Array): Float64Array | undefined => normal?.map((value) => -value);
  return {
    ...onFirst,
    ...contact.second,
    data: (at) => onFirst.data({ ...at, nx: flipped(at.nx), ny: flipped(at.ny) }),
    breaks: onFirst.breaks.map((t) => across.map(t)),
    switches: onFirst.switches.map((t) => across.map(t)),
  };
}
