/** Each case study, broken in several ways: the right error, in the right declaration, and no other. */
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Source } from '../../src/language/diagnostics/source.js';
import { Development } from '../../src/pipeline/development.js';
import { resolveSources, sourceReader } from '../../src/pipeline/files.js';
import { inProject } from '../totality/m2/certified.js';
import { nodeFiles } from '../../src/host/node/files.js';

const without = (clause) => [new RegExp(`^${clause} :[^]*?\\.$`, 'm'), ''];

function verified(study, file, [before, after]) {
  const development = new Development({ reader: sourceReader(nodeFiles, inProject('library')) });
  for (const { path, text } of resolveSources(nodeFiles, [inProject(`case-studies/${study}`)]).sources) {
    const isEdited = basename(path) === file;
    if (isEdited) expect(text).toMatch(before);
    development.load(new Source(path, isEdited ? text.replace(before, after) : text));
  }
  const named = (wanted) => development.theorems.filter(({ status }) => status === wanted).map(({ name }) => name);
  return { errors: development.diagnostics, failed: named('failed'), blocked: named('blocked') };
}

/** `at` starts the text that is blamed, and `says` is part of the notes. */
function breaking(study, cases) {
  describe(study, () => {
    test.each(cases)('$name', ({ file, edit, code, at, says, blocks }) => {
      const { errors, blocked } = verified(study, file, edit);
      expect(errors.map((error) => error.code)).toEqual([code]);
      const [{ span, notes }] = errors;
      expect(span.source.text.slice(span.start, span.start + at.length)).toBe(at);
      expect(notes.join('\n')).toContain(says);
      if (blocks) expect(blocked).toContain(blocks);
    });
  });
}

breaking('euclid', [
  {
    name: 'no clause for a zero divisor',
    file: 'gcd.elf',
    edit: without('gcd/finished'),
    code: 'coverage/missing-case',
    at: '%total N (gcd',
    says: 'gcd/zero : gcd M zero G.',
  },
  {
    name: 'no bound on the remainder',
    file: 'remainder.elf',
    edit: [/^%reduces R <= Max.*$/m, ''],
    code: 'termination/not-smaller',
    at: 'gcd (succ Max) R G',
    says: 'R is a result of remainder, which has no %reduces',
  },
  {
    name: 'a bound that is too strong',
    file: 'remainder.elf',
    edit: [/^%reduces R <= Max/m, '%reduces R < Max'],
    code: 'termination/reduction',
    at: 'remainder N Max R',
    says: 'It would need: R < Max',
    blocks: 'gcd',
  },
  {
    name: 'induction on the wrong argument',
    file: 'gcd.elf',
    edit: ['%total N (gcd _ N _)', '%total M (gcd M _ _)'],
    code: 'termination/not-smaller',
    at: 'gcd (succ Max) R G',
    says: 'This order works: %total N (gcd _ N _).',
  },
  {
    name: 'premises in the wrong order',
    file: 'remainder.elf',
    edit: [/<- (countdown N Max K)(\s+)<- (monus Max K R)/, '<- $3$2<- $1'],
    code: 'mode/input-not-ground',
    at: 'monus Max K R',
    says: 'Premises run from the conclusion outwards',
    blocks: 'gcd',
  },
]);

breaking('church-rosser', [
  {
    name: 'no case for a contracted redex',
    file: 'development.elf',
    edit: without('triangle/redex-contracted'),
    code: 'coverage/missing-case',
    at: '%total D (triangle',
    says: 'triangle/beta : triangle D (par-beta',
    blocks: 'church-rosser',
  },
  {
    name: 'no case for the substituted variable',
    file: 'parallel.elf',
    edit: without('par-subst/same-variable'),
    code: 'coverage/missing-case',
    at: '%total Open (par-subst',
    says: 'par-subst ([x] [v] par-var v) Plug',
    blocks: 'diamond',
  },
  {
    name: 'a lemma in too small a world',
    file: 'beta.elf',
    edit: ['%worlds (bare-variable) (steps-body', '%worlds () (steps-body'],
    code: 'world/not-subsumed',
    at: 'steps-body Body Ss',
    says: 'They would fit if the %worlds of steps-body listed the block',
    blocks: 'confluence',
  },
  {
    name: 'a variable without its hypothesis',
    file: 'parallel.elf',
    edit: ['par-refl x (par-var v) -> par-refl (M x)', 'par-refl (M x)'],
    code: 'world/violation',
    at: '{x} {v:variable x} par-refl (M x)',
    says: "The hypotheses lack the block's {r:par-refl x (par-var v)}.",
    blocks: 'step-to-par',
  },
  {
    name: 'induction on the derivation that does not shrink',
    file: 'diamond.elf',
    edit: ['%total Qs (strip _ Qs _ _)', '%total P (strip P _ _ _)'],
    code: 'termination/not-smaller',
    at: "strip P' Qs Qs' P''",
    says: 'This order works: %total Qs (strip _ Qs _ _).',
    blocks: 'pars-confluent',
  },
]);

