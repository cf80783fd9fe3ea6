// What a file would do to the stored buildings, and what must be asked first.

import type { StoredRow } from '../../commands/importing/stored-rows.js';
import { answerIn } from '../../domain/survey-form.js';
import { centreOf } from '../../formats/geo/shapes.js';
import { InputError } from '../../notices/input-error.js';
import { allOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Change } from '../database/apply-edit.js';
import { type Building, type BuildingContent, changedColumns, keyOfBuilding } from '../database/building.js';
import { type DoubtReason, isMadeUpId, type Match, matchRows } from './match.js';
import { differingCells, GEOMETRY, judgeCell, takeCells, withOtherId } from './merge-cells.js';
import type { Past } from './past.js';

/** The user's answers, by the name of a row or a cell, or for `all` the others. */
export interface Decisions {
  readonly match?: Readonly<Record<string, string>>;
  readonly prefer?: Readonly<Record<string, string>>;
}

export interface Doubt {
  readonly row: StoredRow;
  readonly reason: DoubtReason;
  readonly candidates: readonly Building[];
  /** The id of the chosen building, or `new`; null until it is settled. */
  readonly answer: string | null;
}

/** A cell in which the file and the database differ. */
export interface CellDifference {
  /** Its name in the option `prefer`. */
  readonly key: string;
  readonly row: number;
  readonly id: string;
  /** A column, `geometry`, or null for a building that was deleted. */
  readonly field: string | null;
  readonly stored: string | number | null;
  readonly given: string | number | null;
  readonly answer: 'file' | 'database' | null;
}

export interface PlannedRow {
  readonly row: StoredRow;
  readonly building?: Building;
  readonly change?: Change;
  /** Whether the next import needs the row itself, to know the building or the cells again. */
  readonly isRecorded?: boolean;
  readonly isUndecided?: boolean;
}

export interface Plan {
  readonly rows: readonly PlannedRow[];
  readonly doubts: readonly Doubt[];
  readonly conflicts: readonly CellDifference[];
  /** Cells that the file has as they once were. The database keeps its own. */
  readonly kept: readonly CellDifference[];
}

export function cellOf({ values, shape }: BuildingContent, name: string): string | number | null {
  if (name !== GEOMETRY) return answerIn(values, name);
  if (!shape) return null;
  const [lon, lat] = centreOf(shape);
  return `${lat.toFixed(6)}, ${lon.toFixed(6)}`;
}

function refuseAnswer(value: string, choices: readonly string[]): never {
  throw new InputError({ ...say('import.unknown-answer', { choices: allOf(choices) }), value });
}

/** Answers for single rows are served first. Of rows that are the `same` as one building, the later ones are new. */
function settleDoubts(rows: readonly StoredRow[], matches: Match[], answers: Decisions['match'] = {}): Doubt[] {
  const doubtful = [...matches.entries()].flatMap(([i, { doubt }]) => (doubt ? { i, row: rows[i], ...doubt } : []));
  const taken = new Set<Building>();
  const settled = new Map<number, string>();
  for (const isSingle of [true, false]) {
    for (const { i, row, candidates } of doubtful) {
      const answer = isSingle ? answers[row.name] : answers.all;
      if (answer === undefined || settled.has(i)) continue;
      const named = isSingle ? candidates.find((each) => keyOfBuilding(each) === answer) : undefined;
      if (!named && answer !== 'same' && answer !== 'new')
        refuseAnswer(answer, ['same', 'new', ...(isSingle ? candidates.map(keyOfBuilding) : [])]);
      if (named && taken.has(named))
        throw new InputError({ ...say('import.matched-twice'), row: row.row, value: answer });
      const building = answer === 'same' ? candidates.find((each) => !taken.has(each)) : named;
      if (building) taken.add(building);
      matches[i] = { building };
      settled.set(i, building ? keyOfBuilding(building) : 'new');
    }
  }
  return doubtful.map(({ i, ...doubt }) => ({ ...doubt, answer: settled.get(i) ?? null }));
}

class Planner {
  readonly conflicts: CellDifference[] = [];
  readonly kept: CellDifference[] = [];
  private readonly usedIds: Set<string>;

  constructor(
    stored: readonly Building[],
    private readonly past: Past,
    private readonly preferences: Readonly<Record<string, string>> = {},
  ) {
    this.usedIds = new Set(stored.map(keyOfBuilding));
  }

