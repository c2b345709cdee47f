/** A worker trusts nothing that it reads from Redis. */
import { z } from 'zod';
import { isCoupled, type Job, type Joint } from '../../jobs/executor.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import type { DrawnSet, Sample } from '../../problem/sample.js';
import type { SolveSettings } from '../../problem/solver.js';
import type { Tail } from '../../problem/tail/tail.js';
import { decode, RELEASE } from '../encoding.js';
import { type Envelope, PROTOCOL_VERSION } from './protocol.js';

/** Makes the compiler ask for a rule whenever a job gains a field. */
type RuleFor<T> = Record<keyof T, z.ZodType>;

const count = z.int().nonnegative();
const slope = z.union([z.number(), z.literal([Infinity, -Infinity])]);

const scenarioSet = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal(['listed', 'mean']) }),
  z.strictObject({
    kind: z.literal('drawn'),
    seed: z.string(),
    purpose: z.string(),
    replication: z.int(),
    size: count.positive(),
    method: z.enum(['monte-carlo', 'latin-hypercube']),
    strata: z
      .strictObject({
        rarest: count,
        groups: z.array(z.strictObject({ variable: count, outcomes: z.array(count).min(1) })),
        fewestDraws: z.literal([1, 2]),
      })
      .optional(),
  } satisfies RuleFor<DrawnSet>),
]);

const sample = z.strictObject({
  set: scenarioSet,
  only: z.strictObject({ from: count, to: count }).optional(),
  except: z.array(count).optional(),
  mustServe: z.array(z.strictObject({ set: scenarioSet, index: count })).optional(),
} satisfies RuleFor<Sample>);

const versions = z.object({ version: z.number(), release: z.string() });
const envelope = versions.extend({ model: z.hash('sha256'), job: z.string() });

export function checkEnvelope(data: unknown): Envelope {
  const { version, release } = parse(versions, data);
  if (version !== PROTOCOL_VERSION || release !== RELEASE) {
    throw new Error(
      `it comes from lshaped ${release} (queue format ${version}), and this worker runs ` +
        `${RELEASE} (queue format ${PROTOCOL_VERSION}). Install one version on every machine`,
    );
  }
  return parse(envelope, data);
}

export function checkJob(text: string, problem: TwoStageProblem): Job {
  const variables = problem.firstStage.names.length;
  const objectives = problem.objectives.length;
  const design = z.array(z.number()).length(variables);
  const point = z.array(z.number()).length(objectives);
  const side = z.array(slope).length(objectives);
  const settings = z.strictObject({
    method: z.enum(['benders', 'monolithic']),
    formulation: z.enum(['paper', 'tight']),
    gap: z.number().nonnegative(),
    roughGap: z.number().nonnegative().optional(),
    breakTies: z.boolean(),
    fixed: z.array(z.strictObject({ index: count.lt(variables), value: z.number() })).optional(),
    required: z.array(z.array(count.lt(variables)).min(1)).optional(),
    starts: z.array(design).optional(),
    inherited: z.array(design).optional(),
    nodeLimit: count.positive().optional(),
    cutGroups: count.positive().optional(),
    without: z.array(z.string()).optional(),
  } satisfies RuleFor<SolveSettings>);
  const criterion = z.strictObject({
    goals: point,
    lower: side,
    upper: side,
    gapOffset: z.number(),
  });
  const tail = z.strictObject({
    weights: z.array(z.number().min(0).max(1)).length(objectives),
    level: z.number().min(0).lt(1),
  } satisfies RuleFor<Tail>);
  const routing = { direction: point, tail: tail.extend({ thresholds: point }).optional() };
  const joint = z
    .strictObject({
      criterion,
      gap: z.number().nonnegative(),
      nodeLimit: count,
      breakTies: z.boolean(),
      start: z.array(z.union([count, z.array(z.number())])),
      routings: z.array(z.strictObject(routing)),
      value: slope,
      bound: slope,
    } satisfies RuleFor<Joint>)
    .refine(
      ({ start, routings }) => start.every((one) => Array.isArray(one) || one < routings.length),
      'its start names a routing that it does not have',
    )
    .refine(() => isCoupled(problem), 'this model has no scenarios to solve together');
  const job = z.discriminatedUnion('kind', [
    z.strictObject({
      kind: z.literal('solve'),
      sample,
      criteria: z.array(criterion),
      settings,
      tail: tail.optional(),
    }),
    z.strictObject({
      kind: z.literal('price'),
      sample,
      requests: z.array(z.strictObject({ design, ...routing, joint: joint.optional() })),
      solutions: z.boolean().optional(),
    }),
  ]);
  return parse(job, decode(text));
}

function parse<T>(schema: z.ZodType<T>, data: unknown): T {
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Error(`${path.join('.') || 'its data'}: ${message}`);
}
