/** The shape of an instance. Rules that join several values are in the check-*.ts files. */
import * as z from 'zod';
import { NETWORK_FORMAT } from '../../../network/instance/instance.js';
import { shareMessage } from '../../../network/instance/issues.js';
import { STATUSES } from '../../../network/layout.js';
import { FORM_NAMES, LARGEST_NUMBER } from './values.js';

const NO_RECYCLING_RISK =
  'recycling sites and their routes carry no risk in this model; remove this exposure';

function hintsFor(fields: string[], hint: string): Map<string, string> {
  return new Map(fields.map((field) => [field, hint]));
}

const RECYCLING_HINTS = hintsFor(['population', 'riskFactor'], NO_RECYCLING_RISK);

/** The fields of each object, so that an unknown one can be matched with the nearest. */
export const KNOWN_FIELDS = z.registry<{ fields: string[]; hints: Map<string, string> }>();

function object<Shape extends z.ZodRawShape>(
  shape: Shape,
  hints = new Map<string, string>(),
  meta?: z.GlobalMeta,
): z.ZodObject<Shape, z.core.$strict> {
  const schema = z.strictObject(shape);
  if (meta) z.globalRegistry.add(schema as z.ZodType, meta);
  KNOWN_FIELDS.add(schema as z.ZodType, { fields: Object.keys(shape), hints });
  return schema;
}

const number = z.number();
const bounded = number.max(LARGEST_NUMBER);
const amount = bounded.min(0);
const asShare = { error: ({ input }: { input?: unknown }) => shareMessage(Number(input)) };
const share = number.min(0, asShare).max(1, asShare);
const id = z.string().min(1);
const description = z.string().optional().describe('A note for readers; it has no effect.');
const riskFactor = amount.optional().describe('Multiplies the people exposed. Default 1.');

const forms = {
  value: number.optional().describe('A certain number, for use with a factor.'),
  values: z.array(number).optional().describe('One value per entry of "probabilities".'),
  uniform: z.array(number).length(2).optional().describe('[low, high]'),
  triangular: z.array(number).length(3).optional().describe('[low, most likely, high]'),
  normal: z.array(number).length(2).optional().describe('[mean, standard deviation]'),
  lognormal: z
    .array(number)
    .length(2)
    .optional()
    .describe('[mean, standard deviation] of the number itself, not of its logarithm'),
  discrete: z
    .array(z.array(number).length(2))
    .min(1)
    .optional()
    .describe('[[value, probability], …]'),
} satisfies Record<(typeof FORM_NAMES)[number], z.ZodType>;

const factor = id.optional().describe('The id of the common factor that multiplies this number.');
/** For the JSON Schema alone: check-numbers.ts words the same rule better. */
const ONE_FORM = { oneOf: FORM_NAMES.map((name) => ({ required: [name] })) };
const quantitySchema = z
  .union([number, object({ ...forms, factor }, undefined, ONE_FORM)])
  .meta({ id: 'quantity' });

const quantity = (text: string): z.ZodOptional => quantitySchema.optional().describe(text);
const byWaste = z.record(z.string(), quantitySchema);
const unitCostByWaste = byWaste.optional().describe('By waste id; replaces unitCost for it.');

const place = {
  id,
  name: z.string().optional(),
  description,
  x: bounded.min(-LARGEST_NUMBER).optional().describe('In km.'),
  y: bounded.min(-LARGEST_NUMBER).optional().describe('In km.'),
  lat: number.optional().describe('Latitude in degrees, −90 to 90.'),
  lon: number.optional().describe('Longitude in degrees, −180 to 180.'),
  density: amount.optional().describe('People per km².'),
};
const exposedSite = { population: quantity('The people exposed around the site.'), riskFactor };
const size = {
  fixedCost: amount.describe('The cost of opening.'),
  capacity: amount,
  minUtilization: share.optional().describe('The share of capacity that must be used if open.'),
  unitCost: quantity('The cost per unit processed; negative for a sale.'),
};
const OF_FACILITY = 'all sizes share this; give it beside "sizes"';
const sizeSchema = object(
  { id, description, ...size },
  hintsFor(['status', 'availability', 'unitCostByWaste'], OF_FACILITY),
);
const facility = {
  ...size,
  fixedCost: amount.optional().describe('The cost of opening; 0 if it is sunk. Not with sizes.'),
  capacity: amount.optional().describe('Not with sizes.'),
  sizes: z
    .array(sizeSchema)
    .min(1, { error: 'list at least one size, or give fixedCost and capacity instead' })
    .optional()
    .describe("At most one is built. A size's optional fields replace the facility's."),
  status: z
    .enum(STATUSES)
    .optional()
    .describe('Whether it may, must or must not be open. Default "candidate".'),
  availability: quantity(
    'The share of the capacity and of the minimum load that a scenario leaves. Default 1.',
  ),
};
/** For the JSON Schema alone: check-facilities.ts words the same rule better. */
const ONE_SIZE_OR_SEVERAL = {
  oneOf: [
    { required: ['fixedCost', 'capacity'], not: { required: ['sizes'] } },
    {
      required: ['sizes'],
      not: { anyOf: [{ required: ['fixedCost'] }, { required: ['capacity'] }] },
    },
  ],
};
const OPTION_HINTS = hintsFor(
  ['status', 'sizes', 'availability'],
  'this belongs to a technology at the site; move it into "options"',
);
const mostOpen = z.int().min(0).optional().describe('Default: no limit.');
const massLoss = share.describe('The share of the input that leaves no residue.');

