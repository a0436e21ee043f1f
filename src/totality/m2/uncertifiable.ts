import { Problem } from '../../language/diagnostics/problem.js';

/** The theorems need something that the kernel has no rule for. `reason` follows "cannot be certified:". */
export class Uncertifiable extends Problem {
  constructor(reason: string) {
    super('certificate/not-certifiable', reason);
  }
}
