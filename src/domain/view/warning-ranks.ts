// Which warnings a reader meets first. The report, summary.json and `check` list them all.

import type { Text } from '../../notices/notice.js';
import { kindOf, type Warning, warningText } from '../../notices/warnings.js';

/**
 * The kinds of warning, from those that matter most. Within a level, the earlier kinds come first.
 * A whole code, with its dot, is an exception to its kind.
 */
const LEVELS = {
  /** Something is left out of the answer. These are shown with it, and take none of the three places. */
  answer: [
    'budget-buys-nothing',
    'partial-total',
    'excluded',
    'unranked',
    'method-left-out',
    'no-curve',
    'unknown-age',
    'total-differs',
    'model-limit.partial-value',
    'outside-range.vulnerability-above',
    'outside-range.fragility-above',
  ],
  /** The input probably holds a slip, or a part of it had no effect. */
  slip: [
    'swapped-coordinates',
    'extreme-shaking',
    'station-outliers',
    'input-changed',
    'possible-total',
    'implausible-curve',
    'falling-rates',
    'falling-curve',
    'unknown-unit',
    'repeated-footprint',
    'unused-mapping',
    'unknown-key',
    'not-joined',
    'destroyed-but-usable',
    'not-located',
    'distant-shaking',
    'unknown-answer',
    'class-disagrees',
    'class-name-clash',
    'kept-as-tag',
    'ambiguous-column',
    'value-without-buildings',
    'retrofit-harms',
    'band-gap',
    'return-period',
    'inconsistent-weights',
    'two-hazards',
    'hidden-rows',
    'unused-option',
    'unused-rates',
    'unused-reference',
    'not-compared',
    'record-baseline',
    'wall-check',
  ],
  /** The answer does not mean what it seems to, or lies beyond what the models can tell. */
  limit: [
    'example-costs',
    'same-age-shares',
    'relative-index',
    'not-one-earthquake',
    'published-calibration',
    'published-hazard',
    'model-limit',
    'not-converged',
    'no-convergence',
  ],
  /** A guess in reading the input. It is usually right, but the answer moves far where it is wrong. */
  guess: [
    'assumed-unit',
    'assumed-order',
    'title-unit',
    'assumed-count',
    'assumed-position',
    'other-sheets',
    'several-sheets',
  ],
  /** An assumption that can move the answer by a factor of two or more. */
  large: [
    'assumed-magnitude',
    'calibrated.no-country',
    'assumed-ground',
    'converted-shaking',
    'assumed-class',
    'assumed-structure',
    'borrowed-curve',
    'outside-range',
    'estimated',
    'unknown-code-level',
    'unknown-storeys',
    'no-sigma',
    'no-rates',
    'no-years',
  ],
  /** An assumption that can move it by tens of percent. The kinds that are not listed follow these. */
  moderate: [
    'assumed-table',
    'calibrated',
    'assumed-value',
    'set-value',
    'assumed-spectrum',
    'assumed-mechanism',
    'assumed-rates',
    'default-rates',
    'assumed-use',
    'assumed-occupancy',
    'index-given',
    'unusable-measure',
    'no-band',
    'flat-band',
    'zero-counts',
    'assumed-weights',
    'assumed-sigma',
    'shakemap-intensity',
    'built-in-curve',
    'crossing-curves',
    'no-percentiles',
    'version-changed',
  ],
  /** A convention, or a value that awaits a check. */
  small: [
    'unused-stations',
    'unverified-table',
    'intensity-scale',
    'derived-sigma',
    'openquake-convention',
    'whole-rows',
    'no-zone',
    'overlapping-zones',
    'shared-row',
    'repeated-zone',
    'repeated-name',
    'rows-above-header',
    'guessed-encoding',
    'unverified-range',
  ],
} as const;

type Level = keyof typeof LEVELS;

const LEVEL_NAMES = Object.keys(LEVELS) as Level[];
const GRAVE_LEVELS: readonly Level[] = ['slip', 'limit'];
const MAX_ASSUMPTIONS = 3;
/** Many scenarios may each leave out other rows. The answer gives their total in any case. */
const MAX_CAUTIONS_OF_KIND = 4;

export interface RankedWarnings {
  /** Those that belong to the answer. */
  readonly cautions: readonly Text[];
  /** The few others that matter most. A grave one changes how the answer should be read. */
  readonly assumptions: readonly { readonly text: Text; readonly isGrave: boolean }[];
  /** How many are in neither list. */
  readonly more: number;
  /** In the order in which they came up. */
  readonly all: readonly Warning[];
}

interface Ranked {
  readonly warning: Warning;
  readonly level: Level;
  /** The place of its kind within the level. */
  readonly place: number;
  /** How many of its kind come before it. */
  readonly repeat: number;
}

type Rank = Pick<Ranked, 'level' | 'place'>;

const RANKS = new Map<string, Rank>(
  LEVEL_NAMES.flatMap((level) => LEVELS[level].map((name, place) => [name, { level, place }] as const)),
);
const RANK_OF_UNLISTED: Rank = { level: 'moderate', place: LEVELS.moderate.length };

const rankOf = (warning: Warning): Rank => RANKS.get(warning.code) ?? RANKS.get(kindOf(warning)) ?? RANK_OF_UNLISTED;

/** The warnings of a variant cannot move the study's own answer, so they come last. */
const byVariant = (a: Warning, b: Warning): number => Number(a.variant !== undefined) - Number(b.variant !== undefined);

/** One without rows concerns them all. */
function byReach(a: Warning, b: Warning): number {
  const rowsOf = ({ rows = Number.MAX_SAFE_INTEGER }: Warning): number => rows;
  return byVariant(a, b) || rowsOf(b) - rowsOf(a);
}

/** A further assumption of one kind tells less than the first, so it counts as of the next level. */
function tierOf({ level, repeat }: Ranked): number {
  const isLowered = repeat > 0 && level !== 'answer' && !GRAVE_LEVELS.includes(level);
  return LEVEL_NAMES.indexOf(level) + Number(isLowered);
}

/** Each kind of a level is heard once before any is heard twice. */
function inOrder(warnings: readonly Warning[]): Ranked[] {
  const counts = new Map<string, number>();
  const ranked = warnings.toSorted(byReach).map((warning) => {
    const kind = kindOf(warning);
    const repeat = counts.get(kind) ?? 0;
    counts.set(kind, repeat + 1);
    return { warning, repeat, ...rankOf(warning) };
  });
  return ranked.sort(
    (a, b) => byVariant(a.warning, b.warning) || tierOf(a) - tierOf(b) || a.repeat - b.repeat || a.place - b.place,
  );
}

/** Whether a warning says that the input probably holds a slip. */
export const isSlip = (warning: Warning): boolean => rankOf(warning).level === 'slip';

/** `isInAnswer` picks the warnings that the sentences of the answer have told already. */
export function rankWarnings(
  all: readonly Warning[],
  isInAnswer: (warning: Warning) => boolean = () => false,
): RankedWarnings {
  const ranked = inOrder(all.filter((warning) => !isInAnswer(warning)));
  const cautions = ranked
    .filter(({ level, repeat }) => level === 'answer' && repeat < MAX_CAUTIONS_OF_KIND)
    .map(({ warning }) => warningText(warning));
  const assumptions = ranked
    .filter(({ level }) => level !== 'answer')
    .slice(0, MAX_ASSUMPTIONS)
    .map(({ warning, level }) => ({ text: warningText(warning), isGrave: GRAVE_LEVELS.includes(level) }));
  return { cautions, assumptions, more: ranked.length - cautions.length - assumptions.length, all };
}
