// Bundles the command line and the library into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { serialize } from 'node:v8';
import { build } from 'esbuild';

const common = { bundle: true, target: 'node20', platform: 'node', logLevel: 'warning' };

const keepImportModuleOut = {
  name: 'keep importModule out',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/importModule\.js$/ }, () => ({
      path: './importModule.cjs',
      external: true,
    })),
};

/** In the bundle, the tables would be read twice: as source, and again in the code cache. */
const keepTablesOut = {
  name: 'keep the tables out',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/builtIn\.js$/ }, () => ({
      path: resolve('src/apps/cli/storedTables.ts'),
    })),
};

/** JSON as data in which equal parts are one object. */
function withPartsShared(json) {
  const parts = new Map();
  return JSON.parse(json, (_, value) => {
    if (typeof value !== 'object' || value === null) return value;
    const text = JSON.stringify(value);
    if (!parts.has(text)) parts.set(text, value);
    return parts.get(text);
  });
}

for (const stale of ['dist/chunks', 'dist/cli.cache', 'dist/build.cache', 'dist/build-O.cache'])
  rmSync(stale, { recursive: true, force: true });

await Promise.all([
  build({
    ...common,
    entryPoints: {
      pas48: 'src/apps/cli/launcher.ts',
      importModule: 'src/apps/cli/importModule.ts',
    },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    banner: { js: '#!/usr/bin/env node' },
  }),
  // Each is one function for the launcher to call, with all that it needs inside it.
  build({
    ...common,
    entryPoints: { cli: 'src/apps/cli/main.ts', build: 'src/apps/cli/buildMain.ts' },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    external: ['fast-check', 'vscode-languageserver', 'vscode-languageserver-textdocument'],
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    lineLimit: 200,
    plugins: [keepImportModuleOut, keepTablesOut],
    banner: { js: "(function (require, __dirname) { 'use strict';" },
    footer: { js: '})' },
  }),
  build({
    ...common,
    entryPoints: {
      index: 'src/index.ts',
      fuzz: 'src/fuzz/index.ts',
      extension: 'semantics/extending/index.ts',
    },
    outdir: 'dist',
    splitting: true,
    chunkNames: 'chunks/[hash]',
    format: 'esm',
    packages: 'external',
  }),
]);
copyFileSync('src/generated/tables.json', 'dist/tables.json');
writeFileSync(
  'dist/tables.bin',
  serialize(withPartsShared(readFileSync('dist/tables.json', 'utf8'))),
);
chmodSync('dist/pas48.cjs', 0o755);

// Each run adds the functions that it calls to the code cache.
const examples = ['button', 'chaser', 'dice', 'dimmer', 'serial', 'tally'].map(
  (name) => `${name}.pas`,
);
const scratch = mkdtempSync(join(tmpdir(), 'pas48-'));
for (const name of examples) copyFileSync(`examples/${name}`, join(scratch, name));
for (const words of [
  ['build', ...examples],
  ['build', '-O', ...examples],
  ['run', 'dice.pas'],
]) {
  execFileSync(process.execPath, [resolve('dist/pas48.cjs'), ...words], {
    cwd: scratch,
    env: { ...process.env, PAS48_WRITE_CODE_CACHE: '1' },
  });
}
rmSync(scratch, { recursive: true });
