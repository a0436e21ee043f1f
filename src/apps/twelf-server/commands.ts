/** The commands of the `twelf-server` protocol. */
import { nearestName } from '../../language/diagnostics/spelling.js';
import { DOMAIN_NAMES } from '../../reasoning/domains/domains.js';
import { readSource } from '../../pipeline/files.js';
import { VERSION } from '../../version.js';
import { appendConfiguration, loadConfiguration, readConfiguration } from './configurations.js';
import { describeParameters, getParameter, setParameter } from './parameters.js';
import type { Session } from './session.js';
import type { Selection } from './settings.js';
import { printDeclaration, printSignature, printSubordination } from './signature-printing.js';
import { checkStyle } from './style.js';
import { Refusal, type Status } from './terminal.js';
import { timersText } from './timers.js';
import { topLevel } from './top-level.js';
import { nodeFiles } from '../../host/node/files.js';

export const VERSION_LINE = `totalf ${VERSION} (server protocol of Twelf 1.7.1)`;

/** How many words each form of arguments takes. A file name is the whole rest of the line, so it may have spaces. */
const FORMS = {
  '': { most: 0 },
  '<id>': { most: 1, missing: 'identifier' },
  '<id> ...': { most: Infinity },
  '<parameter>': { most: 1 },
  '<parameter> <value>': { most: 2 },
  '<file>': { most: 'rest', missing: 'filename' },
  '[<file>]': { most: 'rest' },
} as const;

/** Returning no status is OK. */
type Action = (session: Session, args: readonly string[]) => Status | void;

type Command = readonly [name: string, form: keyof typeof FORMS, description: string, action: Action];

function printing(text: (session: Session, args: readonly string[]) => string): Action {
  return (session, args) => session.terminal.line(text(session, args));
}

/** Without a `selection`, the arguments are the names. */
function selecting(key: 'traced' | 'breakpoints', selection?: Selection): Action {
  return ({ settings }, names) => void (settings[key] = selection ?? (names.length > 0 ? names : 'None'));
}

function selectionText(selection: Selection): string {
  return typeof selection === 'string' ? selection : `Some [ ${selection.join(' ')}]`;
}

const set: Action = ({ parameters, terminal }, [name, value]) => {
  if (!setParameter(parameters, name, value) && parameters.chatter >= 1)
    terminal.line(`% ${name} has no effect in totalf`);
};

const showTrace = printing(
  ({ settings: { traced, breakpoints }, parameters }) =>
    `trace = ${selectionText(traced)}\nbreak = ${selectionText(breakpoints)}\ndetail = ${parameters['Trace.detail']}`,
);

const resetTrace: Action = ({ settings, parameters }) => {
  settings.traced = settings.breakpoints = 'None';
  parameters['Trace.detail'] = 1;
};

const checkTimers = printing(({ development }) => timersText(development.facts.timings.byPhase));

const resetTimers: Action = ({ development }) => development.facts.timings.byPhase.clear();

const showTimers: Action = (session, args) => {
  checkTimers(session, args);
  resetTimers(session, args);
};

const make: Action = (session, [path]) =>
  readConfiguration(session, path) === 'OK' ? loadConfiguration(session) : 'ABORT';

const quit: Action = (session) => void (session.hasEnded = true);

