/** `%view`. It declares no constant, and carries no theorem. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { withoutSignature } from '../../language/lf/scope.js';
import type { DeclarationOf } from '../../language/syntax/surface.js';
import { Mapping } from './mapping.js';
import type { Modules } from './modules.js';

const MOST_NAMED = 8;

export function declareView(declaration: DeclarationOf<'view'>, span: Span, modules: Modules): void {
  const { catalogue, top } = modules;
  const { label, assignments, isImplicit } = declaration;
  const { source } = span;
  modules.requireTopLevel('%view');
  catalogue.requireNew(label, top, source);
  const domain = catalogue.signature(declaration.domain, top, source);
  const codomain = catalogue.signature(declaration.codomain, top, source);
  const morphism = new Mapping(domain, codomain, span, codomain.scope, modules);
  morphism.read(assignments, declaration.domain);

  const missing = domain.constants.filter((constant) => !constant.value && !morphism.isAssigned(constant));
  if (missing.length > 0) {
    const names = missing.slice(0, MOST_NAMED).map(({ name }) => withoutSignature(name));
    const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '';
    throw new Problem(
      'module/assignment',
      `${label.name} gives no value to ${names.join(', ')}${more}`,
      source.span(label),
      {
        notes: [`A view assigns every constant of ${domain.name} that is not defined.`],
      },
    );
  }
  for (const constant of domain.constants)
    if (morphism.isAssigned(constant)) morphism.setImage(constant, morphism.valued(constant).value!);
  morphism.finish();
  catalogue.add(label.name, top, { sort: 'view', morphism, span });
  if (isImplicit) modules.implicits.add(morphism, source.span(label));
}
