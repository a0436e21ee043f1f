import { defineCommand } from '../command.js';

const USUAL_SECONDS = 10;

export const lsp = defineCommand({
  name: 'lsp',
  describe: 'Run the language server, for an editor',
  positionals: {},
  options: {
    stdio: { type: 'flag', describe: 'Speak over standard input and output. There is no other transport' },
    unsafe: { type: 'flag', describe: 'Allow %trustme, %assert, %thaw and %reopen in files that no totalf.json lists' },
    timeout: { type: 'number', describe: `Stop a declaration after this many seconds (${USUAL_SECONDS})` },
    clientProcessId: { type: 'count', describe: 'End when this process does' },
  },
  async run({ unsafe, timeout = USUAL_SECONDS }) {
    const { serve } = await import('../../language-server/server.js');
    return serve({ unsafe, seconds: timeout });
  },
});
