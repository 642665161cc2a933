// --extension NAME|MODULE
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { asExtension, fault } from '../../../semantics/extending/faults.js';
import type { Extension } from '../../../semantics/extending/interface.js';
import { shippedExtension, unknownExtension } from '../../compiler/languages.js';
import { importModule } from './importModule.js';

/** A file, or else a package that is installed for the working folder. */
function pathOf(module: string): string {
  if (existsSync(module) && statSync(module).isFile()) return resolve(module);
  try {
    return createRequire(resolve('package.json')).resolve(module);
  } catch {
    throw /[./\\]/.test(module)
      ? fault(module, 'no such file or package')
      : unknownExtension(module);
  }
}

async function importExtension(module: string): Promise<Extension> {
  const url = pathToFileURL(pathOf(module)).href;
  const exported = await importModule(url).catch((error: unknown) => {
    throw fault(module, `cannot be loaded: ${String(error)}`);
  });
  return asExtension(exported.default, module);
}

export async function loadExtensions(asked: readonly string[]): Promise<Extension[]> {
  const extensions: Extension[] = [];
  for (const name of asked) {
    extensions.push(shippedExtension(name) ?? (await importExtension(name)));
  }
  return extensions;
}
