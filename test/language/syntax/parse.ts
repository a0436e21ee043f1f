import { Problem } from '../../../src/language/diagnostics/problem.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Parser } from '../../../src/language/syntax/parser.js';

/** Reads a whole text, obeying its fixity declarations and recovering from errors. */
export function parse(text) {
  const source = new Source('test.elf', text);
  const fixities = new Map();
  const parser = new Parser(source, (name) => fixities.get(name));
  const [declarations, problems] = [[], []];
  for (let rounds = 0; rounds <= text.length + 1; rounds++) {
    try {
      const declaration = parser.next();
      if (!declaration) return { declarations, problems, warnings: parser.warnings };
      declarations.push(declaration);
      if (declaration.kind === 'fixity') fixities.set(declaration.name.name, declaration.fixity);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      problems.push(error);
      parser.recover();
    }
  }
  throw new Error('the parser makes no progress');
}

/** Fully parenthesised, with operators first. */
export function show(term) {
  const binding = ({ name = '_', type }) => (type ? `${name}:${show(type)}` : name);
  switch (term.kind) {
    case 'identifier':
      return term.name;
    case 'type':
      return 'type';
    case 'hole':
      return '_';
    case 'apply':
      return `(${[term.head, ...term.args].map(show).join(' ')})`;
    case 'arrow':
      return `(${show(term.domain)} -> ${show(term.codomain)})`;
    case 'pi':
      return `({${binding(term.binding)}} ${show(term.body)})`;
    case 'lambda':
      return `([${binding(term.binding)}] ${show(term.body)})`;
    default:
      return `(${show(term.term)} : ${show(term.type)})`;
  }
}
