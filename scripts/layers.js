// The ESLint rule that keeps imports pointing one way, and Node behind the host.
import { isBuiltin } from 'node:module';
import { posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folders of src/, lowest first. A file belongs to the longest that matches, and imports from no later one. */
const LAYERS = [
  'kernel/',
  'version.',
  'language/diagnostics/',
  'host/',
  'language/syntax/',
  'language/lf/',
  'language/elaborate/',
  'totality/',
  'totality/m2/',
  'reasoning/search/',
  'reasoning/domains/',
  'reasoning/forward/',
  'reasoning/refuter/',
  'reasoning/prover/',
  'extensions/modules/',
  // The pipeline, and the extensions that it loads on demand, which have handlers of their own.
  'pipeline/',
  'output/listing/',
  'output/rules/',
  'output/latex/',
  'output/beluga/',
  'output/page/',
  'output/report/',
  'services/gate/',
  'services/editor/',
  // Tasks, and the live checking that is one of them and starts them.
  'services/',
  'host/node/',
  'host/browser/',
  'apps/playground/',
  'apps/twelf-server/',
  'apps/language-server/',
  'apps/cli/',
  'apps/worker.',
  'index.',
];

/** The files that may use Node's modules and globals. */
export const MAY_USE_NODE = [
  'kernel/main.',
  'kernel/command.',
  'kernel/node.',
  'host/node/',
  'apps/twelf-server/',
  'apps/language-server/',
  'apps/cli/',
  'apps/worker.',
];

const source = fileURLToPath(new URL('../src', import.meta.url));

/** Folders that are loaded on demand, and the layer that each shares. */
const ON_DEMAND = {
  'extensions/sorts/': 'pipeline/',
  'extensions/circular/': 'pipeline/',
  'extensions/bull/': 'pipeline/',
};

function layerOf(file) {
  const path = Object.entries(ON_DEMAND).find(([folder]) => file.startsWith(folder))?.[1] ?? file;
  const matches = LAYERS.filter((layer) => path.startsWith(layer));
  return LAYERS.indexOf(matches.sort((first, second) => second.length - first.length)[0]);
}

/** Why the file at `path` in src/ may not import `specifier`, if it may not. */
function objection(path, specifier, isEager) {
  if (isBuiltin(specifier))
    return MAY_USE_NODE.some((prefix) => path.startsWith(prefix)) ? undefined : 'Ask the host: only it imports Node.';
  if (!specifier.startsWith('.')) return path.startsWith('kernel/') ? 'The kernel has no dependencies.' : undefined;
  const target = posix.join(posix.dirname(path), specifier);
  if (isEager && Object.keys(ON_DEMAND).some((folder) => target.startsWith(folder) && !path.startsWith(folder)))
    return 'That folder is loaded on demand: import only its types.';
  const layer = layerOf(target);
  if (layer < 0) return 'That file is in no layer.';
  return layer > layerOf(path) ? `${LAYERS[layerOf(path)]} lies below ${LAYERS[layer]}.` : undefined;
}

export const layers = {
  meta: { type: 'problem' },
  create(context) {
    const path = relative(source, context.filename).replaceAll(sep, '/');
    const checkImport = ({ type, importKind, exportKind, source: specifier }) => {
      const isEager = type.endsWith('Declaration') && (importKind ?? exportKind) !== 'type';
      const message = typeof specifier?.value === 'string' && objection(path, specifier.value, isEager);
      if (message) context.report({ node: specifier, message });
    };
    return {
      Program: (node) => layerOf(path) < 0 && context.report({ node, message: 'Add this folder to the layers.' }),
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': checkImport,
    };
  },
};