  /** Notes a difference, and tells whose side stands. A stale cell is taken only where it is asked for by name. */
  private decide(
    row: StoredRow,
    building: Building,
    field: string | null,
    isConflict: boolean,
  ): CellDifference['answer'] {
    const key = field === null ? row.name : `${row.name}:${field}`;
    const answer = this.preferences[key] ?? (isConflict ? (this.preferences.all ?? null) : 'database');
    if (answer !== null && answer !== 'file' && answer !== 'database') refuseAnswer(answer, ['file', 'database']);
    const stored = field === null ? null : cellOf(building, field);
    const given = field === null ? null : cellOf(row, field);
    const difference: CellDifference = { key, row: row.row, id: keyOfBuilding(building), field, stored, given, answer };
    (isConflict ? this.conflicts : this.kept).push(difference);
    return answer;
  }

  add(row: StoredRow): PlannedRow {
    const { id } = row.values;
    if (id === undefined || !this.usedIds.has(String(id))) return { row, change: { after: row } };
    const { id: _taken, ...values } = row.values;
    return { row, change: { after: withOtherId({ values, shape: row.shape }, id) }, isRecorded: true };
  }

  private withId(content: BuildingContent, building: Building, { values: { id } }: StoredRow): BuildingContent {
    if (id === undefined || String(id) === String(content.values.id)) return content;
    const isFree = !this.usedIds.has(String(id)) || String(id) === keyOfBuilding(building);
    if (content.values.id === undefined && isFree) return { ...content, values: { ...content.values, id } };
    const isFormer = this.past.formerContents(building.fid).some(({ values }) => String(values.id) === String(id));
    return isFormer || isMadeUpId(id) ? content : withOtherId(content, id);
  }

  /** Whether the record of what files gave lacks something that this row says. */
  private isNews(row: StoredRow, building: Building): boolean {
    const { imported } = this.past.trace(building);
    const hasOtherId = row.values.id !== undefined && String(row.values.id) !== String(imported.values.id);
    return hasOtherId || differingCells(row, { ...imported, fid: building.fid }).length > 0;
  }

  update(row: StoredRow, building: Building, wasAsked: boolean): PlannedRow {
    const differing = differingCells(row, building);
    const traced = differing.length > 0 ? this.past.trace(building) : undefined;
    const taken = differing.filter((name) => {
      const verdict = traced && judgeCell(name, row, building, traced);
      return verdict === 'take' || this.decide(row, building, name, verdict === 'conflict') === 'file';
    });
    const after = this.withId(takeCells(building, row, taken), building, row);
    const change = changedColumns(building, after).length > 0 ? { before: building, after } : undefined;
    const hasOtherId = row.values.id !== undefined && String(row.values.id) !== String(after.values.id);
    const mayBeNews = hasOtherId || taken.length < differing.length || this.past.isEditedByHand(building.fid);
    return { row, building, change, isRecorded: wasAsked || (mayBeNews && this.isNews(row, building)) };
  }

  /** A deleted building stays deleted, unless the file has changed its row and the user wants it back. */
  meetDeleted(row: StoredRow, building: Building): PlannedRow {
    const traced = this.past.trace(building);
    const changed = differingCells(row, building).filter((name) => judgeCell(name, row, building, traced) !== 'stale');
    if (this.decide(row, building, null, changed.length > 0) !== 'file')
      return { row, building, isRecorded: changed.length > 0 };
    const restored = this.add({ ...row, ...takeCells(building, row, changed) }).change?.after as BuildingContent;
    const after = { values: restored.values, shape: restored.shape, fid: building.fid };
    return { row, building, change: { after }, isRecorded: true };
  }
}

export function planRows(
  rows: readonly StoredRow[],
  stored: readonly Building[],
  past: Past,
  decisions: Decisions,
): Plan {
  const deleted = new Set(past.findDeleted(stored));
  const matches = matchRows(rows, [...stored, ...deleted], past);
  // A row that only resembles a deleted building is a new one.
  for (const [i, { doubt }] of matches.entries())
    if (doubt?.candidates.every((candidate) => deleted.has(candidate))) matches[i] = {};
  const doubts = settleDoubts(rows, matches, decisions.match);
  const asked = new Set(doubts.map(({ row }) => row));
  const planner = new Planner(stored, past, decisions.prefer);
  const planned = rows.map((row, i): PlannedRow => {
    const { building, doubt } = matches[i];
    if (doubt) return { row, isUndecided: true };
    if (!building) return planner.add(row);
    return deleted.has(building) ? planner.meetDeleted(row, building) : planner.update(row, building, asked.has(row));
  });
  return { rows: planned, doubts, conflicts: planner.conflicts, kept: planner.kept };
}
