/** The part of a result that a report reads. Other fields are ignored, so results may gain some. */
import { z } from 'zod';

const number = z.number();
const maybe = number.nullable();
const whole = z.int().nonnegative();
const amount = number.nonnegative();
const share = number.min(0).max(1);
const text = z.string();
const names = z.array(text);
const byName = z.record(text, number);
const interval = z.tuple([number, number]);

const estimate = z.object({
  mean: number,
  standardError: maybe,
  interval: interval.nullable(),
  observations: whole,
});
const percentiles = z.record(z.enum(['min', 'p5', 'p25', 'p50', 'p75', 'p95', 'max']), number);
const distributions = z.record(text, estimate.extend({ percentiles })).nullable();
const failures = z.object({ count: whole, scenarios: whole, rate: number, interval });
const design = z.object({ open: names, variables: byName });
const tail = z.record(text, z.object({ blend: number, cvar: number, var: number })).optional();
const histogram = z.object({
  from: number,
  to: number,
  shares: z.array(amount).min(1),
  level: share,
  cvar: number,
  var: number,
});
const scored = z.object({ objectives: byName.nullable(), tail });
const evaluated = design.extend({ ...scored.shape, deviations: byName.optional() });
const candidate = design.extend({
  proposals: whole,
  verdict: text.optional(),
  objectives: byName.nullish(),
  excess: estimate.nullish(),
  tied: z.boolean().optional(),
  failures: failures.nullish(),
});

const phase = evaluated.extend({
  lower: estimate.nullable(),
  upper: estimate.nullable(),
  gap: z
    .object({
      method: text.optional(),
      mean: number.optional(),
      limit: maybe.optional(),
      relative: maybe,
      relativeLimit: maybe,
    })
    .nullable(),
  converged: z.boolean(),
  estimates: distributions,
  failures: failures.nullable(),
  replications: z.array(
    evaluated.extend({
      objective: maybe,
      bound: maybe,
      gap: maybe.optional(),
      unserved: maybe.optional(),
    }),
  ),
  candidates: z.array(candidate).optional(),
});
const savings = z.object({
  objectives: z.record(text, estimate.extend({ relative: maybe })),
  weighted: estimate.optional(),
});
const rival = evaluated.extend({ failures });
const uncertainty = z.object({
  vss: z
    .object({
      meanValue: rival.nullable(),
      repaired: rival.extend({ added: names }).nullish(),
      savings: savings.nullable(),
    })
    .optional(),
  evpi: savings.nullish(),
});
const sweepPoint = phase.extend({ ...uncertainty.shape, weights: z.array(number) });
const frontPoint = design.extend({
  status: text,
  objectives: byName,
  tail,
  supported: z.boolean(),
  fresh: scored.extend({ failures, ruledOut: z.boolean() }).optional(),
});

const parts = z.object({
  fixed: number,
  processing: number,
  transport: number,
  overflow: number.optional(),
});
const split = z.object({ cost: parts, risk: parts });
const details = z.object({
  scenarios: z.object({ total: whole, served: whole }),
  places: z
    .array(
      z.object({
        id: text,
        name: text.optional(),
        kind: z.enum(['source', 'treatment', 'recycling', 'disposal']),
        x: number.optional(),
        y: number.optional(),
        lat: number.min(-90).max(90).optional(),
        lon: number.min(-360).max(360).optional(),
      }),
    )
    .min(1),
  facilities: z.array(
    z.object({
      id: text,
      place: whole,
      technology: text.optional(),
      size: text.optional(),
      status: z.enum(['open', 'closed']).optional(),
      availability: amount.optional(),
      open: z.boolean(),
      fixedCost: number,
      capacity: amount,
      minLoad: amount,
      load: z.object({ mean: amount, min: amount, max: amount }),
      utilization: amount,
    }),
  ),
  flows: z.array(
    z.object({
      from: whole,
      to: whole,
      waste: text.optional(),
      fromTechnology: text.optional(),
      toTechnology: text.optional(),
      amount: number.positive(),
      transportCost: number,
      transportRisk: number,
    }),
  ),
  generation: z.array(z.object({ waste: text, amount })).optional(),
  overflow: z
    .object({
      probability: amount,
      wastes: z.array(z.object({ id: text, amount, probability: amount, max: amount })),
      sources: z.array(
        z.object({
          from: whole,
          waste: text,
          amount,
          cost: number,
          risk: number,
          probability: amount,
        }),
      ),
    })
    .optional(),
  split,
  compared: z.object({ cost: split.optional(), risk: split.optional() }).optional(),
});

