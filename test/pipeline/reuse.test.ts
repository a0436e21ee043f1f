import { describe, expect, test } from 'vitest';
import { nodeFiles } from '../../src/host/node/files.js';
import { nodeHost } from '../../src/host/node/host.js';
import { Problem } from '../../src/language/diagnostics/problem.js';
import { placeOf, Source } from '../../src/language/diagnostics/source.js';
import { Development } from '../../src/pipeline/development.js';
import { loadExtensions } from '../../src/pipeline/extensions.js';
import { resolveSources } from '../../src/pipeline/files.js';
import { IncrementalCheck } from '../../src/pipeline/incremental.js';
import { conclusion } from '../../src/services/live/conclusion.js';
import { sourceOf } from '../soundness/development.js';
import { CIRCULAR_FEATURES, FEATURES } from '../soundness/features/index.js';
import { generate } from '../soundness/generate.js';
import { editText, generator } from '../support/random-edits.js';

await loadExtensions();

const SEED = Number(process.env.SEED ?? 1);
const SCALE = Number(process.env.SCALE ?? 1);

/** An edit can make a search endless. Counting checkpoints stops it at the same point in both runs. */
function options(ran = []) {
  let left = 0;
  return {
    unsafe: true,
    onDeclaration({ source, start, end }) {
      ran.push(source.text.slice(start, end));
      left = /^%(query|solve|define|prove|establish)/.test(ran.at(-1)) ? 40 : Infinity;
    },
    checkpoint() {
      if (--left < 0) throw new Problem('limit/timeout', 'the search was stopped');
    },
  };
}

/** All that `verify --total --certificate` says, and the places that a later message could name. */
async function verdictOn(development) {
  const request = { paths: [], total: true, jobs: 1 };
  const channel = { host: nodeHost, log: () => undefined };
  const verdict = {
    ...(await conclusion({ check: { development } }, request, channel)),
    // A certificate is checked whole, so only the run without one shows what the kernel has kept.
    whole: await conclusion({ check: { development } }, { ...request, withCertificate: true }, channel),
    findings: development.diagnostics,
    constants: development.signature.constants.map(({ id, name, span, targetRange, binders }) => [
      [id, name, span],
      [targetRange, ...binders.map(({ range }) => range)].map((range) => [range?.start, range?.end]).join(' '),
    ]),
  };
  return JSON.parse(JSON.stringify(verdict, (_, value) => (value?.source instanceof Source ? placeOf(value) : value)));
}

class Trial {
  ran = [];
  check = new IncrementalCheck(options(this.ran));
  redone = 0;

  /** Checks `files` warm and cold, and returns the verdict that both give. */
  async compare(files, label = '') {
    const { check } = this;
    this.ran.length = 0;
    check.update(files);
    while (!check.isDone) this.redone += Number(check.advance().isRedone);
    const cold = new Development(options());
    for (const { path, text } of files) cold.load(new Source(path, text));
    const verdict = await verdictOn(check.development);
    expect(verdict, label).toEqual(await verdictOn(cold));
    return verdict;
  }

  async statuses(text) {
    const { result } = await this.compare([{ path: 'a.elf', text }]);
    return result.theorems.map(({ name, status }) => `${name} ${status}`);
  }
}

const declarationsOf = (text) => text.split(/(?<=\.[ \t]*\n)/);
const NAME = /[^\s:.()[\]{}%"<>=+-][^\s:.()[\]{}%"]*/g;

/** Mostly edits that leave the text readable, since those can keep a proof that has become wrong. */
function edit(files, pick) {
  const parts = files.map(({ text }) => declarationsOf(text));
  const [own, other] = [parts[pick(parts.length)], parts[pick(parts.length)]];
  const one = (items) => items[pick(items.length)];
  const at = pick(own.length);
  const name = () => one(own[Math.max(0, at - pick(4))].match(NAME) ?? ['z']);
  const rewrite = (pattern, replace) => {
    const match = one([...own[at].matchAll(pattern)]);
    if (match)
      own[at] = own[at].slice(0, match.index) + replace(match[0]) + own[at].slice(match.index + match[0].length);
  };
  const insert = (text) => own.splice(at, 0, `${text}\n`);
  one([
    () => own.splice(at, 1),
    () => insert(own[at]),
    () => insert(one(other)),
    () => own.splice(Math.max(0, at + pick(7) - 3), 0, ...own.splice(at, 1)),
    () => other.splice(pick(other.length), 0, ...own.splice(at, 1)),
    () => rewrite(/ /g, () => '\n  '),
    () => rewrite(/ /g, () => '  '),
    () => rewrite(NAME, name),
    () => rewrite(NAME, () => one(['_', 'New'])),
    () => rewrite(/<-[^<.]*/g, () => ''),
    () => rewrite(/ [+-](?=\w)/g, (sign) => (sign === ' +' ? ' -' : ' +')),
    () => rewrite(/ <=? /g, (relation) => (relation === ' < ' ? ' <= ' : ' < ')),
    () => rewrite(/\|[^|)]*|(?<=%worlds \()[^)]*/g, () => ''),
    () => rewrite(/%total/g, () => one(['%trustme %total', '%terminates'])),
    () => insert(`${one(['extra', name()])} : ${name()}.`),
    () => insert(`extra : ${name()} -> ${name()}.`),
    () => insert(`${name()} : type.`),
    () => insert(`%${one(['infix left 5', 'infix right 7', 'prefix 3', 'freeze', 'thaw'])} ${name()}.`),
    () => insert(`%name ${name()} Q q.`),
    () => insert(`%subord (${name()} ${name()}).`),
    () => insert('% a comment'),
    () => (own[at] = editText(own[at], pick)),
  ])();
  return files.map((file, i) => ({ ...file, text: parts[i].join('') }));
}

