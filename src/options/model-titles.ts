// What a reader calls the built-in models, whose names are made for a command line.

import type { Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import type { Wording } from '../notices/wording.js';

const TITLES: Readonly<Record<string, Text>> = {
  abrahamson_2016_interface: say('model-title', { source: 'Abrahamson et al. 2016', kind: 'interface' }),
  abrahamson_2016_slab: say('model-title', { source: 'Abrahamson et al. 2016', kind: 'slab' }),
  akkar_2014: 'Akkar et al. 2014',
  akkar_bommer_2007: 'Akkar & Bommer 2007',
  akkar_bommer_2010: 'Akkar & Bommer 2010',
  allen_2012: 'Allen et al. 2012',
  allen_2012_hypocentral: say('model-title', { source: 'Allen et al. 2012', kind: 'hypocentral' }),
  anicic_1992: 'Aničić 1992',
  baker_cornell_2006: 'Baker & Cornell 2006',
  baker_jayaram_2008: 'Baker & Jayaram 2008',
  bal_2008: 'Bal et al. 2008',
  bindi_2011: 'Bindi et al. 2011',
  boore_2014: 'Boore et al. 2014',
  bramerini_1995: 'Bramerini et al. 1995',
  campbell_2003: 'Campbell 2003',
  campbell_2003_hard_rock: say('model-title', { source: 'Campbell 2003', kind: 'hard_rock' }),
  croatian_county: 'Bjelovar-Bilogora 2022',
  dolce_2021: 'Dolce et al. 2021',
  dpc_sige: 'DPC (SIGE)',
  ems98_merged: 'Polese et al. 2023 & PLINIVS',
  eshm20_interface: say('model-title', { source: 'Weatherill et al. 2024', kind: 'interface' }),
  eshm20_slab: say('model-title', { source: 'Weatherill et al. 2024', kind: 'slab' }),
  eshm20_vrancea: say('model-title', { source: 'Weatherill et al. 2024', kind: 'vrancea' }),
  faenza_michelini_2010: 'Faenza & Michelini 2010',
  jayaram_baker_2009: 'Jayaram & Baker 2009',
  kotha_2020: 'Kotha et al. 2020',
  osijek_2019: 'Pavić et al. 2019 (Osijek)',
  polese_2023: 'Polese et al. 2023',
  spence_2007: 'Spence 2007',
  wald_1999: 'Wald et al. 1999',
  worden_2012: 'Worden et al. 2012',
  zuccaro_cacace_2011: 'Zuccaro & Cacace 2011',
};

/** A name in a path or in the header of a column is left alone, and so is a value after the label of a control. */
const NAMES = new RegExp(`” \\([^)]*\\)|(?<![\\w/:.-])(?:${Object.keys(TITLES).join('|')})(?![\\w/-]|\\.\\w)`, 'g');

export const withModelTitles = (words: string, wording: Wording): string =>
  words.includes('_') ? words.replace(NAMES, (name) => wording.text(TITLES[name] ?? name)) : words;
