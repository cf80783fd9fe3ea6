// The insurance_csv of a job. That of its one cost becomes the columns deductible and limit of its exposure.

import type { Cover } from '../../analyses/importer.js';
import type { Inventory, TextColumn } from '../../domain/inventory.js';
import type { LossColumns } from '../../domain/quantities.js';
import { InputError } from '../../notices/input-error.js';
import { allOf, anyOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { PartContext } from '../../options/part.js';
import type { JobFile } from '../formats/job-file.js';
import { COST_TYPES } from '../method/loss-types.js';
import { valuedAmong } from '../method/method.js';
import { isEventBased } from './read-job.js';

const KEY = 'insurance_csv';
const share = { min: 0, max: 1, hasNoThousands: true };
const FIELDS = { policy: {}, deductible: share, insurance_limit: share };

/** The headers of the two columns. */
export const POLICY_TAGS = ['deductible (%)', 'limit (%)'];

type Terms = NonNullable<ReturnType<Cover['policyOf']>>;

interface PolicyFile {
  /** A cost, or some joined by +. */
  readonly name: string;
  readonly file: string;
  readonly policies: ReadonlyMap<string, Terms>;
}

export interface JobPolicies {
  /** Where they cover the one cost that the buildings have. */
  readonly insuredType?: string;
  readonly covers?: readonly Cover[];
  applyTo(inventory: Inventory): Inventory;
}

async function readPolicyFile(name: string, path: string, { read, reader }: PartContext): Promise<PolicyFile> {
  const fields = await reader.open(read(path), FIELDS);
  fields.requireColumns(['policy', 'deductible', 'insurance_limit'], 'policy,deductible,insurance_limit');
  const deductibles = fields.required('deductible');
  const limits = fields.required('insurance_limit');
  const policies = new Map<string, Terms>();
  for (const [row, deductible] of deductibles.entries()) {
    if (limits[row] < deductible) fields.fail(row, 'insurance_limit', say('job.limit-below-deductible'));
    policies.set(fields.text('policy', row) ?? '', { deductible, limit: limits[row] });
  }
  fields.stopOnProblems();
  return { name, file: fields.table.file, policies };
}

/** Each asset needs a policy in one of the files at least. */
function policyTagOf(job: JobFile, inventory: Inventory, files: readonly PolicyFile[]): TextColumn {
  const { file, rowNumbers } = inventory;
  const tag = inventory.column('policy') ?? job.refuse(KEY, say('job.no-policy-tag', { file }));
  for (const [row, rowNumber] of rowNumbers.entries()) {
    const value = tag.cell(row);
    if (files.some(({ policies }) => policies.has(value))) continue;
    throw new InputError({ ...say('job.unknown-policy', { file: files[0].file }), file, row: rowNumber, value });
  }
  return tag;
}

function withTermColumns(inventory: Inventory, tag: TextColumn, { policies }: PolicyFile): Inventory {
  const columns = (['deductible', 'limit'] as const).map(
    (term, t): TextColumn & { storedNumber(row: number): number } => {
      const shareOf = (row: number): number => (policies.get(tag.cell(row)) as Terms)[term];
      const storedNumber = (row: number): number => Number((100 * shareOf(row)).toPrecision(12));
      return { header: POLICY_TAGS[t], storedNumber, cell: (row) => String(storedNumber(row)) };
    },
  );
  return { ...inventory, tags: [...inventory.tags, ...columns] };
}

function checkCosts(job: JobFile, names: readonly string[], costs: readonly string[]): void {
  const insured = names.flatMap((name) => name.split('+'));
  for (const [i, cost] of insured.entries()) {
    if (!costs.includes(cost)) job.refuse(KEY, say('job.uninsurable', { cost, costs: anyOf(costs) }));
    if (insured.indexOf(cost) < i) job.refuse(KEY, say('job.insured-twice', { cost }));
  }
}

/** Whether the job insures anything else than the one cost that its buildings have. */
export function hasCovers(job: JobFile, lossTypes: readonly string[]): boolean {
  const valued = String(valuedAmong(lossTypes.filter((lossType) => COST_TYPES.includes(lossType))));
  return Object.keys(Object(job.literal(KEY))).some((name) => name !== valued);
}

/** `withLoss` are the loss types of the job that have a loss. */
export async function loadPolicies(
  job: JobFile,
  withLoss: readonly LossColumns[],
  context: PartContext,
): Promise<JobPolicies | undefined> {
  const entries = Object.entries(Object(job.literal(KEY)));
  if (entries.length === 0) return undefined;
  const names = entries.map(([name]) => name);
  const costs = withLoss.map(({ lossType }) => lossType).filter((lossType) => COST_TYPES.includes(lossType));
  const isOfOneCost = !hasCovers(job, costs);
  const hasFunctions = withLoss.length > 0 && withLoss.every(({ states }) => states.length === 0);
  if (!isOfOneCost && !(isEventBased(job) && hasFunctions))
    job.refuse(KEY, say('job.other-insurance', { costs: allOf(costs) }));
  checkCosts(job, names, costs);
  const files: PolicyFile[] = [];
  for (const [name, file] of entries) files.push(await readPolicyFile(name, job.pathIn(KEY, String(file)), context));

  const coverOf = ({ name, policies }: PolicyFile): Cover => ({
    name,
    costs: withLoss.filter(({ lossType }) => name.split('+').includes(lossType)).map(({ amounts }) => amounts[0][1]),
    policyOf: (inventory, row) => policies.get(inventory.column('policy')?.cell(row) ?? ''),
  });
  return {
    ...(isOfOneCost ? { insuredType: names[0] } : { covers: files.map(coverOf) }),
    applyTo(inventory) {
      const tag = policyTagOf(job, inventory, files);
      return isOfOneCost ? withTermColumns(inventory, tag, files[0]) : inventory;
    },
  };
}
