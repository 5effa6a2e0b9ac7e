import type { Struct } from './struct.js';

/**
 * Changes to the core's rows that are worked out one by one and made together. Only the bytes that differ are kept, so
 * making them takes a moment, and leaves alone the totals that have moved meanwhile in the same rows.
 */
export class Edits {
  private readonly addresses: number[] = [];
  private readonly bytes: number[] = [];

  constructor(private readonly memory: Uint8Array) {}

  /** Notes what `change` does to the row, and puts the row back as it was. */
  add<Row extends Struct>(row: Row, change: (row: Row) => void): void {
    const { memory } = this;
    const { address } = row;
    const before = memory.slice(address, address + (row.constructor as unknown as { BYTES: number }).BYTES);
    change(row);
    for (let offset = 0; offset < before.length; offset++) {
      if (memory[address + offset] === before[offset]) continue;
      this.addresses.push(address + offset);
      this.bytes.push(memory[address + offset]);
    }
    memory.set(before, address);
  }

  make(): void {
    const { memory, addresses, bytes } = this;
    for (let index = 0; index < bytes.length; index++) memory[addresses[index]] = bytes[index];
  }
}
