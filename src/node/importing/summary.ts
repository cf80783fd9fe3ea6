// What an import did or would do, as its caller gets it.

import type { LabelToMap } from '../../calculators/portfolio/validity.js';
import type { ReadingChoices, RememberedChoices } from '../../commands/importing/choices.js';
import { summariseReading } from '../../commands/importing/preview.js';
import { choicesFor, type ImportedFile } from '../../commands/importing/read-import.js';
import type { Unlocated } from '../../commands/importing/register.js';
import { type Answers, answerIn } from '../../domain/survey-form.js';
import type { ColumnUse } from '../../formats/inventory/read-inventory.js';
import type { Problem, WordedProblem } from '../../notices/problem.js';
import { say } from '../../notices/say.js';
import type { WordedWarning } from '../../notices/warnings.js';
import type { Wording } from '../../notices/wording.js';
import { type Building, changedColumns, keyOfBuilding } from '../database/building.js';
import type { Edit } from '../database/edits.js';
import type { DoubtReason } from './match.js';
import { metresBetween } from './places.js';
import type { CellDifference, Doubt, Plan } from './plan.js';

/** A row that may be a stored building. */
export interface DoubtfulMatch {
  /** Its name in the option `match`. */
  readonly key: string;
  readonly row: number;
  readonly reason: DoubtReason;
  readonly values: Answers;
  /** The likeliest is first. */
  readonly candidates: readonly { readonly id: string; readonly values: Answers; readonly metres: number | null }[];
  /** The id of the chosen building, or `new`; null until it is settled. */
  readonly answer: string | null;
}

/** What an import did, or would do. */
export interface ImportSummary {
  readonly file: string;
  readonly format: readonly string[];
  readonly columns: readonly ColumnUse[];
  /** The rows that were read are the sum of these five. */
  readonly added: number;
  readonly updated: number;
  readonly unchanged: number;
  readonly leftOut: number;
  /** Rows whose match is in doubt. Only a preview has any. */
  readonly undecided: number;
  /** The first of the changes to stored buildings. */
  readonly changes: readonly (Edit['changes'][number] & { readonly id: string })[];
  /** The first of the doubtful matches, of the cells that both sides changed, and of the later edits that stand. */
  readonly doubts: readonly DoubtfulMatch[];
  readonly conflicts: readonly CellDifference[];
  readonly kept: readonly CellDifference[];
  /** How many there are of each, and how many doubts and conflicts are still `open`. */
  readonly counts: Readonly<Record<'doubts' | 'conflicts' | 'kept' | 'open', number>>;
  /** The choices that were made for an earlier file, and are used again. */
  readonly remembered: {
    readonly file: string;
    readonly reading: ReadingChoices;
    readonly labels: readonly (Omit<LabelToMap, 'rows'> & {
      readonly means: string;
      readonly choices: readonly string[];
    })[];
  } | null;
  /** Sentences on where the buildings lie. Only a preview has them. */
  readonly whereabouts: readonly string[];
  /** Where a register gives the positions: the rows that it lacks. They are stored without a position. */
  readonly unlocated?: Unlocated;
  /** Labels that are stored as they are, but give no class. */
  readonly unknownLabels: readonly (LabelToMap & { readonly choices: readonly string[] })[];
  readonly problems: readonly WordedProblem[];
  readonly warnings: readonly WordedWarning[];
  /** Its number in the history; null if nothing was written. */
  readonly edit: number | null;
}

const MAX_LISTED = 200;

export function countRows({ rows }: Plan): Pick<ImportSummary, 'added' | 'updated' | 'unchanged' | 'undecided'> {
  const updated = rows.filter(({ change }) => change?.before).length;
  const added = rows.filter(({ change }) => change).length - updated;
  const undecided = rows.filter(({ isUndecided }) => isUndecided).length;
  return { added, updated, unchanged: rows.length - added - updated - undecided, undecided };
}

function firstUpdates({ rows }: Plan): ImportSummary['changes'] {
  const updates: ImportSummary['changes'][number][] = [];
  for (const { change: { before, after } = {} } of rows) {
    if (updates.length >= MAX_LISTED) break;
    if (!before || !after) continue;
    const id = keyOfBuilding(before);
    for (const field of changedColumns(before, after))
      updates.push({ id, field, from: answerIn(before.values, field), to: answerIn(after.values, field) });
  }
  return updates.slice(0, MAX_LISTED);
}

function describeDoubt({ row, reason, candidates, answer }: Doubt): DoubtfulMatch {
  const describe = (building: Building): DoubtfulMatch['candidates'][number] => ({
    id: keyOfBuilding(building),
    values: building.values,
    metres: row.shape && building.shape ? Math.round(metresBetween(row.shape, building.shape)) : null,
  });
  return { key: row.name, row: row.row, reason, values: row.values, candidates: candidates.map(describe), answer };
}

const isOpen = ({ answer }: Doubt | CellDifference): boolean => answer === null;

function doubtProblem(doubt: Doubt): Problem {
  const { key, row, reason, candidates, values } = describeDoubt(doubt);
  const [{ id, metres, values: stored }] = candidates;
  const facts = { key, reason, id, metres: metres ?? 0, address: String(stored.address ?? '') };
  const value = values.address ?? values.id;
  return { ...say('import.doubtful-match', facts), row, value: value === undefined ? undefined : String(value) };
}

function conflictProblem({ key, row, id, field, stored, given }: CellDifference): Problem {
  if (field === null) return { ...say('import.deleted-since', { key, id }), row };
  const found = say('import.conflict', { key, id, stored: stored === null ? say('import.empty') : String(stored) });
  return { ...found, row, column: field, value: String(given) };
}

/** What must be settled before anything is written. */
export function openQuestions({ doubts, conflicts }: Plan, file: string): Problem[] {
  const problems = [...doubts.filter(isOpen).map(doubtProblem), ...conflicts.filter(isOpen).map(conflictProblem)];
  return problems.map((problem) => ({ ...problem, file }));
}

function describeRemembered({ file, reading, mappings }: RememberedChoices): ImportSummary['remembered'] {
  const ofOwnColumns = mappings.filter(({ from, keys }) => (from ?? keys) === undefined);
  const labels = ofOwnColumns.flatMap(({ field, rules }) =>
    rules
      .filter(({ choices }) => choices.length === 1)
      .map(({ pattern, choices }) => ({
        field,
        label: pattern,
        means: choices[0].label ?? '',
        choices: choicesFor(field),
      })),
  );
  return { file, reading, labels };
}

export function summariseImport(file: ImportedFile, plan: Plan, wording: Wording): ImportSummary {
  const { doubts, conflicts, kept } = plan;
  const open = doubts.filter(isOpen).length + conflicts.filter(isOpen).length;
  return {
    ...summariseReading(file, wording),
    ...countRows(plan),
    changes: firstUpdates(plan),
    doubts: doubts.slice(0, MAX_LISTED).map(describeDoubt),
    conflicts: conflicts.slice(0, MAX_LISTED),
    kept: kept.slice(0, MAX_LISTED),
    counts: { doubts: doubts.length, conflicts: conflicts.length, kept: kept.length, open },
    remembered: file.remembered ? describeRemembered(file.remembered) : null,
    whereabouts: [],
    edit: null,
  };
}
