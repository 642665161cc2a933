// pas48 lsp
import { Option, type Command } from 'commander';
import { addCompileOptions, requestOf, type CompileFlags } from '../options.js';

export function addLsp(program: Command): void {
  addCompileOptions(program.command('lsp').description('serve an editor as a language server'))
    .option('--stdio', 'talk over standard input and output, which is the only way')
    // Editors built on VS Code's client add this, and the protocol library reads it itself.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(async (flags: CompileFlags) => {
      const { serve } = await import('../../lsp/server.js');
      await serve((overrides) => requestOf({ ...flags, ...overrides }));
    });
}
