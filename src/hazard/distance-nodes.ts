// Where the shaking follows from one distance and the soil, so does all that it causes. Many sites can then read
// what has been worked out at a few distances.

/** The nodes are even in the square root of the distance plus `SATURATION_KM`: 750 m apart at 10 km. */
const NODES_PER_ROOT_KM = 10;
/** Nearer than this, the shaking hardly grows any more. */
const SATURATION_KM = 4;
/** Fewer sites are quick enough one by one. */
const LEAST_SITES = 2000;
const LEAST_SITES_PER_NODE = 4;
const MAX_NODES = 30_000;

const positionAt = (km: number): number => Math.sqrt(km + SATURATION_KM) * NODES_PER_ROOT_KM;

/** No node lies at less than no distance, so the first step shares the cubic of the second. */
const LOWEST_STEP = positionAt(0) + 1;
const stepAt = (position: number): number => Math.max(position | 0, LOWEST_STEP);

/** Each soil has its own run of nodes. A node counts as a site, and their numbers follow those of the real sites. */
export interface DistanceNodes {
  readonly soilOfSite: Int32Array;
  /** What to add to a step to get its node. */
  readonly originOfSoil: Int32Array;
  readonly kmOfNode: Float64Array;
  /** A real site with the soil of each node. */
  readonly siteOfNode: Int32Array;
}

/** How the shaking of one branch lies along the nodes. */
export interface Profile {
  readonly nodes: DistanceNodes;
  readonly kmOfSite: Float64Array;
  /** Branches of one family have the same shaking at the same distance. */
  readonly family: string;
}

/** `distances` are all that the nodes must span. Undefined where they would save too little. */
export function distanceNodes(
  soilOfSite: Int32Array,
  siteOfSoil: Int32Array,
  distances: readonly Float64Array[],
): DistanceNodes | undefined {
  const siteCount = soilOfSite.length;
  if (siteCount < LEAST_SITES) return undefined;
  const nearestKm = new Float64Array(siteOfSoil.length).fill(Infinity);
  const farthestKm = new Float64Array(siteOfSoil.length);
  for (const kmOfSite of distances) widen(nearestKm, farthestKm, soilOfSite, kmOfSite);

  const originOfSoil = new Int32Array(siteOfSoil.length);
  const kmOfNode: number[] = [];
  const siteOfNode: number[] = [];
  for (const [soil, site] of siteOfSoil.entries()) {
    // A cubic reads one node before its step and two after. One more tells whether it can follow.
    const first = stepAt(positionAt(nearestKm[soil])) - 1;
    const last = stepAt(positionAt(farthestKm[soil])) + 3;
    originOfSoil[soil] = kmOfNode.length - first;
    for (let step = first; step <= last; step++) {
      kmOfNode.push((step / NODES_PER_ROOT_KM) ** 2 - SATURATION_KM);
      siteOfNode.push(site);
    }
    if (kmOfNode.length > Math.min(MAX_NODES, siteCount / LEAST_SITES_PER_NODE)) return undefined;
  }
  return { soilOfSite, originOfSoil, kmOfNode: Float64Array.from(kmOfNode), siteOfNode: Int32Array.from(siteOfNode) };
}

function widen(nearestKm: Float64Array, farthestKm: Float64Array, soilOfSite: Int32Array, km: Float64Array): void {
  for (let site = 0; site < km.length; site++) {
    const soil = soilOfSite[site];
    if (km[site] < nearestKm[soil]) nearestKm[soil] = km[site];
    if (km[site] > farthestKm[soil]) farthestKm[soil] = km[site];
  }
}

/** A cubic errs by at most a fifth of the fourth difference, even across a kink. */
const MAX_FOURTH_DIFFERENCE = 5e-4;

/** Whether a cubic follows a level on its measure's axis, which it does not where a model changes its slope. */
export function isSmooth({ soilOfSite, siteOfNode }: DistanceNodes, levelAt: (site: number) => number): boolean {
  const x = Array.from(siteOfNode, (_, node) => levelAt(soilOfSite.length + node));
  return x.every((_, i) => {
    if (siteOfNode[i] !== siteOfNode[i + 4]) return true;
    return Math.abs(x[i] - 4 * x[i + 1] + 6 * x[i + 2] - 4 * x[i + 3] + x[i + 4]) < MAX_FOURTH_DIFFERENCE;
  });
}

export interface WeightedProfile {
  readonly weight: number;
  readonly profile: Profile;
}

/** Some branches, by their families. */
export function familiesOf<B extends WeightedProfile>(branches: readonly B[]): B[][] {
  const names = new Set(branches.map(({ profile }) => profile.family));
  return [...names].map((name) => branches.filter(({ profile }) => profile.family === name));
}

/** The weight that the branches of one family give to each node, at one site after another. */
export class NodeWeights {
  readonly weights: Float64Array;
  /** No node outside these has any weight. */
  first = 0;
  last = -1;
  private site = -1;
  private readonly nodes: DistanceNodes;
  private readonly kmOfBranch: readonly Float64Array[];
  private readonly weightOfBranch: Float64Array;

  constructor(family: readonly WeightedProfile[]) {
    this.nodes = family[0].profile.nodes;
    this.kmOfBranch = family.map(({ profile }) => profile.kmOfSite);
    this.weightOfBranch = Float64Array.from(family, ({ weight }) => weight);
    this.weights = new Float64Array(this.nodes.kmOfNode.length);
  }

  moveTo(site: number): void {
    if (site === this.site) return;
    this.site = site;
    const { weights, nodes, kmOfBranch, weightOfBranch } = this;
    const origin = nodes.originOfSoil[nodes.soilOfSite[site]];
    for (let node = this.first; node <= this.last; node++) weights[node] = 0;
    let lowest = weights.length;
    let highest = 0;
    for (let b = 0; b < kmOfBranch.length; b++) {
      const position = positionAt(kmOfBranch[b][site]);
      const step = stepAt(position);
      const node = origin + step;
      // These are `cubicWeights`, without an array for each branch of each site.
      const t = position - step;
      const outer = weightOfBranch[b] * t * (t - 1) * (1 / 6);
      const inner = weightOfBranch[b] * (t + 1) * (t - 2) * 0.5;
      weights[node - 1] -= outer * (t - 2);
      weights[node] += inner * (t - 1);
      weights[node + 1] -= inner * t;
      weights[node + 2] += outer * (t + 1);
      if (node < lowest) lowest = node;
      if (node > highest) highest = node;
    }
    this.first = lowest - 1;
    this.last = highest + 2;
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

  /** Adds the weighted sum of the nodes' values. */
  addTo(out: Float64Array, { weights, first, last }: NodeWeights): void {
    const { values, isKnown, size, stride } = this;
    for (let node = first; node <= last; node++) if (isKnown[node] === 0) this.workOut(node);
    // Two values at a time share the reading of a weight.
    for (let k = 0; k < size; k += 2) {
      let total = 0;
      let nextTotal = 0;
      for (let node = first, at = first * stride + k; node <= last; node++, at += stride) {
        total += weights[node] * values[at];
        nextTotal += weights[node] * values[at + 1];
      }
      out[k] += total;
      if (k + 1 < size) out[k + 1] += nextTotal;
    }
  }
}
