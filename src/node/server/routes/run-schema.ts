// The body of a request for a run, from the options that declare what the server accepts for them.
// No option is a path here: each is a number, a name, a choice or an upload, so that a client can name no file and no module.

import { z } from '@hono/zod-openapi';
import type { Context } from 'hono';
import { appHelpOf } from '../../../commands/app/option-controls.js';
import { InputError } from '../../../notices/input-error.js';
import { optionUse } from '../../../notices/notice.js';
import type { Problem } from '../../../notices/problem.js';
import { say } from '../../../notices/say.js';
import { parseOptions } from '../../../options/parse.js';
import { type ApiSchema, kebab, labelOf, type OptionTraits, tableOf } from '../../../options/spec.js';
import { RETROFIT_GROUPS } from '../../../study/options/option-table.js';
import { problemOfIssue } from '../refusals.js';
import { appWording, runWording } from '../wording.js';
import { uploadsSchema } from './http.js';

const OPTIONS = tableOf(RETROFIT_GROUPS);
const OFFERED = Object.entries(OPTIONS).filter(([, { api }]) => api);

function schemaOf(api: OptionTraits['api']): z.ZodType {
  if (api === 'uploads') return uploadsSchema;
  if (api === 'upload') return z.array(z.uuid()).min(1).max(1);
  const { type, propertyNames, additionalProperties } = api as ApiSchema;
  // OpenAPI can describe a record, but not the pipe that zod would make of this schema.
  if (type === 'object')
    return z.record(schemaOf(propertyNames as ApiSchema) as z.ZodString, schemaOf(additionalProperties as ApiSchema));
  return z.fromJSONSchema(api as ApiSchema);
}

const properties = OFFERED.map(([name, spec]) => {
  const description = appHelpOf(name, spec, runWording()) ?? appWording().text(labelOf(name));
  return [name, schemaOf(spec.api).optional().describe(description)];
});

/** These stand for paths that only the server knows. */
const OF_THE_TOWN = {
  since: z.string().regex(/^\d+$/).optional().describe('The id of an earlier run, with which this one is compared.'),
  useInspections: z.boolean().optional().describe('Whether the inspections of the survey form are of this earthquake.'),
};

export const runSchema = z
  .strictObject({ ...Object.fromEntries(properties), ...OF_THE_TOWN })
  .describe('With a budget, the run chooses what to strengthen.');

function problemsOfIssue(issue: z.core.$ZodIssue, body: Readonly<Record<string, unknown>>): readonly Problem[] {
  if (issue.path.length === 0) return [problemOfIssue(issue)];
  const name = String(issue.path[0]);
  if (name in OF_THE_TOWN) return [problemOfIssue(issue)];
  const given = optionUse(kebab(name));
  const value = typeof body[name] === 'string' ? body[name] : JSON.stringify(body[name]);
  if (issue.code === 'too_big' && issue.origin === 'number')
    return [{ ...say('api.option-too-large', { given, max: String(issue.maximum) }), value }];
  try {
    parseOptions({ [name]: body[name] }, OPTIONS);
  } catch (error) {
    if (error instanceof InputError) return error.found;
    throw error;
  }
  return [{ ...say('api.option-refused', { given }), value }];
}

/** Says why the schema refuses a body, in the words that each option has for a bad value. */
export async function refuseRun({ issues }: z.core.$ZodError, { req }: Context): Promise<never> {
  const body = await req.json();
  const oneForEachOption = new Map(issues.map((issue) => [issue.path[0], issue]));
  throw new InputError([...oneForEachOption.values()].flatMap((issue) => problemsOfIssue(issue, body)));
}
