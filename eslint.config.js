import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, lowest first. A folder imports only from those before it. The kernel imports from none. */
const LAYERS = [
  'kernel',
  'diagnostics',
  'syntax',
  'lf',
  'elaborate',
  'analysis',
  'search',
  'domains',
  'm2',
  'prover',
  'pipeline',
  'print',
  'page',
  'report',
  'gate',
  'server',
  'editor',
  'tasks',
  'live',
  'lsp',
  'cli',
];

/** Only these touch the process, the terminal or the file system. */
const OUTWARD = [
  'src/{gate,server,tasks,live,lsp,cli}/**',
  'src/pipeline/{files,writing}.ts',
  'src/kernel/{main,read}.ts',
];

function restrictions(layer, isOutward) {
  const higher = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...higher, 'index'].join('|')})(/|\\.js$)`,
      message: 'Imports point one way: see LAYERS.',
    },
  ];
  if (layer === 'kernel') patterns.push({ regex: '^(?!\\./|node:)', message: 'The kernel stands on its own.' });
  if (!isOutward) {
    const regex = '^(node:)?(fs|process|child_process|readline|tty|net|http)(/|$)';
    patterns.push({ regex, message: 'Only the front doors and file loading reach outside.' });
  }
  return {
    'no-restricted-imports': ['error', { patterns }],
    'no-restricted-syntax': [
      'error',
      ...patterns.map(({ regex, message }) => ({
        selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2f')}/]`,
        message,
      })),
    ],
    'no-restricted-globals': isOutward ? 'off' : ['error', 'process', 'console'],
  };
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', 450],
      'prefer-const': ['error', { destructuring: 'all' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  LAYERS.flatMap((layer) => [
    { files: [`src/${layer}/**`], rules: restrictions(layer, false) },
    { files: OUTWARD.map((outward) => [`src/${layer}/**`, outward]), rules: restrictions(layer, true) },
  ]),
);
