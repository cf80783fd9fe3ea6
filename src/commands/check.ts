import { policyTerms } from '../analyses/insurance/fields.js';
import { inputsOf } from '../calculators/hazard.js';
import { entriesBy, type LedgerEntry } from '../calculators/ledger.js';
import { groupsByName } from '../calculators/portfolio/named-groups.js';
import { cellsOf } from '../calculators/portfolio/portfolio.js';
import { answersOf, type LabelToMap } from '../calculators/portfolio/validity.js';
import type { Study } from '../calculators/study.js';
import type { Inventory } from '../domain/inventory.js';
import { type Category, labelAt } from '../domain/inventory.js';
import { isMissing } from '../domain/text.js';
import { type Branch, classGroupOf } from '../engine/plan.js';
import { findReadings } from '../engine/readings.js';
import type { ColumnUse } from '../formats/inventory/read-inventory.js';
import { collecting } from '../notices/input-error.js';
import type { Problem, WordedProblem } from '../notices/problem.js';
import { wordProblem } from '../notices/problem-text.js';
import { say } from '../notices/say.js';
import type { WordedWarning } from '../notices/warnings.js';
import { wordWarnings } from '../notices/warnings.js';
import { ENGLISH, type Wording } from '../notices/wording.js';
import { tryLoadingStudy } from '../study/loading/load.js';
import type { StudyDefinition } from '../study/study.js';
import { Vocabulary } from '../taxonomy/vocabulary.js';

/** How a study's files were understood, and all that is wrong with them. */
export interface Check {
  readonly file: string | null;
  readonly format: readonly string[];
  readonly columns: readonly ColumnUse[];
  readonly derived: readonly string[];
  readonly read: LedgerEntry | null;
  /** The rows that a run would leave out whatever its shaking. */
  readonly rowsLeftOut: number;
  readonly classes: readonly { readonly method: string; readonly name: string; readonly rows: number }[];
  readonly shaking: readonly {
    readonly scenario: string;
    readonly description: string;
    readonly rowsReached: number;
  }[];
  /** `column` is set where a class is to follow from the labels of another column. */
  readonly unknownLabels: readonly (LabelToMap & { readonly choices: readonly string[]; readonly column?: string })[];
  /** Where no column gives a class: an unrecognised one whose cells are materials. */
  readonly likelyMaterial: string | null;
  readonly warnings: readonly WordedWarning[];
  readonly problems: readonly WordedProblem[];
}

export const STANDARD_CLASSES =
  'A B C D E F M1 M2 M3 M4 M5 M6 M7 RC1 RC2 RC3 RC4 RC5 RC6 S W riskue:CODE hazus:TYPE'.split(' ');
const MAX_CHOICES = 60;
const SAMPLED_ROWS = 200;

function classesOf({ plans, portfolio }: Study): Check['classes'] {
  return plans.flatMap(({ method, mixes }) => {
    const codes = portfolio.classification.mixOfRow.map((mix, row) =>
      portfolio.invalid.has(row) || 'reason' in mixes[mix] ? -1 : mix,
    );
    const { names, count, groupOfRow } = groupsByName(
      codes,
      (mix) => (mix < 0 ? undefined : classGroupOf(mixes[mix] as Branch[], portfolio.classification.mixes[mix])),
      '(none)',
    );
    return entriesBy(portfolio.exposure, count, (row) => groupOfRow[row]).map(({ rows }, i) => ({
      method: method.name,
      name: names[i],
      rows,
    }));
  });
}

/** The column from which a mapping must give the classes, where the inventory has none of its own to translate. */
function materialColumnOf({ portfolio: { inventory } }: Study): Category | undefined {
  const { material, typology } = inventory.words;
  return material && !typology && inventory.column(material.header) ? material : undefined;
}

/** Materials that are understood, but whose class no method has a model for. */
function materialsWithoutModel(study: Study): LabelToMap[] {
  const { portfolio, plans } = study;
  const material = materialColumnOf(study);
  const { inventory, classification } = portfolio;
  const rowsOf = new Map<string, number>();
  classification.mixOfRow.forEach((mix, row) => {
    const label = labelAt(material, row);
    if (label === undefined || inventory.notBuildings.has(row) || classification.mixes[mix].contradiction) return;
    if (plans.every(({ mixes }) => 'reason' in mixes[mix])) rowsOf.set(label, (rowsOf.get(label) ?? 0) + 1);
  });
  return [...rowsOf]
    .map(([label, rows]) => ({ field: 'typology' as const, label, rows }))
    .sort((a, b) => b.rows - a.rows);
}

