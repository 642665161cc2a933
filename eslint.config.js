import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const hostOnly = { group: ['node:*'], message: 'This code also runs in a browser.' };
const engines = { group: ['**/src/**'], message: 'semantics/ may import grammar/ alone.' };

export default defineConfig(
  { ignores: ['dist', '**/generated', 'coverage', 'test/formats/1'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**'],
    ignores: ['src/apps/cli/**', 'src/apps/lsp/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [hostOnly] }] },
  },
  {
    files: ['semantics/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [hostOnly, engines] }] },
  },
);
