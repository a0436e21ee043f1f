/** The entry point of every worker thread under Node. */
import { tuneEngine } from '../host/node/engine.js';
import { linkToStarter, nodeHost } from '../host/node/host.js';
import { serveTask } from '../services/tasks/serve-task.js';
import { loadTask } from '../services/tasks/table.js';

tuneEngine();
serveTask(nodeHost, linkToStarter(), async (name) =>
  name === 'twelfServer' ? (await import('./twelf-server/worker.js')).serveCommands : loadTask(name),
);
