/** The families and blocks that statements are about. */
import type { Builder, Feature } from '../builder.js';
import { parse } from '../notation.js';

const ARGUMENTS = [
  'void',
  'nat',
  'bit',
  'tree',
  'tree',
  '(tree -> tree)',
  '(nat -> tree)',
  '(void -> tree)',
  '((tree -> tree) -> tree)',
];

function declareRandomTree(builder: Builder): void {
  const { random } = builder;
  builder.declareData('tree : type');
  for (let count = 1 + random.below(3); count > 0; count--) {
    const args = Array.from({ length: random.below(3) }, () => random.pick(ARGUMENTS));
    builder.declareData(`${builder.fresh('node')} : ${[...args, 'tree'].join(' -> ')}`);
  }
  builder.shapes.push({ item: parse('tree'), features: ['random constructors'] });
}

export const DATA: Feature[] = [
  {
    name: 'simple types',
    chance: 1,
    data: ['void : type', 'bit : type', 'off : bit', 'on : bit', 'nat : type', 'z : nat', 's : nat -> nat'],
    shapes: ['bit', 'nat', 'nat'],
  },
  {
    name: 'empty type',
    chance: 0.3,
    data: ['endless : type', 'more : endless -> endless', 'maybe : type', 'none : maybe', 'just : void -> maybe'],
    shapes: ['void', 'endless', 'maybe'],
  },
  {
    name: 'dependent family',
    chance: 0.35,
    data: [
      'eq : nat -> nat -> type',
      'refl : {N:nat} eq N N',
      'le : nat -> nat -> type',
      'le/z : {N:nat} le z N',
      'le/s : {M:nat} {N:nat} le M N -> le (s M) (s N)',
    ],
    shapes: ['{M:nat} {N:nat} eq M N', '{M:nat} {N:nat} le M N'],
  },
  {
    name: 'family indexed by a derivation',
    chance: 0.12,
    data: [
      'fin : nat -> type',
      'first : {N:nat} fin (s N)',
      'next : {N:nat} fin N -> fin (s N)',
      'last : {N:nat} fin N -> type',
      'last/first : last (s z) (first z)',
      'last/next : {N:nat} {I:fin N} last N I -> last (s N) (next N I)',
    ],
    shapes: ['{N:nat} fin N', '{N:nat} {I:fin N} last N I'],
  },
  {
    name: 'index outside the pattern fragment',
    chance: 0.1,
    data: ['maps : nat -> nat -> nat -> type', 'maps/i : {Fn:nat -> nat} {N:nat} maps N (Fn z) (Fn N)'],
    shapes: [
      '{N:nat} maps N z z',
      '{N:nat} {M:nat} maps N (s z) M',
      '{N:nat} maps (s z) z N',
      '{N:nat} maps z z (s N)',
    ],
  },
  { name: 'random constructors', chance: 0.2, setUp: declareRandomTree },
  {
    name: 'infinite branching',
    chance: 0.12,
    data: ['ord : type', 'least : ord', 'limit : (nat -> ord) -> ord'],
    shapes: ['ord', 'nat -> ord'],
  },
  {
    name: 'higher-order constructor',
    chance: 0.45,
    data: ['tm : type', 'lam : (tm -> tm) -> tm', 'app : tm -> tm -> tm'],
    shapes: ['tm', 'tm'],
  },
  { name: 'function as argument', chance: 0.4, needs: 'higher-order constructor', shapes: ['tm -> tm'] },
  {
    name: 'hypothetical judgment',
    chance: 0.35,
    needs: 'higher-order constructor',
    data: [
      'of : tm -> bit -> type',
      '%mode of *M *A',
      'of/lam : {F:tm -> tm} {A:bit} {B:bit} ({x:tm} of x A -> of (F x) B) -> of (lam F) B',
      'of/app : {M:tm} {N:tm} {A:bit} of M on -> of N A -> of (app M N) A',
    ],
    shapes: [
      '{M:tm} {A:bit} of M A',
      '{M:tm} {A:bit} of M A',
      '{F:tm -> tm} {A:bit} {B:bit} {x:tm} of x A -> of (F x) B',
    ],
  },
  {
    name: 'block with a some-variable',
    chance: 0.8,
    needs: 'hypothetical judgment',
    blocks: ['{A:bit} | {x:tm} {d:of x A}', '{A:bit} | {x:tm} {d:of x A}', '{A:bit} {M:tm} | {d:of M A}'],
  },
  {
    name: 'some-variable below another',
    chance: 0.15,
    data: [
      'graph : (nat -> nat) -> nat -> type',
      '%mode graph *F *N',
      'seen : (bit -> nat) -> nat -> type',
      '%mode seen *F *N',
    ],
    blocks: ['{F:nat -> nat} {N:nat} | {g:graph F (F N)}', '{F:bit -> nat} {B:bit} | {n:nat} {g:seen F (F B)}'],
  },
  {
    name: 'block',
    chance: 0.5,
    needs: 'higher-order constructor',
    blocks: ['| {x:tm}', '| {x:tm}', '| {x:tm} {y:tm}', '| {f:tm -> tm}'],
  },
  {
    name: 'block that fills a type',
    chance: 0.1,
    blocks: ['| {n:nat}', '| {v:void}', '| {b:bit} {n:nat}', '| {f:bit -> nat}'],
  },
  {
    name: 'block with a false hypothesis',
    chance: 0.12,
    needs: 'dependent family',
    blocks: ['{N:nat} | {d:le (s N) N}', '| {n:nat} {d:eq n z}'],
  },
  {
    name: 'unused some-variable',
    chance: 0.08,
    blocks: ['{N:nat} | {b:bit}', '{V:void} | {b:bit}', '{V:void} | {n:nat}'],
  },
  {
    name: 'some-variable that may be empty',
    chance: 0.12,
    data: ['mark : void -> type', '%mode mark +V', 'stamp : nat -> type', '%mode stamp +N'],
    blocks: ['{V:void} | {m:mark V}', '{V:void} | {n:nat} {m:mark V}', '{N:nat} | {m:stamp N}'],
  },
];
