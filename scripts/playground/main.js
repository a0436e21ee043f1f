// `npm run playground:build`, and with --serve `npm run playground`.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildSite, serveSite } from './site.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const site = join(root, 'dist/playground');

try {
  const { serve, port } = parseArgs({ options: { serve: { type: 'boolean' }, port: { type: 'string' } } }).values;
  if (port !== undefined && !(/^\d+$/.test(port) && port < 2 ** 16))
    throw new Error('--port takes a number up to 65535');
  await buildSite(root, site);
  if (serve) {
    const { url } = await serveSite(site, { port: port && Number(port) });
    console.log(`The playground is at ${url}. Ctrl+C ends it.`);
  } else console.log('Wrote dist/playground/');
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
