/**
 * Hands over what arrived, in order, and lets the program catch up where it must. The code that awaits a verdict runs
 * before the execution behind it is handled, so a program has an order's id before it hears of the order's fill.
 */
export class Inbox<Item> {
  private items: Item[] = [];
  private next = 0;
  private paused = false;
  /** The last item handled since the program last ran. */
  private previous?: Item;

  constructor(
    private readonly handle: (item: Item) => void,
    private readonly pausesBetween: (previous: Item, next: Item) => boolean,
  ) {}

  add(items: Item[]): void {
    for (const item of items) this.items.push(item);
    if (!this.paused) this.drain();
  }

  private drain(): void {
    try {
      while (this.next < this.items.length) {
        const item = this.items[this.next];
        if (this.previous && this.pausesBetween(this.previous, item)) return;
        this.previous = item;
        this.next++;
        this.handle(item);
      }
      this.items = [];
      this.next = 0;
    } finally {
      // Also after a listener has thrown, so that the items behind it are not stranded.
      if (this.next < this.items.length) this.pause();
    }
  }

  private pause(): void {
    this.paused = true;
    // A tick queued from a microtask runs once every microtask has, however long the chain of awaits.
    queueMicrotask(() =>
      process.nextTick(() => {
        this.paused = false;
        this.previous = undefined;
        this.drain();
      }),
    );
  }
}
