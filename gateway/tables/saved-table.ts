export type Column = Int32Array | Float64Array;

/** A table as a snapshot sees it. The columns' names are part of the stored format. */
export interface SavedTable {
  readonly savedColumns: Record<string, Column>;
  /** The rows in use, in the order to restore them. */
  savedRows(): Iterable<number>;
  /** Makes the row for saved values, which the caller then copies into it. */
  restoreRow(valueOf: (column: string) => number): number;
}
