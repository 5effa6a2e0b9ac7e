/** Text that is encoded once and written often. It is padded so that it can be copied four bytes at a time. */
export class Snippet {
  readonly bytes: Uint8Array;
  readonly words: DataView;
  readonly length: number;

  constructor(text: string) {
    this.bytes = new TextEncoder().encode(`${text}   `);
    this.words = new DataView(this.bytes.buffer);
    this.length = this.bytes.length - 3;
  }

  /** From fields written as `TAG=VALUE`. */
  static ofFields(fields: readonly string[]): Snippet {
    return new Snippet(fields.map((field) => `${field}\x01`).join(''));
  }
}
