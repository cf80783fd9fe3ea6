// The three-way merge of a row into its building: what the file says, what is stored, and what was imported before.

import { AS_WRITTEN } from '../../commands/importing/column-names.js';
import { isRunningNumberHeader, OTHER_ID } from '../../commands/importing/stored-rows.js';
import { contains } from '../../domain/geometry.js';
import { answerIn } from '../../domain/survey-form.js';
import { type Building, type BuildingContent, revisionOf } from '../database/building.js';
import { isSameShape, mergedShape } from '../database/merge.js';
import { isMadeUpId } from './match.js';
import type { BuildingPast } from './past.js';
import { isRounding } from './places.js';

export const GEOMETRY = 'geometry';

/** `stale` is a cell that the database has moved on from, and `conflict` one that both have changed. */
export type Verdict = 'take' | 'stale' | 'conflict';

function isSameCell(a: BuildingContent, b: BuildingContent, name: string): boolean {
  if (name !== GEOMETRY) return String(answerIn(a.values, name) ?? '') === String(answerIn(b.values, name) ?? '');
  return a.shape && b.shape ? isSameShape(a.shape, b.shape) : a.shape === b.shape;
}

/** A point adds nothing to its footprint, nor a rounded position to the exact one. */
function repeats(row: BuildingContent, stored: BuildingContent, name: string): boolean {
  if (name !== GEOMETRY || !row.shape || !stored.shape) return isSameCell(row, stored, name);
  if (mergedShape(stored.shape, row.shape) === stored.shape) return true;
  return 'point' in row.shape && 'point' in stored.shape && isRounding(row.shape.point, stored.shape.point);
}

/** The cells in which a row says something else than its building. An empty cell says nothing. */
export function differingCells(row: BuildingContent, building: Building): string[] {
  const names = Object.keys(row.values).filter((name) => name !== 'id');
  if (row.shape) names.push(GEOMETRY);
  const isOriginalText = (name: string): boolean =>
    name.endsWith(AS_WRITTEN) && Object.hasOwn(row.values, name.slice(0, -AS_WRITTEN.length));
  return names.filter((name) => !repeats(row, building, name) && !isOriginalText(name));
}

/** A row with the id or the very position that the form gave comes from an export, and so knows the first answers. */
function knowsCreation(row: BuildingContent, created: BuildingContent): boolean {
  if (isMadeUpId(row.values.id)) return true;
  return row.shape !== undefined && isSameCell(row, created, GEOMETRY) && isSameCell(row, created, 'id');
}

function surroundsPoint({ shape: given }: BuildingContent, { shape: stored }: BuildingContent): boolean {
  return Boolean(
    given && stored && 'polygons' in given && 'point' in stored && contains(given.polygons, ...stored.point),
  );
}

export function judgeCell(name: string, row: BuildingContent, building: Building, past: BuildingPast): Verdict {
  const { imported, importedBefore, byHand, earlier, created, addedRevision } = past;
  if (isRunningNumberHeader(name)) return 'take';
  if (repeats(row, imported, name) || (addedRevision && revisionOf(row) === addedRevision)) return 'stale';
  if (byHand.has(name) && earlier.some((content) => repeats(row, content, name))) return 'stale';
  // A value that another import replaced comes from an old copy, or else takes a correction back.
  const isReplaced = importedBefore.some((content) => repeats(row, content, name));
  if (isSameCell(building, imported, name)) return isReplaced ? 'conflict' : 'take';
  if (name === GEOMETRY && surroundsPoint(row, building)) return 'take';
  const isAsCreated = created && !byHand.has(name) && isSameCell(building, created, name);
  return isAsCreated && knowsCreation(row, created) ? 'take' : 'conflict';
}

/** The building with these cells of the row. It keeps its id, and the original text of a field follows the field. */
export function takeCells(building: Building, row: BuildingContent, names: readonly string[]): BuildingContent {
  const values: Record<string, string | number> = { ...building.values };
  for (const name of names) {
    if (name === GEOMETRY) continue;
    values[name] = row.values[name];
    const original = name + AS_WRITTEN;
    const text = answerIn(row.values, original);
    // An export keeps P+2 beside a number that is then corrected.
    const isOutdated = typeof values[name] === 'number' && text === answerIn(building.values, original);
    if (text === null || isOutdated) delete values[original];
    else values[original] = text;
  }
  return { values, shape: names.includes(GEOMETRY) ? row.shape : building.shape };
}

/** A row's id that cannot be its building's is kept beside it. */
export function withOtherId(content: BuildingContent, id: string | number): BuildingContent {
  return { values: { [OTHER_ID]: id, ...content.values }, shape: content.shape };
}
