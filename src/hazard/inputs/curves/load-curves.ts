// The hazard of a study of annual risk.

import { measureLabel, PGA } from '../../../domain/measures.js';
import { statedMeasure } from '../../../formats/measures/held-measure.js';
import { collectingEach, InputError, throwIfAny } from '../../../notices/input-error.js';
import { allOf } from '../../../notices/notice.js';
import type { Problem } from '../../../notices/problem.js';
import { say } from '../../../notices/say.js';
import { english } from '../../../notices/wording.js';
import { GROUND_TYPES, type GroundType } from '../../eurocode8.js';
import type { HazardContext, ReadShaking } from '../part.js';
import { type HazardTable, shakingOfCurves, withCodeSpectrum } from './annual.js';
import { curveOfPoints } from './curve-checks.js';
import { tablesOfLayers } from './hazard-maps.js';
import { type HazardFile, readHazard } from './read-hazard.js';

interface CurveSettings {
  readonly hazardCurves?: readonly string[];
  /** In g, by return period in years. */
  readonly hazardPga?: Readonly<Record<string, number>>;
  readonly hazardYears?: number;
  readonly measure?: string;
  readonly maxDistance?: number;
  readonly shakingOn?: 'surface' | 'rock';
  readonly median: boolean;
}

function tableOfPairs(pgaAtYears: Readonly<Record<string, number>>): HazardTable {
  const pairs = Object.entries(pgaAtYears);
  const curve = curveOfPoints(
    PGA,
    pairs.map(([years, pgaG]) => [pgaG, 1 / Number(years)]),
  );
  // These pairs have no file, so words stand where its name would.
  if (!('levels' in curve)) throw new InputError({ ...curve, file: english(say('option.hazard-pga.label')) });
  const levels = allOf(pairs.map(([years, pgaG]) => say('hazard-curves.stated-level', { pgaG, years })));
  const title = say('hazard-curves.stated', { levels });
  return {
    file: english(title),
    title,
    rowNumbers: Int32Array.of(0),
    key: undefined,
    curves: new Map([[PGA, [curve]]]),
    on: 'rock',
  };
}

function checkTogether(tables: readonly HazardTable[], onRock: boolean): void {
  const problems = tables.flatMap(({ file, curves, on, component }, t): Problem[] => {
    const earlier = tables.slice(0, t);
    const repeated = [...curves.keys()].find((measure) => earlier.some((other) => other.curves.has(measure)));
    if (repeated) return [{ ...say('hazard-curves.measure-twice', { measure: measureLabel(repeated) }), file }];
    const isOtherComponent = component && earlier.some((other) => other.component && other.component !== component);
    if (isOtherComponent) return [{ ...say('hazard-curves.mixed-components'), file }];
    return on === 'surface' && onRock ? [{ ...say('hazard-curves.mixed-ground'), file }] : [];
  });
  throwIfAny(problems);
}

/** Soil changes the risk by half or more, and a file seldom says whether it holds that effect already. */
async function refuseSoftGround(file: string, context: HazardContext): Promise<void> {
  const spectra = context.codeSpectra();
  const { groundOfRow } = await context.loadGroundTypes();
  const amplifies = (ground: GroundType): boolean =>
    JSON.stringify(spectra.on(ground)) !== JSON.stringify(spectra.rock());
  const soft = GROUND_TYPES.filter((ground, index) => groundOfRow.includes(index) && amplifies(ground));
  if (soft.length > 0)
    throw new InputError({ ...say('hazard-curves.ground-not-stated', { grounds: allOf(soft) }), file });
}

async function readTables(settings: CurveSettings, { read, reader, inventory }: HazardContext): Promise<HazardTable[]> {
  const { hazardCurves = [], hazardPga, hazardYears: spanYears, measure } = settings;
  const ofCurves = { spanYears, measure: statedMeasure(measure) };
  const problems: Problem[] = [];
  const found = await collectingEach(problems, [
    ...hazardCurves.map((path) => () => readHazard(read(path), { reader, inventory, measure }, ofCurves)),
    ...(hazardPga ? [(): HazardFile => ({ tables: [tableOfPairs(hazardPga)] })] : []),
  ]);
  throwIfAny(problems);
  const files = found ?? [];
  return [...files.flatMap(({ tables = [] }) => tables), ...tablesOfLayers(files.flatMap(({ layers = [] }) => layers))];
}

export async function loadCurves(settings: CurveSettings, context: HazardContext): Promise<ReadShaking> {
  const { isTakenAsGiven, curvesAsGiven: asGiven } = context.conventions;
  const tables = await readTables(settings, context);
  const onRock = context.onRock || tables.some(({ on }) => on === 'rock');
  checkTogether(tables, onRock);
  const isGroundStated = settings.shakingOn || tables.some(({ on }) => on);
  if (!isGroundStated && !isTakenAsGiven) await refuseSoftGround(tables[0].file, context);

  const reading = { reachKm: settings.maxDistance, onRock, withScatter: !settings.median && !asGiven, asGiven };
  const { shaking, isExtended } = shakingOfCurves(tables, context.inventory, reading, context.warnings);
  // A PGA on rock is what the code's spectrum is drawn through, however it is given.
  const isPgaOnRock = onRock && String(shaking.measures) === PGA;
  return {
    shaking: isPgaOnRock ? withCodeSpectrum(shaking, context.codeSpectra().rock()) : shaking,
    onRock,
    isExtended,
  };
}
