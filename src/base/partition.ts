/** Disjoint sets of numbers. Each set is named by its least member, and a number that was never joined is alone. */
export class Partition {
  private readonly parents = new Map<number, number>();

  find(member: number): number {
    let root = member;
    for (let parent; (parent = this.parents.get(root) ?? root) !== root;) root = parent;
    if (root !== member) this.parents.set(member, root);
    return root;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    this.parents.set(Math.max(first, second), Math.min(first, second));
  }
}
