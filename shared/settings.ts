import { z } from 'zod';
import { COURSE } from './course';
import { DEFAULT_SESSION, type Session, sessionSchema } from './session';

export const SETTINGS_VERSION = 1;

const name = z.string().min(1).max(200);

const columnChoiceSchema = z.object({
  time: name.optional(),
  input: name.optional(),
  outputs: z.array(name).min(1).max(256).optional(),
  timeUnit: name.optional(),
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

export const viewSchema = z.object({
  /** The terminal's share of the window's width. */
  divider: z.number().min(0.1).max(0.9),
});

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

export const settingsSchema = z.object({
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
  view: withDefaults(viewSchema, { divider: 0.36 }),
});

export type Settings = z.infer<typeof settingsSchema>;

export function defaultSettings(): Settings {
  return settingsSchema.parse({ version: SETTINGS_VERSION });
}
