/** A tag, a length, and a name cut to 127 bytes. */
const MOST_SLOTS = 17;

/**
 * A protobuf text field for each id, encoded the first time it is needed and then copied eight bytes at a time. They
 * travel as doubles, which is safe because no eight bytes of UTF-8 spell a NaN.
 */
export class EncodedNames {
  /** The fields end to end, each padded to a whole slot. */
  private slots = new Float64Array(1024);
  private length = 0;
  /** For each id, its field's first slot times 256 plus its size in bytes; or 0. */
  private places = new Int32Array(0);

  constructor(
    private readonly tag: number,
    private readonly nameOf: (id: number) => string,
  ) {}

  put(view: DataView, at: number, id: number): number {
    const place = (id < this.places.length && this.places[id]) || this.encode(id);
    const end = at + (place & 0xff);
    for (let slot = place >>> 8; at < end; at += 8) view.setFloat64(at, this.slots[slot++], true);
    return end;
  }

  private encode(id: number): number {
    if (id >= this.places.length) this.places = copied(this.places, new Int32Array(2 * id + 1024));
    if (this.length + MOST_SLOTS > this.slots.length) {
      this.slots = copied(this.slots, new Float64Array(2 * this.slots.length));
    }
    const field = Buffer.from(this.slots.buffer, 8 * this.length);
    field[0] = this.tag;
    field[1] = field.write(this.nameOf(id), 2, 127);
    this.places[id] = (this.length << 8) | (2 + field[1]);
    this.length += (2 + field[1] + 7) >> 3;
    return this.places[id];
  }
}

function copied<T extends Int32Array | Float64Array>(values: T, into: T): T {
  into.set(values);
  return into;
}
