const FLUSH_CHARACTERS = 64 * 1024;
const PROGRESS_EVERY_MS = 200;

/** Long output: it goes out in pieces at the reader's pace, with progress on a terminal that is not showing it. */
export class StreamOutput {
  private pending = '';
  private readonly showsProgress = process.stderr.isTTY;
  private progressAtMs = performance.now() + PROGRESS_EVERY_MS;
  private progressShown = false;

  constructor(private readonly label: string) {}

  write(text: string): void {
    this.pending += text;
  }

  /** Whether it is time to call `flush`. */
  get isDue(): boolean {
    return this.pending.length >= FLUSH_CHARACTERS || (this.showsProgress && performance.now() >= this.progressAtMs);
  }

  /** `share` is how much of the work is done. Without it the progress line is taken down. */
  async flush(share?: number): Promise<void> {
    const { pending } = this;
    this.pending = '';
    if (this.progressShown) process.stderr.write('\r\x1b[K');
    if (pending !== '') await new Promise((resolve) => process.stdout.write(pending, resolve));
    this.progressShown = this.showsProgress && share !== undefined;
    if (this.progressShown) process.stderr.write(`${this.label} ${Math.min(99, Math.floor(100 * (share ?? 0)))}%`);
    this.progressAtMs = performance.now() + PROGRESS_EVERY_MS;
  }
}
