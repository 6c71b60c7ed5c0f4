import * as z from 'zod';
import { COURSE } from '../common/course';
import { PID_KINDS } from '../control/pid';
import { DEFAULT_SESSION, type Session, sessionSchema } from '../link/session';
import { FORM_CHOICES, FORM_NAMES, MOST_POLES } from '../model/forms';

export const SETTINGS_VERSION = 1;

const name = z.string().min(1).max(200);

const columnChoiceSchema = z.object({
  time: name.optional(),
  input: name.optional(),
  outputs: z.array(name).min(1).max(256).optional(),
  timeUnit: name.optional(),
  rateHz: z.number().positive().optional(),
  step: z.number().optional(),
  wrap: z.number().min(0).optional(),
  countsPerTurn: z.number().positive().optional(),
  scale: z.number().optional(),
});

export const analysisSchema = z.object({
  method: z.enum(['fit', 'fft']),
  countsPerTurn: z.number().positive(),
  outputNames: z.array(name).length(2),
  /** The unit of lag in exported tables. */
  lagUnit: z.enum(['deg', 'rad']),
  /** The user's answers about tables' columns, by layout. */
  remembered: z.record(z.string(), columnChoiceSchema),
});

const plant = z.object({
  magnitudeUnit: z.string().max(200),
  source: z.string().optional(),
  samples: z.array(z.object({ frequencyHz: z.number(), magnitude: z.number(), lagDeg: z.number() })).max(100),
});
const order = { poles: z.int().min(1).max(MOST_POLES), zeros: z.int().min(0).max(MOST_POLES) };
const pid = z.object({ kp: z.number(), ki: z.number(), kd: z.number() });

export const viewSchema = z.object({
  /** The terminal's share of the window's width. */
  divider: z.number().min(0.1).max(0.9),
  theme: z.enum(['system', 'light', 'dark']),
  /** Whether the fitted model is drawn over the Bode plot's points. */
  showModel: z.boolean(),
  magnitude: z.enum(['ratio', 'dB']),
  frequency: z.enum(['Hz', 'rad/s']),
  quantity: z.enum(['angle', 'velocity']),
  spread: z.boolean(),
  nominalVolts: z.number().positive(),
  normalisePlot: z.boolean(),
  normaliseFit: z.boolean(),
  /** Forms and gains chosen by hand, each with the response that it was chosen for. The latest comes first. */
  forms: z.array(z.object({ plant, model: z.enum(FORM_CHOICES), ...order })).max(100),
  gains: z.array(z.object({ plant, kind: z.enum(PID_KINDS), pid })).max(100),
  /** How a rig's board runs its controller, and the step and the move to try, where the user has said. */
  tasks: z
    .array(
      z.object({
        plant,
        tickS: z.number().positive(),
        limit: z.number().positive(),
        stepSize: z.number().positive(),
        move: z
          .object({ move: z.int(), within: z.int().min(1), count: z.number().positive() })
          .partial()
          .optional(),
      }),
    )
    .max(100),
  /** Earlier versions kept one form and one set of gains for all data. Those hold for these files, which were open then. */
  untiedPaths: z.array(z.string()).nullable(),
  model: z.enum(FORM_NAMES),
  ...order,
  pid,
  typedModel: z.string().max(500),
  designOutput: z.string().max(200),
  crossoverHz: z.number().positive(),
  phaseMarginDeg: z.number().positive(),
  stepSize: z.number().positive(),
  lastServer: z.string().max(200),
});

export const scopeSchema = z.object({ layout: z.enum(['stacked', 'overlaid']) });

export const reportSchema = z.object({ author: z.string().max(200) });

const lookSchema = z.object({
  colour: z.int().min(0),
  hidden: z.boolean(),
  /** Null until it is renamed. */
  name: name.nullable(),
});

export type RunLook = z.infer<typeof lookSchema>;

const runChoicesSchema = lookSchema.extend({
  excluded: z.array(name),
  /** The outputs that are turned round, by their place from 0. */
  reversed: z.array(z.int().min(0)).optional(),
  /** Set once its sweeps are listed as runs of their own. Each goes from that trial, counted from 0, to the next one's. */
  parts: z.array(lookSchema.extend({ from: z.int().min(0), closed: z.boolean().optional() })).optional(),
});

/** What the user has chosen for a run. It outlasts analysing the run again. */
export type RunChoices = z.infer<typeof runChoicesSchema>;

/** The files that were open together, with the runs in them that were still open. */
export const workspaceSchema = z.array(
  z.object({
    paths: z.array(z.string().min(1).max(4096)),
    lag: z.object({ unit: z.enum(['deg', 'rad']), sign: z.enum(['lag', 'phase']) }).optional(),
    /** How many starts in a row could not open them. */
    missed: z.int().optional(),
    runs: z.array(runChoicesSchema.extend({ own: z.string() })),
  }),
);

const placementSchema = z.object({
  x: z.number(),
  y: z.number(),
  width: z.number(),
  height: z.number(),
  maximised: z.boolean(),
});

/** Where the window was, and its size when not maximised. */
export type Placement = z.infer<typeof placementSchema>;

const storedSession = sessionSchema.partial().transform((own): Session => ({ ...DEFAULT_SESSION, ...own }));

/** Fills in what a file lacks, so that a field added later needs no migration. */
function withDefaults<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
  defaults: z.infer<z.ZodObject<Shape>>,
): z.ZodType<z.infer<z.ZodObject<Shape>>> {
  return schema
    .partial()
    .optional()
    .transform((own) => ({ ...defaults, ...own }));
}

const storedSchema = z.object({
  version: z.literal(SETTINGS_VERSION),
  defaults: withDefaults(sessionSchema, DEFAULT_SESSION),
  sessions: z.array(z.object({ name, session: storedSession })).default([]),
  analysis: withDefaults(analysisSchema, {
    method: 'fit',
    countsPerTurn: COURSE.countsPerTurn,
    outputNames: [...COURSE.outputNames],
    lagUnit: 'deg',
    remembered: {},
  }),
  view: withDefaults(viewSchema, {
    divider: 0.27,
    theme: 'system',
    showModel: false,
    magnitude: 'ratio',
    frequency: 'Hz',
    quantity: 'angle',
    spread: true,
    nominalVolts: COURSE.nominalVolts,
    normalisePlot: false,
    normaliseFit: true,
    forms: [],
    gains: [],
    tasks: [],
    untiedPaths: null,
    model: 'motor',
    poles: 3,
    zeros: 0,
    typedModel: '',
    designOutput: '',
    pid: { kp: 0, ki: 0, kd: 0 },
    crossoverHz: 5,
    phaseMarginDeg: 60,
    stepSize: 1,
    lastServer: '',
  }),
  scope: withDefaults(scopeSchema, { layout: 'stacked' }),
  report: withDefaults(reportSchema, { author: '' }),
  workspace: workspaceSchema.default([]),
  window: placementSchema.optional(),
});

export const settingsSchema = storedSchema.transform((stored): z.infer<typeof storedSchema> => {
  const untiedPaths = stored.view.untiedPaths ?? stored.workspace.flatMap(({ paths }) => paths);
  return { ...stored, view: { ...stored.view, untiedPaths } };
});

export type Settings = z.infer<typeof settingsSchema>;

export function defaultSettings(): Settings {
  return settingsSchema.parse({ version: SETTINGS_VERSION });
}
