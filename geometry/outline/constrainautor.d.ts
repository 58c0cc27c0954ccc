// The package gives its source as its types, which this project's settings do not accept. tsconfig.json points here.
export default class Constrainautor {
  /** Flips edges of the triangulation, in place, until it has the given ones. */
  constructor(triangulation: { triangles: Uint32Array; halfedges: Int32Array }, edges: readonly (readonly number[])[]);
  delaunify(deep: boolean): this;
}