/** Edits pile up for a few rounds, some interrupt the check, and then all are taken back. */
async function editAtRandom(trial, original, rounds, pick, statuses) {
  let files = original;
  await trial.compare(files);
  for (let round = 0; round < rounds; round++) {
    if (pick(4) === 0) {
      trial.check.update(edit(files, pick));
      for (let steps = pick(60); steps > 0 && !trial.check.isDone; steps--) trial.check.advance();
    }
    files = files !== original && pick(3) === 0 ? original : edit(pick(2) === 0 ? files : original, pick);
    const { result, findings } = await trial.compare(files, `round ${round}`);
    expect(findings.map(({ code }) => code)).not.toContain('internal/error');
    for (const { status } of result?.theorems ?? []) statuses.add(status);
  }
}

describe('after random edits, diagnostics, statuses and the certificate are those of a cold run', () => {
  test.each(['type-safety', 'church-rosser', 'cut-admissibility', 'euclid'])(
    '%s',
    async (name) => {
      const { sources } = resolveSources(nodeFiles, [`case-studies/${name}`]);
      const [trial, statuses] = [new Trial(), new Set()];
      const files = sources.map(({ path, text }) => ({ path, text }));
      await editAtRandom(trial, files, 15 * SCALE, generator(SEED), statuses);
      expect(trial.redone).toBeGreaterThan(100);
      expect([...statuses]).toEqual(expect.arrayContaining(['certified', 'blocked']));
    },
    60_000 * SCALE,
  );

  test(
    'generated developments',
    async () => {
      const [pick, statuses] = [generator(SEED), new Set()];
      let redone = 0;
      for (let seed = 1000 * SEED; seed < 1000 * SEED + 20 * SCALE; seed++) {
        const parts = declarationsOf(sourceOf(generate(seed, seed % 10 === 0 ? CIRCULAR_FEATURES : FEATURES)));
        const texts = [parts.splice(0, pick(parts.length)), parts];
        const trial = new Trial();
        const files = texts.map((text, i) => ({ path: `${seed}-${i}.elf`, text: text.join('') }));
        await editAtRandom(trial, files, 8, pick, statuses);
        redone += trial.redone;
      }
      expect(redone).toBeGreaterThan(500);
      expect([...statuses]).toEqual(expect.arrayContaining(['certified', 'failed', 'blocked']));
    },
    60_000 * SCALE,
  );
});

const CHAIN = `nat : type. z : nat. s : nat -> nat. %% constructor
void : type.
pred : nat -> nat -> type. %mode pred +N -M.
pred/z : pred z z.
pred/s : pred (s N) N.
%worlds () (pred _ _). %reduces M <= N (pred N M). %total {} (pred _ _).
down : nat -> type. %mode down +N.
down/z : down z.
down/s : down (s N) <- pred N M <- down M.
%worlds () (down _). %total N (down N).
absurd : void -> nat -> type. %mode absurd +V -N.
%worlds () (absurd _ _). %total {} (absurd _ _).
top : nat -> type. %mode top +N.
top/any : top N <- down N.
%worlds () (top _). %total {} (top _).
`;
const CERTIFIED = ['pred', 'down', 'absurd', 'top'].map((name) => `${name} certified`);

test('a theorem that is proved again with the same statement does not make its callers run', async () => {
  const trial = new Trial();
  await trial.statuses(CHAIN);
  expect(await trial.statuses(CHAIN.replace('pred (s N) N.', 'pred (s N)\n  (s N).'))).toEqual(CERTIFIED);
  expect(trial.ran).toEqual([
    'pred/s : pred (s N)\n  (s N).',
    '%worlds () (pred _ _).',
    '%reduces M <= N (pred N M).',
    '%total {} (pred _ _).',
  ]);
});

