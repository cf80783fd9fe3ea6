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

export const positionAt = (km: number): number => Math.sqrt(km + SATURATION_KM) * NODES_PER_ROOT_KM;

/** No node lies at less than no distance, so the first step shares the cubic of the second. */
const LOWEST_STEP = positionAt(0) + 1;
export const stepAt = (position: number): number => Math.max(position | 0, LOWEST_STEP);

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
  /** Branches that agree in both of these have the same shaking at the same distance. */
  readonly model: number;
  /** Names the kind of distance, and the ruptures whose tops are equally deep. */
  readonly ruptures: string;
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
