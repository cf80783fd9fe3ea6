// Tells whether the build is that of the present source. It goes by content, since git and editors change times freely.
// It uses nothing but Node itself.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const INPUTS = [
  'examples',
  'kernels',
  'languages',
  'models',
  'scripts',
  'src',
  'web',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.library.json',
];
/** These count too: `npm run typecheck` writes the messages again, and a build may be cut short. */
const OUTPUTS = ['.built', 'dist'];
const STAMP = join('.built', 'stamp');

function filesIn(root, name) {
  const entry = statSync(join(root, name), { throwIfNoEntry: false });
  if (!entry) return [];
  if (!entry.isDirectory()) return [name];
  const names = readdirSync(join(root, name)).sort();
  return names.flatMap((inner) => filesIn(root, join(name, inner)));
}

function hashFiles(root, names) {
  const hash = createHash('sha1');
  for (const file of names.flatMap((name) => filesIn(root, name))) {
    if (file === STAMP) continue;
    const bytes = readFileSync(join(root, file));
    hash.update(`${file} ${bytes.length}\n`).update(bytes);
  }
  return hash.digest('hex');
}

export const hashInputs = (root = ROOT) => hashFiles(root, INPUTS);

const stampFor = (inputHash, root) => `${inputHash} ${hashFiles(root, OUTPUTS)}\n`;

export function writeStamp(inputHash, root = ROOT) {
  writeFileSync(join(root, STAMP), stampFor(inputHash, root));
}

export function isFresh(root = ROOT) {
  const path = join(root, STAMP);
  return existsSync(path) && readFileSync(path, 'utf8') === stampFor(hashInputs(root), root);
}

export function buildIfStale() {
  if (isFresh()) return;
  const { status } = spawnSync(process.execPath, [join(ROOT, 'scripts/build.js')], { stdio: 'inherit' });
  if (status !== 0) throw new Error('The build failed');
}
