import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers, MAY_USE_NODE } from './scripts/layers.js';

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
  { files: ['bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    plugins: { totalf: { rules: { layers } } },
    rules: { 'totalf/layers': 'error' },
  },
  {
    files: ['src/**/*.ts', 'editors/**/*.ts'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: MAY_USE_NODE.map((prefix) => `src/${prefix}${prefix.endsWith('/') ? '**' : 'ts'}`),
    rules: { 'no-restricted-globals': ['error', 'process', 'console', 'Buffer', 'require', 'global', 'setImmediate'] },
  },
);
