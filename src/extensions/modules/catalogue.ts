/** The signatures, views and structures of a development, by name. */
import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import { suggestionsFor } from '../../language/diagnostics/spelling.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Journal } from '../../language/lf/journal.js';
import { withoutSignature } from '../../language/lf/scope.js';
import type { Name } from '../../language/syntax/surface.js';
import type { Module } from './module.js';
import type { Morphism } from './morphism.js';

export interface Structure {
  readonly sort: 'structure';
  readonly morphism: Morphism;
  /** The constant that it declared for one of its domain's own. */
  copyOf(constant: Constant): Constant;
  /** What `name` is within it. Nested structures are many, so each is made when it is first named. */
  inner(name: string): Listed | undefined;
  readonly span: Span;
}

export type Listed =
  | Structure
  | { readonly sort: 'signature'; readonly module: Module; readonly span: Span }
  | { readonly sort: 'view'; readonly morphism: Morphism; readonly span: Span }
  | { readonly sort: 'failed'; readonly span: Span };

type Sort = Exclude<Listed['sort'], 'failed'>;

export class Catalogue {
  /** By full name, without what lies within structures. */
  readonly listed = new Map<string, Listed>();

  constructor(private readonly journal: Journal) {}

  get(fullName: string): Listed | undefined {
    const dot = fullName.indexOf('.', fullName.length - withoutSignature(fullName).length);
    if (dot < 0) return this.listed.get(fullName);
    const outermost = this.listed.get(fullName.slice(0, dot));
    return outermost?.sort === 'structure' ? outermost.inner(fullName.slice(dot + 1)) : undefined;
  }

  /** Everything by full name, each structure before those within it. */
  all(): [string, Listed][] {
    const all: [string, Listed][] = [];
    const visit = (listed: Listed | undefined, fullName: string): void => {
      if (listed) all.push([fullName, listed]);
      if (listed?.sort !== 'structure') return;
      for (const name of listed.morphism.domain.structureNames) visit(listed.inner(name), `${fullName}.${name}`);
    };
    this.listed.forEach(visit);
    return all;
  }

  has(name: string, holder: Module): boolean {
    return this.listed.has(holder.prefix + name);
  }

  requireNew(name: Name, holder: Module, source: Source): void {
    const earlier = this.listed.get(holder.prefix + name.name);
    if (!earlier) return;
    throw new Problem('module/duplicate', `there is a module named ${name.name} already`, source.span(name), {
      notes: ['Unlike a constant, a signature, view or structure cannot be shadowed.'],
      related: [{ message: 'it is declared here', span: earlier.span }],
    });
  }

  add(name: string, holder: Module, listed: Listed): void {
    const { journal } = this;
    journal.put(this.listed, holder.prefix + name, listed);
    if (listed.sort !== 'structure' && listed.sort !== 'failed') return;
    const within = listed.sort === 'structure' ? listed.morphism.domain.structureCount : 0;
    journal.add(holder.structureNames, name);
    journal.set(holder, 'structureCount', holder.structureCount + 1 + within);
  }

  /** What `name` means in `place`. In `S..s`, the signature need not be visible there. */
  find(name: string, place: Module, sorts: readonly Sort[]): Listed | undefined {
    const isDeclared = (fullName: string): boolean => {
      const sort = this.get(fullName)?.sort;
      return sort === 'failed' || sorts.some((wanted) => wanted === sort);
    };
    const inside = (holder: string, rest: string): Listed | undefined => {
      const found = this.find(holder, place, ['signature']);
      if (found?.sort !== 'signature') return found;
      return this.get(found.module.scope.exported(rest, isDeclared) ?? '');
    };
    if (name.includes('..')) return inside(name.slice(0, name.indexOf('..')), withoutSignature(name));
    const found = this.get(place.scope.resolve(name, isDeclared) ?? '');
    const dot = name.lastIndexOf('.');
    if (found || dot < 0) return found;
    if (sorts.includes('signature')) return inside(name.slice(0, dot), name.slice(dot + 1));
    const holder = this.find(name.slice(0, dot), place, sorts);
    return holder?.sort === 'failed' ? holder : undefined;
  }

  resolve<Wanted extends Sort>(
    name: Name,
    place: Module,
    sorts: readonly Wanted[],
    source: Source,
  ): Listed & { sort: Wanted } {
    const found = this.find(name.name, place, sorts);
    if (found?.sort === 'failed') throw new Blocked();
    if (found) return found as Listed & { sort: Wanted };
    const wanted = sorts.join(' or ');
    const other = this.find(name.name, place, ['signature', 'view', 'structure']);
    if (other?.sort === 'failed') throw new Blocked();
    const span = source.span(name);
    if (other)
      throw new Problem('name/wrong-sort', `${name.name} is a ${other.sort}, but a ${wanted} is needed here`, span);
    const known = this.all()
      .map(([fullName]) => withoutSignature(fullName))
      .filter((key) => this.find(key, place, sorts));
    const where = place.outer && wanted !== 'signature' ? ` in ${place.name}` : '';
    throw new Problem('name/undeclared', `there is no ${wanted} named ${name.name}${where}`, span, {
      notes: suggestionsFor(name.name, known),
    });
  }

  /** A signature that is closed. */
  signature(name: Name, place: Module, source: Source): Module {
    const { module, span } = this.resolve(name, place, ['signature'], source);
    if (module.isClosed) return module;
    throw new Problem('module/cycle', `${name.name} cannot be used before its closing brace`, source.span(name), {
      related: [{ message: 'it is opened here', span }],
    });
  }
}
