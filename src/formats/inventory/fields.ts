import type { Scheme } from '../../domain/building.js';
import type { NumberField, WordField } from '../../domain/inventory.js';
import { say } from '../../notices/say.js';
import { PLACE_FIELDS } from '../geo/places.js';
import { AREA, LENGTH, MONEY, NUMBER_OF, VELOCITY_M_S } from '../numbers/units.js';
import { type FieldSpec, headerMatcher } from '../table/headers.js';
import { followedBy, parseStoreys, parseYear } from './notations.js';

const money = { units: MONEY, min: 0 };
const area = { units: AREA, min: 0 };
const length = { units: LENGTH, min: 0, max: 1000 };
const tally = { units: NUMBER_OF, min: 0 };
const people = {
  ...tally,
  notation: followedBy(
    /^(person|resident|occupant|inhabitant|stanar|stanovnik|osob|kisi|abitant|habitant|ocupante)\w*$/,
  ),
};

export const NUMBER_FIELDS = {
  count: {
    ...tally,
    aliases:
      'buildings, number of buildings, no of buildings, nr of buildings, num buildings, n buildings, building count, broj zgrada, bina sayisi, numero edifici, numero di edifici, nombre de batiments, numero de edificios, numero edificios, no de edificios, no edificios, n edificios, numero de edificaciones, αριθμός κτιρίων, αριθμός κτηρίων, πλήθος κτιρίων',
    fallbacks:
      'number, qty, quantity, kolicina, adet, quantita, quantite, edificios, edificaciones, cantidad, κτίρια, κτήρια, πλήθος',
  },
  storeys: {
    aliases:
      'stories, storey, story, number of storeys, number of stories, number of floors, no of storeys, no of floors, num storeys, num stories, num floors, n storeys, n floors, num story, levels, building levels, katnost, broj etaza, br etaza, etaze, kat sayisi, kat adedi, piani, numero piani, n piani, numero di piani, piani fuori terra, niveaux, nombre de niveaux, nb niveaux, nb de niveaux, niveaux hors sol, nombre de niveaux hors sol, zemin ustu kat sayisi, nadzemne etaze, broj nadzemnih etaza, plantas, numero de plantas, numero plantas, no de plantas, no plantas, n de plantas, n plantas, n deg plantas, n deg de plantas, num plantas, plantas sobre rasante, numero de plantas sobre rasante, numero de alturas, niveles, numero de niveles, στάθμες, αριθμός σταθμών, υπέργειοι όροφοι, αριθμός υπέργειων ορόφων',
    fallbacks:
      'broj katova, br katova, katova, katovi, etaza, katlar, kat, etages, nombre d etages, nb etages, nb d etages, numero de pisos, numero pisos, no de pisos, no pisos, n de pisos, n pisos, n deg pisos, n deg de pisos, num pisos, pisos, αριθμός ορόφων, αρ ορόφων, πλήθος ορόφων, όροφοι',
    min: 1,
    max: 200,
    hint: say('inventory.hint.storeys'),
    notation: parseStoreys,
  },
  year: {
    aliases:
      'year built, built year, built, year of construction, construction year, yr built, godina, godina izgradnje, god izgradnje, god gradnje, godina gradnje, yapim yili, insa yili, anno, anno di costruzione, anno costruzione, epoca di costruzione, annee, annee de construction, ano de construccion, ano construccion, anio de construccion, anio construccion, fecha de construccion, periodo de construccion, epoca de construccion, έτος κατασκευής, περίοδος κατασκευής, χρονολογία κατασκευής, έτος ανέγερσης',
    fallbacks: 'start date, yil, med yr blt, ano, anio, έτος',
    min: 100,
    max: 2100,
    hint: say('inventory.hint.year'),
    notation: parseYear,
  },
  height_m: {
    ...length,
    aliases:
      'height, total height, building height, visina, yukseklik, altezza, hauteur, altura, altura total, altura del edificio, ύψος, ύψος κτιρίου, συνολικό ύψος',
  },
  footprint_m2: {
    ...area,
    aliases:
      'footprint, plan area:ft2, ground floor area, tlocrtna povrsina, taban alani, superficie coperta, emprise au sol, superficie en planta, area en planta, superficie ocupada, huella, εμβαδόν κάτοψης, επιφάνεια κάτοψης',
    fallbacks: 'footprint area',
  },
  area_m2: {
    ...area,
    aliases:
      'area, floor area, gross area, gross floor area, total area, total floor area, gfa, sqft:ft2, povrsina, bruto povrsina, gbp, alan, toplam alan, insaat alani, superficie, superficie totale, surface, surface de plancher, superficie construida, area construida, superficie total, area total, superficie total construida, εμβαδόν, εμβαδό, επιφάνεια, συνολικό εμβαδόν, συνολική επιφάνεια, δομημένη επιφάνεια',
  },
  value: {
    ...money,
    aliases:
      'building value, replacement value, replacement cost, fullrep:usd, vrijednost, deger, valore, valeur, valor, valor de reposicion, coste de reposicion, costo de reposicion, αξία, αξία αντικατάστασης, κόστος αντικατάστασης',
    fallbacks: 'val struct:usd, cost',
  },
  contents_value: {
    ...money,
    aliases:
      'contents, cost contents, value contents, val cont:usd, valor del contenido, valor de contenidos, αξία περιεχομένου',
  },
  dwellings: {
    ...tally,
    notation: followedBy(
      /^(flats?|apartments?|dwellings?|units?|stan|stana|stanova|daire|alloggi|logements?|viviendas?|κατοικιεσ|διαμερισματα)$/,
    ),
    aliases:
      'flats, apartments, number of units, housing units, building flats, stanovi, broj stanova, br stanova, stanova, daire sayisi, konut sayisi, daireler, abitazioni, alloggi, appartamenti, numero abitazioni, numero di abitazioni, numero alloggi, logements, appartements, nombre de logements, nb logements, nb de logements, viviendas, numero de viviendas, numero viviendas, no de viviendas, no viviendas, n viviendas, n deg viviendas, n deg de viviendas, κατοικίες, αριθμός κατοικιών, διαμερίσματα, αριθμός διαμερισμάτων',
  },
  residents: {
    ...people,
    aliases:
      'population, inhabitants, occupants per asset, number of residents, no of residents, stanari, stanara, broj stanara, br stanara, stanovnici, stanovnika, broj stanovnika, br stanovnika, nufus, sakinler, sakin sayisi, oturan sayisi, abitanti, residenti, numero abitanti, numero di abitanti, numero residenti, numero di residenti, habitants, nombre d habitants, nb habitants, habitantes, residentes, numero de habitantes, numero de residentes, κάτοικοι, αριθμός κατοίκων, ένοικοι, αριθμός ενοίκων, πληθυσμός, μόνιμος πληθυσμός',
    fallbacks: 'people, persons, broj osoba, kisi sayisi, persone, personnes, personas, poblacion, άτομα',
  },
  occupants_day: { ...people, aliases: 'day, day occupants, occupants per asset day, ocupantes dia, ocupantes de dia' },
  occupants_night: {
    ...people,
    aliases: 'night, night occupants, occupants per asset night, ocupantes noche, ocupantes de noche',
  },
  vulnerability_index: {
    aliases: 'vuln index, indeks ostetljivosti, indice de vulnerabilidad, δείκτης τρωτότητας',
    fallbacks: 'vi',
    min: -0.3,
    max: 1.5,
    hint: say('inventory.hint.vulnerability-index'),
  },
  vulnerability_modifier: { aliases: 'delta v', min: -0.5, max: 0.5 },
  vs30: { units: VELOCITY_M_S, min: 50, max: 4000, hint: say('inventory.hint.vs30') },
  wall_area_x_m2: { ...area, aliases: 'wall area x, wall area short' },
  wall_area_y_m2: { ...area, aliases: 'wall area y, wall area long' },
  wall_length_x_m: { ...length, aliases: 'wall length x, wall length short' },
  wall_length_y_m: { ...length, aliases: 'wall length y, wall length long' },
} satisfies Record<Exclude<NumberField, 'lon' | 'lat'>, FieldSpec>;

