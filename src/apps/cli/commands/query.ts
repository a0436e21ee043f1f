import type { ReportedAnswer } from '../../../output/report/json-schema.js';
import { toReport } from '../../../output/report/json.js';
import { ExitStatus, exitStatusOf } from '../../../output/report/outcome.js';
import type { QueryRequest } from '../../../services/tasks/query.js';
import { runTask, type TaskOptions } from '../../../services/tasks/run-task.js';
import type { TopLevelRequest } from '../../../services/tasks/top-level.js';
import { defineCommand, usageError } from '../command.js';
import { DEVELOPMENT_OPTIONS, developmentOf } from '../development.js';
import { isPath } from '../paths.js';
import { PRINT_AS_IT_COMES, TASK_OPTIONS, taskOptions } from '../reporter.js';
import { print, visibleJson } from '../terminal.js';

const DEFAULT_LIMIT = 100;
const DEFAULT_PRE_UNIFY_STEPS = 100_000;

async function answer(request: QueryRequest, options: TaskOptions): Promise<ExitStatus> {
  if (!request.json)
    return exitStatusOf((await runTask('query', request, { ...options, ...PRINT_AS_IT_COMES })).diagnostics);
  const answers: ReportedAnswer[] = [];
  const onOutput = (text: string): void => void answers.push(JSON.parse(text) as ReportedAnswer);
  const { diagnostics, result } = await runTask('query', request, { ...options, onOutput });
  const report = toReport({ diagnostics, theorems: [], output: '' });
  print(`${visibleJson(JSON.stringify({ ...report, answers, exhausted: result?.exhausted ?? false }, null, 2))}\n`);
  return exitStatusOf(diagnostics);
}

/** A person has seen each error and gone on. A script learns of them from the exit status. */
async function converse(request: Omit<TopLevelRequest, 'interrupt'>, options: TaskOptions): Promise<ExitStatus> {
  const prompter = new (await import('../prompter.js')).Prompter();
  const { interrupt, isTerminal, ask: onAsk } = prompter;
  const run = await runTask('topLevel', { ...request, interrupt }, { ...options, ...PRINT_AS_IT_COMES, onAsk });
  prompter.close();
  return isTerminal && run.result ? ExitStatus.verified : exitStatusOf(run.diagnostics);
}

export const query = defineCommand({
  name: 'query',
  describe: 'Search for the solutions of a goal; without one, start a top level',
  positionals: {
    words: {
      count: 'many',
      describe: "[GOAL] PATH…: a goal such as 'D : plus X Y (s z)', then the sources, unless totalf.json names them",
    },
  },
  options: {
    and: { type: 'strings', describe: 'A further goal, which shares its variables with the others; may be repeated' },
    limit: { type: 'count', describe: `Stop after this many solutions (default: ${DEFAULT_LIMIT})` },
    all: { type: 'flag', describe: 'Look for every solution' },
    fair: { type: 'flag', describe: 'Use fair search, which finds each answer, once, even where the clauses loop' },
    forward: { type: 'flag', describe: 'Use the inverse method, which can show that a looping goal has no solution' },
    tabled: { type: 'flag', describe: 'Use tabled search for the %tabled families' },
    stages: { type: 'count', describe: 'Use tabled search, and stop after this many stages' },
    strategy: {
      type: 'string',
      choices: ['variant', 'subsumption'],
      default: 'variant',
      describe: 'Which entries of the table a goal may use',
    },
    strengthen: { type: 'flag', describe: 'Table a goal without the assumptions that cannot matter to it' },
    'pre-unify': {
      type: 'flag',
      describe: 'Solve equations outside the pattern fragment: an answer for each pre-unifier',
    },
    'pre-unify-steps': {
      type: 'count',
      describe: `Pre-unify, for at most this many steps after each proof (default: ${DEFAULT_PRE_UNIFY_STEPS})`,
    },
    implicit: { type: 'flag', describe: 'Write out implicit arguments' },
    ...DEVELOPMENT_OPTIONS,
    format: {
      type: 'string',
      choices: ['text', 'json'],
      default: 'text',
      describe: 'What to print on standard output',
    },
    ...TASK_OPTIONS,
  },
  async run(values) {
    const { words, and, fair, forward, limit, all, stages, strategy, strengthen, implicit } = values;
    const goal = words.length === 0 || isPath(words[0]) ? undefined : words[0];
    if (goal === undefined && and.length > 0) throw usageError('--and needs a first goal');
    const about = [goal, ...and].join(' ').trim();
    const { paths, unsafe } = await developmentOf({ ...values, paths: words.slice(goal === undefined ? 0 : 1) }, about);
    if (all && limit) throw usageError('--all and --limit do not go together');
    const tabled = values.tabled || stages !== undefined;
    const kinds = [fair && 'fair', forward && 'forward', tabled && (values.tabled ? 'tabled' : 'stages')].filter(
      Boolean,
    );
    if (kinds.length > 1) throw usageError(`--${kinds[0]} and --${kinds[1]} do not go together`);
    const preUnifySteps = values['pre-unify-steps'] ?? (values['pre-unify'] ? DEFAULT_PRE_UNIFY_STEPS : undefined);
    const search = { paths, fair, forward, tabled, stages, strategy, strengthen, implicit, unsafe, preUnifySteps };
    const json = values.format === 'json';
    const options = await taskOptions(values);
    if (goal !== undefined)
      return answer({ ...search, goal, and, json, limit: all ? Infinity : (limit ?? DEFAULT_LIMIT) }, options);
    if (json || all || limit) throw usageError(`${json ? '--format json' : all ? '--all' : '--limit'} needs a goal`);
    return converse({ ...search, seconds: values.timeout }, options);
  },
});
