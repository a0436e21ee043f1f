import { expect, it } from 'vitest';
import { NAT, serverWith, startServer } from './client.js';

const LOOP = 'loop : type.\nloop/i : loop <- loop.\n';

it('an interrupt ends a load at the running declaration, and keeps what came before', async () => {
  const { ask, ok, abort, interrupt } = await startServer({ 'a.elf': `${LOOP}%solve d : loop.\nlater : type.` });
  await ask('loadFile a.elf', /%solve \nloop.\n/);
  expect(await interrupt()).toBe(
    'a.elf:3.1-3.17 Error: \nthe check of this declaration was interrupted\ninterrupt\n%% ABORT %%\n',
  );
  expect(await ok('Print.sgn')).toBe('loop : type.\nloop/i : loop -> loop.\n');
  await abort('decl later');
});

it('an interrupt returns to the prompt from every place that waits or searches', async () => {
  const { ask, ok, interrupt } = await serverWith(NAT + LOOP);
  expect(await interrupt()).toBe('interrupt\n%% OK %%\n');
  for (const [input, output] of [
    ['top', /\?- /],
    ['top\nnat.', /More\? /],
    ['top\nloop.', /Solving...\n/],
  ]) {
    await ask(input, output);
    expect(await interrupt()).toMatch(/^\n?interrupt\n%% OK %%\n$/);
  }
  await ask('readDecl\n%query * * nat.', /Solution 50 /);
  expect(await interrupt()).toMatch(/\ninterrupt\n%% ABORT %%\n$/);
  await ok('Trace.breakAll');
  await ask('readDecl\n%query 1 1 loop.', /trace> /);
  expect(await interrupt()).toMatch(/\ninterrupt\n%% ABORT %%\n$/);
  expect(await ok('decl z')).toBe('z : nat.\n');
});

it('work that reaches no checkpoint is stopped by force, and the settings stay', async () => {
  const doublings = Array.from({ length: 60 }, (_, i) => `%abbrev t${i + 1} = pair t${i} t${i}.`);
  const { ask, ok, abort, interrupt } = await startServer({
    'sources.cfg': 'a.elf',
    'a.elf': `t : type. t0 : t. pair : t -> t -> t. ${doublings.join(' ')} huge : t -> type.`,
  });
  for (const command of ['set chatter 0', 'make', 'set chatter 3', 'Trace.trace t']) await ok(command);
  await ask('readDecl\n%query 0 1 huge t60. more', /ignored\n/);
  expect(await interrupt()).toMatch(/stopped by force. The signature is now empty: load it again.\n%% ABORT %%\n$/);
  await abort('decl t');
  expect(await ok('Trace.show')).toContain('Some [ t]');
  await ok('set chatter 0');
  await ok('Config.load');
  await ok('decl t');
});

it('the server outlives its memory limit', async () => {
  const growing = `${NAT}up : nat -> type. up/s : up N <- up (s N). up/z : up N.`;
  const { ok, abort } = await serverWith(growing, { NODE_OPTIONS: '--max-old-space-size=64' });
  expect(await abort('readDecl\n%query 1 1 up z.')).toContain('Server error: the memory limit was reached');
  await ok('loadFile a.elf');
});

it('an interrupted %trustme assumes nothing', async () => {
  const inputs = Array.from({ length: 40 }, (_, i) => i);
  const clause = (chosen, value) => `- : p ${inputs.map((i) => (chosen.includes(i) ? value : '_')).join(' ')}.`;
  const { ask, ok, abort, interrupt } = await serverWith(`bit : type. o : bit. i : bit.
    p : ${'bit -> '.repeat(40)}type. %mode p ${inputs.map((i) => `+X${i}`).join(' ')}.
    ${inputs
      .slice(20)
      .map((i) => clause([i, i - 20], 'o'))
      .join(' ')}
    %worlds () (p ${'_ '.repeat(40)}). q : type. %mode q. - : q <- p ${'o '.repeat(40)}. %worlds () (q).`);
  await ok('set unsafe true');
  await ask(`readDecl\n%trustme %total {} (p ${'_ '.repeat(40)}). flush`, /ignored\n/);
  expect(await interrupt()).toMatch(/^stdIn:1.1-\S+ Error: \n.*interrupted\ninterrupt\n%% ABORT %%\n$/);
  await abort('readDecl\n%total {} (q).');
});
