/** The first phase of reconstruction: resolves names, and infers simple types by first-order unification. */
import { Problem } from '../diagnostics/problem.js';
import type { Range, Source } from '../diagnostics/source.js';
import { blanks } from '../lf/arrays.js';
import type { Constant } from '../lf/constant.js';
import { Printer } from '../lf/printer.js';
import type { Signature } from '../lf/signature.js';
import {
  printSimple,
  Simple,
  SIMPLE_KIND,
  SIMPLE_TYPE,
  simpleArrow,
  simpleTarget,
  SimpleType,
  simpleTypeOf,
  solved,
  unifySimple,
} from '../lf/simple-type.js';
import type { Binding, Expression, Identifier } from '../syntax/surface.js';
import { type BoundVariable, denotation, type Draft, type FreeVariable } from './draft.js';
import { subjectAt } from './mismatch.js';

export function unknownSimple(): SimpleType {
  return new SimpleType(Simple.Unknown);
}

/** What a term with this classifier is. */
function level(classifier: SimpleType): string {
  const { form } = simpleTarget(classifier);
  if (form === Simple.Kind) return 'a kind';
  if (form !== Simple.Type) return 'an object';
  return solved(classifier).form === Simple.Type ? 'a type' : 'a type family';
}

/** Sees each name, with its binder if it is a bound variable, and may give it another meaning. */
export type Rereading = (identifier: Identifier, binder: Range | undefined) => Constant | undefined;

export class Approximation {
  readonly freeVariables = new Map<string, FreeVariable>();
  private readonly scope = new Map<string, BoundVariable | undefined>();
  /** The names in `scope` that are bound here, outermost first. */
  private readonly boundNames: string[] = [];
  private depth = 0;

  constructor(
    private readonly signature: Signature,
    private readonly source: Source,
    private readonly rereading?: Rereading,
  ) {}

  type(expression: Expression): Draft {
    return this.classifierAs(expression, SIMPLE_TYPE);
  }

  typeOrKind(expression: Expression): Draft {
    return this.classifierAs(expression, unknownSimple());
  }

  /** An object or family whose classifier erases to `expected`. */
  term(expression: Expression, expected: SimpleType): Draft {
    const range: Range = expression;
    switch (expression.kind) {
      case 'identifier':
      case 'apply':
        return this.application(expression, expected);
      case 'hole':
        return { kind: 'hole', range, classifier: expected, denotes: unknownSimple() };
      case 'type':
        this.expect(SIMPLE_KIND, expected, range);
        return { kind: 'type', range };
      case 'arrow': {
        const domain = this.type(expression.domain);
        return { kind: 'arrow', range, domain, codomain: this.classifierAs(expression.codomain, expected, range) };
      }
      case 'pi':
      case 'lambda':
        return this.binder(expression.kind, expression.binding, expression.body, expected, range);
      case 'ascription': {
        const type = this.typeOrKind(expression.type);
        this.expect(denotation(type)!, expected, range);
        return { kind: 'ascription', range, term: this.term(expression.term, expected), type };
      }
      case 'sorted':
        throw this.misplacedSort(range);
    }
  }

  private misplacedSort(range: Range): Problem {
    return new Problem('sort/misplaced', 'a variable cannot be given a sort here', this.source.span(range), {
      notes: ['That is possible in the sort of a constant, a class, a %block and a goal, once a sort is declared.'],
    });
  }

  /** A type or kind. `whole` is the function type that it ends, if any. */
  private classifierAs(expression: Expression, expected: SimpleType, whole?: Range): Draft {
    const wanted = solved(expected);
    if (wanted.form === Simple.Family || wanted.form === Simple.Arrow)
      this.expect(SIMPLE_TYPE, wanted, whole ?? expression);
    const draft = this.term(expression, wanted);
    const found = solved(wanted);
    if (found.form === Simple.Unknown) found.value = SIMPLE_TYPE;
    else if (found.form !== Simple.Kind) this.expect(found, SIMPLE_TYPE, expression);
    if (draft.kind !== 'arrow' && draft.kind !== 'pi' && !denotation(draft)) {
      throw new Problem(
        'type/wrong-level',
        'a type is needed here, and a variable can only stand for an object',
        this.source.span(expression),
      );
    }
    return draft;
  }

  private binder(kind: 'pi' | 'lambda', binding: Binding, body: Expression, expected: SimpleType, range: Range): Draft {
    const { name } = binding;
    if (binding.sort) throw this.misplacedSort(binding);
    const annotation = binding.type && this.type(binding.type);
    const simple = annotation ? denotation(annotation)! : unknownSimple();
    const variable: BoundVariable = { name, range: binding, level: this.depth++, simple, annotation };
    const shadowed = name === undefined ? undefined : this.scope.get(name);
    if (name !== undefined) this.scope.set(name, variable);
    const isNewName = name !== undefined && !shadowed;
    if (isNewName) this.boundNames.push(name);
    const inside =
      kind === 'pi'
        ? this.classifierAs(body, expected, range)
        : this.term(body, this.codomain(simple, expected, range));
    if (isNewName) this.boundNames.pop();
    if (name !== undefined) this.scope.set(name, shadowed);
    this.depth--;
    return { kind, range, variable, body: inside };
  }

