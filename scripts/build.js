// Bundles the command line and the library into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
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
    bundler.onLoad({ filter: /generated[/\\]tables\.ts$/ }, ({ path }) =>
      path === resolve('src/generated/tables.ts')
        ? {
            contents: `export const tablesJson = require('node:fs').readFileSync(__dirname + '/tables.json', 'utf8');`,
          }
        : undefined,
    ),
};

for (const stale of ['dist/chunks', 'dist/cli.cache'])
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
  // One function for the launcher to call, with all that a build needs inside it.
  build({
    ...common,
    entryPoints: ['src/apps/cli/main.ts'],
    outfile: 'dist/cli.cjs',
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
chmodSync('dist/pas48.cjs', 0o755);

// Each run adds the functions that it calls to the code cache.
for (const example of ['dice', 'dimmer', 'button']) {
  execFileSync(
    process.execPath,
    ['dist/pas48.cjs', 'build', `examples/${example}.pas`, '-o', '-'],
    {
      env: { ...process.env, PAS48_WRITE_CODE_CACHE: '1' },
    },
  );
}
