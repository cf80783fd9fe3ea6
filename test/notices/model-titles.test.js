import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GROUND_MOTION_MODELS } from '../../src/hazard/ground-motion/catalogue.js';
import { say } from '../../src/notices/say.js';
import { FormWording } from '../../src/options/spellings.js';
import { ROOT } from '../support/folder.js';

const wording = new FormWording(new Set());

function modelsOfTables() {
  const files = readdirSync(join(ROOT, 'models'), { recursive: true });
  const tables = files.filter((file) => /(conversions|conversion.pairs|consequence.rates)\.csv$/.test(file));
  expect(tables).toHaveLength(3);
  return tables.flatMap((file) => readFileSync(join(ROOT, 'models', file), 'utf8').match(/^\w+(?=,)/gm));
}

test('the user of a form reads a title for each built-in model', () => {
  const names = [...GROUND_MOTION_MODELS.map(({ name }) => name), ...modelsOfTables()];
  expect(names.filter((name) => wording.text(name).includes('_'))).toEqual([]);
  expect(wording.text(say('rank.intensity-source', { conversion: 'worden_2012', ground: 'A' }))).toBe(
    'Worden et al. 2012, from the PGA on ground A',
  );
});

test('a name stays where it is to be typed, or is part of a path or a column', () => {
  expect(wording.text(say('option.conversion.help'))).toContain('worden_2012');
  for (const text of ['worden_2012.csv', 'own/worden_2012', 'deaths:spence_2007', '“Conversion” (worden_2012)'])
    expect(wording.text(text)).toBe(text);
});
