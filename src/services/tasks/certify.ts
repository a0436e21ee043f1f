/** The step that `--total` adds: extraction, and the kernel's check of what was extracted. */
import { noSuchTheorem } from '../../pipeline/theorem-names.js';
import type { Theorem } from '../../totality/evidence.js';
import { isError, Problem } from '../../language/diagnostics/problem.js';
import { type Checked, metered, type Verdict } from '../../kernel/check.js';
import { validate } from '../../kernel/format.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import { Uncertifiable } from '../../totality/m2/uncertifiable.js';
import { extract, type Extraction } from '../../totality/m2/extract.js';
import { disagreement, refusalOf } from '../../totality/m2/refusal.js';
import { serialise } from '../../totality/m2/serialise.js';
import type { Development } from '../../pipeline/development.js';
import type { TheoremResult } from '../../pipeline/theorems.js';
import type { TheoremStatus } from '../../output/report/outcome.js';
import type { Channel } from './channel.js';
import { checkWithJobs } from './kernel-jobs.js';
import { type KernelStream, keptStream } from './kernel-stream.js';
import { proofPrinterFor } from './proof-printing.js';

/** About what a term adds to the text of a certificate, with its share of the rest. */
const CHARACTERS_PER_TERM = 30;

export interface CertifyOptions {
  readonly only: readonly string[];
  readonly jobs: number | undefined;
  readonly withCertificate: boolean;
  readonly withProofs: boolean;
  /** What the kernel has been given while the development was loaded. */
  readonly stream?: KernelStream;
  /** Awaited between instalments. It may throw, to cancel. */
  readonly pause?: () => Promise<void>;
}

export interface Certified {
  /** One for each of `development.theorems`, in that order. */
  readonly theorems: readonly { status: TheoremStatus; assumptions?: readonly string[]; proof?: string }[];
  readonly certificate?: string;
  /** In milliseconds. */
  readonly phases: Readonly<Record<string, number>>;
}

/** A generic theorem is not proved, so no certificate has it. */
export function provedTheorems(results: readonly TheoremResult[]): Theorem[] {
  return results.flatMap(({ theorem, failure, status }) =>
    theorem && !failure && status !== 'generic' ? [theorem] : [],
  );
}

/** An error for each generic theorem of which no instance is `proved`. */
function uninstantiated(
  theorems: readonly TheoremResult[],
  { modules }: Development,
  proved: ReadonlySet<Constant | undefined>,
): Problem[] {
  return theorems.flatMap(({ name, status, family, span }) => {
    if (status !== 'generic' || [...modules.instancesOf(family!)].some((instance) => proved.has(instance))) return [];
    return new Problem('module/generic', `${name} is generic, and no instance of it is certified`, span, {
      notes: [
        'It rests on a requirement. Add a %struct of its signature that assigns each requirement a total family.',
      ],
    });
  });
}

/** Leaves out the theorems that can have no certificate, and tells `refuse` of each. */
export function extractWherePossible(
  signature: Signature,
  theorems: readonly Theorem[],
  refuse: (theorem: Theorem, reason: Uncertifiable) => void,
): Extraction {
  const attempt = (wanted: readonly Theorem[]): Extraction | Uncertifiable => {
    try {
      return extract(signature, wanted);
    } catch (error) {
      if (error instanceof Uncertifiable) return error;
      throw error;
    }
  };
  const whole = attempt(theorems);
  if (!(whole instanceof Uncertifiable)) return whole;
  const possible = theorems.filter((theorem) => {
    const alone = attempt([theorem]);
    if (alone instanceof Uncertifiable) refuse(theorem, alone);
    return !(alone instanceof Uncertifiable);
  });
  return extract(signature, possible);
}

/** For each name, the last theorem that has it. */
export function chosenTheorems(results: readonly TheoremResult[], names: readonly string[]): TheoremResult[] {
  return names.map((name) => {
    const chosen = results.findLast((result) => result.name === name);
    if (chosen?.status === 'generic')
      throw new Problem('usage/invalid', `--theorem names ${name}, which is generic: name it in an instance`);
    if (chosen) return chosen;
    throw noSuchTheorem(
      name,
      results.map((result) => result.name),
    );
  });
}

interface Judged {
  readonly verdicts: ReadonlyMap<Theorem, Certified['theorems'][number]>;
  /** The certificate, if one was checked whole. */
  readonly text?: () => string;
}

class Certification {
  readonly phases = { extraction: 0, kernel: 0 };

