/** From what the analyses keep of a sorted theorem back to what its source states. */
import type { Constant } from '../../language/lf/constant.js';
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { SortFamily } from './sort.js';
import { Judgment, judgmentOf } from './totality/judgments.js';
import type { TranslatedBlock } from './translation/blocks.js';
import { Claim } from './translation/statements.js';

export function sortOfJudgment(family: Constant): SortFamily | undefined {
  return family instanceof Judgment ? family.sort : undefined;
}

/** The theorem of a conjunct as one about the sort's judgment, in the source's world. Any other stays as it is. */
export function untranslated(theorem: TotalityTheorem): TotalityTheorem {
  if (!(theorem.family instanceof Claim)) return theorem;
  const family = judgmentOf(theorem.family.sort);
  const world = (theorem.world as readonly TranslatedBlock[]).map(({ source }) => source);
  return { ...theorem, family, mode: theorem.mode.slice(0, family.binders.length), world };
}
