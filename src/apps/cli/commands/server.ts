import { ExitStatus } from '../../../output/report/outcome.js';
import { defineCommand } from '../command.js';
import { exitOnInterrupt } from '../terminal.js';

export const server = defineCommand({
  name: 'server',
  describe: 'Speak the twelf-server protocol on standard input and output',
  positionals: {},
  options: {},
  async run() {
    const served = (await import('../../twelf-server/host.js')).serve();
    process.off('SIGINT', exitOnInterrupt);
    await served;
    return ExitStatus.verified;
  },
});