/** Columns from which a field is worked out where the file lacks it. */
export const PART_FIELDS = {
  value_structural: { ...money, aliases: 'structural, cost structural' },
  value_nonstructural: { ...money, aliases: 'nonstructural, cost nonstructural' },
  value_with_contents: { ...money, aliases: 'total repl cost' },
  area_per_dwelling_m2: { ...area, aliases: 'area per dwelling' },
  area_per_building_m2: { ...area, aliases: 'area per building' },
  short_side_m: { ...length, aliases: 'short side, plan width' },
  long_side_m: { ...length, aliases: 'long side, plan length' },
  value_per_building: money,
  occupants: people,
  night_under_65: { ...tally, aliases: 'pop2amu65' },
  night_over_65: { ...tally, aliases: 'pop2amo65' },
  day_under_65: { ...tally, aliases: 'pop2pmu65' },
  day_over_65: { ...tally, aliases: 'pop2pmo65' },
} satisfies Record<string, FieldSpec>;

export const WORD_FIELDS = {
  typology: {
    aliases:
      'taxonomy, gem taxonomy, building typology, tipologija, tipoloji, tipologia, typologie, tipologia strutturale, tipologia costruttiva, tipologia estructural, tipologia constructiva, taxonomia, τυπολογία, δομικός τύπος',
    fallbacks:
      'building class, vulnerability class, class, ems98, ems98 class, hazus type, structure type, bldgtype, classe, clase de vulnerabilidad, κατηγορία τρωτότητας',
  },
  material: {
    aliases:
      'materials, construction material, materijal, malzeme, yapi malzemesi, materiale, materiau, materiaux, materijal gradnje, gradevni materijal, materiale da costruzione, materiali, materiau de construction, materiales, material de construccion, material predominante, material estructural, υλικό, υλικά, υλικό κατασκευής, υλικά κατασκευής, βασικό υλικό κατασκευής, κύριο υλικό κατασκευής',
    fallbacks: 'building material',
  },
  system: {
    aliases:
      'structural system, konstrukcijski sustav, nosivi sustav, tasiyici sistem, sistema strutturale, systeme porteur, sistema estructural, δομικό σύστημα, στατικό σύστημα, φέρων οργανισμός',
    fallbacks:
      'structure, construction, konstrukcija, vrsta konstrukcije, vrsta gradnje, sustav, yapi turu, struttura, building structure, tip konstrukcije, nosiva konstrukcija, yapi cinsi, yapi sistemi, tipo struttura, tipo di struttura, struttura portante, type de structure, type de construction, estructura, tipo de estructura, sistema constructivo, tipo de construccion, είδος κατασκευής, τύπος κατασκευής',
  },
  walls: {
    aliases:
      'wall, wall material, wall type, zidovi, materijal zidova, duvar, duvar malzemesi, murs, materiau des murs, muros, paredes, material de muros, material de paredes, material de las paredes, τοίχοι, τοιχοποιία, υλικό τοίχων',
  },
  floors: {
    aliases:
      'floor type, floor system, floor structure, diaphragm, strop, stropovi, medukatna konstrukcija, doseme, solai, solaio, plancher, planchers, forjado, forjados, entrepiso, entrepisos, tipo de forjado',
  },
  code_level: { aliases: 'design level, seismic code, seismic design' },
  riskue_zone: { aliases: 'design zone' },
  ground: {
    aliases:
      'ground type, soil, soil type, soil class, site class, tip tla, tlo, zemin sinifi, categoria suolo, classe de sol, nehrp, nehrp class, nehrp site class, site class nehrp, nehrp soil class, nehrp soil type, asce site class, yerel zemin sinifi, ec8, ec8 class, ec8 ground, ec8 ground type, ec8 site class, site class ec8, ec8 soil class, ec8 soil type, ground class, ground category, categoria sottosuolo, categoria di sottosuolo, categoria di suolo, kategorija tla, razred tla, tipo de suelo, clase de suelo, κατηγορία εδάφους',
  },
  occupancy: {
    aliases:
      'use, building use, occupancy class, occtype, namjena, kullanim, uso, destinazione d uso, usage, uso principal, uso del edificio, χρήση, χρήση κτιρίου, κύρια χρήση',
    fallbacks: 'building',
  },
  zone: {
    fallbacks:
      'district, neighbourhood, neighborhood, quarter, ward, gradska cetvrt, cetvrt, kvart, naselje, mahalle, ilce, quartiere, quartier, municipality, comune, commune, name 1, distrito, barrio, comuna, seccion censal, municipio, συνοικία, γειτονιά, δημοτική κοινότητα, δημοτική ενότητα, οικισμός, δήμος',
  },
  position: { aliases: 'position in block, polozaj, polozaj u bloku, nizam, posizione' },
  plan_regularity: { aliases: 'regular in plan, regularity in plan, tlocrtna pravilnost' },
  elevation_regularity: {
    aliases: 'regular in elevation, regularity in elevation, vertical regularity, pravilnost po visini',
  },
  maintenance: {
    aliases:
      'upkeep, condition, state of preservation, odrzavanje, bakim, manutenzione, entretien, estado de conservacion, mantenimiento, συντήρηση',
  },
  wall_connections: {},
  retrofit: { aliases: 'retrofitted' },
  soft_storey: {
    aliases:
      'soft story, meki kat, yumusak kat, piano soffice, piso blando, planta blanda, piso debil, πιλοτή, πυλωτή, μαλακός όροφος',
  },
  added_storeys: { aliases: 'added stories, nadogradnja' },
  heavy_roof: {},
  aseismic_devices: {},
  staggered_floors: {},
  short_columns: { aliases: 'kisa kolon, columnas cortas, columna corta, pilares cortos, κοντά υποστυλώματα' },
  bow_windows: {},
  torsion: {},
  infills: { aliases: 'infilled, infill walls' },
  embedded_beams: { aliases: 'asmolen' },
  seismic_joint: {},
  foundation: { aliases: 'foundations, temelji, cimentacion, θεμελίωση' },
  ground_morphology: { aliases: 'terrain' },
} satisfies Record<WordField, FieldSpec>;

