/** Recognises some false theorems and some true claims, from the JSON of a well-typed signature. No kernel code. */
const [PI, CONSTANT] = [1, 3];

function partsOf(terms, type) {
  const domains = [];
  for (; terms[type][0] === PI; type = terms[type][2]) domains.push(partsOf(terms, terms[type][1]));
  const [tag, head, ...indices] = terms[type];
  return { domains, family: tag === CONSTANT ? head : undefined, indices };
}

/** What is certain of a type in every context that consists of `blocks`. */
function judge({ version, terms }, constants, blocks = []) {
  const parts = (type) => partsOf(terms, type);
  const constructors = constants.filter(({ body }) => version < 2 || body === undefined);
  const objects = constructors.map(({ type }) => parts(type)).filter(({ family }) => family !== undefined);
  // A cycle passes a constructor of a cotype, so any cotype that has one is taken to have terms.
  const cotypes = objects.map(({ family }) => family).filter((family) => version > 1 && constants[family]?.cotype);
  const open = [...constants.keys()].filter((index) => constants[index].open);
  const entries = blocks.flatMap(({ some, entries }) =>
    entries.map(parts).map((entry) => ({ ...entry, domains: [...some.map(parts), ...entry.domains] })),
  );

  /** The least set of families, from `start` on, to which none of `rules` that `fires` adds one. */
  function closure(start, rules, fires) {
    const families = new Set(start);
    for (let size = -1; size < families.size;) {
      size = families.size;
      for (const rule of rules) if (fires(rule, families)) families.add(rule.family);
    }
    return families;
  }

  // Without indices, a type is a formula. If all constants are true under a valuation, so is every type with a term.
  const holds = ({ domains, family }, truths) => truths.has(family) || domains.some((domain) => !holds(domain, truths));
  const truths = closure([...open, ...cotypes], [...objects, ...entries], (rule, sofar) => !holds(rule, sofar));

  // A function into a family without indices can ignore its arguments, or return one of them.
  const hasTerm = ({ domains, family, indices }, inhabited) =>
    indices.length === 0 &&
    (inhabited.has(family) || domains.some((domain) => domain.domains.length === 0 && domain.family === family));
  const hasLoop = (cotype) =>
    objects.some(
      ({ domains, family, indices }) =>
        family === cotype && indices.length === 0 && domains.every((domain) => hasTerm(domain, new Set([cotype]))),
    );
  const inhabited = closure([...open, ...cotypes.filter(hasLoop)], objects, ({ domains }, sofar) =>
    domains.every((domain) => hasTerm(domain, sofar)),
  );

  return { isEmpty: (type) => !holds(type, truths), isInhabited: (type) => hasTerm(type, inhabited) };
}

/** The numbers of theorems that are certainly false. It argues in the empty context, which every world has. */
export function falseTheorems(file): number[] {
  const { terms, constants, groups } = file;
  const { isEmpty, isInhabited } = judge(file, constants);
  return groups.flat().flatMap(({ claim, family, modes }, number) => {
    if (claim !== 'total') return [];
    const args = partsOf(terms, constants[family].type).domains;
    const hasInputs = args.every((arg, at) => modes[at] !== '+' || isInhabited(arg));
    const lacksOutputs = isEmpty({ domains: [], family }) || args.some((arg, at) => modes[at] !== '+' && isEmpty(arg));
    return hasInputs && lacksOutputs ? [number] : [];
  });
}

/** Whether the claim of the refutation is certainly true of the constants before its parameters. */
export function refutesTruth(file): boolean {
  const { terms, constants, blocks, refutation } = file;
  if (!constants[refutation?.family]) return false;
  const { family, modes, world, firstParameter, lacks } = refutation;
  const ownBlocks = world.flatMap((block) => blocks[block] ?? []);
  const { isEmpty, isInhabited } = judge(file, constants.slice(0, firstParameter), ownBlocks);
  const args = partsOf(terms, constants[family].type).domains;
  const hasDerivation = lacks === 'outputs' || isInhabited({ domains: [], family, indices: args });
  const hasOutputs = args.every((arg, at) => modes[at] === '+' || isInhabited(arg));
  return (hasDerivation && hasOutputs) || args.some((arg, at) => modes[at] === '+' && isEmpty(arg));
}