const routeCosts = {
  description,
  unitCost: quantity('The cost per unit carried.'),
  costPerKm: quantity('The cost per unit and km.'),
};
const routeExposure = {
  population: quantity('The people exposed along the route.'),
  corridorKm: quantity('The whole width of the exposed band along the route.'),
};

function leg(fields: z.ZodRawShape): z.ZodOptional {
  const hints = new Map<string, string>([
    ['population', NO_RECYCLING_RISK],
    ['corridorKm', NO_RECYCLING_RISK],
    ['unitCostByWaste', 'only routes from sources have a cost by waste; residue has no type'],
    ['maxKm', 'a longest haul belongs to the leg, not to one of its links'],
  ]);
  const link = object({ from: id, to: id, km: amount.optional(), ...fields }, hints);
  const detour = amount.optional().describe('Road km per straight km. Default 1.');
  const links = z.array(link).optional().describe('Without it, every pair is connected.');
  const maxKm = amount.optional().describe('A longer route does not exist.');
  return object({ ...fields, detour, maxKm, links }, hints).optional();
}

export const instanceSchema = object({
  $schema: z.string().optional(),
  format: z.literal(NETWORK_FORMAT),
  name: z.string().optional(),
  description,
  units: object({ cost: z.string().optional(), mass: z.string().optional() })
    .optional()
    .describe('Labels for reports; nothing is converted.'),
  probabilities: z.array(share).min(1).optional().describe('Of the listed scenarios.'),
  exposure: object({
    corridorKm: amount.optional().describe('The whole width of the band along a route.'),
    siteRadiusKm: amount.optional().describe('The radius of the circle around a site.'),
  })
    .optional()
    .describe('Derives exposure from densities wherever none is given.'),
  limits: object({
    budget: amount
      .optional()
      .describe("The most that all open facilities' fixed costs may add up to."),
    maxOpen: object({ treatment: mostOpen, recycling: mostOpen, disposal: mostOpen })
      .optional()
      .describe('The most open facilities of each echelon. Two technologies at one site are two.'),
  })
    .optional()
    .describe('Rules on which facilities may be open together.'),
  factors: z
    .array(
      object({ id, description, value: z.union([number, object(forms, undefined, ONE_FORM)]) }),
    )
    .optional()
    .describe('Drawn once per scenario; each multiplies all the numbers that name it.'),
  wasteTypes: z
    .array(
      object({
        id,
        description,
        riskFactor,
        recyclableFraction: quantity('The share that goes straight to recycling.'),
        overflow: object({
          unitCost: quantitySchema.describe('The cost per unit that overflows.'),
          unitRisk: quantitySchema.describe('The risk per unit that overflows.'),
        })
          .optional()
          .describe('Lets any of this waste leave its source without entering the network.'),
      }),
    )
    .min(1),
  technologies: z.array(
    object({
      id,
      description,
      riskFactor,
      treats: z
        .record(
          z.string(),
          object({
            massLoss,
            recyclableFraction: share.optional().describe('The share of residue to recycle.'),
          }),
        )
        .describe('By waste id. A waste that is not listed is incompatible.'),
    }),
  ),
  sources: z.array(object({ ...place, generation: byWaste.describe('By waste id.') })).min(1),
  treatment: z.array(
    object(
      {
        ...place,
        ...exposedSite,
        maxTechnologies: mostOpen,
        options: z.array(
          object(
            { technology: id, description, ...facility, unitCostByWaste },
            undefined,
            ONE_SIZE_OR_SEVERAL,
          ),
        ),
      },
      OPTION_HINTS,
    ),
  ),
  recycling: z
    .array(object({ ...place, ...facility, massLoss }, RECYCLING_HINTS, ONE_SIZE_OR_SEVERAL))
    .optional(),
  disposal: z
    .array(object({ ...place, ...facility, ...exposedSite }, undefined, ONE_SIZE_OR_SEVERAL))
    .optional(),
  routes: object({
    sourceToTreatment: leg({ ...routeCosts, unitCostByWaste, ...routeExposure }),
    sourceToRecycling: leg({ ...routeCosts, unitCostByWaste }),
    treatmentToRecycling: leg(routeCosts),
    treatmentToDisposal: leg({ ...routeCosts, ...routeExposure }),
    recyclingToDisposal: leg(routeCosts),
  }).describe('A leg that is missing has no routes.'),
});

/** What schema/network.schema.json holds; a test keeps the two equal. */
export function jsonSchema(): object {
  const schema = z.toJSONSchema(instanceSchema, { target: 'draft-7' });
  return { title: 'lshaped network instance, version 1', ...schema };
}
