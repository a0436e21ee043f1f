/** Every feature, in the order in which their hooks run. To add one, put it in the list that it belongs to. */
import type { Feature } from '../builder.js';
import { CIRCULAR } from './circular.js';
import { DATA } from './data.js';
import { DEEPER_SEARCH } from './deeper-search.js';
import { DEFINITIONS } from './definitions.js';
import { FAULTS } from './faults.js';
import { ORDER } from './order.js';
import { PROOF_STYLES } from './proof-styles.js';
import { REVISIONS } from './revisions.js';

export const FEATURES: readonly Feature[] = [
  ...DATA,
  ...PROOF_STYLES,
  ...DEEPER_SEARCH,
  ...ORDER,
  ...FAULTS,
  ...DEFINITIONS,
  ...REVISIONS,
];

/** The same with cotypes, and with the other data rarer. */
export const CIRCULAR_FEATURES: readonly Feature[] = [
  ...DATA.map((feature) => (feature.chance < 1 ? { ...feature, chance: feature.chance / 3 } : feature)),
  ...CIRCULAR,
  ...FEATURES.slice(DATA.length),
];
