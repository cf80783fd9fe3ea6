// The rows whose class cannot be used.

import { ATTRIBUTES, type Attribute } from '../../domain/building.js';
import { type Inventory, problemAt, type RowProblem, type WordField } from '../../domain/inventory.js';
import type { NoModel } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import { labelKey } from '../../domain/text.js';
import type { Plan } from '../../engine/plan.js';
import { allOf, anyOf, inQuotes, joined, type Text } from '../../notices/notice.js';
import type { Problem } from '../../notices/problem.js';
import { say } from '../../notices/say.js';
import { byWarningKey, type Warning, type Warnings } from '../../notices/warnings.js';
import type { Classification, Mix, UnknownLabel } from '../../taxonomy/classify.js';
import { decisiveLabels } from './unknown-answers.js';

const MAX_NAMED = 6;
const MAX_ANSWERS = 20;

/** A label that was not understood, for the mapping that `check` writes. */
export interface LabelToMap {
  readonly field: WordField;
  readonly label: string;
  readonly rows: number;
  /** Where no row of a mapping by several columns fits: the cells of one that would, by their headers. */
  readonly cells?: Readonly<Record<string, string>>;
}

export function answersOf(field: WordField): readonly string[] {
  return ATTRIBUTES[field === 'walls' ? 'material' : (field as Attribute)] ?? [];
}

const ownClassesOf = (plans: readonly Plan[]): string[] => [
  ...new Set(plans.flatMap(({ method }) => method.ownClasses ?? [])),
];

function knownClasses(plans: readonly Plan[]): Text {
  const own = ownClassesOf(plans);
  if (own.length === 0) return say('portfolio.standard-classes');
  return say('portfolio.own-classes', { classes: anyOf(own, MAX_NAMED) });
}

function unknownProblem({ mappedBy }: Mix, { field, header, label, blocking }: UnknownLabel, classes: Text): Problem {
  const place = { column: header, value: label };
  const mapIt = say('portfolio.map-it');
  if (field !== 'typology') {
    const answers = anyOf(answersOf(field), MAX_ANSWERS);
    return { ...say('portfolio.unknown-word', { answers, mapIt, isNeeded: blocking, field }), ...place };
  }
  if (mappedBy) return { ...say('portfolio.mapped-to-unknown', { mapping: mappedBy, classes }), ...place };
  return { ...say('portfolio.unknown-class', { classes, mapIt }), ...place };
}

/** The problem of a row that every method refuses. */
function noModelProblem(mix: Mix, refusals: readonly NoModel[], { words }: Inventory, own: readonly string[]): Problem {
  const column = (words.typology ?? words.material)?.header;
  const { label, attributes, vulnerabilityIndex } = mix.branches[0].kind;
  if (label === undefined && !attributes.material && vulnerabilityIndex === undefined)
    return { ...say('portfolio.no-class'), column, value: column && '' };
  const reasons = joined(
    'semicolon',
    refusals.map(({ reason }) => reason),
  );
  const value = mix.written ?? attributes.material;
  const mapIt = say('portfolio.map-it');
  const remedy =
    own.length > 0 ? say('portfolio.write-own-class', { classes: anyOf(own, MAX_NAMED), mapIt }) : undefined;
  return { ...say('portfolio.no-model', { reasons, mapIt }), column, value, remedy };
}

type IsDecisive = ReturnType<typeof decisiveLabels>;

function problemsByMix(
  inventory: Inventory,
  mixes: readonly Mix[],
  plans: readonly Plan[],
  isDecisive: IsDecisive,
): Problem[][] {
  const assessesSome = plans.some((plan) => plan.mixes.some((planned) => !('reason' in planned)));
  const classes = knownClasses(plans);
  return mixes.map((mix, index): Problem[] => {
    const decisive = mix.unknown.filter((label) => isDecisive(mix, label));
    if (decisive.length > 0) return decisive.map((label) => unknownProblem(mix, label, classes));
    if (mix.contradiction) {
      const { code, params, field, value } = mix.contradiction;
      return [{ code, params, column: inventory.column(field)?.header, value }];
    }
    const refusals = plans.map((plan) => plan.mixes[index]).filter((planned) => 'reason' in planned);
    if (refusals.length === 0 || refusals.length < plans.length) return [];
    // Rows that only lie outside a method's range are excluded, and do not stop the run.
    if (assessesSome && refusals.some(({ isOutOfRange }) => isOutOfRange)) return [];
    return [noModelProblem(mix, refusals, inventory, ownClassesOf(plans))];
  });
}

