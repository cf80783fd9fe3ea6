// The map of a run, from the run's own copy of the town.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Colouring, layerColouring } from '../../commands/app/colouring.js';
import { type DistrictOutlines, outlinesForMap } from '../../commands/app/outlines.js';
import { LAYERS_FILE, type LayerValues, type RunLayer } from '../../commands/app/run-state.js';
import type { Bounds, Position } from '../../domain/geometry.js';
import { once } from '../../domain/once.js';
import { frameOf } from '../../domain/view/frame.js';
import { say } from '../../notices/say.js';
import { BuildingDatabase } from '../database/database.js';
import { onDisk } from '../files/disk.js';
import { NotFound } from './refusals.js';
import { type Entry, StockView } from './stock-view.js';
import { readKeptZones } from './town/districts.js';
import { appWording } from './wording.js';

export interface RunTown {
  readonly frame: Bounds | null;
  readonly districts: DistrictOutlines;
}

/** It reads the buildings once, so that no open file keeps the user from deleting the folder. */
class PastStock extends StockView {
  private readonly past = super.all();

  override all(): Entry[] {
    return this.past;
  }
}

/** The copy has the name that the database had at the time. */
function openCopy(folder: string, nameToday: string): BuildingDatabase {
  const name = onDisk(folder, () => readdirSync(folder)).find((file) => /\.gpkg$/i.test(file)) ?? nameToday;
  return new BuildingDatabase(join(folder, name), name, true);
}

export class RunMap {
  readonly stock: StockView;
  readonly town: RunTown;
  private readonly stored: LayerValues;
  private readonly colourings = new Map<number, Colouring>();

  constructor(
    folder: string,
    databaseName: string,
    private readonly layers: readonly RunLayer[],
  ) {
    this.stored = JSON.parse(onDisk(LAYERS_FILE, () => readFileSync(join(folder, LAYERS_FILE), 'utf8')));
    const copy = openCopy(folder, databaseName);
    try {
      this.stock = new PastStock(copy, undefined);
      const positions = this.stock.all().flatMap(({ at }) => (at ? [at] : []));
      this.town = { frame: frameOf(positions), districts: outlinesForMap(readKeptZones(copy)) };
    } finally {
      copy.close();
    }
  }

  colouring(index: number): Colouring {
    if (!this.layers[index]) throw new NotFound(say('api.no-layer'), String(index));
    return once(this.colourings, index, () =>
      layerColouring(this.layers, index, this.stored, this.stock.all(), appWording()),
    );
  }

  positionOf(key: string): Position | undefined {
    return this.stock.all().find((entry) => entry.key === key)?.at;
  }
}
