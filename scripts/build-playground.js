// Bundles the playground into dist/playground/.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FROM = 'src/apps/playground';
const TO = 'dist/playground';
const common = { bundle: true, minify: true, metafile: true, target: 'es2023' };

function exampleTexts() {
  const names = readdirSync('examples').filter((name) => name.endsWith('.pas'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]));
}

/** The licence of each package whose code went into the bundles. */
function licences(...bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => readFileSync(`${folder}/${name}`, 'utf8'))
      .map((text) => `== ${folder.split('node_modules/').at(-1)} ==\n\n${text}`),
  );
}

rmSync(TO, { recursive: true, force: true });

// The page carries its worker as text, since a page opened from a file may not fetch one.
const worker = await build({ ...common, entryPoints: [`${FROM}/worker/main.ts`], write: false });
const page = await build({
  ...common,
  entryPoints: [
    { in: `${FROM}/page/main.ts`, out: 'playground' },
    { in: `${FROM}/styles/index.css`, out: 'playground' },
  ],
  outdir: TO,
  define: {
    WORKER_TEXT: JSON.stringify(worker.outputFiles[0].text),
    EXAMPLE_TEXTS: JSON.stringify(exampleTexts()),
  },
});
for (const name of ['index.html', 'icon.svg']) copyFileSync(`${FROM}/${name}`, `${TO}/${name}`);
writeFileSync(`${TO}/licences.txt`, licences(worker, page).join('\n'));