// prettier-ignore
const COMMANDS: readonly Command[] = [
  ['make', '[<file>]', 'Config.read, and then Config.load', make],
  ['Config.read', '[<file>]', 'Make this list of files the configuration (sources.cfg)', (session, [path]) => readConfiguration(session, path)],
  ['Config.load', '', 'Empty the signature, and load the configuration', loadConfiguration],
  ['Config.append', '', 'Load the configuration from its first changed file on', appendConfiguration],
  ['loadFile', '<file>', 'Add the declarations of a file', (session, [path]) => session.loadFile(readSource(nodeFiles, path))],
  ['readDecl', '', 'Add the declaration on the following lines', (session) => session.readDeclaration()],
  ['reset', '', 'Empty the signature', (session) => session.reset()],
  ['decl', '<id>', 'Show the declaration of a constant or block', (session, [name]) => printDeclaration(name, session)],
  ['top', '', 'Answer queries, until %. or an interrupt', (session) => topLevel(session, false)],
  ['Table.top', '', 'The same, with tabled search', (session) => topLevel(session, true)],
  ['set', '<parameter> <value>', 'Change a parameter', set],
  ['get', '<parameter>', 'Show a parameter', printing(({ parameters }, [name]) => getParameter(parameters, name))],
  ['Style.check', '', 'Warn of variables that are not named as %name prefers', checkStyle],
  ['Print.sgn', '', 'Show the signature', (session) => printSignature(session, {})],
  ['Print.prog', '', 'Show it with clauses written head first', (session) => printSignature(session, { program: true })],
  ['Print.TeX.sgn', '', 'Print.sgn as TeX', (session) => printSignature(session, { tex: true })],
  ['Print.TeX.prog', '', 'Print.prog as TeX', (session) => printSignature(session, { program: true, tex: true })],
  ['Print.subord', '', 'Show which families occur in the terms of which', printSubordination],
  ['Print.domains', '', 'List the constraint domains', printing(() => DOMAIN_NAMES.join('\n'))],
  ['Trace.trace', '<id> ...', 'Trace these clauses and families', selecting('traced')],
  ['Trace.traceAll', '', 'Trace everything', selecting('traced', 'All')],
  ['Trace.untrace', '', 'Trace nothing', selecting('traced', 'None')],
  ['Trace.break', '<id> ...', 'Stop at these clauses and families', selecting('breakpoints')],
  ['Trace.breakAll', '', 'Stop at everything', selecting('breakpoints', 'All')],
  ['Trace.unbreak', '', 'Stop at nothing', selecting('breakpoints', 'None')],
  ['Trace.show', '', 'Show the settings of tracing', showTrace],
  ['Trace.reset', '', 'Restore the settings of tracing', resetTrace],
  ['Timers.check', '', 'Show the time that each phase took', checkTimers],
  ['Timers.reset', '', 'Set those times to zero', resetTimers],
  ['Timers.show', '', 'Timers.check, and then Timers.reset', showTimers],
  ['OS.chDir', '<file>', 'Change the working directory', ({ terminal }, [path]) => terminal.changeDirectory(path)],
  ['OS.getDir', '', 'Show the working directory', printing(() => process.cwd())],
  ['OS.exit', '', 'End the server', quit],
  ['quit', '', 'End the server', quit],
  ['version', '', 'Show the version', printing(() => VERSION_LINE)],
  ['help', '', 'Show this list', printing(helpText)],
];

function helpText(): string {
  const row = ([usage, description]: readonly string[]): string => `  ${usage.padEnd(30)} - ${description}`;
  const commands = COMMANDS.map(([name, form, description]) => row([`${name} ${form}`, description]));
  return ['Commands:', ...commands, '', 'Parameters:', ...describeParameters().map(row)].join('\n');
}

/** `line` is trimmed, and not empty. */
export function runCommand(line: string, session: Session): Status {
  const [word, ...words] = line.split(/\s+/);
  // The guide spells it so.
  const name = word === 'OS.chdir' ? 'OS.chDir' : word;
  const command = COMMANDS.find(([known]) => known === name);
  if (!command) {
    const similar = nearestName(
      name,
      COMMANDS.map(([known]) => known),
    );
    throw new Refusal(`Unrecognized command \`${name}'${similar ? `. Did you mean ${similar}?` : ''}`);
  }
  const [, formName, , action] = command;
  const form = FORMS[formName];
  if ('missing' in form && words.length === 0) throw new Refusal(`Missing ${form.missing}`);
  if (form.most !== 'rest' && words.length > form.most) throw new Refusal('Extraneous arguments');
  const args = form.most === 'rest' && words.length > 0 ? [line.slice(word.length).trim()] : words;
  return action(session, args) ?? 'OK';
}
