import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { ROOT } from './folder.js';

/** A path in the reference data, which lies beside the clone or where QUAKELOSS_SHARED says. */
export const shared = (path) => join(process.env.QUAKELOSS_SHARED ?? join(ROOT, '../shared'), path);

/** The same engine without a browser's windows and services, which take longer to start than many a test takes. */
const HEADLESS_SHELL = '/usr/bin/chromium-headless-shell';

export const CHROMIUM = process.env.CHROMIUM ?? (existsSync(HEADLESS_SHELL) ? HEADLESS_SHELL : '/usr/bin/chromium');

const EXTERNAL = { tags: ['external'] };

/** A suite that needs something outside the clone. Without it, it is skipped with a notice, but fails under CI. */
export function describeWith(path, title, suite) {
  if (existsSync(path)) return describe(title, EXTERNAL, suite);
  return test(title, EXTERNAL, (context) => {
    if (process.env.CI) throw new Error(`${path} is needed under CI`);
    console.warn(`Skipped "${title}": ${path} is absent.`);
    context.skip();
  });
}

export const GDAL = process.env.GDAL_BIN ?? '/usr/bin';

export const REDIS_SERVER = process.env.REDIS_SERVER ?? '/usr/bin/redis-server';

export const LIBREOFFICE = process.env.LIBREOFFICE ?? '/usr/bin/soffice';
