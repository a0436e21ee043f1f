/** Small developments that stretch one feature, for the rows that show how its cost grows. */

export interface Shape {
  readonly name: string;
  /** The smaller of the two sizes. */
  readonly size: number;
  readonly generate: (size: number) => string;
  /** Set if the development is wrong on purpose: what the report must hold, once for each unit of size. */
  readonly reports?: RegExp;
}

type Texts = Readonly<Record<string, (count: number) => string>>;

const each = (count: number, part: (i: number) => string, separator = '\n'): string =>
  Array.from({ length: count }, (_, i) => part(i)).join(separator);

const NATURALS = 'nat : type. z : nat. s : nat -> nat.';
const LAMBDA_CALCULUS = `tp : type. o : tp. arr : tp -> tp -> tp.
tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
of : tm -> tp -> type.
of/lam : ({x} of x A -> of (M x) B) -> of (lam M) (arr A B).
true : tp -> type.
intro : (true A -> true B) -> true (arr A B).`;

const lambdas = (count: number): string => `${each(count, (i) => `lam [x${i}]`, ' ')} x0`;
const arrows = (count: number): string => `${'(arr o '.repeat(count)}o${')'.repeat(count)}`;

const BINDERS: Texts = {
  lambdas: (count) => `t : tm = ${each(count, (i) => `lam [x${i}] app (app x0 x${i}) (`, ' ')} x0${')'.repeat(count)}.`,
  Pis: (count) => `c : ${each(count, (i) => `{x${i}} of x${i} o ->`, ' ')} of x0 o.`,
  premises: (count) =>
    `c : ${each(count, (i) => `({x${i}} of x${i} A ->`, ' ')} of x0 A${') -> true A'.repeat(count)}.`,
  deduction: (count) => `d : true ${arrows(count)} = ${each(count, (i) => `intro [u${i}]`, ' ')} u0.`,
  'inferred deduction': (count) => `d = ${each(count, (i) => `intro [u${i}:true o]`, ' ')} u0.`,
};

/** Each step has the rest of the subject as an implicit argument, so the term is the square of the text. */
const TYPINGS: Texts = {
  typing: (count) =>
    `d : of (${lambdas(count)}) ${arrows(count)} = ${each(count, (i) => `of/lam [x${i}] [u${i}]`, ' ')} u0.`,
  'inferred typing': (count) => `d = ${each(count, (i) => `of/lam [x${i}] [u${i}:of x${i} o]`, ' ')} u0.`,
};

const WORDS = 'subst weaken typing step value lemma closed reduce equal lookup append sound unique invert shift'.split(
  ' ',
);

/** Names like those of a large development: a few words, and a number. */
function nameOf(i: number): string {
  const word = (place: number): string => WORDS[Math.floor(i / WORDS.length ** place) % WORDS.length];
  return `${word(0)}-${word(1)}/${word(2)}${Math.floor(i / WORDS.length ** 3)}`;
}

/** Ten names for each error. A slip is anywhere in its name, and every fourth is too bad for a suggestion. */
function misspellings(errors: number): string {
  const slip = (i: number): string => {
    const name = nameOf(i * 10);
    const at = i % (name.length - 1);
    return name.slice(0, at) + ['x', '', 'xy', 'xyzzy'][i % 4] + name.slice(at + 1) + (i % 4 === 1 ? "'" : '');
  };
  return `t : type. p : t -> type.
${each(errors * 10, (i) => `${nameOf(i)} : t.`)}
${each(errors, (i) => `c${i} : p ${slip(i)}.`)}`;
}

/** A query whose derivation is about `depth` deep, and has outputs. */
function deepDerivation(depth: number, underBinder: boolean): string {
  const numeral = (value: number): string => `${'(s '.repeat(value)}z${')'.repeat(value)}`;
  const goal = `count ${numeral(Math.round(depth / 1000))} z ${numeral(999)} ${underBinder ? '_' : 'R'}`;
  const done = 'count z z K z';
  return `count : nat -> nat -> nat -> nat -> type.
${underBinder ? '' : `count/done : ${done}.`}
count/borrow : count (s M) z K (s R) <- count M K K R.
count/step : count M (s N) K R <- count M N K R.
%query 1 1 D : ${underBinder ? `({K} ${done}) -> ` : ''}${goal}.`;
}

const PRINTING: Texts = {
  derivation: (depth) => deepDerivation(depth, false),
  'under a binder': (depth) => deepDerivation(depth, true),
};

const LIST = `%sig LIST = {
  elt : type. list : type. nil : list. cons : elt -> list -> list.
  append : list -> list -> list -> type. %mode append +L +M -N.
  - : append nil M M.
  - : append (cons E L) M (cons E N) <- append L M N.
  %worlds () (append _ _ _). %total L (append L _ _).
}.`;

const MODULES: Texts = {
  instances: (count) => `${LIST} ${NATURALS}\n${each(count, (i) => `%struct l${i} : LIST = { elt := nat. }.`)}`,
  'chained instances': (count) =>
    `${LIST} %struct l0 : LIST.\n${each(count, (i) => `%struct l${i + 1} : LIST = { elt := l${i}.list. }.`)}`,
  signatures: (count) => each(count, (i) => `%sig S${i} = { t : type. c : t. }. %struct s${i} : S${i}.`),
};

/** Each signature holds an instance of the one before, so the names, and the structures, are the square of the text. */
const nestedInstances = (count: number): string => `%sig S0 = { t : type. c : t. }.
${each(count, (i) => `%sig S${i + 1} = { %struct s : S${i}. }.`)}
%struct top : S${count}.`;

const sortedTheorem = (i: number): string => `pred${i} : nat -> nat -> type. pred${i}/s : pred${i} (s N) N.
pred${i}* << pred${i} :: pos -> # -> sort. %refine pred${i}*.
%mode pred${i}* +N -M. %worlds () (pred${i}* _ _). %total {} (pred${i}* _ _).`;

const sortedTheorems = (count: number): string => `pos << nat. s :: # -> pos.\n${each(count, sortedTheorem)}`;

const SORTS: Texts = {
  many: (count) =>
    each(count, (i) => `t${i} : type. c${i} : t${i}. r${i} << t${i}. c${i} :: r${i}. d${i} = c${i}. d${i} :: r${i}.`),
  'of one type': (count) =>
    each(count, (i) => `r${i} << nat. c${i} : nat. c${i} :: r${i}. d${i} = c${i}. d${i} :: r${i}.`),
  'subsort chain': (count) =>
    `r0 << nat. z :: r0.\n${each(count, (i) => `r${i + 1} << nat. r${i} <: r${i + 1}.`)}\nd = z. d :: r${count}.`,
  'supersort chain': (count) =>
    `r0 << nat.\n${each(count, (i) => `r${i + 1} << nat. r${i + 1} <: r${i}.`)}\nz :: r${count}. d = z. d :: r0.`,
};

const STREAMS = `${NATURALS} stream : cotype. cons : nat -> stream -> stream.
same : stream -> stream -> type. same/refl : same S S.`;

const CIRCULAR: Texts = {
  'many cycles': (count) =>
    each(
      count,
      (i) =>
        `n${i} : nat. a${i} : stream = cons n${i} b${i}. b${i} : stream = cons z a${i}. e${i} : same a${i} (cons n${i} b${i}) = same/refl.`,
    ),
  'many cotypes': (count) =>
    each(count, (i) => `w${i} : cotype. c${i} : nat -> w${i} -> w${i}. a${i} : w${i} = c${i} z a${i}.`),
  'one cycle': (count) =>
    `${each(count, (i) => `a${i} : stream = cons ${i === 0 ? '(s z)' : 'z'} a${(i + 1) % count}.`)}\ne : same a0 (cons (s z) a1) = same/refl.`,
};

function family(title: string, prelude: string, size: number, texts: Texts): Shape[] {
  return Object.entries(texts).map(([name, text]) => ({
    name: `${title}: ${name}`,
    size,
    generate: (count) => `${prelude}\n${text(count)}\n`,
  }));
}

/** Its size is that of the result, which is the square of the depth. */
function squared(shape: Shape): Shape {
  return { ...shape, size: shape.size ** 2, generate: (size) => shape.generate(Math.round(Math.sqrt(size))) };
}

export const SHAPES: readonly Shape[] = [
  ...family('binders', LAMBDA_CALCULUS, 2000, BINDERS),
  ...family('binders', LAMBDA_CALCULUS, 316, TYPINGS).map(squared),
  { name: 'spelling', size: 300, generate: misspellings, reports: /is not declared/g },
  ...family('printing', NATURALS, 105_000, PRINTING),
  ...family('modules', '', 500, MODULES),
  ...family('modules', '', 60, { 'nested instances': nestedInstances }),
  ...family('sorts', NATURALS, 1000, SORTS),
  ...family('sorts', NATURALS, 300, { theorems: sortedTheorems }),
  ...family('circular', STREAMS, 1000, CIRCULAR),
];
