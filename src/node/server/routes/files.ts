import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi';
import { trimProblems } from '../../../commands/app/controls.js';
import { mainFile, mappingText } from '../../../commands/importing/preview.js';
import { listRegisterColumns } from '../../../commands/importing/register.js';
import { say } from '../../../notices/say.js';
import { importKind, runImport } from '../../commands/import.js';
import { onDisk } from '../../files/disk.js';
import { DiskFiles } from '../../files/disk-files.js';
import { openAs } from '../../host.js';
import type { StockView } from '../stock-view.js';
import type { Uploads } from '../uploads.js';
import { appWording } from '../wording.js';
import {
  acceptJson,
  fileBody,
  jsonAnswer,
  jsonBody,
  limitBody,
  MAX_UPLOAD_MB,
  problemSchema,
  REFUSAL,
  readBytes,
  senderOf,
  uploadsSchema,
} from './http.js';

const translationSchema = z.strictObject({ field: z.string(), label: z.string(), means: z.string() });

const importSchema = z.strictObject({
  uploads: uploadsSchema,
  preview: z.boolean().optional(),
  skipInvalid: z.boolean().optional(),
  column: z
    .record(z.string(), z.string())
    .optional()
    .describe('The header that holds each field; an empty one switches the field off.'),
  labels: z.array(translationSchema).optional().describe('Translations of unknown labels.'),
  locations: uploadsSchema.optional().describe('An address register, which gives the positions.'),
  on: z.string().optional().describe("The column that joins them, or the file's and the register's as OWN=OTHER."),
  crs: z.string().optional(),
  encoding: z.string().optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  sheet: z.string().optional(),
  keepRows: z.string().optional().describe('Rows that are as they are written, such as 5,12.'),
  match: z
    .record(z.string(), z.string())
    .optional()
    .describe('For the key of a doubtful row, or for all: an id, same or new.'),
  prefer: z
    .record(z.string(), z.enum(['file', 'database']))
    .optional()
    .describe('For the key of a conflict, or for all: whose value stands.'),
  forget: z.boolean().optional().describe('Drops the choices that the database remembers for such a file.'),
});

const importedSchema = z.object({
  added: z.number(),
  updated: z.number(),
  unchanged: z.number(),
  leftOut: z.number(),
  undecided: z.number().describe('Rows whose match is in doubt. A preview lists them as doubts.'),
  problems: z.array(problemSchema),
});

const UPLOAD = createRoute({
  method: 'post',
  path: '/api/uploads',
  summary: 'Takes a file, for an import or a run.',
  middleware: limitBody(MAX_UPLOAD_MB),
  request: { query: z.strictObject({ name: z.string().min(1).max(255) }), body: fileBody(MAX_UPLOAD_MB) },
  responses: { 201: jsonAnswer(z.object({ id: z.string() })), '4XX': REFUSAL },
});

const IMPORT = createRoute({
  method: 'post',
  path: '/api/imports',
  summary: 'Imports an uploaded file, all or nothing, or previews that.',
  middleware: acceptJson,
  request: { body: jsonBody(importSchema) },
  responses: { 200: jsonAnswer(importedSchema), '4XX': REFUSAL },
});

const REGISTER = createRoute({
  method: 'post',
  path: '/api/registers',
  summary: 'Lists the columns by which an uploaded address register could be joined. It stores nothing.',
  middleware: acceptJson,
  request: { body: jsonBody(z.strictObject({ uploads: uploadsSchema })) },
  responses: { 200: jsonAnswer(z.object({ columns: z.array(z.string()).readonly() })), '4XX': REFUSAL },
});

/** Writes the translations as a mapping. Problems with them name the file, so its name is one for the user. */
function writeTranslations(folder: string, translations: readonly z.infer<typeof translationSchema>[]): string {
  const path = join(folder, appWording().text(say('api.your-translations')));
  onDisk(path, () => writeFileSync(path, mappingText(translations)));
  return path;
}

export function addFileRoutes(app: OpenAPIHono, view: StockView, uploads: Uploads): void {
  const { database } = view;

  app.openapi(UPLOAD, async (c) => {
    const id = uploads.add(c.req.valid('query').name, await readBytes(c));
    return c.json({ id }, 201);
  });

  app.openapi(REGISTER, async (c) => {
    const columns = await uploads.withFolder((folder) => {
      const path = mainFile(uploads.copyInto(folder, c.req.valid('json').uploads));
      return listRegisterColumns(new DiskFiles([path]).read(path));
    });
    return c.json(columns, 200);
  });

  app.openapi(IMPORT, async (c) => {
    const { uploads: ids, labels = [], locations: register, ...options } = c.req.valid('json');
    const { author } = senderOf(c);
    const { summary, map } = await uploads.withFolder(async (folder) => {
      const file = mainFile(uploads.copyInto(join(folder, 'files'), ids));
      const mapping = labels.length > 0 ? writeTranslations(folder, labels) : undefined;
      const locations = register && mainFile(uploads.copyInto(join(folder, 'register'), register));
      const study = await openAs(importKind(), undefined, {
        ...options,
        file,
        into: database.path,
        mapping,
        locations,
        author,
      });
      return runImport(study, appWording(), database);
    });
    if (summary.edit !== null) view.invalidate();
    return c.json({ ...summary, problems: trimProblems(summary.problems), map }, 200);
  });
}
