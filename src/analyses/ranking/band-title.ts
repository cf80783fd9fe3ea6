import type { Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { AgeBand } from './age-bands.js';

/** An age band as a view shows it. Its name stays English in result files. */
export function bandTitle({ name, years }: AgeBand): Text {
  if (!years) return name.startsWith('band ') ? say('rank-view.band-numbered', { number: name.slice(5) }) : name;
  const [from, to] = years;
  if (from === -Infinity && to !== Infinity) return say('rank-view.band-to', { year: String(to) });
  if (from !== -Infinity && to === Infinity) return say('rank-view.band-from', { year: String(from) });
  return name;
}
