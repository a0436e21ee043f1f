import { ExitStatus } from '../../../output/report/outcome.js';
import { defineCommand, usageError } from '../command.js';
import { paintFor, print } from '../terminal.js';

export const explain = defineCommand({
  name: 'explain',
  describe: 'Give the cause of a diagnostic, an example and the usual fix',
  positionals: {
    code: { count: 'optional', describe: 'A code such as coverage/missing-case. Without one, all are listed' },
  },
  options: {},
  async run({ code: asked }) {
    const { CODES } = await import('../../../language/diagnostics/codes.js');
    const { EXPLANATIONS, renderCodeList, renderExplanation } = await import('../../../output/report/explain.js');
    if (asked === undefined) {
      print(renderCodeList());
      return ExitStatus.verified;
    }
    const code = CODES.find((known) => known === asked || `[${known}]` === asked);
    const explained = code && EXPLANATIONS[code];
    if (!explained) {
      const { suggestionsFor } = await import('../../../language/diagnostics/spelling.js');
      const containing = CODES.filter((known) => known.split('/').includes(asked));
      const suggestions =
        containing.length > 0 ? [`Did you mean ${containing.join(' or ')}?`] : suggestionsFor(asked, CODES);
      throw usageError(`there is no code ${asked}`, ...suggestions, '`totalf explain` lists the codes.');
    }
    print(renderExplanation(code, explained, paintFor(process.stdout)));
    return ExitStatus.verified;
  },
});
