import type { BuildingKind } from '../../domain/building.js';
import type { ShakingEstimate } from '../../domain/calibration.js';
import { INTENSITY } from '../../domain/measures.js';
import {
  type ClassModel,
  type DamageMethod,
  type NoModel,
  type Response,
  type Step,
  stateOutputs,
} from '../../domain/method.js';
import { EMS98_SCALE } from '../../domain/scales.js';
import type { ModelTables } from '../../domain/tables.js';
import { say } from '../../notices/say.js';
import type { Warning } from '../../notices/warnings.js';
import { MacroseismicCalibration } from './calibrated-response.js';
import {
  betaGrades,
  binomialGrades,
  type Distribution,
  type GradeParameters,
  meanGrade,
  readGradeParameters,
} from './damage-grades.js';
import { CITATION, distributionStep, explainIndex, meanGradeStep } from './explain.js';
import { ems98ClassOf, findVulnerabilityIndex, type VulnerabilityIndex } from './vulnerability-index.js';

export interface MacroseismicSettings {
  readonly tables: ModelTables;
  readonly distribution: Distribution;
  readonly regionalTerm: number;
}

const NAME = 'macroseismic';

/** One response serves all classes, since each only shifts the intensity by 6.25 V. */
function gradeResponse(parameters: GradeParameters, distribution: Distribution): Response {
  return {
    measures: [INTENSITY],
    outputs: stateOutputs(EMS98_SCALE),
    evaluate(levels, out) {
      const mean = meanGrade(parameters, levels[0]);
      if (distribution === 'beta') betaGrades(parameters, mean, out);
      else binomialGrades(mean, out);
    },
  };
}

/** A stated level takes the published response. `warnings` are for an estimate, which does not. */
function adaptedToSource(
  published: Response,
  calibration: MacroseismicCalibration,
  warnings: readonly Warning[],
): Response {
  // The engine keeps its integrals by the response, so one estimate always gets the same one.
  const known = new WeakMap<ShakingEstimate, Response>();
  return {
    ...published,
    under({ estimate }) {
      if (!estimate) return published;
      const adapted = known.get(estimate) ?? calibration.responseFor(published, estimate, warnings);
      known.set(estimate, adapted);
      return adapted;
    },
  };
}

/** The macroseismic method of Lagomarsino & Giovinazzi 2006 and RISK-UE, as Pavić et al. 2019 apply it to Osijek. */
export function macroseismicMethod({ tables, distribution, regionalTerm }: MacroseismicSettings): DamageMethod {
  const parameters = readGradeParameters(tables);
  const classes = tables.rows('ems98_classes');
  const calibration = new MacroseismicCalibration(parameters, tables);
  // The lethality was fitted together with the calibration's own spread of grades, and is valid with no other.
  const unused = distribution === 'beta' ? [say('unused-option.distribution')] : [];
  const responses = [adaptedToSource(gradeResponse(parameters, distribution), calibration, unused)];
  const calibrationFor = calibration.calibrationFor.bind(calibration);

  // The index is worked out again, so that the models of a large inventory need not keep their terms.
  const explain = (kind: BuildingKind, intensity: number, estimate: ShakingEstimate | undefined): Step[] => {
    const index = findVulnerabilityIndex(kind, tables, regionalTerm) as VulnerabilityIndex;
    const grades = estimate
      ? calibration.explain(intensity + parameters.indexCoefficient * index.value, estimate)
      : [distributionStep(distribution, parameters)];
    return [...explainIndex(index, classes), meanGradeStep(parameters, index.value, intensity), ...grades];
  };

  const modelFor = (kind: BuildingKind): ClassModel | NoModel => {
    const index = findVulnerabilityIndex(kind, tables, regionalTerm);
    if ('reason' in index) return index;
    return {
      className: index.className,
      description: index.description,
      responses,
      hasOnset: true,
      shift: parameters.indexCoefficient * index.value,
      details: [index.value, ems98ClassOf(index.base.value, classes), ems98ClassOf(index.value, classes)],
      warnings: index.warnings,
      explain: (levels, _, estimate) => explain(kind, levels[0], estimate),
    };
  };

  /** The method at one end of each typology's plausible range. */
  const methodAt = (endOf: (index: VulnerabilityIndex) => number): DamageMethod => ({
    name: NAME,
    scale: EMS98_SCALE,
    calibrationFor,
    modelFor(kind) {
      const index = findVulnerabilityIndex(kind, tables, regionalTerm);
      if ('reason' in index) return index;
      const shift = parameters.indexCoefficient * endOf(index);
      return { className: index.className, responses, hasOnset: true, shift, warnings: index.rangeWarnings };
    },
  });

  return {
    name: NAME,
    description: say('macroseismic.description', {
      distribution: say('macroseismic.distribution', { distribution }),
      citation: CITATION,
    }),
    scale: EMS98_SCALE,
    calibrationFor,
    detailColumns: ['vulnerability_index', 'ems98_class_before', 'ems98_class_after'],
    modelFor,
    // The topic and the labels are data: they are values in summary.json, and name columns of buildings.csv.
    alternatives: [
      { topic: 'vulnerability index', label: 'low index', method: methodAt(({ value, below }) => value - below) },
      { topic: 'vulnerability index', label: 'high index', method: methodAt(({ value, above }) => value + above) },
    ],
  };
}