breaking('type-safety', [
  {
    name: 'no preservation for recursion',
    file: 'preservation.elf',
    edit: without('preservation/fix'),
    code: 'coverage/missing-case',
    at: '%total St (preservation',
    says: 'preservation/fix : preservation step-fix (has-fix',
    blocks: 'safety',
  },
  {
    name: 'the wrong component of a pair',
    file: 'preservation.elf',
    edit: ['(has-first (has-pair H1 _)) H1', '(has-first (has-pair _ H2)) H2'],
    code: 'coverage/missing-case',
    at: '%total St (preservation',
    says: 'Reconstruction identified two of its variables',
    blocks: 'safety',
  },
  {
    name: 'a premise that expects a value',
    file: 'progress.elf',
    edit: [/progress H U(\s+)<- unstuck-inst S H U U'/, "progress H (finished V)$1<- unstuck-inst S H (finished V) U'"],
    code: 'coverage/output-not-covered',
    at: 'progress H (finished V)',
    says: 'It does not accept: progress H (running St)',
    blocks: 'safety',
  },
  {
    name: 'a lemma that is not checked',
    file: 'progress.elf',
    edit: ['%total {} (unstuck-pair _ _ _).', ''],
    code: 'totality/premise-not-total',
    at: 'unstuck-pair U1 U2 U',
    says: 'Check each lemma before it is used.',
    blocks: 'safety',
  },
  {
    name: 'a step that is added after the proofs',
    file: 'safety.elf',
    edit: [/^safety :/m, 'step-anywhere : step E star.\nsafety :'],
    code: 'freeze/extended',
    at: 'step-anywhere',
    says: 'Declare step-anywhere before them.',
  },
]);

breaking('cut-admissibility', [
  {
    name: 'no principal case for conjunction',
    file: 'cut.elf',
    edit: without('principal/and'),
    code: 'coverage/missing-case',
    at: '%total {(A B)',
    says: 'cut-introduced (A /\\ B) I ([g] and-left g',
    blocks: 'modus-ponens',
  },
  {
    name: 'the derivations before the formula',
    file: 'cut.elf',
    edit: ["%total {(A B) (D I) (E E')}", "%total {(D I) (E E') (A B)}"],
    code: 'termination/not-smaller',
    at: 'cut A ProofOfA D ProofOfB',
    says: 'This order works: %total {(A B) ',
    blocks: 'instantiate',
  },
  {
    name: 'a cut on the same formula',
    file: 'cut.elf',
    edit: ['  <- cut-introduced A I E F.', '  <- cut A (by-right I) E F.'],
    code: 'termination/not-smaller',
    at: 'cut A (by-right I) E F',
    says: 'No other order works for all the calls.',
    blocks: 'modus-ponens',
  },
  {
    name: 'no individuals in the world',
    file: 'cut.elf',
    edit: ['(an-assumption | an-individual | an-atom) (cut _', '(an-assumption | an-atom) (cut _'],
    code: 'world/violation',
    at: '{x} {a} cut A (D x a)',
    says: 'listed the block an-individual',
    blocks: 'cut',
  },
  {
    name: 'a result that is left open',
    file: 'cut.elf',
    edit: ['E (E G).', 'E F.'],
    code: 'mode/output-not-ground',
    at: 'cut A (identity G) E F',
    says: 'F occurs neither in an input',
    blocks: 'cut',
  },
]);

breaking('store', [
  {
    name: 'no case for a read',
    file: 'preservation.elf',
    edit: [/^- : preservation \(step-get[^]*?\.$/m, ''],
    code: 'coverage/missing-case',
    at: '%total St (preservation',
    says: 'store.lookup',
    blocks: 'safety',
  },
]);

test('references: preservation has no proof if a cell takes a value of any type', () => {
  const { errors, failed } = verified('references', 'typing.elf', [
    'has S E2 T -> has S (set',
    "has S E2 T' -> has S (set",
  ]);
  expect(failed).toEqual(['preservation', 'safety']);
  expect(errors[0].code).toBe('prover/no-proof');
});
