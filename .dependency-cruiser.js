// The layering that docs/architecture.md describes, as `npm run lint` enforces it.

/** A folder imports only folders that stand above it. */
const LAYERS = [
  'grammar',
  'semantics/base',
  'semantics/ir',
  'semantics/syntax',
  'semantics/attributes',
  'semantics/checks',
  'semantics/translation',
  'semantics/interpreter',
  'semantics/extending',
  'extensions',
  'src/generated',
  'src/machine',
  'src/tables',
  'src/emulator',
  'src/assembler',
  'src/analysis',
  'src/backend',
  'src/optimiser',
  'src/verifier',
  'src/compiler',
  'src/outputs',
  'src/debugger',
  'src/fuzz',
  'src/editor',
  'src/apps/playground',
  'src/apps/lsp',
  'src/apps/cli',
];

const within = (folders) => `^(${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

const layering = LAYERS.slice(0, -1).map((folder, index) =>
  rule(
    'imports-a-later-layer',
    { path: within([folder]) },
    { path: within(LAYERS.slice(index + 1)) },
  ),
);

export default {
  forbidden: [
    ...layering,
    rule('circle', {}, { circular: true }),
    rule('folder-has-no-layer', {}, { path: '^(semantics|src)/', pathNot: within(LAYERS) }),
    rule(
      'extension-bypasses-the-interface',
      { path: '^extensions/' },
      { path: '^semantics/', pathNot: '^semantics/extending/index\\.ts$' },
    ),
    // The interpreter is the oracle for translation, so it must not share its mistakes.
    rule(
      'oracle-uses-translation',
      { path: '^semantics/interpreter/' },
      { path: '^semantics/translation/' },
    ),
    rule(
      'does-not-run-in-a-browser',
      { pathNot: within(['src/apps/cli', 'src/apps/lsp']) },
      { dependencyTypes: ['core'] },
    ),
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^src/generated/.*\\.mjs$' },
  },
};
