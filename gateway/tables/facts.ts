/**
 * Slow-changing state that must outlive the process: JSON values by key, such as `halt/EMD`. Each change is reported
 * for the journal, and recovery puts the last value of each key back. Keys and shapes are part of the stored format.
 */
export class Facts {
  private readonly texts = new Map<string, string>();

  /** Hears each change as JSON text, or `undefined` for a removal. */
  onChange: (key: string, json: string | undefined) => void = () => {};

  get<T>(key: string): T | undefined {
    const json = this.texts.get(key);
    return json === undefined ? undefined : (JSON.parse(json) as T);
  }

  /** `undefined` removes the key. Setting what is already there changes nothing. */
  set(key: string, value: unknown): void {
    const json = value === undefined ? undefined : JSON.stringify(value);
    if (json === this.texts.get(key)) return;
    this.restore(key, json);
    this.onChange(key, json);
  }

  /** The facts under a prefix, keyed by the rest of their key, in the order they were first set. */
  under<T>(prefix: string): Map<string, T> {
    const found = new Map<string, T>();
    for (const [key, json] of this.texts) {
      if (key.startsWith(prefix)) found.set(key.slice(prefix.length), JSON.parse(json) as T);
    }
    return found;
  }

  restore(key: string, json: string | undefined): void {
    if (json === undefined) this.texts.delete(key);
    else this.texts.set(key, json);
  }

  saved(): [key: string, json: string][] {
    return [...this.texts];
  }
}