function likelyMaterialOf({ portfolio: { inventory }, tables }: Study, columns: readonly ColumnUse[]): string | null {
  if (inventory.words.typology || inventory.words.material) return null;
  const vocabulary = new Vocabulary(tables);
  const holdsMaterials = ({ field, header }: ColumnUse): boolean => {
    const column = field ? undefined : inventory.column(header);
    if (!column) return false;
    const cells = Array.from({ length: Math.min(inventory.size, SAMPLED_ROWS) }, (_, row) => column.cell(row));
    const filled = cells.filter((cell) => !isMissing(cell));
    const isMaterial = (cell: string): boolean =>
      Boolean(vocabulary.read('material', cell)?.some(([attribute]) => attribute === 'material'));
    return filled.filter(isMaterial).length > filled.length / 2;
  };
  return columns.find(holdsMaterials)?.header ?? null;
}

/** Says how far each input of the hazard reaches, and adds the problems that a run would meet under it. */
async function checkShaking(
  { hazard, portfolio, plans }: Study,
  problems: Problem[],
  wording: Wording,
): Promise<Check['shaking']> {
  const checked: Check['shaking'][number][] = [];
  for (const input of inputsOf(hazard)) {
    const { excitation } = input.excite();
    const { scenario, description, siteOfRow } = excitation.shaking;
    const cells = cellsOf(portfolio, plans, excitation.shaking);
    for (const plan of plans) await collecting(problems, () => findReadings(plan, excitation, cells));
    const rowsReached = siteOfRow.filter((site) => site >= 0).length;
    checked.push({ scenario, description: wording.text(description), rowsReached });
    if (rowsReached === 0) problems.push(say('check.reaches-nothing', { scenario }));
  }
  return checked;
}

/** The inventory keeps these columns as tags, and the insurance reads them there. */
function withPolicyTerms(columns: readonly ColumnUse[], tags: Inventory['tags'], wording: Wording): ColumnUse[] {
  const terms = policyTerms(tags);
  return columns.map((column) => {
    const field = terms.get(column.header);
    return field ? { ...column, field, remarks: [wording.text(say('check.insurance-term'))] } : column;
  });
}

export async function checkStudy(definition: StudyDefinition, wording: Wording = ENGLISH): Promise<Check> {
  const { reading, study, toMap, warnings, problems: found } = await tryLoadingStudy(definition);
  const problems = [...found];
  const shaking = study ? await checkShaking(study, problems, wording) : [];
  const classChoices = [
    ...new Set(study?.plans.flatMap(({ method }) => method.ownClasses ?? STANDARD_CLASSES) ?? STANDARD_CLASSES),
  ];
  const described = reading?.describe(wording) ?? { format: [], columns: [], derived: [] };
  // One table has one header, so unknown words come first, and classes without a model once those are mended.
  const labels = toMap.length === 0 && study ? materialsWithoutModel(study) : toMap;
  const source = study && materialColumnOf(study);
  const fromMaterial = labels.every(({ field, label }) => field === 'typology' && source?.labels.includes(label));
  return {
    file: reading?.inventory.file ?? null,
    ...described,
    columns: withPolicyTerms(described.columns, reading?.inventory.tags ?? [], wording),
    read: study ? entriesBy(study.portfolio.exposure, 1, () => 0)[0] : null,
    rowsLeftOut: study?.portfolio.invalid.size ?? 0,
    classes: study ? classesOf(study) : [],
    shaking,
    unknownLabels: labels.map((entry) => ({
      ...entry,
      column: fromMaterial ? source?.header : undefined,
      choices: (entry.field === 'typology' ? classChoices : answersOf(entry.field)).slice(0, MAX_CHOICES),
    })),
    likelyMaterial: study ? likelyMaterialOf(study, described.columns) : null,
    warnings: wordWarnings(warnings.found(), wording),
    problems: problems.map((problem) => wordProblem(problem, wording)),
  };
}
