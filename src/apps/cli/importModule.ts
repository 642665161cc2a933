/** Code that comes from a code cache cannot use `import()`, so this file stays out of the bundle. */
export function importModule(url: string): Promise<{ default?: unknown }> {
  return import(url);
}
