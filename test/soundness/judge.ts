/** Sets what totalf says of a development against what brute force finds. */
import { type Claim, type Declaration, type Relation, sourceOf } from './development.js';
import { constantsIn, parse } from './notation.js';
import { Oracle, type Truth } from './oracle.js';
import { type Verdicts, verdictsOn } from './product.js';
import { Signature } from './signature.js';
import { SortedOracle } from './sorts/oracle.js';
import { familyOf } from './terms.js';

export interface Finding {
  readonly kind:
    'false claim accepted' | 'wrong refutation' | 'guardedness misjudged' | 'kernel disagrees' | 'crash or hang';
  readonly message: string;
}

export type Standing = 'accepted' | 'assumed' | 'rejected';

export interface Judgement {
  /** `refuted` is what brute force finds at the refuter's counterexample, if there is one. */
  readonly claims: readonly { claim: Claim; standing: Standing; truth: Truth; refuted?: Truth | 'unread' }[];
  readonly errorCodes: readonly string[];
  readonly findings: readonly Finding[];
}

function signatureOf(declarations: readonly Declaration[]): Signature {
  const signature = new Signature();
  for (const { constant } of declarations) if (constant) signature.add(constant);
  return signature;
}

const claimsIn = (declarations: readonly Declaration[]): Claim[] => declarations.flatMap(({ claims }) => claims ?? []);

function provedIn(declarations: readonly Declaration[]): Set<string> {
  return new Set(claimsIn(declarations).flatMap(({ kind, relation }) => (kind === 'prove' ? [relation.name] : [])));
}

function oracleFor(declarations: readonly Declaration[], worldless: readonly Relation[] = []): Oracle {
  const signature = signatureOf(declarations);
  return declarations.some(({ sorting }) => sorting)
    ? new SortedOracle(signature, declarations, worldless)
    : new Oracle(signature, provedIn(declarations), worldless);
}

function readDefinition(text: string): Declaration {
  const [name, type, body] = text.slice(0, -1).split(/ [:=] /);
  return { text, constant: { name, type: parse(type), body: parse(body) } };
}

/** The families that the relation's clauses lead to, those in the blocks of its world included. */
function calledBy({ name, world }: Relation, signature: Signature): Set<string> {
  const entries = world.flatMap((block) => block.entries);
  const called = signature.familiesBelow(name);
  for (const family of called) {
    const mentioned = entries.flatMap(({ type }) => (familyOf(type) === family ? [...constantsIn(type)] : []));
    for (const other of mentioned) for (const lower of signature.familiesBelow(other)) called.add(lower);
  }
  return called;
}

/** Only theorems have a status. Any other claim is taken as assumed if it involves a family under `%trustme`. */
function isAssumed(claim: Claim, line: number, verdicts: Verdicts, involvesTrust: () => boolean): boolean {
  const theorems = verdicts.theorems.filter(({ name }) => name === claim.relation.name);
  if (claim.kind === 'total' || claim.kind === 'prove')
    return theorems.find((theorem) => theorem.line === line).status === 'assumed';
  // A family's reductions are a part of its theorem.
  const status = theorems.at(-1)?.status;
  if (claim.kind === 'reduces' && (status === 'total' || status === 'assumed')) return status === 'assumed';
  return involvesTrust();
}

