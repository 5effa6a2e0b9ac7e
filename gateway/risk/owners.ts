/** Owners' ids. They are not stored: an owner has one while it has an account, and then the id is free for another. */
export class Owners {
  private readonly ids = new Map<string, number>();
  private readonly names = [''];
  private readonly accountCounts = [0];
  private readonly freeIds: number[] = [];

  /** No id in use is higher. */
  get lastId(): number {
    return this.names.length - 1;
  }

  /** 0 for a name that has none. */
  idOf(name: string): number {
    return this.ids.get(name) ?? 0;
  }

  /** Empty for an id that is free. */
  nameOf(id: number): string {
    return this.names[id] ?? '';
  }

  accountCountOf(id: number): number {
    return this.accountCounts[id];
  }

  entries(): Iterable<[name: string, id: number]> {
    return this.ids.entries();
  }

  addAccount(name: string): number {
    const id = this.ids.get(name) ?? this.freeIds.pop() ?? this.names.length;
    this.ids.set(name, id);
    this.names[id] = name;
    this.accountCounts[id] = (this.accountCounts[id] ?? 0) + 1;
    return id;
  }

  removeAccount(id: number): void {
    if (--this.accountCounts[id] > 0) return;
    this.ids.delete(this.names[id]);
    this.names[id] = '';
    this.freeIds.push(id);
  }
}
