import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { openQuery } from '../../../src/pipeline/queries.js';

export const PLUS = `nat : type. z : nat. s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
`;

export const TYPING = `tp : type. o : tp. arr : tp -> tp -> tp.
tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
of : tm -> tp -> type.
of/lam : of (lam M) (arr A B) <- ({x} of x A -> of (M x) B).
of/app : of (app M N) B <- of M (arr A B) <- of N A.
`;

export function load(text) {
  let output = '';
  const development = new Development({ output: (printed) => (output += printed) });
  development.load(new Source('test.elf', text));
  return { development, output, codes: development.diagnostics.map(({ code }) => code) };
}

export function open(program, goal, options) {
  const { development } = load(program);
  if (development.diagnostics.length > 0) throw new Error(development.diagnostics[0].message);
  const source = new Source('goal', goal);
  return openQuery(development, development.parser(source).wholeQuery(), source, options);
}

/** Each solution on one line, such as `X = z, Y = s z`. Variables that are left open are not shown. */
export function answers(program, goal, { limit = 50, ...options } = {}) {
  const solutions = open(program, goal, options);
  const lines = [];
  while (lines.length < limit && solutions.next()) {
    const { variables, proof, constraints } = solutions.answer();
    const assignments = [...variables, ...(proof ? [proof] : [])].filter(({ name, value }) => name !== value);
    const parts = assignments.map(({ name, value }) => `${name} = ${value}`);
    lines.push([...parts, ...constraints.map((constraint) => `provided ${constraint}`)].join(', '));
  }
  return lines;
}

/** Each solution as a definition, so that reconstruction can check it afresh. `goal` names its proof. */
export function proofsAsDefinitions(program, goal, options) {
  const solutions = open(program, goal, options);
  const definitions = [];
  while (solutions.next()) definitions.push(`%abbrev _ : ${solutions.goalText()} = ${solutions.answer().proof.value}.`);
  return definitions;
}
