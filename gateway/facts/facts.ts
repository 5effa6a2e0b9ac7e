/**
 * Slow-changing state that must outlive the process: JSON values by key, such as `halt/EMD`. Each change is reported
 * for the journal, and recovery puts the last value of each key back. Keys and shapes are part of the stored format.
 */
export class Facts {
  /** By the key's first part, so that a look at a few switches does not pass thousands of instruments. */
  private readonly folders = new Map<string, Map<string, string>>();

  /** Hears each change as JSON text, or `undefined` for a removal. */
  onChange: (key: string, json: string | undefined) => void = () => {};

  get<T>(key: string): T | undefined {
    const json = this.textOf(key);
    return json === undefined ? undefined : (JSON.parse(json) as T);
  }

  textOf(key: string): string | undefined {
    return this.folderOf(key).get(key);
  }

  /** `undefined` removes the key. Setting what is already there changes nothing. */
  set(key: string, value: unknown): void {
    const json = value === undefined ? undefined : JSON.stringify(value);
    if (json === this.folderOf(key).get(key)) return;
    this.restore(key, json);
    this.onChange(key, json);
  }

  /** The facts under a prefix, keyed by the rest of their key, in the order they were first set. */
  under<T>(prefix: string): Map<string, T> {
    return new Map(this.keys(prefix).map((key) => [key.slice(prefix.length), this.get(key) as T]));
  }

  /** The prefix must reach at least to the first slash. */
  keys(prefix: string): string[] {
    return [...this.folderOf(prefix).keys()].filter((key) => key.startsWith(prefix));
  }

  restore(key: string, json: string | undefined): void {
    if (json === undefined) this.folderOf(key).delete(key);
    else this.folderOf(key).set(key, json);
  }

  saved(): [key: string, json: string][] {
    return [...this.folders.values()].flatMap((folder) => [...folder]);
  }

  private folderOf(key: string): Map<string, string> {
    const name = key.slice(0, key.indexOf('/'));
    let folder = this.folders.get(name);
    if (folder === undefined) this.folders.set(name, (folder = new Map<string, string>()));
    return folder;
  }
}
