import type { RandomSource } from '../../domain/method.js';
import { hashOf, philox, uniformOf } from '../../numerics/random.js';

/** Keeps these numbers apart from those of the fields of shaking and of the named streams. */
const STREAM = 2;
const STREAMS_PER_SERIES = 256;

/** The random numbers of one response. Each follows from the seed, the field, the row's id and the response's name. */
export class KeyedRandomSource implements RandomSource {
  private readonly words = new Uint32Array(4);
  private readonly shared = new Uint32Array(4);
  private readonly key: number;
  private row = 0;
  private field = 0;
  private stream = STREAM;
  private drawn = 0;

  constructor(
    private readonly seed: number,
    name: string,
  ) {
    this.key = hashOf(name);
  }

  /** The fields of a catalogue are numbered anew in each `series`. */
  moveTo(rowKey: number, field: number, series = 0): void {
    this.stream = STREAM + STREAMS_PER_SERIES * series;
    this.row = rowKey;
    this.field = field;
    this.drawn = 0;
  }

  ofRow(): number {
    if (this.drawn % 4 === 0)
      philox(this.field, this.row, this.drawn / 4, this.stream, this.seed, this.key, this.words);
    return uniformOf(this.words[this.drawn++ % 4]);
  }

  ofGroup(name: string): number {
    philox(this.field, 0, -1, this.stream, this.seed, hashOf(name), this.shared);
    return uniformOf(this.shared[0]);
  }
}
