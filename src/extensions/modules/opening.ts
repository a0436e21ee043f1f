/** `%open`: further names for what an include or a structure has. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { lastPart } from '../../language/lf/scope.js';
import type { Name, Opening } from '../../language/syntax/surface.js';
import type { Structure } from './catalogue.js';
import type { Modules } from './modules.js';

export interface Opened {
  readonly title: string;
  /** The full name of one of its names. */
  resolve(name: string, isDeclared: (fullName: string) => boolean): string | undefined;
}

export function newNameOf({ name, alias }: Opening): Name {
  return alias ?? { ...name, name: lastPart(name.name) };
}

/** All that is named through the structure is named through `name` too. */
function openStructure(structure: Structure, fullName: string, name: Name, source: Source, modules: Modules): void {
  const { catalogue, current, signature } = modules;
  const { names } = structure.morphism.domain;
  catalogue.requireNew(name, current, source);
  catalogue.add(name.name, current, structure);
  for (const inner of names) {
    const meaning = signature.lookUpFull(`${fullName}.${inner}`);
    if (meaning) signature.bind(`${name.name}.${inner}`, meaning);
  }
}

export function openNames(openings: readonly Opening[], opened: Opened, source: Source, modules: Modules): void {
  const { catalogue, signature } = modules;
  for (const opening of openings) {
    const { name } = opening;
    const fullName = opened.resolve(name.name, (full) => modules.isNamed(full));
    if (fullName === undefined)
      throw new Problem('name/undeclared', `${opened.title} has nothing named ${name.name}`, source.span(name));
    const [meaning, listed] = [signature.lookUpFull(fullName), catalogue.get(fullName)];
    if (meaning) signature.bind(newNameOf(opening).name, meaning);
    else if (listed?.sort === 'structure') openStructure(listed, fullName, newNameOf(opening), source, modules);
  }
}