test('a declaration that only gets another layout or order keeps what depends on it', async () => {
  const trial = new Trial();
  await trial.statuses(CHAIN);
  const spaced = CHAIN.replace('s : nat -> nat.', 's : (nat) %{ one less }% -> nat.');
  expect(await trial.statuses(spaced)).toEqual(CERTIFIED);
  expect(trial.ran).toEqual(['s : (nat) %{ one less }% -> nat.']);
  const reordered = CHAIN.replace('%total {} (pred _ _).', '%total N (pred N _).');
  await trial.statuses(CHAIN);
  expect(await trial.statuses(reordered)).toEqual(CERTIFIED);
  expect(trial.ran).toContain('%total N (pred N _).');
  expect(trial.ran).not.toContain('%total {} (top _).');
});

test('a family that is mistyped and mended keeps what depends on it', async () => {
  const trial = new Trial();
  await trial.statuses(CHAIN);
  for (const kind of ['typ.', 'ty (.']) await trial.statuses(CHAIN.replace('type.', kind));
  expect(await trial.statuses(CHAIN)).toEqual(CERTIFIED);
  expect(trial.ran).toEqual([]);
});

test('mending an error does not make the theorems that it blocked run', async () => {
  const trial = new Trial();
  await trial.statuses(CHAIN);
  expect(await trial.statuses(CHAIN.replace('down/z : down z.', ''))).toContain('top blocked');
  expect(await trial.statuses(CHAIN)).toEqual(CERTIFIED);
  expect(trial.ran).toEqual(['down/z : down z.', '%worlds () (down _).', '%total N (down N).']);
});

test.each([
  ['a constructor is added', '%% constructor', 'w : nat.', 'pred failed'],
  ['an empty type gets a term', 'void : type.', 'void : type. oops : void.', 'absurd failed'],
  ['a case is dropped', 'pred/z : pred z z.', '', 'top blocked'],
  ['a reduction is dropped', '%reduces M <= N (pred N M).', '', 'down failed'],
  ['a reduction stops holding', 'pred (s N) N.', 'pred (s N) (s (s N)).', 'down blocked'],
  ['a mode changes', 'pred +N -M', 'pred +N +M', 'pred failed'],
  ['a theorem is dropped', '%total N (down N).', '', 'top failed'],
  ['a lemma is only assumed', 'pred/z : pred z z.', '%trustme %total {} (pred _ _).', 'pred assumed'],
  ['a variable becomes a constant', 'top : nat', 'N = z. top : nat', 'top failed'],
  ['a name is shadowed', 'down : nat', 'z = s z. down : nat', 'down failed'],
  ['a family is frozen early', 'pred/s :', '%freeze pred. pred/s :', 'pred blocked'],
])('no stale status survives when %s', async (_, from, to, status) => {
  const trial = new Trial();
  expect(await trial.statuses(CHAIN)).toEqual(CERTIFIED);
  expect(await trial.statuses(CHAIN.replace(from, to))).toContain(status);
  expect(await trial.statuses(CHAIN)).toEqual(CERTIFIED);
});

test('an index of constructors or clauses does not outlive an edit in the middle of them', async () => {
  const digits = [...Array(10).keys()];
  const text = (fifth) => `d : type. ${digits.map((i) => `d${i} : d.`).join(' ')}
    is : d -> type. ${digits.map((i) => `is${i} : is d${i === 5 ? fifth : i}.`).join(' ')}
    only : is d0 -> type. %mode only +D. - : only is0. %worlds () (only _). %total {} (only _).
    %query 1 * is d0.`;
  const trial = new Trial();
  expect(await trial.statuses(text(5))).toEqual(['only certified']);
  expect(await trial.statuses(text(0))).toEqual(['only failed']);
});

test('an edge of subordination that appears far from a theorem reaches it', async () => {
  const text = (edge) => `a : type. b : type. ${edge} k : b. %block x : block {x:a}.
    only : b -> type. %mode only +B. - : only k. %worlds () (only _). %total {} (only _).
    user : type. %mode user. - : user <- only k. %worlds (x) (user). %total {} (user).`;
  const trial = new Trial();
  expect(await trial.statuses(text(''))).toEqual(['only certified', 'user certified']);
  expect(await trial.statuses(text('%subord (a b).'))).toEqual(['only certified', 'user blocked']);
});

test('a family that joins a %worlds shares its errors with the others', async () => {
  const text = (joined) => `a : type. f : a -> type. g : a -> type. %worlds () (f _) ${joined}.
    one : type. - : one <- {x:a} f x. %worlds () (one).
    two : type. - : two <- {x:a} g x. %worlds () (two).`;
  const trial = new Trial();
  await trial.statuses(text(''));
  const { findings } = await trial.compare([{ path: 'a.elf', text: text('(g _)') }]);
  expect(findings).toHaveLength(1);
});
