/** The entry point of the playground's page: its address and its controls. */
import { browserHost, LIBRARY_FOLDER } from '../../host/browser/host.js';
import { EXAMPLES, LIBRARY } from './content.js';
import { drafts } from './drafts.js';
import { inspect } from './editor/assistance.js';
import { downloadCertificate, share } from './exports.js';
import { isLink, LinkError, projectIn } from './link.js';
import { isFileName, type SavedProject } from './project-files.js';
import type { Strategy } from './searches.js';
import { showCatalogue, showGuide } from './views/catalogue.js';
import { moveWithArrows, notify, part } from './views/controls.js';
import { Workbench } from './workbench.js';

const host = browserHost(new URL('./worker.js', import.meta.url));
for (const { name, text } of LIBRARY) host.files.write(`${LIBRARY_FOLDER}/${name}`, text);
const workbench = new Workbench(host);

/** Rejects with a `LinkError`. */
async function originalOf(id: string): Promise<SavedProject> {
  if (isLink(id)) return projectIn(id);
  const files = EXAMPLES.find((example) => example.id === id)?.files;
  if (!files) throw new LinkError('it names nothing that is here');
  return { files, open: files[0].name };
}

/** Opens the first of `ids` that can be opened, with the user's changes to it. */
async function open(...ids: (string | undefined)[]): Promise<void> {
  for (const id of [...ids, EXAMPLES[0].id]) {
    if (!id) continue;
    try {
      workbench.open(id, drafts.read(id) ?? (await originalOf(id)));
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      notify(`The link cannot be opened: ${error.message}.`);
      continue;
    }
    history.replaceState(null, '', `#${id}`);
    drafts.noteOpened(id);
    showCatalogue(id);
    return showGuide(EXAMPLES.find((example) => example.id === id));
  }
}

function openAddress(): void {
  notify();
  void open(location.hash.slice(1), drafts.lastOpened());
}

function reset(): void {
  const { id } = workbench.project;
  if (!confirm('Discard your changes to this example?')) return;
  drafts.remove(id);
  void open(id);
}

function addFile(): void {
  const name = prompt('The name of the new file', 'new.elf')?.trim();
  if (name === undefined) return;
  if (!isFileName(name)) notify('A file needs a name, without a slash.');
  else if (workbench.isOwn(name)) notify(`There is a file ${name} already.`);
  else workbench.addFile(name);
}

function showsGuide(isShown: boolean): void {
  document.body.classList.toggle('with-guide', isShown);
  part('toggle-guide').setAttribute('aria-pressed', String(isShown));
}

const valueOf = (id: string): string => part<HTMLInputElement>(id).value.trim();

const CLICKS: Readonly<Record<string, () => unknown>> = {
  reset,
  share: () => share(workbench),
  certificate: () => downloadCertificate(workbench),
  stop: () => workbench.stop(),
  inspect: () => inspect(workbench, workbench.editor.view),
  'add-file': addFile,
  'remove-file': () => confirm(`Delete ${workbench.shown}?`) && workbench.removeFile(workbench.shown),
  'toggle-guide': () => showsGuide(!document.body.classList.contains('with-guide')),
  'results-tab': () => workbench.showPanel('results'),
  'rules-tab': () => workbench.showPanel('rules'),
  'search-tab': () => workbench.showPanel('search'),
};
for (const [id, action] of Object.entries(CLICKS)) part(id).addEventListener('click', action);

part('examples').addEventListener('change', () => (location.hash = valueOf('examples')));
part('unsafe').addEventListener('change', () => workbench.recheck());
part('query-form').addEventListener('submit', (event) => {
  event.preventDefault();
  workbench.run(workbench.searches.query(valueOf('goal'), valueOf('strategy') as Strategy));
});
part('theorem-form').addEventListener('submit', (event) => {
  event.preventDefault();
  workbench.search(event.submitter?.id === 'refute' ? 'refute' : 'prove', valueOf('theorem'));
});
for (const id of ['files', 'panel-tabs']) moveWithArrows(part(id), 'ArrowLeft', 'ArrowRight');
addEventListener('hashchange', openAddress);
// Otherwise the next keystroke here would overwrite what was typed in the other tab.
drafts.onChange((id) => id === workbench.project.id && void open(id));

showsGuide(matchMedia('(width > 56rem)').matches);
openAddress();
