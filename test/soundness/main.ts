/** The long run: `npm run soundness -- [--count N] [--seed FIRST] [--sorts | --circular] [--without FEATURE]… [--print]`. */
import { parseArgs } from 'node:util';
import { Campaign, describeFailure } from './campaign.js';
import { sourceOf } from './development.js';
import { CIRCULAR_FEATURES, FEATURES } from './features/index.js';
import { loadExtensions } from './product.js';
import { generate as generatePlain } from './generate.js';
import { generateSorted, SORT_FEATURES } from './sorts/generate.js';

const { values } = parseArgs({
  options: {
    count: { type: 'string', default: '10000' },
    seed: { type: 'string', default: '0' },
    without: { type: 'string', multiple: true, default: [] },
    sorts: { type: 'boolean', default: false },
    circular: { type: 'boolean', default: false },
    print: { type: 'boolean', default: false },
  },
});

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function wholeNumber(flag: 'count' | 'seed'): number {
  return /^\d+$/.test(values[flag])
    ? Number(values[flag])
    : refuse(`--${flag} takes a whole number, not ${values[flag]}`);
}

const [count, first] = [wholeNumber('count'), wholeNumber('seed')];
const [features, generate] = values.sorts
  ? [SORT_FEATURES, generateSorted]
  : [values.circular ? CIRCULAR_FEATURES : FEATURES, generatePlain];
if (values.sorts && values.circular) refuse('--sorts and --circular exclude each other');
if (values.sorts || values.circular) await loadExtensions();
for (const name of values.without)
  if (!features.some((feature) => feature.name === name)) refuse(`--without names ${name}, which is no feature`);
const campaign = new Campaign(
  features.filter(({ name }) => !values.without.includes(name)),
  generate,
);

for (let seed = first; values.print && seed < first + count; seed++)
  console.log(`% seed ${seed}\n${sourceOf(generate(seed, campaign.features))}`);
campaign.run(first, count, (failure) => console.log(describeFailure(failure)));
const { user, system } = process.cpuUsage();
console.log(campaign.report());
console.log(
  `${count} developments from seed ${first}, in ${Math.round((user + system) / 1e6)} s of CPU: ${campaign.failures.length} failed.`,
);
process.exitCode = campaign.failures.length > 0 ? 1 : 0;
