/** The language server as the extension starts it. */
import { parseArgs } from 'node:util';
import { lsp } from '../../../src/apps/cli/commands/lsp.js';

const { values } = parseArgs({
  options: {
    stdio: { type: 'boolean', default: true },
    unsafe: { type: 'boolean', default: false },
    timeout: { type: 'string' },
    // The protocol's library reads this one itself.
    clientProcessId: { type: 'string' },
  },
});

void lsp.run({ ...values, timeout: values.timeout ? Number(values.timeout) : undefined, clientProcessId: undefined });
