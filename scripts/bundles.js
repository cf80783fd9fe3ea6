// The bundles: the scripts and styles of the pages, and the command.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, transform } from 'esbuild';
import { namedIn, readEnglish } from './languages.js';

/** Every file that has gone into a bundle, for the licence notices. */
export const bundledFiles = new Set();

async function bundle(options) {
  const result = await build({ bundle: true, metafile: true, legalComments: 'none', logLevel: 'warning', ...options });
  for (const file of Object.keys(result.metafile.inputs)) bundledFiles.add(file);
  return result;
}

const PLACEHOLDER = '"the messages of this page"';

const withoutCatalogue = {
  name: 'without-catalogue',
  setup(builder) {
    builder.onLoad({ filter: /\.built[\\/]messages\.js$/ }, () => ({ contents: `export default ${PLACEHOLDER};` }));
    builder.onLoad({ filter: /\.built[\\/]translations\.js$/ }, () => ({ contents: 'export default {};' }));
  },
};

function messagesNamedIn(script) {
  const isNamed = namedIn(script);
  return Object.fromEntries(Object.entries(readEnglish()).filter(([code]) => isNamed(code)));
}

/** A page gets no catalogue, only the few messages that it says itself, as the form does without a connection. */
export async function bundlePage(entry) {
  const { outputFiles } = await bundle({
    entryPoints: [entry],
    format: 'esm',
    target: 'es2022',
    minify: true,
    write: false,
    plugins: [withoutCatalogue],
  });
  const { text } = outputFiles[0];
  return text.replaceAll(PLACEHOLDER, () => `(${JSON.stringify(messagesNamedIn(text))})`);
}

const FOR_NODE = { platform: 'node', target: 'node20' };

/** These load native code, WebAssembly or workers from their own folders. */
const UNBUNDLED = ['libsql', 'highs', 'tinypool'];

/** Node reads ASCII several times faster than other text. esbuild escapes all but regular expressions and their raw strings. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The data stay out of the script, as files of JSON that are read when their module is first needed. */
const dataAsJson = {
  name: 'data-as-json',
  setup(builder) {
    builder.onResolve({ filter: /\.data\.json$/ }, () => ({ external: true }));
    builder.onLoad({ filter: /\.built[\\/][\w-]+\.js$/ }, async ({ path }) => {
      const file = `${basename(path, '.js')}.data.json`;
      const { default: data } = await import(pathToFileURL(path));
      writeFileSync(`dist/bundle/${file}`, inAscii(JSON.stringify(data)));
      return { contents: `export default require('./${file}');` };
    });
  },
};

/** These are large, and mostly data or seldom needed. None may be imported by a default export. */
const APART = /^(docx|geotiff|zod|hyparquet(-compressors|-writer)?|@zip\.js\/.*)$/;

const STRICT_COMMON_JS = { format: 'cjs', banner: { js: "'use strict';" } };

const bundleApart = (entry, file) =>
  bundle({ ...FOR_NODE, ...STRICT_COMMON_JS, entryPoints: [entry], outfile: `dist/bundle/${file}` });

/** Each gets a file of its own, so that the script is quicker to read. */
const packagesApart = {
  name: 'packages-apart',
  setup(builder) {
    const built = new Map();
    builder.onResolve({ filter: APART }, async ({ path }) => {
      const file = `${basename(path, '.js')}.cjs`;
      if (!built.has(path)) built.set(path, bundleApart(path, file));
      await built.get(path);
      return { path: file, namespace: 'apart' };
    });
    builder.onResolve({ filter: /./, namespace: 'apart' }, () => ({ external: true }));
    builder.onLoad({ filter: /./, namespace: 'apart' }, ({ path }) => ({
      contents: `module.exports = require('./${path}');`,
    }));
  },
};

/**
 * Once jschardet has chosen the encoding, it unpacks all its models to name the language, which nothing here reads.
 * Without that step, only a file in a code page needs the models.
 */
const withoutLanguageGuess = {
  name: 'without-language-guess',
  setup(builder) {
    builder.onLoad({ filter: /jschardet.build.pipeline.language\.js$/ }, () => ({
      contents: 'export const fillLanguages = (_bytes, results) => results;',
    }));
    builder.onLoad({ filter: /jschardet.build.models.models\.bin\.js$/ }, async ({ path }) => {
      await bundleApart(path, 'encoding-models.cjs');
      return { contents: "export const readBytes = () => require('./encoding-models.cjs').readBytes();" };
    });
  },
};

