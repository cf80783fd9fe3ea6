// The body of a write to one building. It is read as a row of a file would be.

import { AS_WRITTEN } from '../../commands/importing/column-names.js';
import { storedRows } from '../../commands/importing/stored-rows.js';
import { boundsOf } from '../../domain/geometry.js';
import type { Answers } from '../../domain/survey-form.js';
import { doubtsOf, QUESTIONS } from '../../domain/survey-form.js';
import { shapeOfGeometry, wound } from '../../formats/geo/shapes.js';
import { INVENTORY_FIELDS, matchInventoryHeader } from '../../formats/inventory/fields.js';
import { readInventory } from '../../formats/inventory/read-inventory.js';
import { TableReader } from '../../formats/table/reader.js';
import type { Shape } from '../../formats/table/table.js';
import { InputError, throwIfAny } from '../../notices/input-error.js';
import type { Problem } from '../../notices/problem.js';
import { say } from '../../notices/say.js';
import { Warnings } from '../../notices/warnings.js';
import { type BuildingContent, positionsOf } from '../database/building.js';
import type { BuildingDatabase } from '../database/database.js';
import { isSameShape, mergedShape } from '../database/merge.js';
import { appWording } from './wording.js';

/** Columns as an inventory has them, and perhaps a GeoJSON `geometry`. Null clears a column. */
type Body = Readonly<Record<string, unknown>>;

interface Patch {
  readonly values: Answers;
  /** The columns that the body sets or clears, under their stored names. */
  readonly named: readonly string[];
  /** From the member `geometry`. Null clears it. */
  readonly geometry?: Shape | null;
  /** From columns, such as `lon` and `lat`. */
  readonly position?: Shape;
}

/** The columns that are neither a field of an inventory nor a question of the form. */
export function ownColumnsOf({ columnNames }: BuildingDatabase): string[] {
  const isQuestion = (name: string): boolean => QUESTIONS.some((question) => question.name === name);
  return columnNames.filter((name) => !Object.hasOwn(INVENTORY_FIELDS, name) && !isQuestion(name));
}

function isInDegrees(shape: Shape): boolean {
  const [west, south, east, north] = boundsOf(positionsOf(shape));
  return west >= -180 && east <= 180 && south >= -90 && north <= 90;
}

function readGeometry(geometry: unknown): Patch['geometry'] {
  if (geometry === undefined || geometry === null) return geometry;
  const { type, coordinates } = geometry as { type?: string; coordinates?: unknown };
  const shape = shapeOfGeometry(type, coordinates);
  if (!shape || !isInDegrees(shape)) throw new InputError({ ...say('api.bad-geometry'), column: 'geometry' });
  if ('polygons' in shape) return { polygons: shape.polygons.map(wound) };
  // A height is dropped.
  const [lon, lat] = shape.point;
  return { point: [lon, lat] };
}

function checkCells(cells: readonly [string, unknown][]): void {
  const nested = cells.find(([, value]) => typeof value === 'object');
  if (nested) throw new InputError({ ...say('api.nested-column'), column: nested[0] });
  const coordinates = cells.filter(([name]) => name === 'lon' || name === 'lat');
  if (coordinates.length === 1) throw new InputError(say('api.half-position'));
}

function impossibleAnswers(values: Answers): Problem[] {
  const errors = doubtsOf(values, Infinity).filter(({ isError }) => isError);
  return errors.map(({ name, message }) => ({
    ...say('api.impossible-answer', { doubt: message }),
    column: name,
    value: String(values[name]),
  }));
}

/** A form has no rows to leave out or to keep. */
function problemOfAnswer(problem: Problem): Problem {
  const remedy = problem.code === 'inventory.code-for-unknown' ? say('number.correct-it') : problem.remedy;
  return { ...problem, remedy, file: undefined, row: undefined, skippable: undefined };
}

export async function readPatch({ geometry, ...body }: Body, database: BuildingDatabase): Promise<Patch> {
  // A body that was read and sent back also holds what the server adds, such as `_revision`.
  const cells = Object.entries(body).filter(([name]) => !name.startsWith('_'));
  const filled = cells.filter(([, value]) => value !== null && value !== '');
  checkCells(filled);

  // The user's own columns bypass the reader, which might take one for a field.
  const own = new Set(ownColumnsOf(database));
  const record = Object.fromEntries(filled.filter(([name]) => !own.has(name)));
  const reader = new TableReader({}, new Warnings());
  const reading = await readInventory([record], reader, appWording().text(say('api.the-building')));
  const [row] = storedRows(reading, [], new Set());
  const ownValues = filled
    .filter(([name]) => own.has(name))
    .map(([name, value]) => [name, typeof value === 'number' ? value : String(value)]);
  const values: Answers = { ...row.values, ...Object.fromEntries(ownValues) };
  const cellProblems = reading.rowProblems.map(({ problem }) => problemOfAnswer(problem));
  throwIfAny([...cellProblems, ...impossibleAnswers(values)]);

  const storedName = (name: string): string => (own.has(name) ? name : (matchInventoryHeader(name)?.field ?? name));
  const named = cells.map(([name]) => storedName(name));
  return { values, named, geometry: readGeometry(geometry), position: row.shape };
}

function patchedShape({ geometry, position, named }: Patch, current: Shape | undefined): Shape | undefined {
  if (geometry === null) return position;
  if (geometry) {
    // A body that was read and sent back holds the old geometry beside a new position.
    const isEcho = position && current && isSameShape(geometry, current);
    return isEcho ? mergedShape(current, position) : geometry;
  }
  if (position) return mergedShape(current, position);
  return named.includes('lon') ? undefined : current;
}

/** What a building becomes. The original text of a field is dropped when the field changes. */
export function applyPatch(patch: Patch, current: BuildingContent = { values: {} }): BuildingContent {
  const { values, named } = patch;
  const changed = named.filter((name) => values[name] !== current.values[name]);
  const replaced = new Set([...named, ...changed.map((name) => name + AS_WRITTEN)]);
  const kept = Object.entries(current.values).filter(([name]) => !replaced.has(name));
  return { values: { ...Object.fromEntries(kept), ...values }, shape: patchedShape(patch, current.shape) };
}
