import type { Code } from '../../../language/diagnostics/codes.js';

export interface Explained {
  /** One line. */
  readonly summary: string;
  readonly cause: string;
  readonly fix: string;
  /** The text of `example.elf`. */
  readonly example?: string;
  /** Other files that the example needs, by name. */
  readonly files?: Readonly<Record<string, string>>;
  /** The arguments of totalf that give the diagnostic, if they are not `verify example.elf`. */
  readonly command?: readonly string[];
  /** In words, where no small file can show it. */
  readonly situation?: string;
}

export type Explanations = Partial<Record<Code, Explained>>;

export const NAT = `nat : type.
z : nat.
s : nat -> nat.
`;

export const PLUS = `${NAT}
plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
`;

export const TOTAL_PLUS = `${PLUS}plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
%worlds () (plus _ _ _).
%total M (plus M _ _).
`;

export const TERMS = `tm : type.
app : tm -> tm -> tm.
lam : (tm -> tm) -> tm.
`;