/** linkedom loads these to read HTML and CSS, and its selectors to write HTML. The charts ask for neither. */
const withoutMarkupParsers = {
  name: 'without-markup-parsers',
  setup(builder) {
    builder.onResolve({ filter: /^(htmlparser2|cssomnom\/parse|dom-serializer)$/ }, ({ path }) => ({
      path,
      namespace: 'empty',
    }));
    builder.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** esbuild wraps each module in an object with its path as the key. Making two thousand shapes of object is slow. */
const withoutModuleNames = (script) => script.replace(/((?:__esm|__commonJS)\(\{\s*(?:async)?)\s*"[^"]+"/g, '$1 init');

const NUMBER_CONSTANT = /^const ([A-Z][A-Z\d_]*) = ([\d_.]+(?:e-?\d+)?|0x[\da-f_]+);$/gm;

/** In a bundle, a module's constants become variables, which a hot loop must read and check at every turn. */
const numbersInPlace = {
  name: 'numbers-in-place',
  setup(builder) {
    const tsconfigRaw = readFileSync('tsconfig.json', 'utf8');
    builder.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const numbers = [...source.matchAll(NUMBER_CONSTANT)].map(([, name, digits]) => [
        name,
        String(Number(digits.replaceAll('_', ''))),
      ]);
      if (numbers.length === 0) return undefined;
      const define = Object.fromEntries(numbers);
      const { code } = await transform(source.replace(NUMBER_CONSTANT, ''), { loader: 'ts', define, tsconfigRaw });
      return { contents: code };
    });
  },
};

const LOAD = "import { entries } from './bundle/load.js';";
const LAUNCHERS = {
  'dist/cli.js': `#!/usr/bin/env node\n${LOAD}\nawait entries.cli();\n`,
  'dist/app-worker.js': `${LOAD}\nawait entries.appWorker();\n`,
  'dist/block-worker.js': `${LOAD}\nexport default await entries.blockWorker();\n`,
};

/**
 * The command is one script, since Node 20 can keep the bytecode of a script but not of a module.
 * The script is a function, and `src/node/bundle/load.ts` hands it what a module would have.
 */
export async function bundleCommand() {
  const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  mkdirSync('dist/bundle', { recursive: true });
  const { outputFiles } = await bundle({
    ...FOR_NODE,
    entryPoints: ['src/node/bundle/entries.ts'],
    format: 'cjs',
    // Names stay, for the stack of a defect.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    banner: { js: "(function (require, importModule, bundleUrl) {\n'use strict';\nconst module = {};" },
    footer: { js: 'return module.exports.ENTRIES;\n})' },
    define: { 'import.meta.isBundled': 'true', 'import.meta.url': 'bundleUrl' },
    // `canvas` is a peer of linkedom that the charts do not need.
    external: [...UNBUNDLED, ...Object.keys(peerDependencies), 'canvas', './encoding-models.cjs'],
    plugins: [dataAsJson, packagesApart, withoutLanguageGuess, withoutMarkupParsers, numbersInPlace],
    write: false,
  });
  // A script has no `import()` of its own, which the unbundled packages and the users' models need.
  const script = outputFiles[0].text.replace(/(?<![.\w])import\(/g, 'importModule(');
  writeFileSync('dist/bundle/command.js', inAscii(withoutModuleNames(script)));
  await bundle({ ...FOR_NODE, entryPoints: ['src/node/bundle/load.ts'], format: 'esm', outdir: 'dist/bundle' });
  for (const [file, code] of Object.entries(LAUNCHERS)) writeFileSync(file, code);
}

/** The solver's package would fetch its WebAssembly, which the page hands to it instead. */
const solverOfPage = {
  name: 'solver-of-page',
  setup(builder) {
    const path = resolve('web/page/engine/highs.ts');
    builder.onResolve({ filter: /^highs$/ }, ({ importer }) => (importer === path ? undefined : { path }));
  },
};

/** stdlib looks for generators with `eval`. The page forbids that, so its series would take another path than the command's. */
const withGenerators = {
  name: 'with-generators',
  setup(builder) {
    builder.onLoad({ filter: /assert-has-generator-support.lib.index\.js$/ }, () => ({
      contents: 'module.exports = () => true;',
    }));
  },
};

/** The script of the single page's workers. A page that is opened from disk can start no module as a worker. */
export async function bundleEngine() {
  const { outputFiles } = await bundle({
    entryPoints: ['web/page/engine/worker.ts'],
    format: 'iife',
    target: 'es2022',
    minify: true,
    define: { 'import.meta.url': 'self.location.href' },
    external: ['node:*', 'canvas'],
    plugins: [solverOfPage, withGenerators, withoutMarkupParsers, numbersInPlace],
    write: false,
  });
  return outputFiles[0].contents;
}