const inputs = z.object({
  sources: whole,
  siteNames: z.array(z.object({ id: text, name: text })),
  wastes: z.array(
    z.object({
      id: text,
      generation: amount,
      riskFactor: number,
      recyclableFraction: number,
      overflow: z.object({ unitCost: number, unitRisk: number }).optional(),
    }),
  ),
  echelons: z.array(
    z.object({ echelon: text, facilities: whole, capacity: amount, maxOpen: amount.optional() }),
  ),
  legs: z.array(
    z.object({ leg: text, routes: whole, detour: number.optional(), maxKm: number.optional() }),
  ),
  budget: number.optional(),
  exposure: z.object({ corridorKm: number.optional(), siteRadiusKm: number.optional() }),
  existing: names,
  closed: names,
  outages: z.array(z.object({ facility: text, availability: number })),
  uncertain: names,
  factors: z.array(
    z.object({
      id: text,
      form: text,
      parameters: z.array(number).optional(),
      outcomes: z.array(interval).optional(),
    }),
  ),
  defaults: z.object({
    unitCost: whole,
    minUtilization: whole,
    population: whole,
    riskFactor: whole,
  }),
  siteExposure: z.object({ population: names, density: names, none: names }).optional(),
});

const base = z.object({
  model: z.object({
    name: text.optional(),
    file: text.optional(),
    objectives: z
      .array(z.object({ name: text, maximised: z.boolean() }))
      .min(1)
      .max(2),
    relaxedRecourse: z.boolean().optional(),
    /** Present for a network, though it may be empty. */
    units: z.object({ cost: text.optional(), mass: text.optional() }).optional(),
    inputs: inputs.optional(),
    recourseSize: z
      .object({ columns: whole, integer: whole.optional(), rows: whole, randomValues: whole })
      .optional(),
    conversions: z
      .array(z.object({ place: text, from: text, to: text, factor: number }))
      .optional(),
    readingWarnings: names.optional(),
  }),
  settings: z.object({
    method: z.enum(['benders', 'monolithic']),
    formulation: text.optional(),
    gap: amount,
    fixed: byName,
    required: z.array(names).optional(),
    cvar: z.object({ level: share, weights: byName }).optional(),
  }),
  sample: z.object({
    sampling: z.enum(['monte-carlo', 'latin-hypercube', 'listed']),
    scenarios: whole,
    seed: text.optional(),
  }),
  warnings: names,
  diagnosis: names.optional(),
  details: details.optional(),
  seconds: amount.optional(),
});
const recommendation = base.extend({
  ...evaluated.shape,
  criterion: z.object({
    objective: text,
    weights: z.array(number).optional(),
    deviations: z.enum(['excess', 'both']).optional(),
  }),
  objective: maybe,
  goals: byName.optional(),
  histograms: z.record(text, histogram).optional(),
  recourse: z
    .array(
      z.object({
        scenario: whole,
        probability: amount,
        objectives: byName.nullable(),
        variables: byName,
        duals: byName,
      }),
    )
    .optional(),
});

const ENDINGS = ['infeasible', 'unbounded', 'time-limit', 'node-limit', 'interrupted'] as const;
const solveStatus = z.enum(['optimal', 'stalled', ...ENDINGS]);

const solve = recommendation.extend({
  command: z.literal('solve'),
  status: solveStatus,
  bound: maybe,
  gap: maybe,
  trace: z.array(z.object({ evaluations: whole, nodes: whole, objective: maybe, bound: maybe })),
});
const evaluate = recommendation.extend({
  command: z.literal('evaluate'),
  status: solveStatus,
  confidence: share,
  estimates: distributions,
  failures: failures.nullable(),
});
const saa = recommendation.extend({
  ...uncertainty.shape,
  command: z.literal('saa'),
  status: z.enum(['converged', 'sample-limit', 'unserved', ...ENDINGS]),
  confidence: share,
  tolerance: amount,
  maxFailureRate: share.optional(),
  replications: whole,
  reference: whole,
  scoring: text.optional(),
  unsampled: z.object({ count: whole }).optional(),
  alternatives: z.array(candidate).optional(),
  phases: z.record(text, phase),
  rounds: z.array(z.object({ scenarios: whole, reference: whole, gaps: z.record(text, maybe) })),
  sweep: z.array(sweepPoint).optional(),
  front: z.array(frontPoint).optional(),
});
const front = base.extend({
  command: z.literal('front'),
  status: solveStatus,
  front: z.array(frontPoint),
});

export const savedResult = z.discriminatedUnion('command', [solve, evaluate, saa, front]);

export type SavedResult = z.infer<typeof savedResult>;
export type SavedSolve = z.infer<typeof solve>;
export type SavedEvaluation = z.infer<typeof evaluate>;
export type SavedSaa = z.infer<typeof saa>;
/** A result that is about one design. */
export type SavedRecommendation = SavedSolve | SavedEvaluation | SavedSaa;
export type SavedCandidate = z.infer<typeof candidate>;
export type SavedFrontPoint = z.infer<typeof frontPoint>;
export type SavedHistogram = z.infer<typeof histogram>;
export type SavedInputs = z.infer<typeof inputs>;
/** Whatever has expected objectives, and with CVaR their blends. */
export type SavedScore = z.infer<typeof scored>;
export type SavedDesign = z.infer<typeof design>;
export type SavedEstimate = z.infer<typeof estimate>;
export type SavedFailures = z.infer<typeof failures>;
export type SavedPhase = z.infer<typeof phase>;
export type SavedSavings = z.infer<typeof savings>;
export type SavedSweepPoint = z.infer<typeof sweepPoint>;
