import { createHash } from 'node:crypto';
import type { Position } from '../../domain/geometry.js';
import { unnamedId } from '../../domain/inventory.js';
import type { Answers } from '../../domain/survey-form.js';
import { answerIn } from '../../domain/survey-form.js';
import type { Shape } from '../../formats/table/table.js';
import { InputError } from '../../notices/input-error.js';
import type { Problem } from '../../notices/problem.js';

export interface BuildingContent {
  readonly values: Answers;
  /** In longitude and latitude. */
  readonly shape?: Shape;
}

export interface Building extends BuildingContent {
  /** Its row in the GeoPackage. The number of a deleted building is never used again. */
  readonly fid: number;
}

/** The name by which results and routes know a building. */
export const keyOfBuilding = ({ fid, values }: Building): string => String(values.id ?? unnamedId(fid));

export const positionsOf = (shape: Shape): readonly Position[] =>
  'point' in shape ? [shape.point] : shape.polygons.flat(2);

export const isFootprint = (shape: Shape | undefined): boolean => shape !== undefined && 'polygons' in shape;

/** A hash of the content, so that an edit by any program shows. */
export function revisionOf({ values, shape }: BuildingContent): string {
  const entries = Object.keys(values)
    .sort()
    .map((name) => [name, String(values[name])]);
  return createHash('sha1')
    .update(JSON.stringify([entries, shape]))
    .digest('base64url')
    .slice(0, 16);
}

/** The columns in which two contents differ, and `geometry` if their shapes do. */
export function changedColumns(a: BuildingContent, b: BuildingContent): string[] {
  const names = new Set([...Object.keys(a.values), ...Object.keys(b.values)]);
  const textIn = ({ values }: BuildingContent, name: string): string => String(answerIn(values, name) ?? '');
  const changed = [...names].filter((name) => textIn(a, name) !== textIn(b, name));
  if (JSON.stringify(a.shape) !== JSON.stringify(b.shape)) changed.push('geometry');
  return changed;
}

/** A write that would undo somebody else's, or take an id that is in use. */
export class Conflict extends InputError {
  constructor(
    problem: Problem,
    readonly current?: Building,
  ) {
    super(problem);
  }
}
