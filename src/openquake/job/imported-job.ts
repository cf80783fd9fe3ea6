import type { Imported } from '../../analyses/importer.js';
import type { LossColumns } from '../../domain/quantities.js';

/** What the writer of OpenQuake's tables needs of a job. */
export interface ImportedJob extends Imported {
  readonly columns: readonly LossColumns[];
  /** Each list of tags that the job totals by. */
  readonly aggregates: readonly (readonly string[])[];
  /** The years to which its averages refer. */
  readonly riskYears?: number;
  /** The curves of loss that it asks for: ep, aep or oep. */
  readonly curveTypes: readonly string[];
  /** The loss type that its policies cover, if it has no other. */
  readonly insuredType?: string;
}

export function jobOf({ imported }: { readonly imported?: Imported }): ImportedJob | undefined {
  return imported && 'aggregates' in imported ? (imported as ImportedJob) : undefined;
}
