/** Queries, the prover and the refuter. Each runs in a thread of its own, so that checking goes on meanwhile. */
import type { Host } from '../../host/host.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import type { Proving } from '../../pipeline/proving.js';
import type { Action } from '../../services/editor/actions.js';
import type { Edit } from '../../services/editor/edits.js';
import { textsUpTo } from '../../services/editor/search-texts.js';
import type { LoadRequest } from '../../services/tasks/load.js';
import type { QueryRequest } from '../../services/tasks/query.js';
import { deadlineIn, type Progress, runTask, type TaskOptions } from '../../services/tasks/run-task.js';
import { renderSummary } from '../../output/report/text.js';
import { type LiveCheck, QUERY_SECONDS, QUERY_TIMEOUT, type Target } from './live-check.js';

const MOST_SOLUTIONS = 100;
const SEARCH_SECONDS = 120;

export type Strategy = 'depth-first' | 'fair' | 'tabled' | 'forward';

export interface Found {
  readonly headline?: string;
  /** The clauses of a proof. */
  readonly text?: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly edits?: readonly Edit[];
  readonly disproof?: { readonly theorem: string; readonly certificate: string };
}

export interface Search {
  readonly title: string;
  run(options: Pick<TaskOptions, 'signal' | 'onOutput'>): Promise<Found>;
}

function proofFound(theorem: string, proving: Omit<Proving, 'diagnostics'> | undefined): Omit<Found, 'diagnostics'> {
  const edits = proving?.edits.map((edit) => ({ span: edit, text: edit.text })) ?? [];
  if (!proving?.proved) return { headline: `Not proved: ${theorem}`, edits };
  return { headline: edits.length > 0 ? `Proved: ${theorem}` : `${theorem} lacks no case`, edits };
}

/** A query's time starts once the sources are loaded, which may take the prover a while. */
async function answer(request: QueryRequest, options: TaskOptions): Promise<Found> {
  const timeUp = new AbortController();
  let limit: number | undefined;
  const onProgress = ({ label }: Progress): void => {
    if (label === 'Searching') limit ??= setTimeout(() => timeUp.abort(), 1000 * QUERY_SECONDS);
  };
  const signal = AbortSignal.any([timeUp.signal, options.signal ?? []].flat());
  try {
    return await runTask('query', request, { ...options, signal, onProgress });
  } catch (error) {
    if (error !== timeUp.signal.reason) throw error;
    return { diagnostics: [QUERY_TIMEOUT.toDiagnostic()] };
  } finally {
    clearTimeout(limit);
  }
}

export class Searches {
  constructor(
    private readonly host: Host,
    private readonly check: LiveCheck,
    private readonly target: () => Target,
  ) {}

  query(goal: string, strategy: Strategy): Search {
    const [tabled, fair, forward] = [strategy === 'tabled', strategy === 'fair', strategy === 'forward'];
    const settings = { tabled, fair, forward, stages: undefined, implicit: false, limit: MOST_SOLUTIONS, json: false };
    return this.search(`?- ${goal}`, (options) => answer({ ...this.request, ...settings, goal }, options));
  }

  prove(theorem: string): Search {
    return this.search(`Prove ${theorem}`, async (options) => {
      const { result, diagnostics } = await runTask('prove', { ...this.request, theorem }, options);
      return { ...proofFound(theorem, result), diagnostics };
    });
  }

  refute(theorem: string): Search {
    return this.search(`Look for a counterexample to ${theorem}`, async (options) => {
      const { result, ...run } = await runTask('refute', { ...this.request, theorem }, options);
      const refuting = result && { name: theorem, lacks: result.lacks };
      const disproof = result?.certificate === undefined ? undefined : { theorem, certificate: result.certificate };
      return { ...run, headline: renderSummary({ ...run, theorems: [], refuting }), disproof };
    });
  }

  /** It goes by the theorem's place, since a later one may have its name. Assumes that it `proves` or `refutes`. */
  forAction({ title, proves, refutes }: Action): Search {
    const { name: theorem, span } = proves ?? refutes!;
    const [file, texts] = [this.check.fileNumber(span.source.path), this.check.searchTexts];
    const files = refutes?.isUnproved ? texts : textsUpTo(texts, file, span.end);
    const request = { files, file, theorem, end: span.end, unsafe: this.target().unsafe };
    return this.search(title, async (options) => {
      if (refutes) {
        const { result, diagnostics } = await runTask('refuteText', request, options);
        return { diagnostics: result ?? diagnostics };
      }
      const { result, diagnostics } = await runTask('proveText', request, options);
      return { ...proofFound(theorem, result), text: result?.text, diagnostics: result?.diagnostics ?? diagnostics };
    });
  }

  private get request(): LoadRequest & Pick<Target, 'unsafe'> {
    const { entry, unsafe } = this.target();
    return { paths: [entry], texts: this.check.searchTexts, unsafe };
  }

  private search(title: string, run: (options: TaskOptions) => Promise<Found>): Search {
    return { title, run: (options) => run({ ...options, host: this.host, deadline: deadlineIn(SEARCH_SECONDS) }) };
  }
}
