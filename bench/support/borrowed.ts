/** What the benchmarks share with the tests, whose JavaScript gets its types here. */
import type { Readable } from 'node:stream';
import * as optima from '../../test/formats/smps/optima.js';
import * as redis from '../../test/parallel/support/redis.js';
import * as cli from '../../test/support/cli.js';
import * as locations from '../../test/support/location-sets.js';

export { MAIN, ROOT } from '../../test/support/cli.js';
export { hasPublic, PUBLIC } from '../../test/support/public.js';

export interface KnownOptimum {
  name: string;
  paths: string[];
  /** As its source prints it. */
  published: string;
  /** NaN if only intervals are published. */
  optimum: number;
}

export interface LocationOptimum {
  name: string;
  optimum: number;
  capacity?: number | string;
}

interface Redis {
  url: string;
  kill(): Promise<void>;
}

export const knownOptima: (...kinds: string[]) => KnownOptimum[] = optima.knownOptima;
export const orLibraryOptima: () => LocationOptimum[] = locations.orLibraryOptima;
export const orLibraryNetwork = locations.orLibraryNetwork as (entry: LocationOptimum) => object;
export const scflpOptima: () => LocationOptimum[] = locations.scflpOptima;
export const scflpNetwork: (name: string) => object = locations.scflpNetwork;
export const withoutSeconds: (result: unknown) => unknown = cli.withoutSeconds;
export const hasRedis: boolean = redis.hasRedis;
export const startRedis: () => Promise<Redis> = redis.startRedis;
export const untilSaid: (stream: Readable, pattern: RegExp) => Promise<unknown> = redis.untilSaid;
