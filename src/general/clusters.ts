/**
 * Sorts listed scenarios into a few kinds, so that each can start its simplex from the optimum of its
 * own kind's mean. A model without such kinds has one cluster.
 */
import { spreadPlaces } from '../problem/spread.js';
import type { RandomBlock } from './model.js';
import { listedParameters, meanParameters, scenarioCount } from './randomness.js';

/** Clusters are found among this many scenarios, of at most so many numbers in all. */
const MOST_SCENARIOS = 512;
const MOST_NUMBERS = 2 ** 19;
/** Every thread solves each cluster's mean in every pass, so a cluster should hold this many. */
const LEAST_MEMBERS = 16;
const MOST_CLUSTERS = 32;
/** More clusters must bring the squared distances down to this share. */
const GAIN = 0.7;

export class Clusters {
  readonly means: Float64Array[];
  /** By parameter: one over the square of its range. */
  private readonly weights: Float64Array;

  constructor(blocks: readonly RandomBlock[], enumerationLimit: number) {
    const mean = meanParameters(blocks);
    const total = scenarioCount(blocks);
    const count = Math.min(total, MOST_SCENARIOS, Math.floor(MOST_NUMBERS / mean.length));
    const most = Math.min(MOST_CLUSTERS, total / LEAST_MEMBERS, count / 8);
    this.means = [mean];
    this.weights = mean.map(() => 0);
    if (total > enumerationLimit || most < 2) return;
    const places = count === total ? [...Array(total).keys()] : spreadPlaces(count, total);
    const points = places.map((place) => listedParameters(blocks, place));
    this.weights = mean.map((_, i) => {
      const values = points.map((point) => point[i]);
      const weight = (Math.max(...values) - Math.min(...values)) ** -2;
      return Number.isFinite(weight) ? weight : 0;
    });
    this.means = this.divide(points, most) ?? this.means;
  }

  nearest(parameters: Float64Array): number {
    if (this.means.length === 1) return 0;
    const distances = this.means.map((mean) => this.distance(mean, parameters));
    return Math.max(0, distances.indexOf(Math.min(...distances)));
  }

  /** Each new centre is the point that is farthest from all others. */
  private divide(points: Float64Array[], most: number): Float64Array[] | undefined {
    const distances = points.map(() => Infinity);
    const owners = points.map(() => 0);
    let best = { owners, clusters: 1, spread: Infinity };
    for (let clusters = 1, centre = 0; clusters <= most && distances[centre] > 0; clusters++) {
      points.forEach((point, k) => {
        const distance = this.distance(point, points[centre]);
        if (distance < distances[k]) [distances[k], owners[k]] = [distance, clusters - 1];
      });
      const spread = distances.reduce((sum, distance) => sum + distance, 0);
      if (spread < GAIN * best.spread) best = { owners: [...owners], clusters, spread };
      centre = distances.indexOf(Math.max(...distances));
    }
    if (best.clusters === 1) return undefined;
    return Array.from({ length: best.clusters }, (_, cluster) => {
      const members = points.filter((_, k) => best.owners[k] === cluster);
      // What all members share stays exact.
      return members[0].map((first, i) =>
        members.every((point) => point[i] === first)
          ? first
          : members.reduce((sum, point) => sum + point[i] / members.length, 0),
      );
    });
  }

  private distance(a: Float64Array, b: Float64Array): number {
    const { weights } = this;
    let sum = 0;
    for (let i = 0; i < a.length; i++) if (weights[i] > 0) sum += weights[i] * (a[i] - b[i]) ** 2;
    return sum;
  }
}
