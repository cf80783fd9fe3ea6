// Vitest translates each module of src/ in a way that makes it slow to load and to run. Node runs dist/ as it is.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The folders of the build, whose modules Vitest leaves to Node. */
export const BUILT = ['.built', 'dist'].map(
  (name) => new RegExp(`^${join(ROOT, name, '/').replaceAll('\\', '/').replace(/\W/g, '\\$&')}`),
);

/** A plugin that answers an import from src/ with the same module of dist/, if the library has it. */
export const compiledLibrary = {
  name: 'compiled-library',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return null;
    const path = relative(ROOT, resolve(dirname(importer), source));
    const [, name] = /^src[/\\](.*)\.[jt]s$/.exec(path) ?? [];
    // Each module of the library has its types beside it, which no file of the bundle has.
    return name && existsSync(join(ROOT, `dist/${name}.d.ts`)) ? join(ROOT, `dist/${name}.js`) : null;
  },
};
