/** What can be taken away from the playground: a link and a certificate. */
import { isError } from '../../language/diagnostics/problem.js';
import { html } from '../../output/page/dom.js';
import { visible } from '../../output/report/style.js';
import { linkTo } from './link.js';
import { download, notify } from './views/controls.js';
import type { Workbench } from './workbench.js';

function stemOf({ project: { id, entry } }: Workbench): string {
  return id.startsWith('case-studies/') ? id.split('/')[1] : entry.replace(/\.\w+$/, '');
}

export async function share({ project }: Workbench): Promise<void> {
  const value = new URL(`#${await linkTo(project.saved)}`, location.href).href;
  const field = html('input', { value, readonly: '', 'aria-label': 'The link' });
  const remark = html('span', {}, 'This link holds the text.');
  notify(remark, field);
  field.select();
  // Without the clipboard, the user copies the selected link.
  await navigator.clipboard?.writeText(value).then(
    () => remark.append(' It has been copied.'),
    () => undefined,
  );
}

/** As on the command line, only a run without errors gives one. */
export async function downloadCertificate(workbench: Workbench): Promise<void> {
  const outcome = await workbench.check.verify({ withCertificate: true });
  const [error, certificate] = [outcome?.diagnostics.find(isError), outcome?.result?.certificate];
  if (error || certificate === undefined)
    return notify(`There is no certificate: ${visible(error?.message ?? 'the text has changed')}.`);
  download(`${stemOf(workbench)}.m2`, certificate);
}
