/** Recognises some false theorems, from the JSON of a well-typed signature and with none of the kernel's code. */
const [PI, CONSTANT] = [1, 3];

/** The numbers of theorems that are certainly false. It argues in the empty context, which every world has. */
export function falseTheorems({ terms, constants, groups }): number[] {
  function parts(type) {
    const domains = [];
    for (; terms[type][0] === PI; type = terms[type][2]) domains.push(terms[type][1]);
    const [tag, head, ...indices] = terms[type];
    return { domains, family: tag === CONSTANT ? head : undefined, indices };
  }
  const objects = constants.map(({ type }) => parts(type)).filter(({ family }) => family !== undefined);
  const open = [...constants.keys()].filter((index) => constants[index].open);

  /** The least set of families, from the open ones on, to which no constant that `fires` adds one. */
  function closure(start, fires) {
    const families = new Set(start);
    for (let size = -1; size < families.size;) {
      size = families.size;
      for (const object of objects) if (fires(object, families)) families.add(object.family);
    }
    return families;
  }

  // Without indices, a type is a formula. If all constants are true under a valuation, so is every type with a term.
  const holds = ({ domains, family }, truths) =>
    truths.has(family) || domains.some((domain) => !holds(parts(domain), truths));
  const truths = closure(open, (object, sofar) => !holds(object, sofar));

  // A function into a family without indices can ignore its arguments, or return one of them.
  const hasTerm = ({ domains, family, indices }, inhabited) =>
    indices.length === 0 &&
    (inhabited.has(family) || domains.some((domain) => terms[domain][0] === CONSTANT && terms[domain][1] === family));
  const inhabited = closure(open, ({ domains }, sofar) => domains.every((domain) => hasTerm(parts(domain), sofar)));

  return groups.flat().flatMap(({ claim, family, modes }, number) => {
    if (claim !== 'total') return [];
    const args = parts(constants[family].type).domains.map(parts);
    const hasInputs = args.every((arg, at) => modes[at] !== '+' || hasTerm(arg, inhabited));
    const lacksOutputs = !truths.has(family) || args.some((arg, at) => modes[at] !== '+' && !holds(arg, truths));
    return hasInputs && lacksOutputs ? [number] : [];
  });
}