/** The commonest label comes first. */
function labelsToMap(mixes: readonly Mix[], rowsOfMix: Int32Array, problems: readonly Problem[][]): LabelToMap[] {
  const toMap = new Map<string, LabelToMap>();
  mixes.forEach(({ unknown, written, contradiction }, index) => {
    const labels = unknown.map(({ field, label }) => ({
      field,
      label: field === 'typology' ? (written ?? label) : label,
    }));
    const hasOtherCause = contradiction || unknown.some(({ field, blocking }) => field === 'typology' || !blocking);
    if (problems[index].length > 0 && written !== undefined && !hasOtherCause)
      labels.push({ field: 'typology', label: written });
    const distinct = new Map(labels.map((each) => [`${each.field} ${labelKey(each.label)}`, each]));
    for (const [key, entry] of distinct)
      toMap.set(key, { ...entry, rows: rowsOfMix[index] + (toMap.get(key)?.rows ?? 0) });
  });
  return [...toMap.values()].filter(({ rows }) => rows > 0).sort((a, b) => b.rows - a.rows);
}

function warnOfIgnoredAnswers(
  mixes: readonly Mix[],
  rowsOfMix: Int32Array,
  isDecisive: IsDecisive,
  warnings: Warnings,
): void {
  const byColumn = new Map<string, { labels: Set<string>; rows: number }>();
  mixes.forEach((mix, index) => {
    for (const { header, label } of mix.unknown.filter((each) => !isDecisive(mix, each))) {
      const ignored = once(byColumn, header, () => ({ labels: new Set<string>(), rows: 0 }));
      ignored.labels.add(inQuotes(label));
      ignored.rows += rowsOfMix[index] / mix.branches.length;
    }
  });
  for (const [column, { labels, rows }] of [...byColumn].sort(([a], [b]) => a.localeCompare(b, 'en'))) {
    const ignored = say('unknown-answer', { column, labels: allOf([...labels].sort(), MAX_NAMED), count: labels.size });
    warnings.add(ignored, Math.round(rows));
  }
}

function addWarningsOfMixes(mixes: readonly Mix[], rowsOfMix: Int32Array, warnings: Warnings): void {
  const rowsOf = new Map<Warning, number>();
  mixes.forEach((mix, index) => {
    for (const warning of new Set(mix.warnings)) rowsOf.set(warning, rowsOfMix[index] + (rowsOf.get(warning) ?? 0));
  });
  for (const [warning, rows] of [...rowsOf].sort(([a], [b]) => byWarningKey(a, b))) warnings.add(warning, rows);
}

function warnOfNameClashes(mixes: readonly Mix[], plans: readonly Plan[], warnings: Warnings): void {
  const ownClasses = new Set(ownClassesOf(plans).map(labelKey));
  const readingCodes = plans.filter(({ method }) => !method.ownClasses).map(({ method }) => method.name);
  if (ownClasses.size === 0 || readingCodes.length === 0) return;
  const clashing = new Set<string>();
  for (const { branches } of mixes)
    for (const { kind } of branches)
      if (kind.code && kind.label && ownClasses.has(labelKey(kind.label))) clashing.add(kind.label);
  if (clashing.size > 0)
    warnings.add(say('class-name-clash', { classes: allOf([...clashing], MAX_NAMED), methods: allOf(readingCodes) }));
}

/** Finds the rows whose class cannot be used, and warns of answers that were not understood but can be done without. */
export function checkClasses(
  inventory: Inventory,
  { mixes, mixOfRow }: Classification,
  plans: readonly Plan[],
  warnings: Warnings,
): { rowProblems: RowProblem[]; toMap: LabelToMap[] } {
  const isDecisive = decisiveLabels(inventory, mixes, plans);
  const problems = problemsByMix(inventory, mixes, plans, isDecisive);
  const rowsOfMix = new Int32Array(mixes.length);
  const rowProblems: RowProblem[] = [];
  mixOfRow.forEach((mix, row) => {
    if (inventory.notBuildings.has(row)) return;
    rowsOfMix[mix]++;
    for (const problem of problems[mix]) rowProblems.push(problemAt(inventory, row, problem));
  });
  warnOfIgnoredAnswers(mixes, rowsOfMix, isDecisive, warnings);
  addWarningsOfMixes(mixes, rowsOfMix, warnings);
  warnOfNameClashes(mixes, plans, warnings);
  return { rowProblems, toMap: labelsToMap(mixes, rowsOfMix, problems) };
}