export const INVENTORY_FIELDS = {
  id: {
    fallbacks:
      'building id, asset id, bldg id, id zgrade, bina no, identifiant, oznaka, sifra, osm id, feature id, fid, objectid, identificador, id edificio, referencia catastral, κωδικός κτιρίου',
  },
  currency: {},
  upper_storeys: {
    aliases: 'upper stories, upper floors',
    min: 0,
    max: 199,
    notation: (cell) => (/^\d/.test(cell) ? parseStoreys(cell) : parseStoreys(cell) - 1),
  },
  ...PLACE_FIELDS,
  ...NUMBER_FIELDS,
  ...PART_FIELDS,
  ...WORD_FIELDS,
} satisfies Record<string, FieldSpec>;

export type InventoryField = keyof typeof INVENTORY_FIELDS;

/** The field that a header names, whatever its column holds. */
export const matchInventoryHeader = headerMatcher(INVENTORY_FIELDS);

/** Headers whose format fixes the scheme of their codes: a C under `bldgtype` is concrete, not EMS-98 class C. */
export const SCHEME_OF_HEADER: Readonly<Record<string, Scheme>> = {
  structuretype: 'hazus',
  hazustype: 'hazus',
  bldgtype: 'nsi',
};

/** Of a database's columns, those with values, and any empty field for which one of those would otherwise stand in. */
export function neededColumns(all: readonly string[], filled: readonly string[]): string[] {
  const meant = new Set<string | undefined>(filled.map((column) => matchInventoryHeader(column)?.field));
  return all.filter((column) => filled.includes(column) || meant.has(column));
}
