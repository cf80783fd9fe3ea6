// The macroseismic method under estimated shaking.

import type { Calibration, ShakingEstimate } from '../../domain/calibration.js';
import type { Response, Step } from '../../domain/method.js';
import type { ModelTables } from '../../domain/tables.js';
import { digits } from '../../domain/text.js';
import { figure } from '../../domain/view/numerals.js';
import { say } from '../../notices/say.js';
import type { Warning } from '../../notices/warnings.js';
import {
  averageOverTypical,
  type CalibrationConstants,
  correlationAt,
  lethalityOf,
  type Magnitudes,
  magnitudesOf,
  magnitudeTerm,
  magnitudeTermSigma,
  onsetShare,
  readConstants,
} from './calibration.js';
import { betaBinomialGrades, type GradeParameters, meanGrade } from './damage-grades.js';

const SOURCE = say('calibration.source');

function intensityTermOf(constants: CalibrationConstants, magnitudes: Magnitudes): Calibration['intensityTerm'] {
  const sigma = magnitudeTermSigma(constants, magnitudes);
  const stated = { magnitude: magnitudes.mean, constant: constants.magnitudeTerm };
  const label =
    sigma > 0
      ? say('calibration.step.magnitudes-term', { ...stated, sigma: magnitudes.sigma, degrees: figure(sigma, 2) })
      : say('calibration.step.magnitude-term', stated);
  return { degrees: magnitudeTerm(constants, magnitudes.mean), sigma, label };
}

export class MacroseismicCalibration {
  constructor(
    private readonly parameters: GradeParameters,
    private readonly tables: ModelTables,
  ) {}

  calibrationFor(estimate: ShakingEstimate): Calibration {
    const { country, isAverage } = estimate;
    const constants = readConstants(this.tables);
    const magnitudes = magnitudesOf(constants, estimate);
    const { base, ofMagnitude, ofCountry, ofRegion } = lethalityOf(constants, magnitudes.lethal, country, this.tables);
    const lethality = base * ofMagnitude * ofCountry * ofRegion;
    const toAverage = isAverage ? averageOverTypical(this.tables) : 1;
    return {
      intensityTerm: intensityTermOf(constants, magnitudes),
      // Assumed: what makes a collapse less deadly turns some deaths into injuries, so these follow only half way.
      casualtyFactors: { deaths: lethality * toAverage, injured: Math.sqrt(lethality) * toAverage },
      averageOverTypical: averageOverTypical(this.tables),
    };
  }

  /** The published response, with a later onset of damage and a wider spread of grades. */
  responseFor(published: Response, estimate: ShakingEstimate, warnings: readonly Warning[]): Response {
    const constants = readConstants(this.tables);
    return {
      measures: published.measures,
      outputs: published.outputs,
      warnings: [...this.warningsFor(estimate), ...warnings],
      evaluate: (levels, out) => {
        const mean = this.meanGradeAt(levels[0]);
        betaBinomialGrades(mean, correlationAt(constants, mean), out);
      },
    };
  }

  /** The steps that follow the published mean grade. */
  explain(shiftedIntensity: number, estimate: ShakingEstimate): Step[] {
    const constants = readConstants(this.tables);
    const mean = this.meanGradeAt(shiftedIntensity);
    const share = onsetShare(shiftedIntensity, this.parameters.indexCoefficient);
    return [
      {
        label: say('calibration.step.onset'),
        equation: `${digits(share, 3)} μ`,
        value: figure(mean),
        source: say('calibration.onset-source'),
      },
      {
        label: say('calibration.step.spread'),
        equation: `${constants.gradeCorrelation} × 4 (μ/5) (1 − μ/5)`,
        value: figure(correlationAt(constants, mean), 3),
        source: SOURCE,
      },
      this.lethalityStep(estimate),
    ];
  }

  private meanGradeAt(shiftedIntensity: number): number {
    const { parameters } = this;
    return onsetShare(shiftedIntensity, parameters.indexCoefficient) * meanGrade(parameters, shiftedIntensity);
  }

  private lethalityStep(estimate: ShakingEstimate): Step {
    const { tables } = this;
    const { country, isAverage } = estimate;
    const constants = readConstants(tables);
    const magnitude = magnitudesOf(constants, estimate).lethal;
    const { base, ofMagnitude, ofCountry, ofRegion } = lethalityOf(constants, magnitude, country, tables);
    const equation = say('calibration.step.lethality-equation', {
      base,
      magnitude,
      ofMagnitude: figure(ofMagnitude, 3),
      perMagnitude: constants.lethalityPerMagnitude,
      country: country ?? say('calibration.unknown-country'),
      ofCountry: figure(ofCountry, 3),
      exponent: constants.countryExponent,
      ofRegion,
      isOutsideEurope: ofRegion !== 1,
      toAverage: figure(averageOverTypical(this.tables), 3),
      isAverage,
    });
    const value = digits(this.calibrationFor(estimate).casualtyFactors.deaths, 3);
    return { label: say('calibration.step.lethality'), equation, value, source: SOURCE };
  }

  private warningsFor(estimate: ShakingEstimate): Warning[] {
    const { magnitude, country, isAverage } = estimate;
    const { mean, sigma } = magnitudesOf(readConstants(this.tables), estimate);
    const warnings = [say('calibrated')];
    if (magnitude === undefined)
      warnings.push(
        isAverage ? say('assumed-magnitude.hazard', { mean, sigma }) : say('assumed-magnitude', { magnitude: mean }),
      );
    if (country === undefined) warnings.push(say('calibrated.no-country'));
    return warnings;
  }
}
