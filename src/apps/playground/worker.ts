/** The entry point of every Web Worker. */
import { browserHost, linkToStarter } from '../../host/browser/host.js';
import { serveTask } from '../../services/tasks/serve-task.js';
import { loadTask } from '../../services/tasks/table.js';

const host = browserHost(new URL(import.meta.url));
serveTask(host, linkToStarter(host.files), loadTask);
