// Reads at a site what has been worked out at the nodes of distance, as the mean over some branches.

import { once } from '../domain/once.js';
import { sum } from '../numerics/sums.js';
import { type DistanceNodes, type Profile, positionAt, stepAt } from './distance-nodes.js';

interface WeightedProfile {
  readonly weight: number;
  readonly profile: Profile;
}

/** Branches that differ only in their distances. Those of one family are equally likely. */
export interface Family<B> {
  /** It stands for them all at the nodes. */
  readonly branch: B;
  readonly weight: number;
  readonly weights: NodeWeights;
}

const WEIGHTS_OF_RUPTURES = new WeakMap<DistanceNodes, Map<string, NodeWeights>>();

export function familiesOf<B extends WeightedProfile>(branches: readonly B[]): Family<B>[] {
  const members = new Map<string, B[]>();
  for (const branch of branches)
    once(members, `${branch.profile.model} ${branch.profile.ruptures}`, () => []).push(branch);
  return [...members.values()].map((family) => {
    const { nodes, ruptures } = family[0].profile;
    const known = WEIGHTS_OF_RUPTURES.get(nodes) ?? new Map<string, NodeWeights>();
    WEIGHTS_OF_RUPTURES.set(nodes, known);
    const distances = family.map(({ profile }) => profile.kmOfSite);
    return {
      branch: family[0],
      weight: sum(family.map(({ weight }) => weight)),
      weights: once(known, ruptures, () => new NodeWeights(nodes, distances)),
    };
  });
}

/** Every measure, method and alternative asks for the weights of a site again, so up to so many are kept. */
const MAX_KEPT_WEIGHTS = 4_000_000;

/** The weight that some equally likely ruptures give to each node, at one site after another. */
class NodeWeights {
  /** The nodes from `first` to `last` have their weights from `at` on. */
  first = 0;
  last = -1;
  at = 0;
  /** Room for those of one site, and then the weights that are kept. */
  readonly weights: Float64Array;
  /** `first`, `last` and `at` of each site. The last is 0 where its weights are not kept. */
  private readonly kept: Int32Array;
  private keptEnd: number;

  constructor(
    private readonly nodes: DistanceNodes,
    private readonly kmOfBranch: readonly Float64Array[],
  ) {
    const { soilOfSite, kmOfNode } = nodes;
    const room = kmOfBranch.length > 1 ? Math.min(MAX_KEPT_WEIGHTS, soilOfSite.length * kmOfNode.length) : 0;
    this.keptEnd = kmOfNode.length;
    this.weights = new Float64Array(kmOfNode.length + room);
    this.kept = new Int32Array(3 * soilOfSite.length);
  }

  private workOut(site: number): void {
    const { weights, nodes, kmOfBranch } = this;
    const weight = 1 / kmOfBranch.length;
    const origin = nodes.originOfSoil[nodes.soilOfSite[site]];
    let nearestKm = kmOfBranch[0][site];
    let farthestKm = nearestKm;
    for (let b = 1; b < kmOfBranch.length; b++) {
      const km = kmOfBranch[b][site];
      if (km < nearestKm) nearestKm = km;
      if (km > farthestKm) farthestKm = km;
    }
    const first = origin + stepAt(positionAt(nearestKm)) - 1;
    const last = origin + stepAt(positionAt(farthestKm)) + 2;
    const isKept = this.keptEnd + last - first < weights.length;
    const at = isKept ? this.keptEnd : 0;
    for (let k = 0; k <= last - first; k++) weights[at + k] = 0;
    for (let b = 0; b < kmOfBranch.length; b++) {
      const position = positionAt(kmOfBranch[b][site]);
      const step = stepAt(position);
      const place = at + origin + step - first;
      // These are `cubicWeights`, without an array for each branch of each site.
      const t = position - step;
      const outer = weight * t * (t - 1) * (1 / 6);
      const inner = weight * (t + 1) * (t - 2) * 0.5;
      weights[place - 1] -= outer * (t - 2);
      weights[place] += inner * (t - 1);
      weights[place + 1] -= inner * t;
      weights[place + 2] += outer * (t + 1);
    }
    if (isKept) this.keptEnd += last - first + 1;
    this.kept[3 * site] = first;
    this.kept[3 * site + 1] = last;
    this.kept[3 * site + 2] = at;
  }

  moveTo(site: number): void {
    const { kept } = this;
    if (kept[3 * site + 2] === 0) this.workOut(site);
    this.first = kept[3 * site];
    this.last = kept[3 * site + 1];
    this.at = kept[3 * site + 2];
  }
}

/** Some values at each node. They are worked out when a site first needs them. */
export class NodeTable {
  /** By node, each of which has an even number of places. */
  private readonly values: Float64Array;
  private readonly stride: number;
  private readonly isKnown: Uint8Array;
  private readonly siteCount: number;
  private readonly ofNode: Float64Array;

  constructor(
    { kmOfNode, soilOfSite }: DistanceNodes,
    private readonly size: number,
    private readonly writeAt: (site: number, out: Float64Array) => void,
  ) {
    this.stride = size + (size % 2);
    this.values = new Float64Array(this.stride * kmOfNode.length);
    this.isKnown = new Uint8Array(kmOfNode.length);
    this.siteCount = soilOfSite.length;
    this.ofNode = new Float64Array(size);
  }

  private workOut(node: number): void {
    this.writeAt(this.siteCount + node, this.ofNode);
    this.values.set(this.ofNode, node * this.stride);
    this.isKnown[node] = 1;
  }

  /** Adds the part that a family has in the mean at a site. */
  addTo(out: Float64Array, family: Family<unknown>, site: number): void {
    family.weights.moveTo(site);
    const { weights, first, last, at: from } = family.weights;
    const { values, isKnown, size, stride } = this;
    for (let node = first; node <= last; node++) if (isKnown[node] === 0) this.workOut(node);
    // Two values at a time share the reading of a weight.
    for (let k = 0; k < size; k += 2) {
      let total = 0;
      let nextTotal = 0;
      for (let w = from, at = first * stride + k; w <= from + last - first; w++, at += stride) {
        total += weights[w] * values[at];
        nextTotal += weights[w] * values[at + 1];
      }
      out[k] += family.weight * total;
      if (k + 1 < size) out[k + 1] += family.weight * nextTotal;
    }
  }
}
