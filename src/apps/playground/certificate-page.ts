/** The entry point of the page that has the kernel check a certificate. */
import { browserHost } from '../../host/browser/host.js';
import { WORKING_FOLDER } from '../../host/browser/paths.js';
import { html, section } from '../../output/page/dom.js';
import type { Outcome } from '../../output/report/outcome.js';
import { plain, visible } from '../../output/report/style.js';
import { renderTheorem } from '../../output/report/text.js';
import { FILE_SIZE_LIMIT } from '../../pipeline/files.js';
import { runTask } from '../../services/tasks/run-task.js';
import { isFileName } from './project-files.js';
import { part } from './views/controls.js';
import { codeBlock, problemList, showStatus, showVerdict } from './views/findings.js';

const host = browserHost(new URL('./worker.js', import.meta.url));
const [status, results, picker] = [part('status'), part('results'), part<HTMLInputElement>('file')];
let chosen: File | undefined;
let running: AbortController | undefined;

function show(name: string, outcome: Outcome): void {
  const { diagnostics, theorems, output } = outcome;
  const statements = theorems.map((theorem) =>
    html('article', { class: `problem ${theorem.status}` }, codeBlock(renderTheorem(theorem, plain))),
  );
  showVerdict(status, outcome);
  results.append(html('h2', {}, visible(name)), ...problemList(diagnostics));
  if (output !== '') results.append(section(outcome.refutation ? 'Disproof' : 'Declarations', codeBlock(output)));
  if (statements.length > 0) results.append(section('Theorems', ...statements));
}

async function check(file: File | undefined): Promise<void> {
  if (!file) return;
  running?.abort();
  const own = (running = new AbortController());
  const isSet = (id: string): boolean => part<HTMLInputElement>(id).checked;
  const path = isFileName(file.name) ? file.name : 'certificate';
  chosen = file;
  results.replaceChildren();
  showStatus(status, 'busy', 'Checking…');
  part('stop').hidden = false;
  try {
    // The kernel's own limit is lower, so it refuses a file that is cut here.
    const bytes = new Uint8Array(await file.slice(0, FILE_SIZE_LIMIT).arrayBuffer());
    own.signal.throwIfAborted();
    host.files.remove(WORKING_FOLDER);
    host.files.write(path, bytes);
    const request = { path, allowAssumptions: isSet('assumptions'), signature: isSet('signature') };
    const { result, ...run } = await runTask('check', request, { host, signal: own.signal });
    show(path, { ...run, theorems: [], ...result });
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    const reason = own.signal.aborted ? 'it was stopped' : `cannot read ${visible(path)}`;
    if (running === own) showStatus(status, 'bad', `No verdict: ${reason}`);
  } finally {
    if (running === own) part('stop').hidden = true;
  }
}

picker.addEventListener('change', () => {
  void check(picker.files?.[0]);
  picker.value = '';
});
for (const id of ['assumptions', 'signature']) part(id).addEventListener('change', () => void check(chosen));
part('stop').addEventListener('click', () => running?.abort());
for (const kind of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(kind, (event) => {
    event.preventDefault();
    part('drop').classList.toggle('ready', kind === 'dragover');
    if (kind === 'drop') void check(event.dataTransfer?.files[0]);
  });
}