  private codomain(domain: SimpleType, expected: SimpleType, range: Range): SimpleType {
    const codomain = unknownSimple();
    this.expect(simpleArrow(domain, codomain), expected, range);
    return codomain;
  }

  private application(expression: Expression & { kind: 'identifier' | 'apply' }, expected: SimpleType): Draft {
    const written = expression.kind === 'apply' ? expression.head : expression;
    let head: Draft;
    let type: SimpleType;
    if (written.kind === 'identifier') {
      const named = this.identifier(written);
      type = named.kind === 'constant' ? simpleTypeOf(named.constant) : named.variable.simple;
      head = named;
    } else head = this.term(written, (type = unknownSimple()));
    if (expression.kind === 'identifier') {
      this.expect(type, expected, expression);
      return head;
    }
    const args = blanks<Draft>(expression.args.length);
    for (let position = 0; position < args.length; position++) {
      const arg = expression.args[position];
      type = solved(type);
      if (type.form === Simple.Unknown) type = type.value = simpleArrow(unknownSimple(), unknownSimple());
      if (type.form !== Simple.Arrow) throw this.tooManyArguments(written, head, arg, position);
      args[position] = this.term(arg, type.domain!);
      type = type.codomain!;
    }
    this.expect(type, expected, expression);
    return { kind: 'apply', range: expression, head, args };
  }

  private identifier(identifier: Identifier): Draft & { kind: 'constant' | 'bound' | 'free' } {
    const { name } = identifier;
    const bound = this.depth > 0 ? this.scope.get(name) : undefined;
    const other = this.rereading?.(identifier, bound?.range);
    if (other) return { kind: 'constant', range: identifier, constant: other };
    if (bound) return { kind: 'bound', range: identifier, variable: bound };
    let free = identifier.upperCase ? this.freeVariables.get(name) : undefined;
    if (!free && identifier.upperCase && !this.signature.lookUp(name)) {
      this.freeVariables.set(name, (free = { name, range: identifier, simple: unknownSimple(), exact: undefined }));
    }
    if (free) return { kind: 'free', range: identifier, variable: free };
    return {
      kind: 'constant',
      range: identifier,
      constant: this.signature.resolveConstant(identifier, this.source, this.boundNames),
    };
  }

  private expect(found: SimpleType, expected: SimpleType, range: Range): void {
    if (!unifySimple(found, expected)) throw this.mismatch(found, expected, range);
  }

  private mismatch(found: SimpleType, expected: SimpleType, range: Range): Problem {
    const span = this.source.span(range);
    const subject = subjectAt(range, this.source);
    const missing = missingArguments(found, expected);
    if (missing > 0) {
      const message = `${subject} needs ${missing} more argument${missing === 1 ? '' : 's'}`;
      return new Problem('type/mismatch', message, span, {
        notes: [`Expected: ${printSimple(expected)}\nFound:    ${printSimple(found)}`],
      });
    }
    if (level(found) !== level(expected)) {
      return new Problem(
        'type/wrong-level',
        `${subject} is ${level(found)}, but ${level(expected)} is needed here`,
        span,
      );
    }
    const [shownFound, shownExpected] = [printSimple(found), printSimple(expected)];
    const circular = [found, expected].some((type) => simpleTarget(type).form === Simple.Unknown);
    const notes = [`Expected: ${shownExpected}\nFound:    ${shownFound}`];
    if (shownFound === shownExpected && !circular)
      notes.push('These are different families with one name: the later declaration shadows the earlier.');
    return new Problem('type/mismatch', `${subject} has the wrong type`, span, { notes });
  }

  private tooManyArguments(written: Expression, head: Draft, arg: Expression, taken: number): Problem {
    const name = written.kind === 'identifier' ? written.name : 'this function';
    const message = `${name} takes ${taken === 0 ? 'no' : taken} argument${taken === 1 ? '' : 's'}, so this one is too many`;
    const isDeclared = head.kind === 'constant' && !head.constant.value;
    const notes = isDeclared ? [`Its declaration is ${Printer.declaration(this.signature, head.constant)}`] : [];
    return new Problem('type/mismatch', message, this.source.span(arg), { notes });
  }
}

/** How many arguments would turn `found` into the atomic `expected`; 0 if none would. */
function missingArguments(found: SimpleType, expected: SimpleType): number {
  const [target, wanted] = [simpleTarget(found), solved(expected)];
  if (target.form !== wanted.form || target.family !== wanted.family) return 0;
  let count = 0;
  for (let type = solved(found); type.codomain; type = solved(type.codomain)) count++;
  return count;
}
