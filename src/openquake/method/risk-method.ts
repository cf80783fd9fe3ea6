// The vulnerability models of a job as a damage method.

import { explainVulnerability, type VulnerabilityFunction } from '../../damage/vulnerability/method.js';
import type { ClassModel } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import type { LossColumns } from '../../domain/quantities.js';
import { allOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Classical } from './classical.js';
import { lossOverYears, lossQuantity } from './loss-types.js';
import { byName, type JobMethod, lowestLevels, methodOf, valuedAmong } from './method.js';
import { classicalResponse, scatteredResponse } from './responses.js';

export interface RiskJob {
  /** By loss type, in the order of `LOSS_TYPES`. */
  readonly vulnerability: ReadonlyMap<string, readonly VulnerabilityFunction[]>;
  readonly ignoreCovs: boolean;
  /** Whether the assets of one taxonomy share their draws. */
  readonly byTaxonomy: boolean;
  /** Whether even the smallest asset is drawn in each earthquake, as its payments are. */
  readonly drawsEveryRow: boolean;
  readonly classical?: Classical;
}

export function riskJobMethod({ vulnerability, ignoreCovs, byTaxonomy, drawsEveryRow, classical }: RiskJob): JobMethod {
  const lossTypes = [...vulnerability.keys()];
  const models = [...vulnerability.values()];
  const losses = lossTypes.map((lossType) => lossQuantity(lossType, valuedAmong(lossTypes)));
  const columns = losses.map(
    (loss, t): LossColumns => ({
      lossType: lossTypes[t],
      states: [],
      amounts: [['loss', loss]],
      overYears: classical && lossOverYears(loss, classical.years),
    }),
  );
  const functionsByType = models.map(byName);

  const modelOf = (key: string, taxonomy?: string): ClassModel => {
    const functions = functionsByType.map((ofType, t): VulnerabilityFunction => {
      const given = ofType.get(key) as VulnerabilityFunction;
      const isScatterIgnored = ignoreCovs && !classical && given.scatter && 'covs' in given.scatter;
      return { ...given, quantity: losses[t].rate, scatter: isScatterIgnored ? undefined : given.scatter };
    });
    return {
      className: functions[0].name,
      responses: functions.map((each, t) =>
        classical
          ? classicalResponse(each, columns[t].overYears?.rate ?? '', classical)
          : scatteredResponse(each, taxonomy && `${taxonomy} ${key} ${each.quantity}`, drawsEveryRow),
      ),
      explain: (levels) => explainVulnerability(functions[0], levels[0]),
    };
  };

  const description = say('job-method.of-vulnerability', { files: allOf(models.map(([{ file }]) => file)) });
  const known = new Map<string, ClassModel>();
  const method = methodOf({ name: 'vulnerability', description, scale: null }, columns, models, (key, { written }) => {
    const taxonomy = byTaxonomy ? written : undefined;
    return once(known, `${taxonomy} ${key}`, () => modelOf(key, taxonomy));
  });
  const firstLevels = lowestLevels(models.flat().map(({ measure, levels }) => [measure, levels[0]]));
  return { method, columns, firstLevels };
}
