/** `verify --watch`: the same run as without it, made again whenever a file that it read changes. */
import { setTimeout as sleep } from 'node:timers/promises';
import { nodeHost } from '../../host/node/host.js';
import { problemsOf } from '../../language/diagnostics/problem.js';
import { Disk } from '../../services/live/disk.js';
import { SharedThread } from '../../services/live/shared-thread.js';
import { LiveVerifier } from '../../services/live/verifier.js';
import { refusal } from '../../output/report/outcome.js';
import type { VerificationOptions } from '../../services/tasks/verification.js';
import { type Format, Reporter } from './reporter.js';
import { printError } from './terminal.js';

/** A warm run takes a few times this long, so the wait for a change to be seen counts. */
const POLL_INTERVAL_MS = 40;
/** Lets a save that takes several writes come to its end. */
const SETTLING_MS = 15;

export interface Watching extends Pick<VerificationOptions, 'signal' | 'run'> {
  /** To be told of each file that is read outside the task. */
  onRead(path: string): void;
}

/** Ends only with the process. A change during a run cancels that run. */
export async function watch(format: Format, verifyOnce: (watching: Watching) => Promise<unknown>): Promise<never> {
  const disk = new Disk(nodeHost.files, nodeHost.library);
  const verifier = new LiveVerifier(new SharedThread(nodeHost), disk);
  for (;;) {
    disk.startOver();
    const change = new AbortController();
    const run = async (): Promise<void> => {
      try {
        await verifyOnce({
          signal: change.signal,
          run: verifier.run.bind(verifier),
          onRead: (path) => disk.watch(path),
        });
      } catch (error) {
        if (error === change.signal.reason) return;
        if (disk.isIdle) throw error;
        await new Reporter(format).finish(refusal(...problemsOf(error).map((problem) => problem.toDiagnostic())));
      }
      verifier.closeUnused();
      printError('Watching for changes; Ctrl-C stops.\n');
    };
    const awaitChange = async (): Promise<void> => {
      do await sleep(POLL_INTERVAL_MS);
      while (!disk.hasChanged);
      change.abort();
    };
    await Promise.all([run(), awaitChange()]);
    await sleep(SETTLING_MS);
    printError(`\n[${new Date().toTimeString().slice(0, 8)}] A file changed; checking again.\n`);
  }
}
