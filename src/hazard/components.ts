// Converts between the horizontal components of a motion.
// Boore & Kishida (2017). Relations between some horizontal-component ground-motion intensity measures used in
// practice. Bull. Seismol. Soc. Am. 107, 334–343. doi:10.1785/0120160250
// Check values: test/fixtures/checks/component_ratios.csv

import type { HazardCurve } from '../domain/hazard-curve.js';
import type { HorizontalComponent, Measure } from '../domain/measures.js';
import { INTENSITY, measureLabel, measureUnit, PGV, periodOf } from '../domain/measures.js';
import type { Step } from '../domain/method.js';
import { once } from '../domain/once.js';
import type { ModelTables } from '../domain/tables.js';
import { digits } from '../domain/text.js';
import { say } from '../notices/say.js';
import { interpolate } from '../numerics/interpolation.js';
import type { Shaking, ShakingField } from './shaking.js';

/** One distance stands for all sites: the ratio changes by under 3 % between 5 and 80 km. */
const DISTANCE_KM = 20;
const REFERENCE_DISTANCE_KM = 50;
const REFERENCE_MAGNITUDE = 5.5;
const PERIOD_OF_PGV = -1;

/** The natural logarithm of one component over another, and its scatter. */
interface ComponentRatio {
  readonly lnRatio: number;
  readonly sigmaLn: number;
}

const SAME: ComponentRatio = { lnRatio: 0, sigmaLn: 0 };

export function componentStep(
  from: HorizontalComponent,
  to: HorizontalComponent,
  lnRatio: number,
): Omit<Step, 'value'> {
  return {
    label: say('component.step', {
      from: say('component.name', { component: from }),
      to: say('component.name', { component: to }),
    }),
    equation: `× ${digits(Math.exp(lnRatio))}`,
    source: 'Boore & Kishida 2017',
  };
}

/** Hazard curves and fields are made with ground-motion models, so they have that component unless they state another. */
export function withModelComponent(shaking: Shaking): Shaking {
  const hasMotions = shaking.measures.some((measure) => measure !== INTENSITY);
  return hasMotions && !shaking.component ? { ...shaking, component: 'geometric_mean' } : shaking;
}

function scaledCurve(curve: HazardCurve, factor: number): HazardCurve {
  return { ...curve, levels: curve.levels.map((level) => level * factor) };
}

/** Converts the motions of one source to the components that models were made for. */
export class ComponentConverter {
  private readonly converted = new Map<ShakingField, Map<HorizontalComponent, ShakingField>>();

  constructor(
    private readonly tables: ModelTables,
    private readonly shaking: Pick<Shaking, 'component' | 'earthquake'>,
  ) {}

  /** ln(larger / component) = c0 + r1 ln(R / 50 km) + m1 (M − 5.5) + m2 (M − 5.5)² */
  private largerOver(component: HorizontalComponent, periodS: number): ComponentRatio {
    if (component === 'larger') return SAME;
    const rows = this.tables.rows('component_ratios').filter((row) => row.component === component);
    const column = (name: string): number[] => rows.map((row) => Number(row[name]));
    const coefficient = (name: string): number => interpolate(column('period_s'), column(name), periodS);
    const excess = (this.shaking.earthquake.magnitude ?? REFERENCE_MAGNITUDE) - REFERENCE_MAGNITUDE;
    const ofDistance = coefficient('r1') * Math.log(DISTANCE_KM / REFERENCE_DISTANCE_KM);
    const ofMagnitude = coefficient('m1') * excess + coefficient('m2') * excess ** 2;
    return { lnRatio: coefficient('c0') + ofDistance + ofMagnitude, sigmaLn: coefficient('sigma') };
  }

  /** Nothing changes where either side states no component. */
  ratio(measure: Measure, from: HorizontalComponent | undefined, to: HorizontalComponent | undefined): ComponentRatio {
    const periodS = measure === PGV ? PERIOD_OF_PGV : periodOf(measure);
    if (!from || !to || from === to || periodS === undefined) return SAME;
    const overSource = this.largerOver(from, periodS);
    const overTarget = this.largerOver(to, periodS);
    // The larger component scatters about a mean of the two. A mean gains no scatter from the larger.
    return { lnRatio: overSource.lnRatio - overTarget.lnRatio, sigmaLn: to === 'larger' ? overSource.sigmaLn : 0 };
  }

  /** A mixture of models has the component of the first. */
  componentOf(field: ShakingField): HorizontalComponent | undefined {
    return (field.branches?.[0].field ?? field).component ?? this.shaking.component;
  }

  /** It gives the same field where there is nothing to convert. */
  convert(field: ShakingField, to: HorizontalComponent | undefined): ShakingField {
    if (!to) return field;
    const known = once(this.converted, field, () => new Map<HorizontalComponent, ShakingField>());
    return once(known, to, () => this.scaled(field, to));
  }

  private scaled(field: ShakingField, to: HorizontalComponent): ShakingField {
    const from = this.componentOf(field);
    const { measure, median, sigma, curve, samples } = field;
    const { lnRatio, sigmaLn } = this.ratio(measure, from, to);
    const branches = field.branches?.map((branch) => ({ ...branch, field: this.scaled(branch.field, to) }));
    if (!from || (lnRatio === 0 && !branches?.some((branch) => branch.field.asStated))) return field;
    const factor = Math.exp(lnRatio);
    // Given fields are only scaled, so their sigma stays.
    const addedSigma = samples ? 0 : sigmaLn;
    return {
      ...field,
      asStated: field,
      component: to,
      branches,
      median: (site) => median(site) * factor,
      sigma: sigma && ((site) => Math.sqrt(sigma(site) ** 2 + addedSigma ** 2)),
      componentSigma: sigma ? undefined : sigmaLn,
      curve: curve && ((site) => scaledCurve(curve(site), factor)),
      samples: samples && { ...samples, at: (site, index) => samples.at(site, index) * factor },
      explain: (site) => [
        ...field.explain(site),
        {
          ...componentStep(from, to, lnRatio),
          value: `${measureLabel(measure)} ${digits(median(site) * factor)} ${measureUnit(measure)}`,
        },
      ],
    };
  }
}
