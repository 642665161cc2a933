// The type checker is what leads the author of a new statement to each place that needs an answer.
import { relative, resolve } from 'node:path';
import ts from 'typescript';

const AST = resolve('semantics/syntax/ast.ts');
const NEW_STATEMENT = `
  export interface Unless extends Placed<'unless'> {
    readonly condition: Expression;
    readonly body: Statement;
  }
  export type Statement = Unless |`;

test('a new kind of statement is a type error in these six files', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => {
    const text = ts.sys.readFile(file);
    return resolve(file) === AST ? text.replace('export type Statement =', NEW_STATEMENT) : text;
  };
  // Code that answers for every statement names this one. Checking the rest would triple the time.
  const candidates = fileNames.filter((file) => /\blabelled\b/.test(ts.sys.readFile(file)));
  const program = ts.createProgram(candidates, options, host);
  const refused = candidates.filter(
    (file) => program.getSemanticDiagnostics(program.getSourceFile(file)).length > 0,
  );
  expect(refused.map((file) => relative('.', file)).sort()).toEqual([
    'semantics/checks/index.ts',
    'semantics/extending/hoisting.ts',
    'semantics/interpreter/control.ts',
    'semantics/syntax/printer.ts',
    'semantics/syntax/shapes.ts',
    'semantics/translation/statements.ts',
  ]);
});
