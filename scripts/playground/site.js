// Builds the playground as a static site, and serves a folder on the loopback address.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, context } from 'esbuild';
import { contentOf } from './content.js';

const HOST = '127.0.0.1';

/** The licences of the packages among `inputs`. */
function licencesOf(root, inputs) {
  const packages = new Set(inputs.flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const licence = (folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return readFileSync(join(folder, file), 'utf8');
  };
  const others = [...packages].sort().map((name) => `${name}\n\n${licence(join(root, 'node_modules', name))}`);
  return [`totalf\n\n${licence(root)}`, ...others].join('\n\n');
}

/** `root` is totalf's folder. What is behind a dynamic import becomes a chunk that loads on demand. */
export async function buildSite(root, outdir) {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const bundle = (names, define) =>
    build({
      absWorkingDir: root,
      entryPoints: names.map((name) => `src/apps/playground/${name}`),
      loader: { '.html': 'copy', '.svg': 'copy' },
      define: { TOTALF_VERSION: JSON.stringify(version), ...define },
      outdir,
      chunkNames: 'chunks/[name]-[hash]',
      bundle: true,
      splitting: true,
      format: 'esm',
      target: 'es2022',
      minify: true,
      metafile: true,
      logLevel: 'warning',
    });
  const pages = ['index.html', 'check.html', 'icon.svg', 'style.css', 'main.ts', 'certificate-page.ts'];
  rmSync(outdir, { recursive: true, force: true });
  const results = await Promise.all([
    bundle(pages, { PLAYGROUND_CONTENT: JSON.stringify(contentOf(root)) }),
    bundle(['worker.ts']),
  ]);
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(join(outdir, 'licences.txt'), licencesOf(root, inputs));
}

/** Port 0 is any free one. Without a port, it is the first free one from 8000 on. */
export async function serveSite(servedir, { port, onRequest } = {}) {
  const server = await context({ logLevel: 'silent' });
  try {
    const serving = await server.serve({ servedir, host: HOST, port, onRequest });
    return { url: `http://${HOST}:${serving.port}/`, close: () => server.dispose() };
  } catch (error) {
    await server.dispose();
    throw error;
  }
}