  constructor(
    private readonly signature: Signature,
    private readonly jobs: number | undefined,
    private readonly channel: Channel,
  ) {}

  /** Instalments can only show that all is well. Any fault is sought in the whole certificate, and told in its numbers. */
  async judge(wanted: readonly Theorem[], options: CertifyOptions): Promise<Judged> {
    const { withCertificate, withProofs, pause } = options;
    if (!withCertificate && !withProofs) {
      const stream = options.stream ?? keptStream(this.signature);
      const assumed = await stream.close(this.signature, wanted, pause);
      Object.assign(this.phases, stream.takePhases());
      this.channel.log('info', 'instalments closed', { accepted: assumed !== undefined });
      if (assumed) return { verdicts: new Map([...assumed].map(([theorem, on]) => [theorem, restingOn(on)])) };
    }
    const { theorems, checked, text } = await this.run(wanted);
    const proofOf = withProofs ? await proofPrinter(checked) : undefined;
    const verdicts = checked.verdicts.map((verdict, index) => {
      const { assumptions } = restingOn(verdict.assumptions.map((assumed) => theorems[assumed]));
      return [theorems[index], { status: verdict.status, assumptions, proof: proofOf?.(verdict) }] as const;
    });
    return { verdicts: new Map(verdicts), text };
  }

  /** Reports each theorem that the kernel does not accept. `text` spells what it has checked. */
  async run(wanted: readonly Theorem[]): Promise<Extraction & { checked: Checked; text: () => string }> {
    const start = performance.now();
    const { certificate, theorems } = extractWherePossible(
      this.signature,
      wanted,
      ({ family, span }, { code, message }) =>
        this.channel.diagnostic(
          new Problem(code, `${family.name} cannot be certified: ${message}`, span).toDiagnostic(),
        ),
    );
    const extracted = performance.now();
    let serialised: string | undefined;
    const text = (): string => (serialised ??= serialise(certificate));
    const size = certificate.terms.length * CHARACTERS_PER_TERM;
    const checked = await checkWithJobs(
      { size, text, certificate: () => validate(certificate) },
      this.jobs,
      this.channel.host,
    );
    checked.verdicts.forEach(({ fault }, index) => {
      if (fault !== undefined) this.channel.diagnostic(disagreement(theorems[index], fault).toDiagnostic());
    });
    this.phases.extraction += extracted - start;
    this.phases.kernel += performance.now() - extracted;
    return { certificate, theorems, checked, text };
  }
}

function restingOn(assumed: readonly Theorem[]): Certified['theorems'][number] {
  return {
    status: assumed.length > 0 ? 'assumed' : 'certified',
    assumptions: assumed.map(({ family }) => family.name),
  };
}

async function proofPrinter(checked: Checked): Promise<(verdict: Verdict) => string | undefined> {
  const printer = await proofPrinterFor(checked);
  return ({ statement, status }) =>
    status === 'failed' || status === 'blocked'
      ? undefined
      : metered(checked.signature.certificate, () => printer.theorem(statement).proof);
}

/** Every theorem is checked, whichever of them go into the certificate. */
export async function certify(development: Development, options: CertifyOptions, channel: Channel): Promise<Certified> {
  const results = development.theorems;
  const chosen = chosenTheorems(results, options.only);
  channel.stage('Certifying', []);
  if (results.length === 0 && !development.diagnostics.some(isError)) {
    channel.diagnostic(new Problem('certificate/no-theorem', 'there is no theorem to certify').toDiagnostic());
  }
  const certification = new Certification(development.signature, options.jobs, channel);
  try {
    const { verdicts, text } = await certification.judge(provedTheorems(results), options);
    const theorems = results.map(({ theorem, status }) => (theorem && verdicts.get(theorem)) ?? { status });
    const holds = (index: number): boolean => ['certified', 'assumed'].includes(theorems[index].status);
    const unmet = uninstantiated(
      results,
      development,
      new Set(results.filter((_, index) => holds(index)).map(({ family }) => family)),
    );
    for (const problem of unmet) channel.diagnostic(problem.toDiagnostic());
    const isSound = unmet.length === 0 && theorems.every(({ status }, index) => holds(index) || status === 'generic');
    if (!options.withCertificate || !isSound) return { theorems, phases: certification.phases };
    const certificate = chosen.length === 0 ? text?.() : (await certification.run(provedTheorems(chosen))).text();
    return { theorems, certificate, phases: certification.phases };
  } catch (error) {
    throw refusalOf(error, 'the extracted certificate');
  }
}