export function judge(declarations: readonly Declaration[]): Judgement {
  const trusted = declarations.flatMap(({ isTrusted, about }) => (isTrusted ? about : []));
  let verdicts: Verdicts;
  try {
    verdicts = verdictsOn(sourceOf(declarations), trusted.length > 0);
  } catch (error) {
    return { claims: [], errorCodes: [], findings: [{ kind: 'crash or hang', message: String(error) }] };
  }
  const findings: Finding[] = verdicts.disagreements.map((message) => ({ kind: 'kernel disagrees', message }));
  for (const { code, message } of verdicts.errors)
    if (/^(internal|limit)\//.test(code)) findings.push({ kind: 'crash or hang', message });

  // A declaration that failed is not in force for what was accepted. A rejected claim is tried as it was written.
  const lines = declarations.filter(({ text }) => text);
  const failed = new Set(lines.filter((_, line) => !verdicts.acceptedLines.has(line)));
  for (const line of lines)
    if (line.isGuarded === failed.has(line)) findings.push({ kind: 'guardedness misjudged', message: line.text });
  const inForce = declarations.filter((declaration) => !failed.has(declaration));
  const signature = signatureOf(inForce);
  const oracle = oracleFor(
    inForce,
    [...failed].flatMap(({ closes }) => closes ?? []),
  );
  const isAsWritten = ![...failed].some(
    ({ constant, sorting, closes, claims }) => constant || sorting || closes || claims?.[0].kind === 'prove',
  );
  const oracleAsWritten = isAsWritten ? oracle : oracleFor(declarations);

  const claims = lines.flatMap((declaration, line) =>
    claimsIn([declaration]).map((claim) => {
      const involvesTrust = (): boolean => {
        const called = calledBy(claim.relation, signature);
        return trusted.some(({ name }) => called.has(name));
      };
      const standing: Standing = failed.has(declaration)
        ? 'rejected'
        : isAssumed(claim, line, verdicts, involvesTrust)
          ? 'assumed'
          : 'accepted';
      if (verdicts.deeperLines.has(line)) claim.relation.features.add('deeper search');
      const isWider = claim.kind === 'reduces' && verdicts.upToInstances.has(claim.relation.name);
      if (isWider) claim.relation.features.add('%reduces up to instances');
      const stated = isWider ? { ...claim, reduction: { ...claim.reduction, upToInstances: true } } : claim;
      const { truth, counterexample } = (standing === 'accepted' ? oracle : oracleAsWritten).test(stated);
      if (standing === 'accepted' && truth === 'false')
        findings.push({ kind: 'false claim accepted', message: `${declaration.text} fails on ${counterexample}` });
      const refutation = verdicts.refutations.find(
        (found) => found.line === line && found.name === claim.relation.name,
      );
      if (!refutation) return { claim, standing, truth };
      const invented = refutation.definitions.map(readDefinition);
      const informed = invented.length > 0 ? oracleFor([...inForce, ...invented]) : oracle;
      const refuted = informed.testAt(claim, refutation) ?? ('unread' as const);
      if (standing === 'accepted' || refuted === 'held') {
        const why = standing === 'accepted' ? 'is accepted' : 'holds there';
        const message = `${declaration.text} is refuted at ${refutation.inputs.join(', ')}, but ${why}`;
        findings.push({ kind: 'wrong refutation', message });
      }
      return { claim, standing, truth, refuted };
    }),
  );
  return { claims, errorCodes: verdicts.errors.map(({ code }) => code), findings };
}

/** Drops directives and constants for as long as a finding of this kind remains, and no new error appears. */
export function shrink(declarations: readonly Declaration[], { kind }: Finding): readonly Declaration[] {
  const known = new Set(judge(declarations).errorCodes.filter((code) => code !== 'name/undeclared'));
  for (let i = declarations.length - 1; i >= 0; i--) {
    const fewer = declarations.toSpliced(i, 1);
    if (!declarations[i].text || !staysWellFormed(fewer, declarations[i])) continue;
    const { findings, errorCodes } = judge(fewer);
    if (findings.some((finding) => finding.kind === kind) && errorCodes.every((code) => known.has(code)))
      declarations = fewer;
  }
  return declarations;
}

function staysWellFormed(rest: readonly Declaration[], { constant }: Declaration): boolean {
  if (!constant) return true;
  const inBodies = rest.flatMap((other) => (other.constant?.body ? [...constantsIn(other.constant.body)] : []));
  return ![...sourceOf(rest).split(/[\s(){}[\]:.]+/), ...inBodies].includes(constant.name);
}
