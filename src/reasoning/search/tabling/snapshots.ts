/** Returning to states that backtracking has left. Snapshots form a tree, and share what they have in common. */
import type { Constraint, Meta } from '../../../language/lf/meta.js';
import type { Term } from '../../../language/lf/term.js';
import type { Unifier } from '../../../language/lf/unifier.js';

/** The unknowns that were solved after the `parent` was taken, and all the constraints that were waiting. */
export interface Snapshot {
  readonly parent: Snapshot | undefined;
  readonly depth: number;
  readonly metas: readonly Meta[];
  readonly values: readonly Term[];
  readonly constraints: readonly Constraint[];
}

/** A snapshot whose solutions are the unifier's trail up to `mark`. */
interface Placed {
  readonly snapshot: Snapshot;
  readonly mark: number;
}

export class Snapshots {
  /** The latest snapshot that the present state extends. */
  private latest: Placed | undefined = undefined;
  /** The path from the root to the snapshot that was last restored. This part of the trail holds solutions alone. */
  private readonly restored: Placed[] = [];

  constructor(private readonly unifier: Unifier) {}

  take(): Snapshot {
    const { unifier, latest } = this;
    const metas = unifier.solvedSince(latest?.mark ?? 0);
    const snapshot: Snapshot = {
      parent: latest?.snapshot,
      depth: latest ? latest.snapshot.depth + 1 : 0,
      metas,
      values: metas.map((meta) => meta.value!),
      constraints: unifier.hasConstraints ? unifier.unsolved() : [],
    };
    unifier.record(() => (this.latest = latest));
    this.latest = { snapshot, mark: unifier.mark() };
    return snapshot;
  }

  /** Undoes and redoes only the difference from the last call. False if the constraints turn out to be unsolvable. */
  restore(target: Snapshot): boolean {
    const { unifier, restored } = this;
    const missing: Snapshot[] = [];
    let shared: Snapshot | undefined = target;
    for (; shared && restored[shared.depth]?.snapshot !== shared; shared = shared.parent) missing.push(shared);
    restored.length = shared ? shared.depth + 1 : 0;
    unifier.undo(restored.at(-1)?.mark ?? 0);
    for (const snapshot of missing.reverse()) {
      snapshot.metas.forEach((meta, i) => unifier.bind(meta, snapshot.values[i]));
      restored.push({ snapshot, mark: unifier.mark() });
    }
    this.latest = restored.at(-1);
    return target.constraints.every(({ left, right, resume }) =>
      resume ? resume() && unifier.wake() : unifier.unify(left, right),
    );
  }
}
