// Times whole commands. Needs GNU time (Debian's package "time") for the peak memory.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const QUAKELOSS = [process.execPath, fileURLToPath(new URL('../dist/cli.js', import.meta.url))];

/** A folder that is removed when the benchmark ends. */
export function workFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'quakeloss-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function once(cwd, command, env) {
  const report = join(cwd, 'time.txt');
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 28 };
  const start = performance.now();
  const { status, stderr, error } = spawnSync('/usr/bin/time', ['-o', report, '-f', '%M %U %S', ...command], options);
  const seconds = Math.round(performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error ?? stderr}`);
  const [peakKb, user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds, peakMb: peakKb / 1024, cpuSeconds: user + system };
}

/**
 * Runs the commands in turn, `rounds` times, and prints the quickest run of each with its ratio to the first.
 * Taking turns spreads any other load on the machine over all of them. A slow command may have fewer `rounds` of its own,
 * and the folder that a command `makes` is removed before it.
 */
export function compare(cwd, commands, rounds = 3) {
  const best = commands.map(() => ({ seconds: Infinity }));
  for (let round = 0; round < rounds; round++) {
    commands.forEach(({ name, command, env, makes, rounds: own = rounds }, i) => {
      if (round >= own) return;
      if (makes) rmSync(join(cwd, makes), { recursive: true, force: true });
      const run = once(cwd, command, env);
      if (run.seconds > 60) console.error(`${name}: ${run.seconds} s`);
      if (run.seconds < best[i].seconds) best[i] = run;
    });
  }
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}; best of ${rounds}`);
  console.table(
    commands.map(({ name }, i) => ({
      name,
      seconds: best[i].seconds,
      'time ratio': Number((best[i].seconds / best[0].seconds).toPrecision(3)),
      'CPU seconds': Number(best[i].cpuSeconds.toPrecision(3)),
      'peak MB': Math.round(best[i].peakMb),
      'memory ratio': Number((best[i].peakMb / best[0].peakMb).toPrecision(2)),
    })),
  );
}

/** Uniform numbers from a fixed seed (the minimal standard generator of Park and Miller). */
export function seededRandom(seed = 2009) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export const csv = (header, count, rowAt) =>
  `${header}\n${Array.from({ length: count }, (_, i) => rowAt(i)).join('\n')}\n`;

/** A peer that only parses some CSV files. */
export function readingOnly(files) {
  const papa = JSON.stringify(createRequire(import.meta.url).resolve('papaparse'));
  const parse = `for (const file of process.argv.slice(1)) require(${papa}).parse(fs.readFileSync(file, 'utf8'), { header: true, dynamicTyping: true });`;
  return { name: 'Papa Parse, reading only', command: [process.execPath, '-e', parse, ...files] };
}
